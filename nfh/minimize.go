package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Minimize returns the same prefix over a minimal deterministic automaton. The
// automaton treats illegal words as a does; [Canonical] is the form that does
// not depend on them.
func Minimize(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := events.Open(m, a)
		letters := rule.SharedAlphabet(m, s)
		result := s.WithBody(phrase.Body{DFA: closure.Determinize(m, s, letters)})
		result.Alphabet = letters
		return rule.Seal[NFH](result)
	})
}
