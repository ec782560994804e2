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
	gates table.Map
}

// The third number of the key of a gate with two inputs. No literal is negative.
const (
	andGate = -1
	iffGate = -2
)

// NewCircuit returns a Circuit without gates.
func NewCircuit(m *limit.Meter) *Circuit { return &Circuit{Solver: New(m)} }

// gate returns the output for a key, and calls define if it is new.
func (c *Circuit) gate(a, b, third Lit, define func(output Lit)) Lit {
	c.meter.Work(2)
	if output, ok := c.gates.Get(int32(a), int32(b), int32(third)); ok {
		return Lit(output)
	}
	output := c.Var()
	c.gates.Put(int32(a), int32(b), int32(third), int32(output))
	define(output)
	return output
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
	define := func(output Lit) {
		for i, l := range inputs {
			c.Add(output.Not(), l)
			inputs[i] = l.Not()
		}
		c.Add(append(inputs, output)...)
	}
	switch len(inputs) {
	case 0:
		return True
	case 1:
		return inputs[0]
	case 2:
		return c.gate(inputs[0], inputs[1], andGate, define)
	}
	output := c.Var()
	define(output)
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
	return c.gate(a, b, iffGate, func(output Lit) {
		c.Add(output, a, b)
		c.Add(output, a.Not(), b.Not())
		c.Add(output.Not(), a, b.Not())
		c.Add(output.Not(), a.Not(), b)
	}).Is(sameSign)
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
	return c.gate(condition, then, otherwise, func(output Lit) {
		c.Add(condition.Not(), then.Not(), output)
		c.Add(condition.Not(), then, output.Not())
		c.Add(condition, otherwise.Not(), output)
		c.Add(condition, otherwise, output.Not())
	})
}
