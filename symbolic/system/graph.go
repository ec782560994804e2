package system

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// graph is a Büchi automaton whose states are listed.
type graph struct {
	body.Automaton[bdd.Node]
	// sink is accepting, and stays where it is on every letter.
	sink body.State
}

// graphBits is the room that the states of any graph need.
const graphBits = 31

func newGraph() *graph {
	g := &graph{}
	g.sink = g.AddState(true)
	g.AddEdge(g.sink, g.sink, bdd.True)
	return g
}

// encode numbers the states of g in the first of some bits.
func (g *graph) encode(m *dynamic.Manager, room []bdd.Level) *system {
	s := product(m)
	s.moving = room[:bits.Len(uint(len(g.Edges)-1))]
	nextBits := mapped(s.moving, next)
	steps, accepting := make([]entry, len(g.Edges)), []entry{}
	for q, edges := range g.Edges {
		targets := mapped(edges, func(e body.Edge[bdd.Node]) entry { return entry{key: e.To, value: e.Guard} })
		steps[q] = entry{key: body.State(q), value: tabulate(m, nextBits, targets)}
		if g.Accepting[q] {
			accepting = append(accepting, entry{key: body.State(q), value: bdd.True})
		}
	}
	set := func(states ...body.State) bdd.Node {
		return tabulate(m, s.moving, mapped(states, func(q body.State) entry { return entry{key: q, value: bdd.True} }))
	}
	s.initial, s.settled = set(g.Initial...), set(g.sink)
	s.parts = []bdd.Node{tabulate(m, s.moving, steps)}
	if len(accepting) < len(g.Edges) {
		s.fairness, s.strong = []bdd.Node{tabulate(m, s.moving, accepting)}, !g.staysAccepting()
	}
	return s
}

// staysAccepting reports whether only accepting states follow an accepting one.
func (g *graph) staysAccepting() bool {
	leaves := func(e body.Edge[bdd.Node]) bool { return !g.Accepting[e.To] }
	for q, edges := range g.Edges {
		if g.Accepting[q] && slices.ContainsFunc(edges, leaves) {
			return false
		}
	}
	return true
}

type entry struct {
	key   body.State
	value bdd.Node
}

// tabulate returns the function that holds where some bits, highest first, spell
// the key of an entry and its value holds. It reorders entries.
func tabulate(m *dynamic.Manager, levels []bdd.Level, entries []entry) bdd.Node {
	slices.SortStableFunc(entries, func(a, b entry) int { return int(a.key - b.key) })
	var build func(depth int, entries []entry) bdd.Node
	build = func(depth int, entries []entry) bdd.Node {
		if depth == len(levels) || len(entries) == 0 {
			return some(m, mapped(entries, func(e entry) bdd.Node { return e.value })...)
		}
		m.Meter().Work(len(entries))
		zeros := 0
		for zeros < len(entries) && entries[zeros].key>>(len(levels)-1-depth)&1 == 0 {
			zeros++
		}
		return m.Branch(levels[depth], build(depth+1, entries[:zeros]), build(depth+1, entries[zeros:]))
	}
	return build(0, entries)
}
