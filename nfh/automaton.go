package nfh

import (
	"context"
	"iter"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh/internal/printer"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// Automaton is the underlying automaton of an NFH: an NFA that reads a word for
// each variable, side by side and padded to the length of the longest. What it
// does on anything else, such as a letter after padding, means nothing.
type Automaton struct {
	// States has the names of all states, and Initial and Accepting some of them.
	States, Initial, Accepting []string

	header *rule.Rule
	graph  *body.Graph
	names  []string // States, which the caller may change
}

// Transition is a step of an [Automaton] on the tuple letters that satisfy Guard.
type Transition struct {
	Source, Target string
	Guard          Guard
}

// Underlying returns the automaton of a, just as syntax.Write prints it. An
// expression or a formula is first made an automaton.
func Underlying(ctx context.Context, a *NFH) (Automaton, error) {
	return limit.Run(ctx, func(m *limit.Meter) Automaton {
		s := events.Open(m, a)
		g := phrase.GraphOf(m, s.Alphabet, len(s.Prefix), s.Body)
		u := Automaton{header: s.WithBody(nil), graph: g, names: printer.StateNames(g)}
		u.States = slices.Clone(u.names)
		u.Initial, u.Accepting = printer.MarkedStates(g, u.names)
		return u
	})
}

// Transitions gives them all, in the order of their sources in States.
func (u Automaton) Transitions() iter.Seq[Transition] {
	return func(yield func(Transition) bool) {
		for q, source := range u.names {
			for _, e := range u.graph.Edges[q] {
				g := Guard{expr: e.Guard, header: u.header, isWalked: true}
				if !yield(Transition{Source: source, Target: u.names[e.To], Guard: g}) {
					return
				}
			}
		}
	}
}

// String returns t as a line of the .nfh format does, but quotes no state.
func (t Transition) String() string { return t.Source + " -> " + t.Target + " : " + t.Guard.String() }
