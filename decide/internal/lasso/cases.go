package lasso

// That a system meets n goals is one question, with a disjunction of n ways to fail. Induction
// learns most from what holds in the end on every run, and that differs from way to way. So it
// is far quicker on each alone.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic/fair"
)

// leastCases passes over implications, of which a formula has many.
const leastCases = 3

// AnswerByCases asks induction about each operand of the widest disjunction that is given. It is
// undecided if there is none with several temporal operands.
func (q *Query) AnswerByCases() Answer {
	whole := q.table.And(q.given...)
	conjuncts := []*formula.Expr{whole}
	if whole.Op == formula.OpAnd {
		conjuncts = whole.Args
	}
	widest, most := -1, leastCases-1
	for i, conjunct := range conjuncts {
		temporal := slices.DeleteFunc(q.table.Disjuncts(conjunct), func(e *formula.Expr) bool { return !e.Temporal })
		if len(temporal) > most {
			widest, most = i, len(temporal)
		}
	}
	if widest < 0 {
		return Answer{}
	}
	for _, way := range q.table.Disjuncts(conjuncts[widest]) {
		one := *q
		one.given = slices.Clone(conjuncts)
		one.given[widest] = way
		if a := one.Answer(fair.Induction); a.Outcome != circuit.Impossible {
			return Answer{Outcome: a.Outcome, Words: a.Words}
		}
	}
	return Answer{Outcome: circuit.Impossible}
}
