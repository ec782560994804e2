package sat

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// Circuit is a Solver with gates, by Tseitin's encoding. It folds constants, and
// makes a gate of two or three inputs only once.
type Circuit struct {
	*Solver
	outputs table.Map
}

type gateKind uint8

const (
	noGate gateKind = iota
	andGate
	iffGate
	iteGate
)

// definitions say which variables are gates, and of what. The Solver needs that for its focus.
type definitions struct {
	of     []definition // by variable
	inputs []Lit
}

type definition struct {
	from, to int32 // in inputs
	kind     gateKind
}

func (d *definitions) inputsOf(v int32) []Lit { return d.inputs[d.of[v].from:d.of[v].to] }

// NewCircuit returns a Circuit without gates.
func NewCircuit(m *limit.Meter) *Circuit { return &Circuit{Solver: New(m)} }

// gate returns the output of a gate, and whether it is new and needs its clauses.
func (c *Circuit) gate(kind gateKind, inputs ...Lit) (output Lit, isNew bool) {
	c.meter.Work(2)
	// No literal is negative, so the kind can stand in for a third input.
	first, second, third := int32(inputs[0]), int32(inputs[1]), -int32(kind)
	if kind == iteGate {
		third = int32(inputs[2])
	}
	isShared := kind != andGate || len(inputs) == 2
	if known, ok := c.outputs.Get(first, second, third); ok && isShared {
		return Lit(known), false
	}
	output = c.Var()
	if isShared {
		c.outputs.Put(first, second, third, int32(output))
	}
	from := int32(len(c.gates.inputs))
	c.gates.inputs = append(c.gates.inputs, inputs...)
	c.gates.of[output.variable()] = definition{from: from, to: from + int32(len(inputs)), kind: kind}
	return output, true
}

// And returns a literal that holds exactly if all of inputs do.
func (c *Circuit) And(inputs ...Lit) Lit { return c.and(slices.Clone(inputs)) }

// Or returns a literal that holds exactly if one of inputs does.
func (c *Circuit) Or(inputs ...Lit) Lit {
	negated := make([]Lit, len(inputs))
	for i, l := range inputs {
		negated[i] = l.Not()
	}
	return c.and(negated).Not()
}

// and uses up inputs.
func (c *Circuit) and(inputs []Lit) Lit {
	slices.Sort(inputs)
	inputs = slices.DeleteFunc(slices.Compact(inputs), func(l Lit) bool { return l == True })
	for i, l := range inputs {
		if l == False || i > 0 && l == inputs[i-1].Not() {
			return False
		}
	}
	switch len(inputs) {
	case 0:
		return True
	case 1:
		return inputs[0]
	}
	output, isNew := c.gate(andGate, inputs...)
	if isNew {
		for i, l := range inputs {
			c.add(output.Not(), l)
			inputs[i] = l.Not()
		}
		c.add(append(inputs, output)...)
	}
	return output
}

// Iff returns a literal that holds exactly if a and b agree.
func (c *Circuit) Iff(a, b Lit) Lit {
	sameSign := (a^b)&1 == 0
	a, b = min(a, b)&^1, max(a, b)&^1
	switch a {
	case b:
		return True.Is(sameSign)
	case True:
		return b.Is(sameSign)
	}
	output, isNew := c.gate(iffGate, a, b)
	if isNew {
		c.add(output, a, b)
		c.add(output, a.Not(), b.Not())
		c.add(output.Not(), a, b.Not())
		c.add(output.Not(), a.Not(), b)
	}
	return output.Is(sameSign)
}

// Ite returns a literal that is then if condition holds, and else otherwise.
func (c *Circuit) Ite(condition, then, otherwise Lit) Lit {
	switch {
	case condition == True, then == otherwise:
		return then
	case condition == False:
		return otherwise
	case then == otherwise.Not():
		return c.Iff(condition, then)
	case then <= False, otherwise <= False:
		return c.Or(c.And(condition, then), c.And(condition.Not(), otherwise))
	}
	output, isNew := c.gate(iteGate, condition, then, otherwise)
	if isNew {
		c.add(condition.Not(), then.Not(), output)
		c.add(condition.Not(), then, output.Not())
		c.add(condition, otherwise.Not(), output)
		c.add(condition, otherwise, output.Not())
		// These two follow from the others, but let equal branches propagate, which
		// is how the copies of a model are seen to agree.
		c.add(then.Not(), otherwise.Not(), output)
		c.add(then, otherwise, output.Not())
	}
	return output
}
