package cnf

import (
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// Unrolling is a path of a circuit in a solver. A latch is the same literal as its
// Next of the step before, so constants and equal gates carry through the steps.
type Unrolling struct {
	*Encoder
	circuit *circuit.Circuit
	latchOf []int // by index of a variable: its place in Latches plus one, or zero
	first   map[circuit.Lit]sat.Lit
	frames  []*Frame
}

// Unroll returns a path without steps, in a new solver, that starts in any state.
func Unroll(m *limit.Meter, c *circuit.Circuit) *Unrolling {
	u := &Unrolling{Encoder: NewEncoder(m, sat.NewCircuit(m), c.Graph), circuit: c, latchOf: make([]int, len(c.Vars))}
	for i, l := range c.Latches {
		u.latchOf[c.Index(l.Lit)] = i + 1
	}
	return u
}

// UnrollFromInit is Unroll for a path that starts in an initial state.
func UnrollFromInit(m *limit.Meter, c *circuit.Circuit) *Unrolling {
	u := Unroll(m, c)
	u.first = map[circuit.Lit]sat.Lit{}
	for _, l := range c.Conjuncts(c.Init...) {
		if _, isVar := c.VarIndex(l); isVar {
			u.first[l&^1] = sat.True.Is(!l.Negated())
		}
	}
	u.At(0).Require(c.Init...)
	return u
}

// At returns the frame of a step, from 0. It requires nothing of that step.
func (u *Unrolling) At(step int) *Frame {
	for len(u.frames) <= step {
		at := len(u.frames)
		u.frames = append(u.frames, u.Frame(func(v circuit.Var) sat.Lit { return u.leaf(at, v) }))
	}
	return u.frames[step]
}

func (u *Unrolling) leaf(step int, v circuit.Var) sat.Lit {
	if index := u.graph.Index(v.Lit); step > 0 && index < len(u.latchOf) && u.latchOf[index] > 0 {
		return u.frames[step-1].Lit(u.circuit.Latches[u.latchOf[index]-1].Next)
	}
	if value, isGiven := u.first[v.Lit]; isGiven && step == 0 {
		return value
	}
	return u.Solver.Var()
}

// Constrain requires the invariants and the constraints at a step.
func (u *Unrolling) Constrain(step int) {
	u.At(step).Require(u.circuit.Invariants...)
	u.At(step).Require(u.circuit.Constraints...)
}

// Steps returns the first count steps of the path in the solver's model. Latches that
// the solver was never asked about get their values by simulation.
func (u *Unrolling) Steps(count int) []circuit.Values {
	steps := make([]circuit.Values, count)
	for i := range steps {
		steps[i] = u.At(i).Values()
		if i == 0 {
			continue
		}
		u.meter.Work(u.graph.Nodes() / 4)
		holds := u.graph.Simulate(steps[i-1])
		for _, l := range u.circuit.Latches {
			steps[i][u.graph.Index(l.Lit)] = holds(l.Next)
		}
	}
	return steps
}
