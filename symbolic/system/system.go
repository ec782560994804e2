package system

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
)

// system is a transition system with fairness, or a generalized Büchi automaton:
// its steps may read bits that belong to another system.
type system struct {
	*dynamic.Manager
	// moving are the bits that a step can change, and fixed those that it cannot.
	moving, fixed []bdd.Level
	// inputs belong to a step, so no set of states reads them.
	inputs  []bdd.Level
	initial bdd.Node
	// parts all hold on a step. Those of automata come before those of models.
	parts []bdd.Node
	// detailed are the parts with all their inputs, if parts lack some.
	detailed []bdd.Node
	// A fair path meets each of fairness again and again.
	fairness []bdd.Node
	// strong is false if a word with a fair path has one that stays in all of
	// fairness from some point on.
	strong bool
	// settled states have a fair path, whatever they are given to read.
	settled bdd.Node

	// Each is made when it is first needed.
	forward, backward, backwardWithInputs *schedule
}

// next returns the level of a bit in the second state of a step.
func next(level bdd.Level) bdd.Level { return level + 1 }

// product runs systems side by side.
func product(m *dynamic.Manager, factors ...*system) *system {
	p := &system{Manager: m, initial: bdd.True, settled: bdd.True}
	for _, s := range factors {
		p.moving, p.fixed = append(p.moving, s.moving...), append(p.fixed, s.fixed...)
		p.parts, p.fairness = append(p.parts, s.parts...), append(p.fairness, s.fairness...)
		p.detailed = append(p.detailed, s.detailedParts()...)
		p.initial, p.settled = m.And(p.initial, s.initial), m.And(p.settled, s.settled)
		p.inputs, p.strong = append(p.inputs, s.inputs...), p.strong || s.strong
	}
	return p
}

func (s *system) detailedParts() []bdd.Node {
	if s.detailed == nil {
		return s.parts
	}
	return s.detailed
}

// with returns s with more constraints on its steps.
func (s *system) with(parts ...bdd.Node) *system {
	narrowed := product(s.Manager, s)
	narrowed.parts, narrowed.detailed = append(narrowed.parts, parts...), append(narrowed.detailed, parts...)
	return narrowed
}

// within returns s without the states outside a set.
func (s *system) within(states bdd.Node) *system {
	narrowed := s.with(s.primer().Apply(states))
	narrowed.initial = s.And(s.initial, states)
	return narrowed
}

// from returns a system that steps as s does from some states. It may have smaller parts.
func (s *system) from(states bdd.Node) *system {
	const work = 1 << 21 // a large set makes this dearer than all that it saves
	narrowed := s.with()
	s.Meter().Try(work, func() {
		for i, part := range s.parts {
			narrowed.parts[i] = smaller(s.Manager, part, states)
		}
	})
	return narrowed
}

// smaller returns a function that agrees with f wherever care holds, and is no larger.
func smaller(m *dynamic.Manager, f, care bdd.Node) bdd.Node {
	if restricted := m.Restrict(f, care); restricted != f && m.Size(restricted) < m.Size(f) {
		return restricted
	}
	return f
}

// bits returns all the bits of a state, from the top down.
func (s *system) bits() []bdd.Level {
	return slices.Sorted(slices.Values(slices.Concat(s.moving, s.fixed)))
}

// mark returns a table of levels, in which those of a list are set.
func (s *system) mark(levels []bdd.Level) []bool {
	marked := make([]bool, s.Levels())
	for _, level := range levels {
		marked[level] = true
	}
	return marked
}

// primer moves a set of states to the second state of a step.
func (s *system) primer() *dynamic.Quantifier {
	moving := s.mark(s.moving)
	return s.NewQuantifier(func(level bdd.Level) bdd.Level {
		if moving[level] {
			return next(level)
		}
		return level
	})
}

// fold joins nodes in a balanced tree, which keeps the operands of like size.
func fold(join func(f, g bdd.Node) bdd.Node, neutral bdd.Node, nodes []bdd.Node) bdd.Node {
	switch len(nodes) {
	case 0:
		return neutral
	case 1:
		return nodes[0]
	}
	half := len(nodes) / 2
	return join(fold(join, neutral, nodes[:half]), fold(join, neutral, nodes[half:]))
}

func all(m *dynamic.Manager, nodes ...bdd.Node) bdd.Node { return fold(m.And, bdd.True, nodes) }

func some(m *dynamic.Manager, nodes ...bdd.Node) bdd.Node { return fold(m.Or, bdd.False, nodes) }

func mapped[A, B any](list []A, f func(A) B) []B {
	results := slices.Grow([]B(nil), len(list))
	for _, item := range list {
		results = append(results, f(item))
	}
	return results
}
