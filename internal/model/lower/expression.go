package lower

// Bit-blasting: each expression becomes gates over the bits of a state, or of a step.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

// value is an expression as gates.
type value struct {
	// number is an integer or the number of a symbol. For a Boolean it has one bit.
	number   circuit.Word
	isSymbol circuit.Lit
	// fails is where it has no value. The rest means nothing there.
	fails circuit.Lit
}

func truth(holds, fails circuit.Lit) value { return value{number: circuit.Word{holds}, fails: fails} }

// encoder encodes the expressions of one track or, if that is nil, those that read several.
type encoder struct {
	*Tracks
	track *Track
	// next returns the bits of a variable in the second state of a step.
	next func(*model.Var) []circuit.Lit
	done map[*model.Expr]value
}

func (c *encoder) holds(e *model.Expr) circuit.Lit { return c.encode(e).number[0] }

func (c *encoder) encode(e *model.Expr) value {
	v, known := c.done[e]
	if !known {
		c.Meter().Work(16)
		v = c.operate(e)
		c.done[e] = v
	}
	return v
}

func (c *encoder) operate(e *model.Expr) value {
	switch e.Op {
	case model.OpConst:
		return c.constant(e.Value)
	case model.OpVar, model.OpNextVar:
		v, bits := c.variable(e)
		return c.valueAt(v.Domain, bits)
	case model.OpOn:
		v := c.List[e.Track].encoder.encode(e.Args[0])
		v.fails = circuit.False // a model in which it can fail is refused
		return v
	case model.OpEnded:
		return truth(c.List[e.Track].Over, circuit.False)
	case model.OpAnd, model.OpOr:
		return c.junction(e)
	case model.OpCase:
		return c.cases(e, c.encode)
	case model.OpNot:
		x := c.encode(e.Args[0])
		return truth(x.number[0].Not(), x.fails)
	case model.OpEqual:
		return c.equal(e.Args[0], e.Args[1])
	}
	if e.Type.IsWord() || e.Op == model.OpConvert {
		return c.operateOnWords(e)
	}
	x, y := c.encode(e.Args[0]), c.encode(e.Args[1])
	result, width := value{fails: c.Or(x.fails, y.fails)}, circuit.Width(e.Type.Min, e.Type.Max)
	switch e.Op {
	case model.OpLess:
		result.number = circuit.Word{c.Less(x.number, y.number)}
	case model.OpAdd:
		result.number = c.Add(x.number, y.number, width)
	case model.OpSubtract:
		result.number = c.Subtract(x.number, y.number, width)
	case model.OpMultiply:
		result.number = c.Multiply(x.number, y.number, width)
	case model.OpDivide, model.OpModulo:
		quotient, remainder := c.Divide(x.number, y.number)
		result.number, result.fails = quotient, c.Or(result.fails, c.Equal(y.number, circuit.Constant(0)))
		if e.Op == model.OpModulo {
			result.number = remainder
		}
	default:
		panic("internal error: an operator of a model has no encoding")
	}
	return result
}

// variable returns the variable that e is and its bits, or nil.
func (c *encoder) variable(e *model.Expr) (*model.Var, []circuit.Lit) {
	switch e.Op {
	case model.OpVar:
		return e.Var, c.track.Bits(e.Var)
	case model.OpNextVar:
		return e.Var, c.next(e.Var)
	case model.OpOn:
		return c.List[e.Track].encoder.variable(e.Args[0])
	}
	return nil, nil
}

// position returns where the value of e is in a domain, if that takes no gates: e is a
// constant of it, or a variable that has it.
func (c *encoder) position(e *model.Expr, d model.Domain) (index circuit.Word, ok bool) {
	if e.Op == model.OpConst && d.Listed != nil && d.Has(e.Value) {
		return circuit.Constant(int64(slices.Index(d.Listed, e.Value))), true
	}
	if v, bits := c.variable(e); v != nil && d.Listed != nil && slices.Equal(v.Domain.Listed, d.Listed) {
		return circuit.Unsigned(bits), true
	}
	return nil, false
}

