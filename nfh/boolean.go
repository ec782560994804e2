package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Complement returns an NFH for the hyperwords over the same alphabet that a
// rejects. It swaps the quantifiers and complements the underlying automaton,
// which can take exponentially many states.
func Complement(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH { return rule.Seal[NFH](complement(m, rule.MustOpen(m, a))) })
}

func complement(m *limit.Meter, s *rule.Rule) *rule.Rule {
	letters := rule.SharedAlphabet(m, s)
	rejected := phrase.Body{DFA: closure.Determinize(m, s, letters).Complement()}
	return &rule.Rule{Alphabet: letters, Prefix: s.Prefix.Dual(), Body: rejected, Notes: rule.Doubts(s)}
}

// Union returns an NFH for the hyperwords that some operand accepts. It has the
// variables of all of them, interleaved so that quantifiers alternate least.
func Union(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, rule.AsHyperlanguages, union)
}

// Intersect returns an NFH for the hyperwords that every operand accepts. Its
// prefix is that of [Union], and its states are products.
func Intersect(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, rule.AsHyperlanguages, product)
}

type joiner func(*symbolic.Space, []*symbolic.NFA) *symbolic.NFA

func union(_ *symbolic.Space, parts []*symbolic.NFA) *symbolic.NFA { return symbolic.Union(parts...) }

func product(space *symbolic.Space, parts []*symbolic.NFA) *symbolic.NFA {
	result := parts[0]
	for _, part := range parts[1:] {
		result = space.Intersect(result, part)
	}
	return result
}

func combine(ctx context.Context, operands []*NFH, arrange rule.Arranger, join joiner) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		specs := rule.MustOpenAll(m, operands...)
		placed := arrange(m, specs)
		letters := placed.Alphabet(m, specs)
		m.Phase("combining")
		space := symbolic.NewSpace(m, symbolic.NewLayout(m, letters, len(placed.Prefix), rule.Bodies(specs)...))
		parts := make([]*symbolic.NFA, len(specs))
		for i, s := range specs {
			parts[i] = space.Factor(space.Instance(s.Body, placed.Tracks[i]), placed.Tracks[i])
		}
		return rule.Seal[NFH](&rule.Rule{
			Alphabet:      letters,
			Prefix:        placed.Prefix,
			WordAutomaton: placed.WordAutomaton,
			Body:          phrase.Graph(space, join(space, parts)),
			Notes:         rule.Doubts(specs...),
		})
	})
}
