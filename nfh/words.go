package nfh

// A word automaton stands for a language L, and as an NFH it accepts the subsets
// of L. The constructions on NFH therefore give something else than these: Union
// accepts the sets that lie wholly in one of the languages.

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
)

// ComplementWords returns a word automaton for the words over the same alphabet
// that a rejects. Here and in [UnionWords] and [IntersectWords], an operand is a
// word automaton, or an NFH whose prefix is one forall.
func ComplementWords(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := rule.MustOpen(m, a)
		placed := rule.AsLanguages(m, []*rule.Rule{s})
		result := complement(m, s)
		result.Prefix, result.WordAutomaton = placed.Prefix, placed.WordAutomaton
		return rule.Seal[NFH](result)
	})
}

// UnionWords returns a word automaton for the words that some operand accepts.
func UnionWords(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, rule.AsLanguages, union)
}

// IntersectWords returns a word automaton for the words that every operand accepts.
func IntersectWords(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, rule.AsLanguages, product)
}
