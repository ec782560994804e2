package decide

import (
	"context"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/nfh"
)

// Nonempty asks whether a accepts some hyperword. It always has an answer for a
// prefix in ∃*∀*.
func Nonempty(ctx context.Context, a *nfh.NFH, options ...Option) (Result, error) {
	return limit.RunKeeping(ctx, func(m *limit.Meter, keep func(Result)) Result {
		s := operands(m, options, a)[0]
		why := "nonemptiness is decided for ∃*∀*, and this prefix is " + s.Prefix.Fragment()
		result := solve(m, options, Yes, why, query.Conjunct{Rule: s})
		if result.Verdict == No && gather(options).core {
			return withCore(m, options, s, result, keep)
		}
		return result
	})
}
