package nfh

// A word automaton stands for a language L, and as an NFH it accepts the subsets
// of L. The constructions on NFH therefore give something else than these: Union
// accepts the sets that lie wholly in one of the languages.

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/events"
)

// ComplementWords returns a word automaton for the words over the same alphabet
// that a rejects. Here and in [UnionWords] and [IntersectWords], an operand is a
// word automaton, or an NFH whose prefix is one forall.
func ComplementWords(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := events.Open(m, a)
		result := rule.AsLanguages(m, []*rule.Rule{s}).Header(m, []*rule.Rule{s})
		result.Body = complement(m, s, result.Alphabet)
		return rule.Seal[NFH](result)
	})
}

// UnionWords returns a word automaton for the words that some operand accepts.
func UnionWords(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combineWords(ctx, operands, union)
}

// IntersectWords returns a word automaton for the words that every operand accepts.
func IntersectWords(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combineWords(ctx, operands, intersection)
}

func combineWords(ctx context.Context, operands []*NFH, join connective) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		rules := events.OpenAll(m, operands...)
		placed := rule.AsLanguages(m, rules)
		result := placed.Header(m, rules)
		result.Body = join.automaton(m, rules, placed, result.Alphabet)
		return rule.Seal[NFH](result)
	})
}
