package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Complement returns an NFH for the hyperwords over the same alphabet that a
// rejects. It swaps the quantifiers and complements the underlying automaton,
// which can take exponentially many states.
func Complement(ctx context.Context, a *NFH) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		s := spec.MustOpen(m, a)
		letters := spec.SharedAlphabet(m, s)
		return spec.Seal[NFH](&spec.Spec{Alphabet: letters, Prefix: s.Prefix.Dual(), Body: phrase.Body{DFA: determinize(m, s, letters).Complement()}})
	})
}

// Union returns an NFH for the hyperwords that some operand accepts. It has the
// variables of all of them, interleaved so that quantifiers alternate least.
func Union(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, func(_ *symbolic.Space, parts []*symbolic.NFA) *symbolic.NFA {
		return symbolic.Union(parts...)
	})
}

// Intersect returns an NFH for the hyperwords that every operand accepts. Its
// prefix is that of [Union], and its states are products.
func Intersect(ctx context.Context, operands ...*NFH) (*NFH, error) {
	return combine(ctx, operands, func(space *symbolic.Space, parts []*symbolic.NFA) *symbolic.NFA {
		product := parts[0]
		for _, part := range parts[1:] {
			product = space.Intersect(product, part)
		}
		return product
	})
}

// combine gives each operand tracks of its own. Hyperwords are not empty, so a
// quantifier can be moved over an operand that does not read its variable.
func combine(ctx context.Context, operands []*NFH, join func(*symbolic.Space, []*symbolic.NFA) *symbolic.NFA) (*NFH, error) {
	return limit.Run(ctx, func(m *limit.Meter) *NFH {
		specs := spec.MustOpenAll(m, operands...)
		letters := spec.SharedAlphabet(m, specs...)
		prefix, tracks := spec.Interleaved(m, specs)
		m.Phase("combining")
		space := symbolic.NewSpace(m, symbolic.NewLayout(m, letters, len(prefix), spec.Bodies(specs)...))
		parts := make([]*symbolic.NFA, len(specs))
		for i, s := range specs {
			parts[i] = space.Factor(space.Instance(s.Body, tracks[i]), tracks[i])
		}
		return spec.Seal[NFH](&spec.Spec{Alphabet: letters, Prefix: prefix, Body: phrase.Graph(space, join(space, parts)), Notes: spec.Doubts(specs...)})
	})
}
