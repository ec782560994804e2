package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Complete returns an NFH with the same hyperlanguage and a minimal automaton.
// For an NFH∀ it accepts a zip if a accepts every sequence of its words; for an
// NFH∃, if a accepts some permutation of them. Other prefixes are an error.
func Complete(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := spec.MustOpen(m, a)
		s.RequireAlternationFree(m, "completion")
		letters := spec.SharedAlphabet(m, s)
		d := determinize(m, s, letters)
		if m.Phase("completing"); s.Prefix[0].Exists {
			d = d.Complement().AllPermutations(m).Complement()
		} else {
			d = d.AllSequences(m)
		}
		result := s.WithBody(phrase.Body{DFA: d})
		result.Alphabet = letters
		return spec.Seal[NFH](result)
	})
}
