package system

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/model"
)

// value is an expression as functions of the bits of a state, or of a step.
type value struct {
	// number is an integer or the number of a symbol. For a Boolean it has one bit.
	number   number
	isSymbol bdd.Node
	// fails is where it has no value. The rest means nothing there.
	fails bdd.Node
}

func truth(f, fails bdd.Node) value { return value{number: number{f}, fails: fails} }

// encoder encodes the expressions of one model or, if it has tracks, those that
// read several.
type encoder struct {
	arithmetic
	place placement
	// care holds in all the states that matter.
	care   bdd.Node
	tracks []*encoder
	// symbols numbers the constants of enumerations, alike on every track.
	symbols map[string]int64
	done    map[*model.Expr]value
}

func newEncoder(m *bdd.Manager, place placement, symbols map[string]int64) *encoder {
	return &encoder{arithmetic: arithmetic{m}, place: place, care: bdd.True, symbols: symbols, done: map[*model.Expr]value{}}
}

// holds returns where a condition is true, if it does not fail.
func (c *encoder) holds(e *model.Expr) bdd.Node { return c.encode(e).number[0] }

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
		return c.variable(e.Var, e.Op == model.OpNextVar)
	case model.OpOn:
		return c.tracks[e.Track].simplified(e.Args[0])
	case model.OpEnded:
		return truth(c.Var(c.tracks[e.Track].place.ended), bdd.False)
	case model.OpAnd, model.OpOr:
		return c.junction(e)
	case model.OpCase:
		return c.cases(e, c.encode)
	case model.OpNot:
		x := c.encode(e.Args[0])
		return truth(c.Not(x.number[0]), x.fails)
	}
	x, y := c.encode(e.Args[0]), c.encode(e.Args[1])
	result, width := value{fails: c.Or(x.fails, y.fails)}, widthOf(e.Type.Min, e.Type.Max)
	switch e.Op {
	case model.OpEqual:
		result.number = number{c.same(x, y)}
	case model.OpLess:
		result.number = number{c.less(x.number, y.number)}
	case model.OpAdd:
		result.number = c.add(x.number, y.number, width)
	case model.OpSubtract:
		result.number = c.subtract(x.number, y.number, width)
	case model.OpMultiply:
		result.number = c.multiply(x.number, y.number, width)
	default:
		quotient, remainder := c.divide(x.number, y.number)
		result.number, result.fails = quotient, c.Or(result.fails, c.equal(y.number, constantNumber(0)))
		if e.Op == model.OpModulo {
			result.number = remainder
		}
	}
	return result
}

func (c *encoder) same(x, y value) bdd.Node {
	return c.And(c.Iff(x.isSymbol, y.isSymbol), c.equal(x.number, y.number))
}

// simplified encodes a term that is known not to fail in the states that matter.
func (c *encoder) simplified(e *model.Expr) value {
	v := c.encode(e)
	simple := value{number: slices.Clone(v.number), isSymbol: c.Restrict(v.isSymbol, c.care)}
	for i, bit := range simple.number {
		simple.number[i] = c.Restrict(bit, c.care)
	}
	return simple
}

func (c *encoder) constant(v model.Value) value {
	switch v.Kind {
	case model.Boolean:
		return truth(bdd.Node(v.Int), bdd.False)
	case model.Integer:
		return value{number: constantNumber(v.Int)}
	}
	if _, known := c.symbols[v.Name]; !known {
		c.symbols[v.Name] = int64(len(c.symbols))
	}
	return value{number: constantNumber(c.symbols[v.Name]), isSymbol: bdd.True}
}

// index returns the position of the value of v in its domain.
func (c *encoder) index(v *model.Var, inNext bool) number {
	var index number
	for _, level := range c.place.bits[v.Index] {
		if inNext && !v.Constant() {
			level = next(level)
		}
		index = append(index, c.Var(level))
	}
	return append(index, bdd.False)
}

// valid holds where the bits of v stand for a value.
func (c *encoder) valid(v *model.Var, inNext bool) bdd.Node {
	return c.less(c.index(v, inNext), constantNumber(v.Domain.Size()))
}

