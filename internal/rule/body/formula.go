package body

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// Formula is LTL on finite words, read on the zip.
type Formula struct{ Expr *formula.Expr }

// Guards returns the formula, which holds all its atoms.
func (f Formula) Guards(*limit.Meter) []*formula.Expr { return []*formula.Expr{f.Expr} }

// Conjuncts returns formulas that all hold exactly when f does or, if negated,
// when it does not. Together their automata can be exponentially smaller.
func (f Formula) Conjuncts(negated bool) (conjuncts []Formula) {
	type part struct {
		expr   *formula.Expr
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
		case e.Temporal && e.Op == formula.OpAnd:
			for _, arg := range e.Args {
				split(part{expr: arg, always: p.always})
			}
		case e.Op == formula.OpRelease && e.Args[0] == formula.False:
			split(part{expr: e.Args[1], always: true})
		case p.always:
			conjuncts = append(conjuncts, Formula{Expr: formula.Always(e)})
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
	holds := map[*formula.Expr]bool{}
	formula.Walk([]*formula.Expr{f.Expr}, func(e *formula.Expr) {
		count := 0 // of the arguments that hold
		for _, arg := range e.Args {
			if holds[arg] {
				count++
			}
		}
		switch e.Op {
		case formula.OpTrue, formula.OpEnded, formula.OpSame, formula.OpSameText, formula.OpSameLetter, formula.OpWeakNext, formula.OpRelease:
			holds[e] = true
		case formula.OpNot:
			holds[e] = count == 0
		case formula.OpAnd:
			holds[e] = count == len(e.Args)
		case formula.OpOr:
			holds[e] = count > 0
		case formula.OpIff:
			holds[e] = count != 1
		case formula.OpIte:
			holds[e] = holds[e.Args[0]] && holds[e.Args[1]] || !holds[e.Args[0]] && holds[e.Args[2]]
		}
	})
	return holds[f.Expr]
}
