package decide

import (
	"context"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/nfh"
)

// Universal asks whether a accepts every hyperword. It always has an answer for
// a prefix in ∀*∃*.
func Universal(ctx context.Context, a *nfh.NFH, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := operands(m, options, a)[0]
		why := "universality is decided for ∀*∃*, and this prefix is " + s.Prefix.Fragment()
		return solve(m, options, No, why, query.Conjunct{Rule: s, Negated: true})
	})
}
