package body

// Negation normal form. Negation is pushed down to the guards, so that the only
// temporal subformulas left are conjunctions, disjunctions and the four operators.
// Each subformula is rewritten at most once in each polarity.

import "github.com/symnfh/symnfh/internal/spec/guard"

// normalForm returns e, or its negation, in negation normal form.
func normalForm(e *guard.Expr, negated bool) *guard.Expr { return normalizer{}.normal(e, negated) }

type polarity struct {
	expr    *guard.Expr
	negated bool
}

type normalizer map[polarity]*guard.Expr

func (n normalizer) normal(e *guard.Expr, negated bool) *guard.Expr {
	key := polarity{expr: e, negated: negated}
	if n[key] == nil {
		n[key] = n.rewrite(e, negated)
	}
	return n[key]
}

func (n normalizer) rewrite(e *guard.Expr, negated bool) *guard.Expr {
	switch {
	case !e.Temporal && negated:
		return guard.Not(e)
	case !e.Temporal:
		return e
	case e.Op == guard.OpNot:
		return n.normal(e.Args[0], !negated)
	case e.Op == guard.OpIff:
		return n.choice(e.Args[0], n.normal(e.Args[1], negated), n.normal(e.Args[1], !negated))
	case e.Op == guard.OpIte:
		return n.choice(e.Args[0], n.normal(e.Args[1], negated), n.normal(e.Args[2], negated))
	}
	args := make([]*guard.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = n.normal(arg, negated)
	}
	op := e.Op
	if negated {
		op = duals[op]
	}
	switch op {
	case guard.OpAnd:
		return guard.And(args...)
	case guard.OpOr:
		return guard.Or(args...)
	case guard.OpNext:
		return guard.Next(args[0])
	case guard.OpWeakNext:
		return guard.WeakNext(args[0])
	case guard.OpUntil:
		return guard.Until(args[0], args[1])
	}
	return guard.Release(args[0], args[1])
}

// duals has what each operator becomes when a negation passes through it.
var duals = map[guard.Op]guard.Op{
	guard.OpAnd: guard.OpOr, guard.OpOr: guard.OpAnd,
	guard.OpNext: guard.OpWeakNext, guard.OpWeakNext: guard.OpNext,
	guard.OpUntil: guard.OpRelease, guard.OpRelease: guard.OpUntil,
}

// choice takes branches that are already in normal form.
func (n normalizer) choice(condition, then, otherwise *guard.Expr) *guard.Expr {
	return guard.Or(guard.And(n.normal(condition, false), then), guard.And(n.normal(condition, true), otherwise))
}
