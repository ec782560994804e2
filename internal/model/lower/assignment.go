package lower

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

// assignment encodes what a variable is offered.
type assignment struct {
	*encoder
	domain model.Domain
	// target has the bits that take the value.
	target []circuit.Lit
	done   map[*model.Expr]value
}

func (c *encoder) assignment(v *model.Var, target []circuit.Lit) assignment {
	return assignment{encoder: c, domain: v.Domain, target: target, done: map[*model.Expr]value{}}
}

// offers holds where the target has one of the values that e offers.
func (a assignment) offers(e *model.Expr) value {
	if !e.Choice {
		x := a.index(e)
		return truth(a.Equal(circuit.Unsigned(a.target), circuit.Unsigned(x.number[:len(a.target)])), x.fails)
	}
	v, known := a.done[e]
	if known {
		return v
	}
	switch e.Op {
	case model.OpCase:
		v = a.cases(e, a.offers)
	case model.OpRange:
		v = truth(a.between(a.valueAt(a.domain, a.target), e.Type.Min, e.Type.Max), circuit.False.Is(a.domain.Includes(e.Type)))
	default:
		v = truth(circuit.False, circuit.False)
		for _, arg := range e.Args {
			member := a.offers(arg)
			v = truth(a.Or(v.number[0], member.number[0]), a.Or(v.fails, member.fails))
		}
	}
	if a.offersAll(e) {
		v.number = circuit.Word{circuit.True} // so that the variable is seen to be free
	}
	a.done[e] = v
	return v
}

// offersAll reports whether e lists the whole domain.
func (a assignment) offersAll(e *model.Expr) bool {
	if e.Op == model.OpRange {
		return model.Domain{Min: e.Type.Min, Max: e.Type.Max}.Includes(a.domain.Type())
	}
	listed := map[model.Value]bool{}
	for _, arg := range e.Args {
		if e.Op == model.OpChoice && arg.Op == model.OpConst && a.domain.Has(arg.Value) {
			listed[arg.Value] = true
		}
	}
	return len(listed) > 0 && int64(len(listed)) == a.domain.Size()
}

// index returns the position in the domain of the one value of e, with at least the
// bits of the target. It fails outside the domain.
func (a assignment) index(e *model.Expr) value {
	v, known := a.done[e]
	if known {
		return v
	}
	if index, ok := a.position(e, a.domain); ok {
		v = value{number: index}
	} else if e.Op == model.OpCase {
		v = a.cases(e, a.index)
	} else {
		v = a.locate(a.encode(e), e.Type)
	}
	v.number = slices.Clone(v.number)
	for len(v.number) < len(a.target) {
		v.number = append(v.number, v.number.Sign())
	}
	a.done[e] = v
	return v
}

// locate is index for any value of a type.
func (a assignment) locate(x value, t model.Type) value {
	if t.Boolean || t.IsWord() {
		return x
	}
	v, inside := value{number: circuit.Constant(0), fails: x.fails}, circuit.False
	if a.domain.Listed == nil {
		v.number = a.Subtract(x.number, circuit.Constant(a.domain.Min), len(a.target)+1)
		inside = a.between(x, a.domain.Min, a.domain.Max)
	}
	for i, listed := range a.domain.Listed {
		if t.Has(listed) {
			here := a.same(x, a.constant(listed))
			v.number, inside = a.Choose(here, circuit.Constant(int64(i)), v.number), a.Or(inside, here)
		}
	}
	if !a.domain.Includes(t) {
		v.fails = a.Or(v.fails, inside.Not())
	}
	return v
}

func (c *encoder) between(x value, low, high int64) circuit.Lit {
	return c.Or(x.isSymbol, c.Less(x.number, circuit.Constant(low)), c.Less(circuit.Constant(high), x.number)).Not()
}
