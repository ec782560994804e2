package rewrite

// Nodes that keep their quantifiers, for a caller that lets them range over a
// given set of words.

import (
	"iter"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Inner returns the body of s under all the quantifiers after the first block,
// pushed inwards. They stand only under And, Or and one another.
func (t *Table) Inner(s *rule.Rule) *Node {
	return t.inwards(t.Of(s.Body, len(s.Prefix)), s.Prefix, 1)
}

// HasQuantifier reports whether a quantifier occurs in n.
func (n *Node) HasQuantifier() bool { return n.nextBound > 0 }

// IsForall reports whether n is a universal quantifier. Its only argument reads
// the tracks of n and then those that it binds.
func (n *Node) IsForall() bool { return n.Kind == forall }

// IsExists is IsForall for an existential quantifier.
func (n *Node) IsExists() bool { return n.Kind == exists }

// Moves yields the guard of each transition of a State, without regard to its sign,
// and a function that returns the state to which it leads.
func (t *Table) Moves(n *Node) iter.Seq2[*Node, func() *Node] {
	return func(yield func(*Node, func() *Node) bool) {
		for _, e := range n.machine.graph.Edges[n.state] {
			t.meter.Work(1)
			if !yield(n.machine.guards[e.Guard], func() *Node { return t.stateOf(n.machine, e.To) }) {
				return
			}
		}
	}
}

// Automaton returns all the states and the distinct guards of the automaton that a
// State belongs to, without regard to its sign.
func (t *Table) Automaton(n *Node) (states, guards []*Node) {
	for q := range n.machine.graph.Edges {
		states = append(states, t.stateOf(n.machine, body.State(q)))
	}
	return states, n.machine.guards
}

// WithLongest returns n with longest in place of the sorted tracks, in each
// Running that reads them all. That changes nothing if its word is as long as
// the longest of theirs.
func (t *Table) WithLongest(n *Node, tracks []formula.Track, longest formula.Track) *Node {
	done := map[*Node]*Node{}
	var replace func(*Node) *Node
	replace = func(n *Node) *Node {
		if len(n.Tracks) < len(tracks) {
			return n
		}
		if done[n] == nil {
			t.meter.Work(len(tracks) / 8)
			done[n] = t.withLongest(n, tracks, longest, replace)
		}
		return done[n]
	}
	return replace(n)
}

func (t *Table) withLongest(n *Node, tracks []formula.Track, longest formula.Track, replace func(*Node) *Node) *Node {
	switch {
	case n.Negated:
		return t.Not(replace(t.Not(n)))
	case n.Kind == Running && within(tracks, n.Tracks):
		others := slices.DeleteFunc(slices.Clone(n.Tracks), func(track formula.Track) bool {
			_, found := slices.BinarySearch(tracks, track)
			return found
		})
		return t.Running(append(others, longest)...)
	case n.Kind == State:
		m := n.machine
		return t.stateOf(t.machineWith(m.frame, m.graph, mapped(m.guards, replace)), body.State(n.state))
	case n.Args == nil:
		return n
	}
	return t.withArgs(n, mapped(n.Args, replace))
}
