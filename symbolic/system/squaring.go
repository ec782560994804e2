package system

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
)

// reachableBySquaring doubles the number of steps in each round, by composing the
// whole transition relation with itself. That is dear for most programs, but a
// counter of n bits takes n rounds and not 2^n.
func (s *system) reachableBySquaring() bdd.Node {
	// Each bit gets three levels: before, between and after.
	const (
		before = iota
		between
		after
		copies
	)
	m := dynamic.New(s.Meter(), copies*s.Levels()/2)
	spread := m.Importer(s.Manager, func(level bdd.Level) bdd.Level { return bdd.Level(s.Position(level))/2*copies + level%2*after })
	moving, bitAt := s.mark(s.moving), make([]bdd.Level, s.Levels()/2)
	for bit := bdd.Level(0); int(bit) < s.Levels(); bit += 2 {
		bitAt[s.Position(bit)/2] = bit
	}
	shift := func(moves map[bdd.Level]bdd.Level) *dynamic.Quantifier {
		return m.NewQuantifier(func(level bdd.Level) bdd.Level {
			to, moved := moves[level%copies]
			switch {
			case !moved || !moving[bitAt[level/copies]]:
				return level
			case to == dynamic.Removed:
				return to
			}
			return level - level%copies + to
		})
	}
	firstHalf, secondHalf := shift(map[bdd.Level]bdd.Level{after: between}), shift(map[bdd.Level]bdd.Level{before: between})
	compose, image := shift(map[bdd.Level]bdd.Level{between: dynamic.Removed}), shift(map[bdd.Level]bdd.Level{before: dynamic.Removed, after: before})

	// After round n, reached has the paths of under 2^n steps, and leap is 2^n steps.
	reached, leap := spread.Apply(s.initial), spread.Apply(s.Hider(s.inputs).Apply(all(s.Manager, s.parts...)))
	scope := m.NewScope()
	for previous := bdd.False; reached != previous; {
		s.Meter().Round()
		previous, reached = reached, m.Or(reached, image.And(reached, leap))
		leap = compose.And(firstHalf.Apply(leap), secondHalf.Apply(leap))
		scope.Retain(reached, leap)
	}
	return s.Importer(m, func(level bdd.Level) bdd.Level { return bitAt[level/copies] }).Apply(reached)
}
