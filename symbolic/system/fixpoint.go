package system

import "github.com/symnfh/symnfh/bdd"

// search is a breadth-first search.
type search struct {
	// rings has the states at each distance, and reached all of them.
	rings   []bdd.Node
	reached bdd.Node
	// found are the goals in the last ring.
	found bdd.Node
}

// unbounded is the depth of a search that goes on to its end.
const unbounded = 1 << 62

// search stops at the first ring in which goals finds a state, or at a depth.
func (s *system) search(from, within bdd.Node, depth int64, goals func(ring bdd.Node) bdd.Node) search {
	var result search
	ring := s.And(from, within)
	for scope := s.NewScope(); ring != bdd.False && int64(len(result.rings)) < depth; {
		s.Meter().Round()
		s.Meter().State(len(result.rings) + 1)
		result.rings, result.reached, result.found = append(result.rings, ring), s.Or(result.reached, ring), goals(ring)
		if result.found != bdd.False {
			break
		}
		ring = s.And(s.AndNot(s.successors(ring), result.reached), within)
		scope.Extend([]bdd.Node{ring}, result.reached)
	}
	return result
}

// among returns the goals of a search for a set.
func (s *system) among(set bdd.Node) func(bdd.Node) bdd.Node {
	return func(ring bdd.Node) bdd.Node { return s.And(ring, set) }
}

// reachable returns the states that some path has.
func (s *system) reachable() bdd.Node { return s.closure(s.initial, bdd.True, s.successors) }

// leadingTo returns the states of within that have a path in it to a goal.
func (s *system) leadingTo(goals, within bdd.Node) bdd.Node {
	return s.closure(goals, within, s.predecessors)
}

// closure returns the states of within that any number of images adds to a set.
func (s *system) closure(from, within bdd.Node, image func(bdd.Node) bdd.Node) bdd.Node {
	scope := s.NewScope()
	reached := s.And(from, within)
	for ring := reached; ring != bdd.False && reached != within; {
		s.Meter().Round()
		ring = s.AndNot(s.And(image(ring), within), reached)
		reached = s.Or(reached, ring)
		scope.Retain(ring, reached)
	}
	return reached
}

// endless returns the states of within that have an infinite path in it.
func (s *system) endless(within bdd.Node) bdd.Node {
	return s.Fixpoint(within, func(states bdd.Node) bdd.Node { return s.And(states, s.predecessors(states)) })
}

// fairStates returns the states of within that have a fair path in it, by the
// fixpoint of Emerson and Lei.
func (s *system) fairStates(within bdd.Node) bdd.Node {
	return s.Fixpoint(within, func(fair bdd.Node) bdd.Node {
		fair = s.endless(fair)
		for _, constraint := range s.fairness {
			fair = s.leadingTo(constraint, fair)
		}
		return fair
	})
}
