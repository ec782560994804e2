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
	scope := s.NewScope()
	for ring := s.And(from, within); ring != bdd.False && int64(len(result.rings)) < depth; {
		s.Meter().Round()
		s.Meter().State(len(result.rings) + 1)
		result.rings, result.reached, result.found = append(result.rings, ring), s.Or(result.reached, ring), goals(ring)
		if result.found != bdd.False {
			break
		}
		ring = s.And(s.AndNot(s.successors(ring), result.reached), within)
		scope.Tidy(result.rings, &ring, &result.reached)
	}
	return result
}

// among returns the goals of a search for a set.
func (s *system) among(set bdd.Node) func(bdd.Node) bdd.Node {
	return func(ring bdd.Node) bdd.Node { return s.And(ring, set) }
}

// reachable returns the states that some path has.
func (s *system) reachable() bdd.Node {
	return s.search(s.initial, bdd.True, unbounded, s.among(bdd.False)).reached
}

// leadingTo returns the states of within that have a path in it to a goal.
func (s *system) leadingTo(goals, within bdd.Node) bdd.Node {
	reached, scope := s.And(goals, within), s.NewScope()
	for ring := reached; ring != bdd.False; {
		s.Meter().Round()
		ring = s.AndNot(s.And(s.predecessors(ring), within), reached)
		reached = s.Or(reached, ring)
		scope.Tidy(nil, &ring, &reached)
	}
	return reached
}

// fairStates returns the states of within that have a fair path in it, by the
// fixpoint of Emerson and Lei.
func (s *system) fairStates(within bdd.Node) bdd.Node {
	scope := s.NewScope()
	for fair := within; ; {
		for previous := bdd.False; fair != previous; {
			s.Meter().Round()
			previous, fair = fair, s.And(fair, s.predecessors(fair))
			scope.Tidy(nil, &previous, &fair)
		}
		endless := fair
		for _, constraint := range s.fairness {
			fair = s.leadingTo(constraint, fair)
			scope.Tidy(nil, &endless, &fair)
		}
		if fair == endless {
			return fair
		}
	}
}
