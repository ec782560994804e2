package smv

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// arity has the number of arguments of each function, or 0 for any number.
var arity = map[string]int{
	"next": 1, "toint": 1, "toInt": 1, "bool": 1, "toBool": 1, "abs": 1, "min": 2, "max": 2, "count": 0,
	"word1": 1, "signed": 1, "unsigned": 1, "extend": 2, "resize": 2, "sizeof": 1, "swconst": 2, "uwconst": 2,
	"READ": 2, "WRITE": 3, "CONSTARRAY": 2,
}

// wordFunctions are those that always give a word.
var wordFunctions = []string{"word1", "signed", "unsigned", "extend", "resize", "swconst", "uwconst"}

func (f *flattener) call(n *node, scope *entity) *entity {
	f.requireFunction(n)
	switch n.text {
	case "next":
		return f.elementwise(f.operands(n.args, scope), func(e []*model.Expr) *model.Expr { return f.next(e[0], n.at) })
	case "READ":
		return f.reference(&node{kind: nodeIndex, args: n.args, at: n.at}, scope)
	case "WRITE":
		return f.writeElement(n, scope)
	case "CONSTARRAY":
		return f.constantArray(n, scope)
	}
	if slices.Contains(wordFunctions, n.text) {
		return &entity{value: f.wordFunction(n, scope)}
	}
	return &entity{value: f.scalarFunction(n, scope)}
}

func (f *flattener) scalarFunction(n *node, scope *entity) *model.Expr {
	zero := f.Const(model.Int(0))
	switch n.text {
	case "toint", "toInt":
		return f.toInteger(n.args[0], scope)
	case "bool", "toBool":
		e := f.expression(n.args[0], scope)
		if e.Type.Boolean {
			return e
		}
		if e.Type.IsWord() && e.Type.Word != model.Bit {
			f.fail(n.args[0].start(), text.Invalid, "this is %s, and %s takes an %s", e.Type, n.text, model.Bit)
		} else if !e.Type.IsWord() {
			f.requireInteger(e, n.args[0])
		}
		return f.each(e, n.at, func(x *model.Expr) *model.Expr { return f.Not(f.Equal(x, f.zeroLike(x))) })
	case "sizeof":
		return f.Const(model.Int(int64(f.word(n.args[0], scope).Type.Word.Width)))
	case "abs":
		return f.each(f.integer(n.args[0], scope), n.at, func(x *model.Expr) *model.Expr {
			return f.Ite(f.Less(x, zero), f.arithmetic(model.OpSubtract, zero, x, n.at), x)
		})
	case "count":
		sum := zero
		for _, arg := range n.args {
			sum = f.arithmetic(model.OpAdd, sum, f.each(f.boolean(arg, scope), n.at, f.oneOrZero), n.at)
		}
		return sum
	}
	x, y := f.number(n.args[0], scope), f.number(n.args[1], scope)
	f.alike(x, y, n.at)
	return f.pairs(x, y, n.at, func(x, y *model.Expr) *model.Expr {
		if n.text == "min" {
			return f.Ite(f.Less(x, y), x, y)
		}
		return f.Ite(f.Less(x, y), y, x)
	})
}

func (f *flattener) requireFunction(n *node) {
	wanted, known := arity[n.text]
	switch {
	case n.text == "floor":
		f.fail(n.at, text.Invalid, "floor: reals are not supported")
	case n.text == "init":
		f.fail(n.at, text.Invalid, `init can only stand to the left of ":="`)
	case !known:
		hint := text.Suggest(n.text, slices.Sorted(maps.Keys(arity)))
		f.fail(n.at, text.Name, "there is no function %s%s", text.Quote(n.text), hint)
	case wanted != 0 && wanted != len(n.args):
		f.fail(n.at, text.Invalid, "%s takes %s, not %d", n.text, text.Count(wanted, "argument"), len(n.args))
	}
}

func (f *flattener) toInteger(n *node, scope *entity) *model.Expr {
	e := f.expression(n, scope)
	if e.Type.Boolean {
		return f.each(e, n.at, f.oneOrZero)
	}
	if !e.Type.IsWord() {
		f.requireInteger(e, n)
		return e
	}
	integer, ok := f.ToInteger(e)
	if !ok {
		f.fail(n.start(), text.Size, "as an integer this can pass 2^61, which is the limit")
	}
	return integer
}

func (f *flattener) oneOrZero(condition *model.Expr) *model.Expr {
	return f.Ite(condition, f.Const(model.Int(1)), f.Const(model.Int(0)))
}

// next returns e as read in the next state.
func (f *flattener) next(e *model.Expr, at int) *model.Expr {
	if f.shifted[e] != nil {
		return f.shifted[e]
	}
	f.step(at, 1+len(e.Args))
	result := e
	switch {
	case e.ReadsNext:
		f.fail(at, text.Invalid, "next cannot be applied to an expression that already has it")
	case e.Op == model.OpVar && e.Var.Role == model.Input:
		f.fail(at, text.Invalid, "next cannot be applied to the input %s", text.Quote(e.Var.Name))
	case e.Op == model.OpVar:
		result = f.NextVar(e.Var)
	case e.Args != nil:
		args := make([]*model.Expr, len(e.Args))
		for i, arg := range e.Args {
			args[i] = f.next(arg, at)
		}
		result = f.WithArgs(e, args)
	}
	f.shifted[e] = result
	return result
}
