package system

// Images under a transition relation that is kept in parts (Burch, Clarke and
// Long). The parts are conjoined one at a time, and each bit is quantified as soon
// as no later part reads it.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
)

// clusterSize is the most nodes up to which neighbouring parts are joined. Fewer
// parts mean fewer passes over a set, and larger ones a dearer pass.
const clusterSize = 2000

// clustered joins neighbouring parts while they stay small.
func clustered(m *dynamic.Manager, parts []bdd.Node) (clusters []bdd.Node) {
	scope := m.NewScope()
	for _, part := range parts {
		if part == bdd.True {
			continue
		}
		last, joined, fits := len(clusters)-1, bdd.False, false
		if last >= 0 {
			joined, fits = m.UpTo(max(clusterSize, m.Size(clusters[last])), func() bdd.Node { return m.And(clusters[last], part) })
		}
		if fits {
			clusters[last] = joined
		} else {
			clusters = append(clusters, part)
		}
		scope.Retain(clusters...)
	}
	return clusters
}

// schedule is the steps of one kind of image.
type schedule struct {
	manager     *dynamic.Manager
	parts       []bdd.Node
	quantifiers []*dynamic.Quantifier
}

// newSchedule quantifies the hidden levels, and renames the others at the end.
func (s *system) newSchedule(parts []bdd.Node, hidden []bool, rename func(bdd.Level) bdd.Level) *schedule {
	if len(parts) == 0 {
		parts = []bdd.Node{bdd.True}
	}
	lastReader := make([]int, s.Levels())
	for i, part := range parts {
		for _, level := range s.Support(part) {
			lastReader[level] = i
		}
	}
	plan := &schedule{manager: s.Manager, parts: parts}
	for i := range parts {
		plan.quantifiers = append(plan.quantifiers, s.NewQuantifier(func(level bdd.Level) bdd.Level {
			switch {
			case hidden[level] && lastReader[level] == i:
				return dynamic.Removed
			case i == len(parts)-1:
				return rename(level)
			}
			return level
		}))
	}
	return plan
}

// apply returns the part of the image that lies within a set. That must read no bit that
// the last step hides or renames.
func (plan *schedule) apply(states, within bdd.Node) bdd.Node {
	scope := plan.manager.NewScope()
	for i, part := range plan.parts {
		if i < len(plan.parts)-1 {
			states = plan.quantifiers[i].And(states, part)
		} else {
			states = plan.quantifiers[i].AndWithin(states, part, within)
		}
		scope.Retain(states)
	}
	return states
}

// successors returns the states that follow some of a set.
func (s *system) successors(states bdd.Node) bdd.Node {
	if s.forward == nil {
		isNext := s.mark(mapped(s.moving, next))
		s.forward = s.newSchedule(s.parts, s.mark(slices.Concat(s.moving, s.inputs)), func(level bdd.Level) bdd.Level {
			if isNext[level] {
				return level - 1
			}
			return level
		})
	}
	return s.forward.apply(states, bdd.True)
}

// predecessors returns the states that some of a set follows.
func (s *system) predecessors(states bdd.Node) bdd.Node { return s.predecessorsIn(bdd.True, states) }

// predecessorsIn returns those of them that lie within a set. Most predecessors cannot be
// reached, and those can make a far larger diagram than the others.
func (s *system) predecessorsIn(within, states bdd.Node) bdd.Node {
	if s.backward == nil {
		s.backward = s.backwardSchedule(s.parts, s.inputs)
	}
	return s.backward.apply(states, within)
}

// successorsIn returns the successors that lie within a set.
func (s *system) successorsIn(within, states bdd.Node) bdd.Node {
	return s.And(s.successors(states), within)
}

// stepsInto is predecessorsIn, with the inputs that each step takes.
func (s *system) stepsInto(within, states bdd.Node) bdd.Node {
	if s.backwardWithInputs == nil {
		s.backwardWithInputs = s.backwardSchedule(s.detailedParts(), nil)
	}
	return s.backwardWithInputs.apply(states, within)
}

func (s *system) backwardSchedule(parts []bdd.Node, hiddenInputs []bdd.Level) *schedule {
	hidden := s.mark(slices.Concat(mapped(s.moving, next), hiddenInputs))
	parts = slices.Clone(parts)
	slices.Reverse(parts)
	plan := s.newSchedule(parts, hidden, func(level bdd.Level) bdd.Level { return level })
	plan.parts, plan.quantifiers = slices.Insert(plan.parts, 0, bdd.True), slices.Insert(plan.quantifiers, 0, s.primer())
	return plan
}
