package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Complete returns an NFH with the same hyperlanguage and a minimal automaton.
// For an NFH∀ it accepts a zip if a accepts every sequence of its words; for an
// NFH∃, if a accepts some permutation of them. Other prefixes are an error.
func Complete(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := events.Open(m, a)
		s.RequireAlternationFree(m, "completion")
		letters := rule.SharedAlphabet(m, s)
		result := s.WithBody(phrase.Body{DFA: closure.Complete(m, s, letters)})
		result.Alphabet = letters
		return rule.Seal[NFH](result)
	})
}
