package decide

import (
	"cmp"
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
)

// Equivalent asks whether a and b accept the same hyperwords. It always has an
// answer if neither prefix alternates. The two directions run in parallel.
func Equivalent(ctx context.Context, a, b *nfh.NFH, options ...Option) (Result, error) {
	direction := func(acceptedBy int) func(*limit.Meter) Result {
		return func(m *limit.Meter) Result {
			s := rule.MustOpenAll(m, a, b)
			p := newProblem(m, options, conjunct{Rule: s[0], negated: acceptedBy != 1}, conjunct{Rule: s[1], negated: acceptedBy != 2})
			result := p.solve(No, func() string {
				return "equivalence is decided without alternation, and this is " + s[0].Prefix.Fragment() + " against " + s[1].Prefix.Fragment()
			})
			if result.Verdict == No {
				result.AcceptedBy = acceptedBy
			}
			return result
		}
	}
	// The other direction could still have a witness with fewer words.
	minimal := gather(options).minimal
	settles := func(r Result) bool { return r.Verdict == No && (!minimal || len(r.Witness) == 1) }
	outcomes, winner := limit.Race(ctx, settles, direction(1), direction(2))
	if winner >= 0 {
		return outcomes[winner].Result, nil
	}
	if err := cmp.Or(outcomes[0].Err, outcomes[1].Err); err != nil {
		return Result{}, err
	}
	first, second := outcomes[0].Result, outcomes[1].Result
	switch {
	case second.Witness != nil && (first.Witness == nil || len(second.Witness) < len(first.Witness)),
		second.Verdict == No && first.Verdict != No,
		first.Verdict == Yes && second.Reason != "":
		return second, nil
	}
	if first.Verdict == Yes && first.Method != second.Method {
		first.Method += "; the converse by " + second.Method
	}
	return first, nil
}
