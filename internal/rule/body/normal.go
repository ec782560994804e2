package body

// Negation normal form. Negation is pushed down to the guards, so that the only
// temporal subformulas left are conjunctions, disjunctions and the four operators.
// Each subformula is rewritten at most once in each polarity.

import "github.com/symnfh/symnfh/internal/formula"

// normalForm returns e, or its negation, in negation normal form.
func normalForm(e *formula.Expr, negated bool) *formula.Expr { return normalizer{}.normal(e, negated) }

type polarity struct {
	expr    *formula.Expr
	negated bool
}

type normalizer map[polarity]*formula.Expr

func (n normalizer) normal(e *formula.Expr, negated bool) *formula.Expr {
	key := polarity{expr: e, negated: negated}
	if n[key] == nil {
		n[key] = n.rewrite(e, negated)
	}
	return n[key]
}

func (n normalizer) rewrite(e *formula.Expr, negated bool) *formula.Expr {
	switch {
	case !e.Temporal && negated:
		return formula.Not(e)
	case !e.Temporal:
		return e
	case e.Op == formula.OpNot:
		return n.normal(e.Args[0], !negated)
	case e.Op == formula.OpIff:
		return n.choice(e.Args[0], n.normal(e.Args[1], negated), n.normal(e.Args[1], !negated))
	case e.Op == formula.OpIte:
		return n.choice(e.Args[0], n.normal(e.Args[1], negated), n.normal(e.Args[2], negated))
	}
	args := make([]*formula.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = n.normal(arg, negated)
	}
	op := e.Op
	if negated {
		op = duals[op]
	}
	switch op {
	case formula.OpAnd:
		return formula.And(args...)
	case formula.OpOr:
		return formula.Or(args...)
	case formula.OpNext:
		return formula.Next(args[0])
	case formula.OpWeakNext:
		return formula.WeakNext(args[0])
	case formula.OpUntil:
		return formula.Until(args[0], args[1])
	}
	return formula.Release(args[0], args[1])
}

// duals has what each operator becomes when a negation passes through it.
var duals = map[formula.Op]formula.Op{
	formula.OpAnd: formula.OpOr, formula.OpOr: formula.OpAnd,
	formula.OpNext: formula.OpWeakNext, formula.OpWeakNext: formula.OpNext,
	formula.OpUntil: formula.OpRelease, formula.OpRelease: formula.OpUntil,
}

// choice takes branches that are already in normal form.
func (n normalizer) choice(condition, then, otherwise *formula.Expr) *formula.Expr {
	return formula.Or(formula.And(n.normal(condition, false), then), formula.And(n.normal(condition, true), otherwise))
}
