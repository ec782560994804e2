package system

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
)

// state has a value for each level.
type state []bool

func (x state) at(level bdd.Level) bool { return x != nil && x[level] }

// lasso is a path. The state at index loop follows the last one, unless loop is
// circuit.NoLoop.
type lasso struct {
	states []state
	loop   int
}

// The verdict is known before its path is built, and must not wait long for that.
const (
	// leastForEvidence is about a second.
	leastForEvidence = 1 << 25
	// evidenceFactor is how many times the work of the verdict a path may take. Closing a
	// loop repeats the searches that proved it, for one state at a time.
	evidenceFactor = 4
)

func (s *system) tryForEvidence(build func()) bool {
	return s.Meter().Try(max(leastForEvidence, evidenceFactor*s.Meter().Spent()), build)
}

// pick returns a state of a set, as like another as it can be. That may be nil.
func (s *system) pick(set bdd.Node, like state) state { return s.Choose(set, like.at) }

func (s *system) only(x state) bdd.Node { return s.Cube(s.bits(), x.at) }

// before returns a state of a set that x follows, with the inputs of that step.
func (s *system) before(x state, set bdd.Node) state {
	return s.pick(s.stepsInto(set, s.only(x)), x)
}

// pathThrough takes one state of each ring, and the last one from goals.
func (s *system) pathThrough(rings []bdd.Node, goals bdd.Node, like state) []state {
	path, scope := make([]state, len(rings)), s.NewScope()
	path[len(path)-1] = s.pick(goals, like)
	for i := len(path) - 2; i >= 0; i-- {
		path[i] = s.before(path[i+1], rings[i])
		scope.Retain()
	}
	return path
}

// stuttering returns the goals of a search for a state that is a fair loop alone.
func (s *system) stuttering() func(bdd.Node) bdd.Node {
	merge := s.NewQuantifier(func(level bdd.Level) bdd.Level { return level &^ 1 })
	conditions := slices.Concat(s.fairness, mapped(s.detailedParts(), merge.Apply))
	return func(ring bdd.Node) bdd.Node {
		for _, condition := range conditions {
			ring = s.And(ring, condition)
		}
		return ring
	}
}

// closed continues a path to a fair lasso, inside a set in which every state has a
// fair path. If that is too long or too dear, the result is the path as it was.
func (s *system) closed(path []state, fair bdd.Node) lasso {
	w, loop := walk{system: s, path: slices.Clone(path), within: fair, stepsLeft: circuit.LongestLoop}, circuit.NoLoop
	s.tryForEvidence(func() { loop = w.close() })
	if loop == circuit.NoLoop {
		return lasso{states: path, loop: loop}
	}
	return lasso{states: w.path, loop: loop}
}

// close returns the index of the state that follows the last, or NoLoop.
func (w *walk) close() int {
	if w.restsSoon() {
		return len(w.path) - 1
	}
	// Each attempt that fails ends in a lower component, and the lowest are fair.
	for w.stepsLeft > 0 {
		anchor := len(w.path) - 1
		for _, constraint := range w.fairness {
			meets := func(x state) bool { return w.Eval(constraint, x.at) }
			if !slices.ContainsFunc(w.path[anchor:], meets) {
				w.goTo(constraint)
			}
		}
		if w.goTo(w.only(w.path[anchor])) {
			w.path = w.path[:len(w.path)-1]
			return anchor
		}
	}
	return circuit.NoLoop
}

// walk is a path that grows.
type walk struct {
	*system
	path      []state
	within    bdd.Node
	stepsLeft int64
	detours   int
}

func (w *walk) last() state { return w.path[len(w.path)-1] }

// restsSoon goes to a state that can repeat for ever, if one is near.
func (w *walk) restsSoon() bool {
	found := w.search(w.only(w.last()), w.within, shallow, w.stuttering())
	if found.found != bdd.False {
		w.path = append(w.path[:len(w.path)-1], w.pathThrough(found.rings, found.found, w.last())...)
	}
	return found.found != bdd.False
}

// goTo takes at least one step, to a goal or else towards a loop.
func (w *walk) goTo(goals bdd.Node) (arrived bool) {
	found := w.search(w.successors(w.only(w.last())), w.within, w.stepsLeft, w.among(goals))
	w.stepsLeft -= int64(max(len(found.rings), 1))
	rings, end := found.rings, found.found
	if end == bdd.False && w.stepsLeft <= 0 {
		return false
	}
	if end == bdd.False {
		rings, end = w.detour(found)
	}
	rings = append([]bdd.Node{w.only(w.last())}, rings...)
	w.path = append(w.path[:len(w.path)-1], w.pathThrough(rings, end, w.last())...)
	return found.found != bdd.False
}

// shortDetours is how often a walk tries for a short lasso. Each try is a whole search.
const shortDetours = 4

// detour picks where to go after a search that found no way back: at first to the
// nearest states that lie on or after a cycle, and later to the farthest ones.
func (w *walk) detour(failed *search) (rings []bdd.Node, end bdd.Node) {
	w.detours++
	if w.detours > shortDetours {
		return failed.rings, failed.rings[len(failed.rings)-1]
	}
	recurring := w.trimmed(failed.reached, w.successorsIn)
	nearest := slices.IndexFunc(failed.rings, func(ring bdd.Node) bool { return w.Intersects(ring, recurring) })
	return failed.rings[:nearest+1], w.And(failed.rings[nearest], recurring)
}
