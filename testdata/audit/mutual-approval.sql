WITH c AS MATERIALIZED (SELECT e.case, e.who AS accepts, f.who AS approves FROM log e JOIN log f USING ("case")
                        WHERE e.act = 'A_ACCEPTED' AND f.act = 'A_APPROVED')
SELECT count(DISTINCT x.case) FROM c x JOIN c y ON x.accepts = y.approves AND y.accepts = x.approves AND x.case <> y.case;
