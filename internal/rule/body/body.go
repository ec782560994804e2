// Package body holds what follows the prefix of an NFH (an automaton, a regular
// expression or a formula) and builds a word automaton from it for any engine.
package body

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// Body is a Formula or a Regular body. It is immutable.
type Body interface {
	// Guards returns expressions that hold every atom the body reads.
	Guards(*limit.Meter) []*formula.Expr
}

// Regular is a body that becomes an automaton without solving any guard.
type Regular interface {
	Body
	Graph(*limit.Meter) *Graph
}

// Graph is an automaton as a file states it.
type Graph struct {
	Automaton[*formula.Expr]
	// Names is nil, or has a distinct name for each state.
	Names []string
}

// Graph returns g.
func (g *Graph) Graph(*limit.Meter) *Graph { return g }

// Guards returns the distinct guards of the transitions.
func (g *Graph) Guards(m *limit.Meter) []*formula.Expr {
	var guards []*formula.Expr
	seen := map[*formula.Expr]bool{}
	for _, edges := range g.Edges {
		m.Work(len(edges))
		for _, e := range edges {
			if !seen[e.Guard] {
				seen[e.Guard] = true
				guards = append(guards, e.Guard)
			}
		}
	}
	return guards
}

// NamedGraph builds a Graph whose states need no declaration.
type NamedGraph struct {
	Graph
	states map[string]State
}

// State returns the state of that name, which it adds if need be.
func (g *NamedGraph) State(name string) State {
	if q, known := g.states[name]; known {
		return q
	}
	if g.states == nil {
		g.states = map[string]State{}
	}
	q := g.AddState(false)
	g.states[name] = q
	g.Names = append(g.Names, name)
	return q
}

// Algebra is an engine's representation of sets of tuple letters.
type Algebra[G comparable] interface {
	// Compile takes an expression that is not temporal.
	Compile(*formula.Expr) G
	And(G, G) G
	Or(G, G) G
	Not(G) G
	Empty(G) bool
}

// Build returns an automaton that accepts the same zips as b. What it does on
// illegal words, and so on the all-padding letter, is arbitrary. The states of
// a Regular body are those of its Graph.
func Build[G comparable](m *limit.Meter, b Body, algebra Algebra[G]) *Automaton[G] {
	if f, ok := b.(Formula); ok {
		return translate(m, f, algebra)
	}
	g := b.(Regular).Graph(m)
	pool := make([]Edge[G], 0, g.CountEdges())
	a := &Automaton[G]{Initial: g.Initial, Accepting: g.Accepting, Edges: make([][]Edge[G], len(g.Edges))}
	for q, edges := range g.Edges {
		m.State(q + 1)
		start := len(pool)
		for _, e := range edges {
			if letters := algebra.Compile(e.Guard); !algebra.Empty(letters) {
				pool = append(pool, Edge[G]{Guard: letters, To: e.To})
			}
		}
		a.Edges[q] = pool[start:len(pool):len(pool)]
	}
	return a
}
