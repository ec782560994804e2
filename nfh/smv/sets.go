package smv

import (
	"slices"

	"github.com/symnfh/symnfh/internal/model"
)

// An engine sees a set only as the value of an assignment. This file rewrites
// the other uses: an operator goes inside the set, and "in" becomes comparisons.

// each applies an operator to every value that e offers.
func (f *flattener) each(e *model.Expr, at int, apply func(*model.Expr) *model.Expr) *model.Expr {
	return f.overMembers(e, at, apply, f.Choice)
}

// pairs applies an operator to every pair of values that x and y offer.
func (f *flattener) pairs(x, y *model.Expr, at int, apply func(x, y *model.Expr) *model.Expr) *model.Expr {
	return f.each(x, at, func(x *model.Expr) *model.Expr {
		return f.each(y, at, func(y *model.Expr) *model.Expr { return apply(x, y) })
	})
}

// connect joins booleans, of which some may offer both values.
func (f *flattener) connect(join joiner, operands []*model.Expr, at int) *model.Expr {
	joined := join(slices.DeleteFunc(slices.Clone(operands), func(e *model.Expr) bool { return e.Choice })...)
	for _, e := range operands {
		if e.Choice {
			joined = f.pairs(joined, e, at, func(x, y *model.Expr) *model.Expr { return join(x, y) })
		}
	}
	return joined
}

// subset holds when y offers all that x offers.
func (f *flattener) subset(x, y *model.Expr, at int) *model.Expr {
	return f.overMembers(x, at, func(member *model.Expr) *model.Expr { return f.contains(y, member, at) }, f.And)
}

func (f *flattener) contains(set, member *model.Expr, at int) *model.Expr {
	equal := func(e *model.Expr) *model.Expr { return f.Equal(member, e) }
	switch {
	case set.Op == model.OpRange && member.Type.Numeric():
		low, high := f.Const(model.Int(set.Type.Min)), f.Const(model.Int(set.Type.Max))
		return f.And(f.Not(f.Less(member, low)), f.Not(f.Less(high, member)))
	case set.Op == model.OpRange || !set.Choice:
		return f.overMembers(set, at, equal, f.Or)
	}
	return f.overParts(set, at, func(part *model.Expr) *model.Expr { return f.contains(part, member, at) }, f.Or)
}

type (
	operator func(*model.Expr) *model.Expr
	joiner   func(...*model.Expr) *model.Expr
)

// overMembers applies an operator to each member of e, and joins the results.
func (f *flattener) overMembers(e *model.Expr, at int, apply operator, join joiner) *model.Expr {
	if !e.Choice {
		return apply(e)
	}
	return f.overParts(e, at, func(part *model.Expr) *model.Expr { return f.overMembers(part, at, apply, join) }, join)
}

// overParts is one level of overMembers. The parts of a case are its branches,
// which its conditions go on choosing between.
func (f *flattener) overParts(e *model.Expr, at int, apply operator, join joiner) *model.Expr {
	f.descend(at)
	defer f.ascend()
	f.step(at, len(e.Args))
	results := slices.Clone(e.Args)
	switch e.Op {
	case model.OpCase:
		for i := 1; i < len(results); i += 2 {
			results[i] = apply(results[i])
		}
		return f.Case(results, e.Place, e.Failure)
	case model.OpRange:
		for n := e.Type.Min; n <= e.Type.Max; n++ {
			f.step(at, 1)
			results = append(results, apply(f.Const(model.Int(n))))
		}
	default:
		for i, part := range results {
			results[i] = apply(part)
		}
	}
	return join(results...)
}
