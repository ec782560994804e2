package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/events"
)

// Canonical returns the one NFH that stands for the hyperlanguage, quantifier
// and alphabet of an NFH∀ or NFH∃. It has the fewest variables, and the minimal
// DFA for exactly the zips whose set of words is accepted. With j variables
// left, that takes up to 2^j states to tell which words have ended.
func Canonical(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := events.Open(m, a)
		s.RequireAlternationFree(m, "the canonical form")
		return rule.Seal[NFH](closure.Form(m, s, rule.SharedAlphabet(m, s).Sorted()))
	})
}
