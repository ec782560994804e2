package monitor

// Taking a tuple one letter further, along every choice of children.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// An instance is a part of the rule, with some of its variables on one track.
type instance struct {
	*residual.Machine
	tracks []formula.Track // by leading variable of the whole rule
	needs  map[residual.State][]residual.Equality
	safe   map[safetyKey]bool
}

type safetyKey struct {
	state residual.State
	track int
}

// equalities returns what must hold of a letter for a tuple in q to stay of interest.
func (in *instance) equalities(q residual.State) []residual.Equality {
	needed, known := in.needs[q]
	if !known {
		needed = in.Equalities(q)
		in.needs[q] = needed
	}
	return needed
}

// canAlwaysEnd reports whether q is met if one track ends now, whatever the others
// do. Then there is no point in reading ahead of that track.
func (in *instance) canAlwaysEnd(q residual.State, track int) bool {
	key := safetyKey{state: q, track: track}
	safe, known := in.safe[key]
	if known {
		return safe
	}
	letter := slices.Repeat([]int32{residual.Unknown}, in.Tracks())
	letter[track] = residual.Padding
	for seen := map[residual.State]bool{}; !seen[q] && in.Accepts(q); {
		seen[q] = true
		q = in.Step(q, letter, residual.Pessimistic)
	}
	in.safe[key] = in.Accepts(q)
	return in.safe[key]
}

// An advance is a step from one tuple, while its tracks are being chosen.
type advance struct {
	*tuples
	in       *instance
	from, to tuple
	letter   [mostFollowed]int32 // Unknown on the tracks still to be chosen
	// pinned is the first track that takes the fresh node, or none.
	pinned int
	fresh  int32
}

// advance makes the successors of a tuple. If a track is pinned, it makes only those
// in which that is the first to take a fresh node.
func (ts *tuples) advance(from tuple, pinned int, fresh int32) {
	a := advance{tuples: ts, in: ts.instances[from.instance], from: from, to: from, pinned: pinned, fresh: fresh}
	for t, n := range from.nodes[:a.in.Tracks()] {
		a.letter[t] = residual.Unknown
		switch {
		case isFrozen(n) && !a.readsAheadOf(^n):
			return
		case t == pinned:
			a.to.nodes[t], a.letter[t] = fresh, ts.nodes[fresh].letter
		case !isFrozen(n) && ts.isEnd(n):
			a.letter[t] = residual.Padding
		}
	}
	a.to.depth++
	a.choose(0, pinned != none)
}

// readsAheadOf reports whether a track may be frozen at a node. What is certain of a
// node is certain of its child, so for one verdict the leaves are enough.
func (a *advance) readsAheadOf(n int32) bool { return a.all || a.nodes[n].children == 0 }

// choose gives a child to each track from t on. At least one must move.
func (a *advance) choose(t int, moved bool) {
	letter := a.letter[:a.in.Tracks()]
	for t < len(letter) && (t == a.pinned || isFrozen(a.from.nodes[t]) || a.isEnd(a.from.nodes[t])) {
		t++
	}
	switch {
	case a.isDone():
	case t == len(letter) && moved:
		a.to.state = a.in.Step(a.from.state, letter, residual.Optimistic)
		a.admit(a.to, letter)
	case t == len(letter):
	case len(letter) > 2 && a.in.Step(a.from.state, letter, residual.Pessimistic) == residual.Everything:
	default:
		a.chooseFor(t, moved)
	}
}

func (a *advance) chooseFor(t int, moved bool) {
	n, mark := a.from.nodes[t], len(a.options)
	a.pushOptions(t)
	for _, child := range a.options[mark:] {
		if child != a.fresh || t > a.pinned {
			a.to.nodes[t], a.letter[t] = child, a.nodes[child].letter
			a.choose(t+1, true)
		}
	}
	a.options, a.letter[t] = a.options[:mark], residual.Unknown
	if a.readsAheadOf(n) && !a.in.canAlwaysEnd(a.from.state, t) {
		a.to.nodes[t] = ^n
		a.choose(t+1, moved)
	}
}

// pushOptions lists the children for a track, leaving out most of those that differ
// from another track where the state needs them to agree.
func (a *advance) pushOptions(t int) {
	parent := a.from.nodes[t]
	if a.nodes[parent].children > fewChildren {
		for _, needed := range a.in.equalities(a.from.state) {
			own := slices.Index(needed.Tracks[:], formula.Track(t))
			if own >= 0 && a.letter[needed.Tracks[1-own]] != residual.Unknown {
				a.options = a.agreeing(a.options, parent, a.letter[needed.Tracks[1-own]], needed.Field, a.encoder.Codes())
				return
			}
		}
	}
	for child := range a.childrenOf(parent) {
		a.options = append(a.options, child)
	}
}
