package decide

import (
	"context"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/nfh"
)

// Implies asks whether bigger accepts every hyperword that smaller does. It
// always has an answer for smaller in ∃*∀* and bigger in ∀*∃*. On two word
// automata it is language inclusion.
func Implies(ctx context.Context, smaller, bigger *nfh.NFH, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := operands(m, options, smaller, bigger)
		why := "containment is decided for ∃*∀* in ∀*∃*, and this is " + s[0].Prefix.Fragment() + " in " + s[1].Prefix.Fragment()
		return solve(m, options, No, why, query.Conjunct{Rule: s[0]}, query.Conjunct{Rule: s[1], Negated: true})
	})
}
