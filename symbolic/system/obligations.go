package system

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
	"github.com/symnfh/symnfh/internal/circuit"
)

// sketchWork is a few hundredths of a second, which is ample for a formula that a person wrote.
const sketchWork = 1 << 20

// withLeastObligations adds to the parts of a tableau that an obligation is set in the next
// state only if some part would fail without it. That keeps sets of states small.
func (e *encoding) withLeastObligations(c *circuit.Circuit, parts []bdd.Node) []bdd.Node {
	tableau := product(e.Manager)
	var obligations []bdd.Level
	for _, l := range c.Latches {
		if e.tracks[l.Lit.Node()] == circuit.NoTrack {
			tableau.moving = append(tableau.moving, e.level(l.Lit))
		}
		if l.Obligation {
			obligations = append(obligations, next(e.level(l.Lit)))
		}
	}
	if obligations == nil {
		return parts
	}
	isObligation, needed := tableau.mark(obligations), map[bdd.Level]bdd.Node{}
	for _, part := range parts {
		for _, level := range e.Support(part) {
			if isObligation[level] {
				needed[level] = e.Or(needed[level], e.Not(e.Restrict(part, e.Not(e.Var(level)))))
			}
		}
	}
	for _, level := range obligations {
		parts = append(parts, e.Or(e.Not(e.Var(level)), needed[level]))
	}
	tableau.parts, tableau.initial = parts, all(e.Manager, mapped(c.Init, func(l circuit.Lit) bdd.Node {
		if e.tracks[l.Node()] != circuit.NoTrack {
			return bdd.True
		}
		return e.diagram(l)
	})...)
	return tableau.simplifiedParts()
}

// simplifiedParts returns parts that may be wrong where an automaton never gets,
// whatever it reads. Most of its bits then drop out: that of a G is always set.
func (s *system) simplifiedParts() []bdd.Node {
	own, states := s.mark(s.moving), bdd.True
	blind := s.NewQuantifier(func(level bdd.Level) bdd.Level {
		if own[level&^1] {
			return level
		}
		return dynamic.Removed
	})
	s.Meter().Try(sketchWork, func() {
		sketch := s.with()
		sketch.initial, sketch.parts = blind.Apply(s.initial), mapped(s.parts, blind.Apply)
		states = sketch.reachable()
	})
	return mapped(s.parts, func(part bdd.Node) bdd.Node { return smaller(s.Manager, part, states) })
}
