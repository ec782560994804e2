package decide

import (
	"context"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/nfh"
)

// Equivalent asks whether a and b accept the same hyperwords. It always has an
// answer if neither prefix alternates. The two directions run in parallel.
func Equivalent(ctx context.Context, a, b *nfh.NFH, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := operands(m, options, a, b)
		why := "equivalence is decided without alternation, and this is " + s[0].Prefix.Fragment() + " against " + s[1].Prefix.Fragment()
		var results [2]Result
		direction := func(accepting int) schedule.Method[[]*rule.Rule, Result] {
			return schedule.Method[[]*rule.Rule, Result]{Run: func(s []*rule.Rule, m *limit.Meter) (Result, bool) {
				r := solve(m, options, No, why, query.Conjunct{Rule: s[0], Negated: accepting != 0}, query.Conjunct{Rule: s[1], Negated: accepting != 1})
				if r.Verdict == No {
					r.AcceptedBy = accepting + 1
				}
				results[accepting] = r
				// With Minimal, the other direction could still have a witness with fewer words.
				return r, r.Verdict == No && (!gather(options).minimal || len(r.Witness) == 1)
			}}
		}
		if r, _, ok := schedule.Race(m, s, []schedule.Method[[]*rule.Rule, Result]{direction(0), direction(1)}); ok {
			return r
		}
		return bothDirections(results[0], results[1])
	})
}

func bothDirections(first, second Result) Result {
	switch {
	case second.Witness != nil && (first.Witness == nil || len(second.Witness) < len(first.Witness)),
		second.Verdict == No && first.Verdict != No,
		first.Verdict == Yes && second.Reason != "":
		return second
	}
	if first.Verdict == Yes && first.Method != second.Method {
		first.Method += "; the converse by " + second.Method
	}
	return first
}
