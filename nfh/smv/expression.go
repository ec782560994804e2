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

// value checks the types of n, and returns its meaning in an instance: an entity
// that has a value, or an array.
func (f *flattener) value(n *node, scope *entity) *entity {
	f.descend(n.at)
	defer f.ascend()
	var e *entity
	switch n.kind {
	case nodeName, nodeMember, nodeIndex:
		e = f.reference(n, scope)
	case nodeOn: // of a constant in a formula
		e = f.value(n.args[0], scope)
	case nodeIte:
		otherwise := &node{kind: nodeBoolean, text: "TRUE"}
		e = f.branches([]*node{n.args[0], n.args[1], otherwise, n.args[2]}, n.at, scope)
	case nodeCase:
		e = f.branches(n.args, n.at, scope)
	case nodeCall:
		e = f.call(n, scope)
	default:
		e = &entity{value: f.operation(n, scope)}
	}
	if e.value != nil {
		f.step(n.at, e.value.Type.Word.Width/64)
		f.requireDepth(n.at, int(e.value.Depth))
	}
	return e
}

// expression is value for what must not be an array.
func (f *flattener) expression(n *node, scope *entity) *model.Expr {
	return f.scalar(f.value(n, scope), n)
}

func (f *flattener) scalar(e *entity, n *node) *model.Expr {
	if e.value == nil {
		f.fail(n.start(), text.Invalid, "%s is an array, and needs an index", n)
	}
	return e.value
}

// operation reads the kinds of expression that never give an array.
func (f *flattener) operation(n *node, scope *entity) *model.Expr {
	switch n.kind {
	case nodeBoolean:
		return f.Const(model.Bool(n.text == "TRUE"))
	case nodeNumber:
		return f.integerLiteral(n)
	case nodeWord:
		return f.wordLiteral(n)
	case nodeBits:
		return f.selectBits(n, scope)
	case nodeUnary:
		return f.unary(n, scope)
	case nodeInfix:
		return f.infix(n, scope)
	case nodeSet:
		return f.set(n.args, scope)
	case nodeArray:
		f.fail(n.at, text.Invalid, "an array in brackets can only be the whole of a DEFINE")
	}
	f.fail(n.at, text.Invalid, "this is no expression of SMV")
	return nil
}

func (f *flattener) integerLiteral(n *node) *model.Expr {
	value, err := strconv.ParseInt(n.text, 10, 64)
	if err != nil || value > model.MaxInteger {
		f.fail(n.at, text.Size, "a number must be an integer of at most 2^61")
	}
	return f.Const(model.Int(value))
}

func (f *flattener) boolean(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	f.requireBoolean(e, n)
	return e
}

func (f *flattener) requireBoolean(e *model.Expr, n *node) {
	if !e.Type.Boolean {
		f.fail(n.start(), text.Invalid, "this is %s, where a boolean is needed%s", e.Type, truthHint(e))
	}
}

// logical reads a boolean or a word, which take the same connectives.
func (f *flattener) logical(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	if !e.Type.IsWord() {
		f.requireBoolean(e, n)
	}
	return e
}

// truthHint helps with models for old versions of SMV, which wrote 0 and 1.
func truthHint(operands ...*model.Expr) string {
	for _, e := range operands {
		if e.Type.Numeric() && e.Type.Min >= 0 && e.Type.Max <= 1 {
			return "; the booleans are TRUE and FALSE, and toBool converts an integer"
		}
		if e.Type.Word == model.Bit {
			return "; bool converts a word of one bit, and word1 a boolean"
		}
	}
	return ""
}

func (f *flattener) integer(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	f.requireInteger(e, n)
	return e
}

