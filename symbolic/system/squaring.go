package system

import "github.com/symnfh/symnfh/bdd"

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
	m := bdd.NewStepwise(s.Meter(), copies*s.Levels()/2)
	spread := m.Importer(s.Manager, func(level bdd.Level) bdd.Level { return level/2*copies + level%2*after })
	moving := s.mark(s.moving)
	shift := func(moves map[bdd.Level]bdd.Level) *bdd.Quantifier {
		return m.NewQuantifier(func(level bdd.Level) bdd.Level {
			to, moved := moves[level%copies]
			switch {
			case !moved || !moving[level/copies*2]:
				return level
			case to == bdd.Removed:
				return to
			}
			return level - level%copies + to
		})
	}
	firstHalf, secondHalf := shift(map[bdd.Level]bdd.Level{after: between}), shift(map[bdd.Level]bdd.Level{before: between})
	compose, image := shift(map[bdd.Level]bdd.Level{between: bdd.Removed}), shift(map[bdd.Level]bdd.Level{before: bdd.Removed, after: before})

	// After round n, reached has the paths of under 2^n steps, and leap is 2^n steps.
	reached, leap := spread.Apply(s.initial), spread.Apply(s.hider(s.inputs).Apply(all(s.Manager, s.parts...)))
	for previous := bdd.False; reached != previous; {
		s.Meter().Round()
		previous, reached = reached, m.Or(reached, image.And(reached, leap))
		leap = compose.And(firstHalf.Apply(leap), secondHalf.Apply(leap))
	}
	return s.Importer(m, func(level bdd.Level) bdd.Level { return level / copies * 2 }).Apply(reached)
}
