WITH a AS MATERIALIZED (SELECT "case", who, time FROM log WHERE act = 'A_APPROVED')
SELECT count(*) FROM a WHERE "case" NOT IN (SELECT e.case FROM a e JOIN a f
  ON f.time BETWEEN e.time - INTERVAL 1 HOUR AND e.time + INTERVAL 1 HOUR AND f.who <> e.who);
