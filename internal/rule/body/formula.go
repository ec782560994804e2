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
	t, write := formula.NewTable(m), formula.Writer()
	var conjuncts []Formula
	for _, conjunct := range t.Conjuncts(t.Signed(t.Skeleton(f.Expr), negated)) {
		conjuncts = append(conjuncts, Formula{Expr: write(conjunct)})
	}
	return conjuncts
}
