package nfh

import (
	"context"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Info describes the underlying automaton of an NFH.
type Info struct {
	// States counts no dead or unreachable state.
	States int
	// Nodes counts the decision diagram nodes of the transitions. It depends on
	// the variable order, which may change between releases.
	Nodes int
	// Deterministic may be false where only arithmetic on open fields keeps two
	// guards apart.
	Deterministic bool
}

// Describe measures a. An expression or a formula is first made an automaton.
func Describe(ctx context.Context, a *NFH) (Info, error) {
	return limit.Run(ctx, func(m *limit.Meter) Info {
		s := events.Open(m, a)
		if b, ok := s.Body.(phrase.Body); ok {
			return Info(b.DFA.Summary())
		}
		b, k := s.Resolved(m).Body, len(s.Prefix)
		letters, unfold := s.Alphabet.Unfolded(k, b.Guards(m))
		if letters != s.Alphabet {
			b = body.Rewritten(m, b, unfold)
		}
		return Info(symbolic.NewSpace(m, symbolic.NewLayout(m, letters, k, b)).Summarize(b))
	})
}
