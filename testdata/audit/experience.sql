WITH a AS MATERIALIZED (SELECT "case", who, time FROM log WHERE act = 'A_APPROVED')
SELECT count(DISTINCT e.case) FROM a e ASOF LEFT JOIN a f ON e.who = f.who AND f.time < e.time
  WHERE f.time IS NULL OR f.time + INTERVAL 24 HOURS < e.time;