// number reads an integer or a word.
func (f *flattener) number(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	if !e.Type.IsWord() {
		f.requireInteger(e, n)
	}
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

// alike refuses a boolean or a word beside another type.
func (f *flattener) alike(x, y *model.Expr, at int) {
	f.step(at, len(y.Type.Symbols))
	if !x.Type.Like(y.Type) {
		f.fail(at, text.Invalid, "this mixes %s with %s%s", x.Type, y.Type, conversionHint(x, y))
	}
}

func (f *flattener) branches(args []*node, at int, scope *entity) *entity {
	var conditions []*model.Expr
	var values []operand
	for i := 0; i < len(args); i += 2 {
		conditions = append(conditions, f.condition(args[i], scope))
		values = append(values, operand{f.value(args[i+1], scope), args[i+1]})
	}
	return f.choose(conditions, values, at, "no branch of this case is true")
}

// choose returns the value of the first condition that holds.
func (f *flattener) choose(conditions []*model.Expr, values []operand, at int, failure string) *entity {
	return f.elementwise(values, func(branches []*model.Expr) *model.Expr {
		args := make([]*model.Expr, 0, 2*len(branches))
		for i, branch := range branches {
			f.alike(branches[0], branch, values[i].written.start())
			args = append(args, conditions[i], branch)
		}
		return f.Case(args, f.place(at), failure)
	})
}

func (f *flattener) set(items []*node, scope *entity) *model.Expr {
	members := make([]*model.Expr, len(items))
	for i, item := range items {
		members[i] = f.setMember(item, scope)
		f.alike(members[0], members[i], item.start())
	}
	return f.Choice(members...)
}

func (f *flattener) setMember(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	if e.Type.IsWord() {
		f.fail(n.start(), text.Invalid, "SMV has no sets of words; compare with each word, or let an IVAR choose")
	}
	return e
}

func (f *flattener) unary(n *node, scope *entity) *model.Expr {
	if n.text == "-" {
		e := f.number(n.args[0], scope)
		return f.arithmetic(model.OpSubtract, f.zeroLike(e), e, n.at)
	}
	e := f.logical(n.args[0], scope)
	if e.Type.IsWord() {
		return f.complement(e)
	}
	return f.each(e, n.at, f.Not)
}

var arithmetic = map[string]model.Op{
	"+": model.OpAdd, "-": model.OpSubtract, "*": model.OpMultiply, "/": model.OpDivide, "mod": model.OpModulo,
}

func (f *flattener) infix(n *node, scope *entity) *model.Expr {
	switch n.text {
	case "&", "|":
		return f.junction(n, scope)
	case "..":
		return f.Range(f.rangeBounds(n, scope))
	case "union":
		return f.set(n.args, scope)
	case "=", "!=":
		return f.equality(n, scope)
	case "<", "<=", ">", ">=":
		return f.compare(n.text, f.number(n.args[0], scope), f.number(n.args[1], scope), n.at)
	case "<<", ">>":
		return f.shift(n, scope)
	case "::":
		return f.concatenate(f.word(n.args[0], scope), f.word(n.args[1], scope), n.at)
	}
	read := f.logical
	op, isArithmetic := arithmetic[n.text]
	if isArithmetic {
		read = f.number
	} else if n.text == "in" {
		read = f.setMember
	}
	x, y := read(n.args[0], scope), read(n.args[1], scope)
	f.alike(x, y, n.at)
	switch {
	case isArithmetic:
		return f.arithmetic(op, x, y, n.at)
	case n.text == "in":
		f.refuseNumberWithSymbol(x, y, n.at)
		return f.subset(x, y, n.at)
	case x.Type.IsWord():
		return f.bitwise(n.text, x, y)
	}
	return f.compare(n.text, x, y, n.at)
}

// compare applies an operator that relation knows. In a formula, though not in a
// model, a word may be compared with a plain number.
func (f *flattener) compare(operator string, x, y *model.Expr, at int) *model.Expr {
	isNumber := func(e *model.Expr) bool { return e.Op == model.OpConst && e.Type.Numeric() }
	wordWithNumber := x.Type.IsWord() && isNumber(y) || y.Type.IsWord() && isNumber(x)
	if f.source == f.text || !wordWithNumber {
		f.alike(x, y, at)
	}
	f.refuseNumberWithSymbol(x, y, at)
	return f.pairs(x, y, at, func(x, y *model.Expr) *model.Expr { return f.relation(operator, x, y) })
}

// refuseNumberWithSymbol refuses a comparison that could never hold. One side must be a
// variable, since folding constants can narrow the type of anything else.
func (f *flattener) refuseNumberWithSymbol(x, y *model.Expr, at int) {
	differ := func(x, y *model.Expr) bool { return x.Type.Numeric() && !y.Type.Integers && y.Type.Symbols != nil }
	if (x.Var != nil || y.Var != nil) && (differ(x, y) || differ(y, x)) {
		f.fail(at, text.Invalid, "this compares an integer with an enumeration that has no numbers")
	}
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
	operands := make([]*model.Expr, len(n.args))
	for i, arg := range n.args {
		operands[i] = f.logical(arg, scope)
		f.alike(operands[0], operands[i], arg.start())
	}
	switch joined := operands[0]; {
	case joined.Type.IsWord():
		for _, e := range operands[1:] {
			joined = f.bitwise(n.text, joined, e)
		}
		return joined
	case n.text == "|":
		return f.connect(f.Or, operands, n.at)
	}
	return f.connect(f.And, operands, n.at)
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
