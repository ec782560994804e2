package member

import (
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// sampledCases mostly trigger a rule, which spares the indexes of a large log.
const sampledCases = 256

// TriggerDoubts notes each implication of s whose left side never holds on a log. It may
// take a few passes over the log, and a quarter of what the verdict took.
func TriggerDoubts(m *limit.Meter, s *rule.Rule, log *eventlog.Log) []text.Note {
	logs := []*eventlog.Log{log}
	if len(s.Implications) > 0 && log.Cases() > 4*sampledCases {
		first := make([]int32, sampledCases)
		for c := range first {
			first[c] = int32(c)
		}
		logs = []*eventlog.Log{log.SelectCases(first), log}
	}
	return s.TriggerDoubts(m, rule.LeastTriggerWork+keyedWork*int64(log.Events())+m.Spent()/4, func(trigger *rule.Rule) bool {
		for _, log := range logs {
			if join.New(m, trigger, log).Settle(1, false).Tuples != nil {
				return false
			}
		}
		return true
	})
}
