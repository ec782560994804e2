package system

// Fair cycles: a search for the reachable states, and among them Emerson and Lei's
// fixpoint. It applies to every circuit and always ends. It costs what the diagrams
// come to, which for most programs is little and for multipliers is exponential.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

func encodeWhole(m *limit.Meter, c *circuit.Circuit) (*encoding, *system) {
	e := newEncoding(m, c, 0)
	return e, e.system(c, c.FreeLatches()).withoutInputs()
}

// Forwards looks for a fair run from the initial states, and stops at the first state
// that is settled.
func Forwards(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	e, s := encodeWhole(m, c)
	return e.answer(s, s.fairPath(c.Finite))
}

// Backwards looks for a fair run from its end. It suits systems whose reachable states are
// many steps away or have no small diagram, while those that lead to a run are simple.
func Backwards(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	e, s := encodeWhole(m, c)
	if c.Deep {
		return e.answer(s, s.fairPathBySquaring(c.Finite))
	}
	return e.answer(s, s.fairPathBackwards(e.validStates(s), c.Finite))
}

// validStates returns a small set that has every reachable state of s.
func (e *encoding) validStates(s *system) bdd.Node {
	const mostNodes = 1 << 13 // each image is cut down to it, at a cost that grows with its size
	states, hideInputs := bdd.True, e.Hider(s.inputs)
	for _, known := range e.diagrams(slices.Concat(e.whole.Invariants, e.whole.Lemmas)) {
		known = hideInputs.Apply(known)
		if both, ok := e.UpTo(mostNodes, func() bdd.Node { return e.And(states, known) }); ok {
			states = both
		}
	}
	return states
}

// arena returns a set that has every reachable state of s.
func (e *encoding) arena(s *system) bdd.Node {
	if !e.whole.Deep {
		return s.reachable()
	}
	states := bdd.True
	e.Meter().Try(exploringWork, func() { states, _ = s.reachableBySquaring() })
	return states
}

// finding builds a path that is known to exist. That can cost more than knowing it,
// so it waits until the other methods have been stopped. It is nil if there is none.
type finding func() lasso

// fairPath searches forwards for a fair path from an initial state. It stops at the first
// state that is known to have one, so a short bad prefix is found at once. If every fair
// path has a settled state, a path to that is enough.
func (s *system) fairPath(mustSettle bool) finding {
	forward, goals, start := s.newSearch(s.initial, bdd.True, s.successorsIn), s.settled, s.Meter().Spent()
	for due := int64(firstLook); forward.advance(); {
		fresh := forward.last()
		if spent := s.Meter().Spent() - start; !mustSettle && spent >= due && s.meetsFairness(forward.reached) {
			s.Meter().Try(spent/2, func() { goals = s.Keep(s.Or(goals, s.someFairStates(forward.reached))) })
			fresh, due = forward.reached, 3*spent
		}
		if s.Intersects(fresh, goals) {
			return func() lasso { return s.ended(forward.pathTo(goals), goals, mustSettle) }
		}
	}
	if mustSettle {
		return nil
	}
	cycles := s.aroundFairCycles(forward.reached, (s.Meter().Spent()-start)/8)
	if cycles == bdd.False {
		return nil
	}
	return func() lasso {
		fair := s.from(cycles).fairStates(cycles)
		return s.ended(forward.pathTo(fair), fair, false)
	}
}

// firstLook is the work, a hundredth of a second, after which a search that is still going
// on first looks for a fair path. The looks then get rarer, and take a third of its time at most.
const firstLook = 1 << 20

// someFairStates returns states that have a fair path, without knowing all that are
// reachable. For a safety property they are all those after a violation.
func (s *system) someFairStates(reached bdd.Node) bdd.Node {
	if s.strong {
		return s.from(reached).fairStates(reached)
	}
	return s.trimmed(all(s.Manager, s.fairness...), s.predecessorsIn)
}

func (s *system) meetsFairness(states bdd.Node) bool {
	return !slices.ContainsFunc(s.fairness, func(constraint bdd.Node) bool { return !s.Intersects(states, constraint) })
}

// ended closes a path that has come to some states, each of which has a fair path among them.
func (s *system) ended(path []state, fair bdd.Node, mustSettle bool) lasso {
	if mustSettle {
		return lasso{states: path, loop: circuit.NoLoop}
	}
	return s.closed(path, fair)
}

// aroundFairCycles returns a subset of some states that has a fair cycle if they do, and is
// otherwise empty. The fixpoint can run in either direction, and either can be the far
// slower: images backwards are often large, and forwards a long way to the cycles is worn
// off one step at a time. So they take turns on one set, with a budget that doubles.
func (s *system) aroundFairCycles(states bdd.Node, budget int64) bdd.Node {
	if !s.strong {
		states = s.And(states, all(s.Manager, s.fairness...))
	}
	if !s.meetsFairness(states) {
		return bdd.False
	}
	s = s.from(states)
	scope := s.NewScope()
	for budget = max(budget, firstLook); ; budget *= 2 {
		for _, step := range []image{s.successorsIn, s.predecessorsIn} {
			if s.Meter().Try(budget, func() { s.narrow(&states, step) }) {
				return states
			}
			scope.Retain(states)
		}
	}
}

// fairPathBackwards searches backwards for an initial state, in a set that has every
// reachable one.
func (s *system) fairPathBackwards(within bdd.Node, mustSettle bool) finding {
	goals := s.And(within, s.settled)
	switch {
	case mustSettle:
	case s.strong:
		goals = s.fairStates(within)
	default:
		goals = s.trimmed(s.And(within, all(s.Manager, s.fairness...)), s.predecessorsIn)
	}
	backward := s.newSearch(goals, within, s.predecessorsIn)
	for backward.advance() {
		if s.Intersects(backward.last(), s.initial) {
			return func() lasso { return s.ended(backward.pathFrom(s.initial), goals, mustSettle) }
		}
	}
	return nil
}

// fairPathIn searches backwards, in a set that has every reachable state. The
// path has no states if it is too long.
func (s *system) fairPathIn(states bdd.Node) finding {
	fair := s.fairStates(states)
	if !s.Intersects(s.initial, fair) {
		return nil
	}
	return func() lasso {
		path := s.closed([]state{s.pick(s.And(s.initial, fair), nil)}, fair)
		if path.loop == circuit.NoLoop {
			path.states = nil
		}
		return path
	}
}
