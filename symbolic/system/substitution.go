package system

// States as bits: a breadth-first search of a tableau on finite words that needs no
// transition relation for its obligations. A set of states has, with each of them, all that
// owe more, so a step can substitute for each obligation what it demands. It applies where
// the question is one of reachability, and always ends. It suits large formulas, for which
// the relation alone can cost more than the whole search.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// Substitution looks for a shortest path to Settled in a Finite circuit.
func Substitution(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	e := newEncoding(m, c, 0)
	s := e.withoutObligations(c)
	demands := map[bdd.Level]bdd.Node{}
	obligations := slices.DeleteFunc(slices.Clone(c.Latches), func(l circuit.Latch) bool { return !l.Obligation })
	for i, f := range e.diagrams(mapped(obligations, func(l circuit.Latch) circuit.Lit { return l.Demands })) {
		demands[e.level(obligations[i].Lit)] = f
	}
	substitute := e.NewSubstitution(func(level bdd.Level) bdd.Node {
		if f, isObligation := demands[level]; isObligation {
			return f
		}
		return e.Var(level)
	})

	var steps []bdd.Node // each layer, over its inputs and the obligations after it
	layer, reached, scope := s.initial, bdd.False, e.NewScope()
	for !e.Intersects(layer, s.settled) {
		if e.Implies(layer, reached) {
			return circuit.Answer{Outcome: circuit.Impossible}
		}
		m.Round()
		reached, steps = e.Or(reached, layer), append(steps, substitute.Apply(layer))
		layer = s.successors(steps[len(steps)-1])
		scope.Extend(steps[len(steps)-1:], layer, reached)
	}
	path := append(make([]state, len(steps)), s.pick(e.And(layer, s.settled), nil))
	var lastStep []bdd.Node
	for _, l := range obligations {
		if path[len(steps)][e.level(l.Lit)] {
			lastStep = append(lastStep, demands[e.level(l.Lit)])
		}
	}
	return e.answer(s.with(lastStep...), func() lasso {
		primer, hideNext := s.primer(), s.Hider(mapped(s.moving, next))
		for i, step := range slices.Backward(steps) {
			path[i] = s.before(path[i+1], hideNext.And(step, primer.Apply(s.only(path[i+1]))))
			for _, level := range s.moving {
				path[i][next(level)] = path[i+1][level] // which the demands read
			}
			for level, demanded := range demands {
				path[i][level] = e.Eval(demanded, path[i].at)
			}
		}
		for _, l := range c.Init {
			if _, isVar := c.VarIndex(l); isVar {
				path[0][e.level(l)] = !l.Negated()
			}
		}
		return lasso{states: path, loop: circuit.NoLoop}
	})
}

// withoutObligations returns the system in which no step minds an obligation, and any more
// of them may be set at the start.
func (e *encoding) withoutObligations(c *circuit.Circuit) *system {
	rest, isObligation := c.On(c.Graph), make([]bool, len(c.Vars))
	for i, l := range c.Latches {
		isObligation[c.Index(l.Lit)], rest.Latches[i].Obligation = l.Obligation, false
	}
	minds, free := c.Readers(isObligation), c.FreeLatches()
	rest.Constraints = slices.DeleteFunc(rest.Constraints, func(l circuit.Lit) bool { return minds[l.Node()] })
	rest.Init = slices.DeleteFunc(rest.Init, func(l circuit.Lit) bool { return minds[l.Node()] && l.Negated() })
	rest.Fairness = nil
	s, whole := e.system(rest, free), product(e.Manager)
	e.divideBits(whole, c, free)
	s.moving, s.inputs = whole.moving, whole.inputs
	return s
}
