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
func (f Formula) Conjuncts(m *limit.Meter, negated bool) []Formula {
	var conjuncts []Formula
	if f.Expr.HasPart {
		// A part is kept whole, since a skeleton does not know the tracks of its zip.
		e, isNegation := f.Expr.Unsigned()
		negated = negated != isNegation
		if e.Op != formula.OpAnd && e.Op != formula.OpOr || (e.Op == formula.OpOr) != negated {
			return []Formula{{Expr: formula.Signed(e, negated)}}
		}
		for _, arg := range e.Args {
			conjuncts = append(conjuncts, Formula{Expr: arg}.Conjuncts(m, negated)...)
		}
		return conjuncts
	}
	t, write := formula.NewTable(m), formula.Writer()
	for _, conjunct := range t.Conjuncts(t.Signed(t.Skeleton(f.Expr), negated)) {
		conjuncts = append(conjuncts, Formula{Expr: write(conjunct)})
	}
	return conjuncts
}
