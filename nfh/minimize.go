package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Minimize returns the same prefix over a minimal deterministic automaton. The
// automaton treats illegal words as a does; [Canonical] is the form that does
// not depend on them.
func Minimize(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := rule.MustOpen(m, a)
		letters := rule.SharedAlphabet(m, s)
		result := s.WithBody(phrase.Body{DFA: determinize(m, s, letters)})
		result.Alphabet = letters
		return rule.Seal[NFH](result)
	})
}

// determinize returns the minimal DFA for the body of s, over its letters in
// some order.
func determinize(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *symbolic.DFA {
	if b, ok := s.Body.(phrase.Body); ok && b.DFA.InNormalFormOver(letters) {
		return b.DFA
	}
	m.Phase("determinizing")
	b, k := s.Resolved(m).Body, len(s.Prefix)
	space := symbolic.NewSpace(m, symbolic.NewLayout(m, letters, k, b))
	return space.Determinize(space.Instance(b, symbolic.Tracks(k)))
}
