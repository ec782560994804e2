package system

// Iterative squaring (Burch, Clarke, McMillan, Dill and Hwang, 1992): each round composes
// the whole transition relation with itself, and so doubles the number of steps. That is
// dear for most programs, but a counter of n bits takes n rounds and not 2^n.

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
	"github.com/symnfh/symnfh/internal/circuit"
)

// In a relation each bit has three levels.
const (
	atStart bdd.Level = iota
	atMiddle
	atEnd
	levelsPerBit
)

// relations is a manager for relations between the states of a system.
type relations struct {
	*dynamic.Manager
	system *system
	// spread copies a set or a step of the system, and step is its transition relation.
	spread dynamic.Substitution
	step   bdd.Node
	// bitAt has the level in the system of each bit, and moving marks those that move.
	bitAt  []bdd.Level
	moving []bool

	firstHalf, secondHalf, hideMiddle *dynamic.Quantifier
}

func (s *system) relations() *relations {
	r := &relations{Manager: dynamic.New(s.Meter(), int(levelsPerBit)*s.Levels()/2), system: s, moving: s.mark(s.moving)}
	r.step = s.Hider(s.inputs).Apply(all(s.Manager, s.parts...))
	r.bitAt = make([]bdd.Level, s.Levels()/2)
	spread := make([]bdd.Level, s.Levels())
	for bit := bdd.Level(0); int(bit) < s.Levels(); bit += 2 {
		place := bdd.Level(s.Position(bit) / 2)
		r.bitAt[place], spread[bit], spread[next(bit)] = bit, place*levelsPerBit+atStart, place*levelsPerBit+atEnd
	}
	r.spread = r.Importer(s.Manager, func(level bdd.Level) bdd.Level { return spread[level] })
	r.step = r.spread.Apply(r.step)
	r.firstHalf, r.secondHalf = r.shift(moves{atEnd: atMiddle}), r.shift(moves{atStart: atMiddle})
	r.hideMiddle = r.shift(moves{atMiddle: dynamic.Removed})
	return r
}

// moves say where some of the three levels of each moving bit go.
type moves map[bdd.Level]bdd.Level

func (r *relations) shift(moves moves) *dynamic.Quantifier {
	return r.NewQuantifier(func(level bdd.Level) bdd.Level {
		to, moved := moves[level%levelsPerBit]
		switch {
		case !moved || !r.moving[r.bitAt[level/levelsPerBit]]:
			return level
		case to == dynamic.Removed:
			return to
		}
		return level - level%levelsPerBit + to
	})
}

func (r *relations) compose(first, second bdd.Node) bdd.Node {
	r.Meter().Round()
	return r.hideMiddle.And(r.firstHalf.Apply(first), r.secondHalf.Apply(second))
}

// reachableBySquaring also returns the states that are near enough to show a path to.
func (s *system) reachableBySquaring() (reachable, near bdd.Node) {
	r := s.relations()
	image := r.shift(moves{atStart: dynamic.Removed, atEnd: atStart})
	// After round n, reached has the paths of under 2^n steps, and leap is 2^n steps.
	reached, leap := r.spread.Apply(s.initial), r.step
	scope := r.NewScope()
	for round, previous := 1, bdd.False; reached != previous; round++ {
		previous, reached = reached, r.Or(reached, image.And(reached, leap))
		if round < bits.Len(circuit.LongestLoop) {
			near = reached
		}
		leap = r.compose(leap, leap)
		scope.Retain(reached, near, leap)
	}
	back := s.Importer(r.Manager, func(level bdd.Level) bdd.Level { return r.bitAt[level/levelsPerBit] })
	return back.Apply(reached), back.Apply(near)
}

// hasFairCycleBySquaring reports whether a set, which no step leaves, has a cycle that
// meets each fairness constraint. It finds all pairs of states that a path joins.
func (s *system) hasFairCycleBySquaring(states bdd.Node) bool {
	r := s.relations()
	paths := r.Fixpoint(r.And(r.spread.Apply(states), r.step), func(paths bdd.Node) bdd.Node {
		return r.Or(paths, r.compose(paths, paths))
	})
	tours, primer := paths, s.primer()
	for _, constraint := range s.fairness {
		tours = r.compose(r.And(tours, r.spread.Apply(primer.Apply(constraint))), paths)
	}
	return r.shift(moves{atEnd: atStart}).Apply(tours) != bdd.False
}

// fairPathBySquaring falls back on a search backwards if squaring is too dear.
func (s *system) fairPathBySquaring(mustSettle bool) finding {
	m, states, near, found := s.Meter(), bdd.True, bdd.False, false
	decided := m.Try(exploringWork, func() { states, near = s.reachableBySquaring() }) && m.Try(exploringWork, func() {
		found = s.Intersects(states, s.settled) || !mustSettle && s.hasFairCycleBySquaring(states)
	})
	switch {
	case !decided:
		return s.fairPathIn(states)
	case !found:
		return nil
	}
	// Squaring gives no path, so one is looked for step by step if it may be short.
	return func() lasso {
		build := func() lasso { return lasso{loop: circuit.NoLoop} }
		if s.Intersects(near, s.settled) {
			build = s.fairPath(mustSettle)
		} else if !s.Intersects(states, s.settled) {
			s.tryForEvidence(func() { build = s.fairPathIn(states) })
		}
		return build()
	}
}
