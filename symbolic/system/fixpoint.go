package system

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
)

// image returns the states of within that are one step from some states, in one direction.
type image func(within, states bdd.Node) bdd.Node

// search is a breadth-first search. Each advance lets go of all else that was made since
// the search began.
type search struct {
	system       *system
	scope        dynamic.Scope
	step         image
	from, within bdd.Node
	// rings has the states at each distance, and reached all of them.
	rings   []bdd.Node
	reached bdd.Node
	// found are the goals in the last ring.
	found bdd.Node
}

func (s *system) newSearch(from, within bdd.Node, step image) *search {
	return &search{system: s, step: step, from: s.And(from, within), within: within, scope: s.NewScope()}
}

func (b *search) last() bdd.Node { return b.rings[len(b.rings)-1] }

// advance adds a ring, and reports whether there was another.
func (b *search) advance() bool {
	s, ring := b.system, b.from
	if len(b.rings) > 0 {
		ring = s.AndNot(b.step(b.within, b.last()), b.reached)
	}
	if ring == bdd.False {
		return false
	}
	s.Meter().Round()
	s.Meter().State(len(b.rings) + 1)
	b.rings, b.reached = append(b.rings, ring), s.Or(b.reached, ring)
	b.scope.Extend([]bdd.Node{ring}, b.reached)
	return true
}

// pathTo returns a shortest path to some goals that a forward search has reached.
func (b *search) pathTo(goals bdd.Node) []state {
	s := b.system
	nearest := slices.IndexFunc(b.rings, func(ring bdd.Node) bool { return s.Intersects(ring, goals) })
	return s.pathThrough(b.rings[:nearest+1], s.And(b.rings[nearest], goals), nil)
}

// pathFrom returns a path through a backward search, from some states of its last ring.
func (b *search) pathFrom(starts bdd.Node) []state {
	s := b.system
	path := []state{s.pick(s.And(starts, b.last()), nil)}
	scope := s.NewScope()
	for _, ring := range slices.Backward(b.rings[:len(b.rings)-1]) {
		here := path[len(path)-1]
		after := s.pick(s.successorsIn(ring, s.only(here)), here)
		path = append(path[:len(path)-1], s.before(after, s.only(here)), after)
		scope.Retain()
	}
	return path
}

// unbounded is the depth of a search that goes on to its end.
const unbounded = 1 << 62

// search goes forwards, up to the first ring in which goals finds a state, or to a depth.
func (s *system) search(from, within bdd.Node, depth int64, goals func(ring bdd.Node) bdd.Node) *search {
	b := s.newSearch(from, within, s.successorsIn)
	for b.found == bdd.False && int64(len(b.rings)) < depth && b.advance() {
		b.found = goals(b.last())
	}
	return b
}

// among returns the goals of a search for a set.
func (s *system) among(set bdd.Node) func(bdd.Node) bdd.Node {
	return func(ring bdd.Node) bdd.Node { return s.And(ring, set) }
}

// reachable returns the states that some path has.
func (s *system) reachable() bdd.Node { return s.closure(s.initial, bdd.True, s.successorsIn) }

// leadingTo returns the states of within that have a path in it to a goal.
func (s *system) leadingTo(goals, within bdd.Node) bdd.Node {
	return s.closure(goals, within, s.predecessorsIn)
}

// closure returns the states of within that any number of steps inside it adds to a set.
func (s *system) closure(from, within bdd.Node, step image) bdd.Node {
	scope := s.NewScope()
	reached := s.And(from, within)
	for ring := reached; ring != bdd.False && reached != within; {
		s.Meter().Round()
		ring = s.AndNot(step(within, ring), reached)
		reached = s.Or(reached, ring)
		scope.Retain(ring, reached)
	}
	return reached
}

// trimmed returns the states of a set that lie at the end of any number of steps inside it.
func (s *system) trimmed(states bdd.Node, step image) bdd.Node {
	return s.Fixpoint(states, func(left bdd.Node) bdd.Node { return step(left, left) })
}

// fairStates returns the states of within that have a fair path in it.
func (s *system) fairStates(within bdd.Node) bdd.Node {
	s.narrow(&within, s.predecessorsIn)
	return within
}

// narrow is the fixpoint of Emerson and Lei. It leaves of a set the states that lead to a
// fair cycle in it, or with steps forwards those that follow one. If it is stopped, the
// set keeps what has been gained so far, and still has all its fair cycles.
func (s *system) narrow(states *bdd.Node, step image) {
	scope := s.NewScope()
	for before := bdd.False; *states != before; {
		for previous := bdd.False; *states != previous; {
			s.Meter().Round()
			previous, *states = *states, step(*states, *states)
			scope.Retain(*states, previous)
		}
		before = *states
		for _, constraint := range s.fairness {
			*states = s.closure(constraint, *states, step)
			scope.Retain(*states, before)
		}
	}
}