func (c *encoder) variable(v *model.Var, inNext bool) value {
	index, domain := c.index(v, inNext), v.Domain
	if domain.Listed == nil {
		return value{number: c.add(index, constantNumber(domain.Min), widthOf(domain.Min, domain.Max))}
	}
	return c.lookUp(domain.Listed, index[:len(index)-1])
}

// lookUp returns the value at an unsigned index.
func (c *encoder) lookUp(values []model.Value, index number) value {
	if len(index) == 0 {
		return c.constant(values[0])
	}
	top := len(index) - 1
	low := c.lookUp(values[:min(1<<top, len(values))], index[:top])
	if len(values) <= 1<<top {
		return low
	}
	return c.either(index[top], c.lookUp(values[1<<top:], index[:top]), low)
}

func (c *encoder) either(condition bdd.Node, then, otherwise value) value {
	return value{
		number:   c.choose(condition, then.number, otherwise.number),
		isSymbol: c.Ite(condition, then.isSymbol, otherwise.isSymbol),
		fails:    c.Ite(condition, then.fails, otherwise.fails),
	}
}

// junction fails where an operand does and no other decides it.
func (c *encoder) junction(e *model.Expr) value {
	operands, failures := make([]bdd.Node, len(e.Args)), make([]bdd.Node, len(e.Args))
	for i, arg := range e.Args {
		x := c.encode(arg)
		operands[i], failures[i] = c.AndNot(x.number[0], x.fails), x.fails
		if e.Op == model.OpAnd {
			operands[i] = c.Or(x.number[0], x.fails)
		}
	}
	if e.Op == model.OpAnd {
		undecided := all(c.Manager, operands...)
		return truth(undecided, c.And(some(c.Manager, failures...), undecided))
	}
	decided := some(c.Manager, operands...)
	return truth(decided, c.AndNot(some(c.Manager, failures...), decided))
}

// cases encodes a case, given how to encode its branches.
func (c *encoder) cases(e *model.Expr, branch func(*model.Expr) value) value {
	var span func(args []*model.Expr) (v value, taken bdd.Node)
	span = func(args []*model.Expr) (value, bdd.Node) {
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
	v.fails = c.Or(v.fails, c.Not(taken))
	return v
}

// rule returns where a rule holds or fails, and where it fails.
func (c *encoder) rule(r model.Rule) (allows, fails bdd.Node) {
	var v value
	if r.Var == nil {
		v = c.encode(r.Value)
	} else {
		a := assignment{encoder: c, domain: r.Var.Domain, target: c.variable(r.Var, r.Kind == model.OnStep), done: map[*model.Expr]value{}}
		v = a.offers(r.Value)
	}
	return c.Or(v.number[0], v.fails), v.fails
}

// assignment encodes that a variable has one of the values that it is offered.
type assignment struct {
	*encoder
	domain model.Domain
	target value
	done   map[*model.Expr]value
}

func (a assignment) offers(e *model.Expr) value {
	v, known := a.done[e]
	if known {
		return v
	}
	switch e.Op {
	case model.OpCase:
		v = a.cases(e, a.offers)
	case model.OpChoice:
		v = truth(bdd.False, bdd.False)
		for _, arg := range e.Args {
			member := a.offers(arg)
			v = truth(a.Or(v.number[0], member.number[0]), a.Or(v.fails, member.fails))
		}
	case model.OpRange:
		v = truth(a.between(a.target, e.Type.Min, e.Type.Max), bdd.True)
		if a.domain.Includes(e.Type) {
			v.fails = bdd.False
		}
	default:
		x := a.encode(e)
		v = truth(a.same(a.target, x), x.fails)
		if !a.domain.Includes(e.Type) {
			v.fails = a.Or(v.fails, a.Not(a.inDomain(x)))
		}
	}
	a.done[e] = v
	return v
}

func (a assignment) inDomain(x value) bdd.Node {
	if a.domain.Listed == nil {
		return a.between(x, a.domain.Min, a.domain.Max)
	}
	inside := bdd.False
	for _, listed := range a.domain.Listed {
		inside = a.Or(inside, a.same(x, a.constant(listed)))
	}
	return inside
}

func (c *encoder) between(x value, low, high int64) bdd.Node {
	return c.Not(some(c.Manager, x.isSymbol, c.less(x.number, constantNumber(low)), c.less(constantNumber(high), x.number)))
}