func (c *encoder) equal(x, y *model.Expr) value {
	if v, bits := c.variable(x); v != nil {
		if index, ok := c.position(y, v.Domain); ok {
			return truth(c.Equal(circuit.Unsigned(bits), index), circuit.False)
		}
	}
	left, right := c.encode(x), c.encode(y)
	return truth(c.same(left, right), c.Or(left.fails, right.fails))
}

func (c *encoder) same(x, y value) circuit.Lit {
	return c.And(c.Iff(x.isSymbol, y.isSymbol), c.Equal(x.number, y.number))
}

func (c *encoder) constant(v model.Value) value {
	switch v.Kind {
	case model.Boolean:
		return truth(circuit.Lit(v.Int), circuit.False)
	case model.Integer:
		return value{number: circuit.Constant(v.Int)}
	case model.Large:
		return value{number: largeConstant(v.Big())}
	}
	if _, known := c.symbols[v.Name]; !known {
		c.symbols[v.Name] = int64(len(c.symbols))
	}
	return value{number: circuit.Constant(c.symbols[v.Name]), isSymbol: circuit.True}
}

// valueAt returns the value of a domain at the position that some bits spell.
func (c *encoder) valueAt(d model.Domain, bits []circuit.Lit) value {
	if d.Word.Width > 0 {
		return value{number: wrapped(d.Word, bits)}
	}
	if d.Listed == nil {
		return value{number: c.Add(circuit.Unsigned(bits), circuit.Constant(d.Min), circuit.Width(d.Min, d.Max))}
	}
	if len(bits) == 0 {
		return c.constant(d.Listed[0])
	}
	top := len(bits) - 1
	half := min(1<<top, len(d.Listed))
	low := c.valueAt(model.Domain{Listed: d.Listed[:half]}, bits[:top])
	if half == len(d.Listed) {
		return low
	}
	return c.either(bits[top], c.valueAt(model.Domain{Listed: d.Listed[half:]}, bits[:top]), low)
}

// valid holds where some bits spell a position of a domain.
func (c *encoder) valid(d model.Domain, bits []circuit.Lit) circuit.Lit {
	if d.Word.Width > 0 {
		return circuit.True
	}
	return c.Less(circuit.Unsigned(bits), circuit.Constant(d.Size()))
}

func (c *encoder) either(condition circuit.Lit, then, otherwise value) value {
	return value{
		number:   c.Choose(condition, then.number, otherwise.number),
		isSymbol: c.Ite(condition, then.isSymbol, otherwise.isSymbol),
		fails:    c.Ite(condition, then.fails, otherwise.fails),
	}
}

// junction fails where an operand does and no other decides it.
func (c *encoder) junction(e *model.Expr) value {
	isOr := e.Op == model.OpOr
	deciding, failures := make([]circuit.Lit, len(e.Args)), make([]circuit.Lit, len(e.Args))
	for i, arg := range e.Args {
		x := c.encode(arg)
		deciding[i], failures[i] = c.And(x.number[0].Is(isOr), x.fails.Not()), x.fails
	}
	decided := c.Or(deciding...)
	return truth(decided.Is(isOr), c.And(c.Or(failures...), decided.Not()))
}

// cases encodes a case as a balanced tree, given how to encode its branches.
func (c *encoder) cases(e *model.Expr, branch func(*model.Expr) value) value {
	var span func(args []*model.Expr) (v value, taken circuit.Lit)
	span = func(args []*model.Expr) (value, circuit.Lit) {
		if len(args) == 2 {
			condition, v := c.encode(args[0]), branch(args[1])
			v.fails = c.Or(v.fails, condition.fails)
			return v, c.Or(condition.number[0], condition.fails)
		}
		half := len(args) / 4 * 2
		first, takesFirst := span(args[:half])
		second, takesSecond := span(args[half:])
		return c.either(takesFirst, first, second), c.Or(takesFirst, takesSecond)
	}
	v, taken := span(e.Args)
	v.fails = c.Or(v.fails, taken.Not())
	return v
}
