package smv

import (
	"strconv"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// step counts work that the length of the text does not bound.
func (f *flattener) step(at, n int) {
	f.steps += n
	if f.steps > rule.MaxNodes || f.Size() > maxExpressions {
		f.fail(at, text.Size, "the model expands to more than %d terms or %d different ones, which are the limits",
			rule.MaxNodes, maxExpressions)
	}
}

// descend is paired with ascend around each recursion.
func (f *flattener) descend(at int) {
	f.step(at, 1)
	f.requireDepth(at, f.depth+1)
	f.depth++
}

func (f *flattener) ascend() { f.depth-- }

func (f *flattener) requireDepth(at, depth int) {
	if depth > maxDepth {
		f.fail(at, text.Size, "with its defines this expression is more than %d deep, which is the limit", maxDepth)
	}
}

// expression checks the types of n, and returns its meaning in an instance.
func (f *flattener) expression(n *node, scope *entity) *model.Expr {
	f.descend(n.at)
	defer f.ascend()
	var e *model.Expr
	switch n.kind {
	case nodeBoolean:
		e = f.Const(model.Bool(n.text == "TRUE"))
	case nodeNumber:
		e = f.number(n)
	case nodeUnary:
		e = f.unary(n, scope)
	case nodeInfix:
		e = f.infix(n, scope)
	case nodeIte:
		otherwise := &node{kind: nodeBoolean, text: "TRUE"}
		e = f.branches([]*node{n.args[0], n.args[1], otherwise, n.args[2]}, n.at, scope)
	case nodeCase:
		e = f.branches(n.args, n.at, scope)
	case nodeSet:
		e = f.set(n.args, scope)
	case nodeCall:
		e = f.call(n, scope)
	case nodeWord, nodeBits:
		f.fail(n.at, text.Invalid, "words are not supported")
	case nodeArray:
		f.fail(n.at, text.Invalid, "an array in brackets can only be the whole of a DEFINE")
	default:
		e = f.reference(n, scope)
	}
	f.requireDepth(n.at, int(e.Depth))
	return e
}

func (f *flattener) number(n *node) *model.Expr {
	value, err := strconv.ParseInt(n.text, 10, 64)
	if err != nil || value > model.MaxInteger {
		f.fail(n.at, text.Size, "a number must be an integer of at most 2^61")
	}
	return f.Const(model.Int(value))
}

func (f *flattener) boolean(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	if !e.Type.Boolean {
		f.fail(n.start(), text.Invalid, "this is %s, where a boolean is needed%s", e.Type, truthHint(e))
	}
	return e
}

// truthHint helps with models for old versions of SMV, which wrote 0 and 1.
func truthHint(operands ...*model.Expr) string {
	for _, e := range operands {
		if e.Type.Numeric() && e.Type.Min >= 0 && e.Type.Max <= 1 {
			return "; the booleans are TRUE and FALSE, and toBool converts an integer"
		}
	}
	return ""
}

func (f *flattener) integer(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	f.requireInteger(e, n)
	return e
}

func (f *flattener) requireInteger(e *model.Expr, n *node) {
	if !e.Type.Numeric() {
		f.fail(n.start(), text.Invalid, "this is %s, where an integer is needed", e.Type)
	}
}

// single returns e, which n stands for, unless it offers several values.
func (f *flattener) single(e *model.Expr, n *node) *model.Expr {
	if e.Choice {
		f.fail(n.start(), text.Invalid, `this has a set of values, where one is needed; "in" tests for a member of a set`)
	}
	return e
}

func (f *flattener) condition(n *node, scope *entity) *model.Expr {
	return f.single(f.boolean(n, scope), n)
}

func (f *flattener) integerConstant(n *node, scope *entity) int64 {
	e := f.integer(n, scope)
	if e.Op != model.OpConst {
		f.fail(n.start(), text.Invalid, "this must be a constant")
	}
	return e.Value.Int
}

func (f *flattener) rangeBounds(n *node, scope *entity) (low, high int64) {
	low, high = f.integerConstant(n.args[0], scope), f.integerConstant(n.args[1], scope)
	if low > high {
		f.fail(n.start(), text.Invalid, "the range %d..%d is empty", low, high)
	}
	return low, high
}

// alike refuses a Boolean beside another type.
func (f *flattener) alike(x, y *model.Expr, at int) {
	f.step(at, len(y.Type.Symbols))
	if x.Type.Boolean != y.Type.Boolean {
		f.fail(at, text.Invalid, "this mixes %s with %s%s", x.Type, y.Type, truthHint(x, y))
	}
}

func (f *flattener) branches(args []*node, at int, scope *entity) *model.Expr {
	var branches []*model.Expr
	for i := 0; i < len(args); i += 2 {
		branches = append(branches, f.condition(args[i], scope), f.expression(args[i+1], scope))
		f.alike(branches[1], branches[i+1], args[i+1].start())
	}
	return f.Case(branches, f.place(at), "no branch of this case is true")
}

func (f *flattener) set(items []*node, scope *entity) *model.Expr {
	members := make([]*model.Expr, len(items))
	for i, item := range items {
		members[i] = f.expression(item, scope)
		f.alike(members[0], members[i], item.start())
	}
	return f.Choice(members...)
}

func (f *flattener) unary(n *node, scope *entity) *model.Expr {
	if n.text == "!" {
		return f.each(f.boolean(n.args[0], scope), n.at, f.Not)
	}
	return f.arithmetic(model.OpSubtract, f.Const(model.Int(0)), f.integer(n.args[0], scope), n.at)
}

var arithmetic = map[string]model.Op{
	"+": model.OpAdd, "-": model.OpSubtract, "*": model.OpMultiply, "/": model.OpDivide, "mod": model.OpModulo,
}

func (f *flattener) infix(n *node, scope *entity) *model.Expr {
	operand := f.boolean
	switch n.text {
	case "&", "|":
		return f.junction(n, scope)
	case "<<", ">>", "::":
		f.fail(n.at, text.Invalid, "words are not supported")
	case "..":
		return f.Range(f.rangeBounds(n, scope))
	case "union":
		return f.set(n.args, scope)
	case "=", "!=", "in":
		operand = f.expression
	case "<", "<=", ">", ">=", "+", "-", "*", "/", "mod":
		operand = f.integer
	}
	x, y := operand(n.args[0], scope), operand(n.args[1], scope)
	f.alike(x, y, n.at)
	if op, ok := arithmetic[n.text]; ok {
		return f.arithmetic(op, x, y, n.at)
	}
	if n.text == "in" {
		return f.subset(x, y, n.at)
	}
	return f.pairs(x, y, n.at, func(x, y *model.Expr) *model.Expr { return f.relation(n.text, x, y) })
}

func (f *flattener) relation(operator string, x, y *model.Expr) *model.Expr {
	switch operator {
	case "->":
		return f.Or(f.Not(x), y)
	case "=", "<->", "xnor":
		return f.Equal(x, y)
	case "!=", "xor":
		return f.Not(f.Equal(x, y))
	case "<":
		return f.Less(x, y)
	case ">":
		return f.Less(y, x)
	case "<=":
		return f.Not(f.Less(y, x))
	}
	return f.Not(f.Less(x, y))
}

func (f *flattener) junction(n *node, scope *entity) *model.Expr {
	join := f.And
	if n.text == "|" {
		join = f.Or
	}
	var singles, sets []*model.Expr
	for _, arg := range n.args {
		if e := f.boolean(arg, scope); e.Choice {
			sets = append(sets, e)
		} else {
			singles = append(singles, e)
		}
	}
	joined := join(singles...)
	for _, set := range sets {
		joined = f.pairs(joined, set, n.at, func(x, y *model.Expr) *model.Expr { return join(x, y) })
	}
	return joined
}

func (f *flattener) arithmetic(op model.Op, x, y *model.Expr, at int) *model.Expr {
	return f.pairs(x, y, at, func(x, y *model.Expr) *model.Expr {
		e, ok := f.Arithmetic(op, x, y, f.place(at))
		if !ok {
			f.fail(at, text.Size, "the result can pass 2^61, which is the limit")
		}
		return e
	})
}
