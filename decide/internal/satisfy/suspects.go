package satisfy

import (
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic/bounded"
)

// Suspects returns the indexes of enough of s.Conjuncts to rule out the words of up to length
// letters or, if they are infinite, all ways to start them with so many. It reads one instance
// of the body, and returns nil if that is not ruled out within budget.
func Suspects(m *limit.Meter, settings Settings, s *rule.Rule, length int, budget int64) []int {
	p := &problem{Settings: settings, meter: m, conjuncts: []query.Conjunct{{Rule: s}}}
	p.listValues()
	tracks := max(s.Prefix.Leading(true), 1)
	binding := query.FirstBinding(nil, len(s.Prefix), tracks)
	conditions := make([]*formula.Expr, len(s.Conjuncts))
	for i, c := range s.Conjuncts {
		conditions[i] = p.table().Rename(p.table().Of(body.Formula{Expr: c.Expr}, len(s.Prefix)), binding)
	}
	unroll := bounded.New
	if p.Infinite {
		unroll = bounded.NewSkeleton
	}
	return unroll(m, p.table(), tracks, length).Conflict(budget, conditions)
}
