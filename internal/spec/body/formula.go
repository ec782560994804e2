package body

import (
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// Formula is LTL on finite words, read on the zip.
type Formula struct{ Expr *guard.Expr }

// Guards returns the formula, which holds all its atoms.
func (f Formula) Guards(*limit.Meter) []*guard.Expr { return []*guard.Expr{f.Expr} }

// Conjuncts returns formulas that all hold exactly when f does or, if negated,
// when it does not. Together their automata can be exponentially smaller.
func (f Formula) Conjuncts(negated bool) (conjuncts []Formula) {
	type part struct {
		expr   *guard.Expr
		always bool
	}
	seen := map[part]bool{}
	var split func(part)
	split = func(p part) {
		if seen[p] {
			return
		}
		switch e := p.expr; {
		case e.Temporal && e.Op == guard.OpAnd:
			for _, arg := range e.Args {
				split(part{arg, p.always})
			}
		case e.Op == guard.OpRelease && e.Args[0] == guard.False:
			split(part{e.Args[1], true})
		case p.always:
			conjuncts = append(conjuncts, Formula{guard.Always(e)})
		default:
			conjuncts = append(conjuncts, Formula{e})
		}
		seen[p] = true
	}
	split(part{expr: normalizer{}.normal(f.Expr, negated)})
	return conjuncts
}

// HoldsOnEmptyZip reads guards on the all-padding letter. Of the temporal
// operators, those that need no position hold.
func (f Formula) HoldsOnEmptyZip() bool {
	holds := map[*guard.Expr]bool{}
	guard.Walk([]*guard.Expr{f.Expr}, func(e *guard.Expr) {
		count := 0
		for _, arg := range e.Args {
			if holds[arg] {
				count++
			}
		}
		switch e.Op {
		case guard.OpTrue, guard.OpEnded, guard.OpSame, guard.OpSameLetter, guard.OpWeakNext, guard.OpRelease:
			holds[e] = true
		case guard.OpNot:
			holds[e] = count == 0
		case guard.OpAnd:
			holds[e] = count == len(e.Args)
		case guard.OpOr:
			holds[e] = count > 0
		case guard.OpIff:
			holds[e] = count != 1
		case guard.OpIte:
			holds[e] = holds[e.Args[0]] && holds[e.Args[1]] || !holds[e.Args[0]] && holds[e.Args[2]]
		}
	})
	return holds[f.Expr]
}

type polarity struct {
	expr    *guard.Expr
	negated bool
}

// normalizer pushes negation down to the guards, so that the only temporal
// subformulas left are conjunctions, disjunctions and the four operators.
type normalizer map[polarity]*guard.Expr

func (n normalizer) normal(e *guard.Expr, negated bool) *guard.Expr {
	key := polarity{e, negated}
	if n[key] == nil {
		n[key] = n.rewrite(e, negated)
	}
	return n[key]
}

func (n normalizer) rewrite(e *guard.Expr, negated bool) *guard.Expr {
	choose := func(condition, then, otherwise *guard.Expr) *guard.Expr {
		return guard.Or(guard.And(n.normal(condition, false), then), guard.And(n.normal(condition, true), otherwise))
	}
	switch {
	case !e.Temporal && negated:
		return guard.Not(e)
	case !e.Temporal:
		return e
	case e.Op == guard.OpNot:
		return n.normal(e.Args[0], !negated)
	case e.Op == guard.OpIff:
		return choose(e.Args[0], n.normal(e.Args[1], negated), n.normal(e.Args[1], !negated))
	case e.Op == guard.OpIte:
		return choose(e.Args[0], n.normal(e.Args[1], negated), n.normal(e.Args[2], negated))
	}
	args := make([]*guard.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = n.normal(arg, negated)
	}
	is := func(op, dual guard.Op) bool { return e.Op == op && !negated || e.Op == dual && negated }
	switch {
	case is(guard.OpAnd, guard.OpOr):
		return guard.And(args...)
	case is(guard.OpOr, guard.OpAnd):
		return guard.Or(args...)
	case is(guard.OpNext, guard.OpWeakNext):
		return guard.Next(args[0])
	case is(guard.OpWeakNext, guard.OpNext):
		return guard.WeakNext(args[0])
	case is(guard.OpUntil, guard.OpRelease):
		return guard.Until(args[0], args[1])
	}
	return guard.Release(args[0], args[1])
}
