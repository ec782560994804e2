// Package rewrite finds the structure of a body before any automaton is built: its
// conjuncts, the tracks that each reads, and the variables that play one role.
//
// A body becomes a Node in negation normal form, and equal nodes are one pointer.
// A zip is as long as its longest word, so a body can depend on the length of a
// track that it never names. A Node says so, with Running, and is then read as if
// padding went on for ever. So it means the same among any further tracks, and
// needs only one kind of Next. All of this holds on legal words only.
package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

// Kind is the operator of a Node.
type Kind uint8

// The kinds of node.
const (
	False Kind = iota
	True
	Atom    // the guard Atom or, if Negated, its negation
	Running // one of Tracks has not ended or, if Negated, all have
	Iff     // two Args that are not temporal agree or, if Negated, differ
	And
	Or
	Next
	Until   // Args[1] fails on padding
	Release // Args[1] holds on padding
	State   // an automaton accepts from here or, if Negated, rejects
	forall  // only while quantifiers are pushed inwards
	exists
)

// Node is a condition on the words of some tracks, from some position on. It is
// immutable, and belongs to one Table.
type Node struct {
	Kind    Kind
	Negated bool
	// Temporal means that it looks past the present position.
	Temporal bool
	// OnPadding is its value once all of Tracks have ended.
	OnPadding bool
	// ID numbers the nodes of a Table from zero, arguments first.
	ID   int32
	Atom *formula.Expr
	Args []*Node
	// Tracks are those that it depends on, in order. Named leaves out those that
	// count only for the length of the zip.
	Tracks, Named []formula.Track

	machine *machine // of a State
	state   int32
	binder  *binder // of a quantifier
	// nextBound is past the tracks that the quantifiers within bind, or zero.
	nextBound formula.Track

	negation, unfolded *Node
	conjuncts          []*Node
}

func byID(a, b *Node) int { return int(a.ID - b.ID) }

// Reads reports whether n depends on t.
func (n *Node) Reads(t formula.Track) bool {
	_, found := slices.BinarySearch(n.Tracks, t)
	return found
}

// Walk visits once each node under roots, arguments first. It does not enter
// the guards of an automaton.
func Walk(roots []*Node, visit func(*Node)) {
	seen := map[*Node]bool{}
	var walk func(*Node)
	walk = func(n *Node) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, arg := range n.Args {
			walk(arg)
		}
		visit(n)
	}
	for _, root := range roots {
		walk(root)
	}
}

// union merges the sorted lists that tracksOf gives for nodes.
func union(nodes []*Node, tracksOf func(*Node) []formula.Track) []formula.Track {
	var widest, others []formula.Track
	for _, n := range nodes {
		if tracks := tracksOf(n); len(tracks) > len(widest) {
			widest = tracks
		}
	}
	for _, n := range nodes {
		for _, t := range tracksOf(n) {
			if _, found := slices.BinarySearch(widest, t); !found {
				others = append(others, t)
			}
		}
	}
	if others == nil {
		return widest
	}
	return sortedSet(append(others, widest...))
}

func tracksOf(n *Node) []formula.Track { return n.Tracks }
func namedOf(n *Node) []formula.Track  { return n.Named }

// sortedSet sorts tracks in place and drops repeats.
func sortedSet(tracks []formula.Track) []formula.Track {
	slices.Sort(tracks)
	return slices.Clip(slices.Compact(tracks))
}

func within(smaller, bigger []formula.Track) bool {
	return len(smaller) <= len(bigger) && !slices.ContainsFunc(smaller, func(t formula.Track) bool {
		_, found := slices.BinarySearch(bigger, t)
		return !found
	})
}

// FirstTracks returns the tracks 0 to n-1.
func FirstTracks(n int) []formula.Track {
	tracks := make([]formula.Track, n)
	for t := range tracks {
		tracks[t] = formula.Track(t)
	}
	return tracks
}
