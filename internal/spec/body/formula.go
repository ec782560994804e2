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
		always bool // it stands under G
	}
	seen := map[part]bool{}
	var split func(part)
	split = func(p part) {
		if seen[p] {
			return
		}
		seen[p] = true
		switch e := p.expr; {
		case e.Temporal && e.Op == guard.OpAnd:
			for _, arg := range e.Args {
				split(part{expr: arg, always: p.always})
			}
		case e.Op == guard.OpRelease && e.Args[0] == guard.False:
			split(part{expr: e.Args[1], always: true})
		case p.always:
			conjuncts = append(conjuncts, Formula{Expr: guard.Always(e)})
		default:
			conjuncts = append(conjuncts, Formula{Expr: e})
		}
	}
	split(part{expr: normalForm(f.Expr, negated)})
	return conjuncts
}

// HoldsOnEmptyZip reports whether f holds when every word is empty. Guards are
// read on the all-padding letter. Of the temporal operators, those that need no
// position hold.
func (f Formula) HoldsOnEmptyZip() bool {
	holds := map[*guard.Expr]bool{}
	guard.Walk([]*guard.Expr{f.Expr}, func(e *guard.Expr) {
		count := 0 // of the arguments that hold
		for _, arg := range e.Args {
			if holds[arg] {
				count++
			}
		}
		switch e.Op {
		case guard.OpTrue, guard.OpEnded, guard.OpSame, guard.OpSameText, guard.OpSameLetter, guard.OpWeakNext, guard.OpRelease:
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
