package satisfy

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/query"
)

// Cases: a union has a model exactly if one of its operands has, and an operand has far
// fewer variables. It applies if a conjunct, with its quantifiers pushed inwards, has a
// disjunction outside them all. It costs one problem for each operand.

const cases = "cases"

func (p *problem) byCases() (Finding, bool) {
	for i, c := range p.conjuncts {
		if c.Quantifiers().Leading(true) == len(c.Prefix) {
			continue // narrowing lets operands share their exists variables, at no cost
		}
		ways := p.table().Cases(c.Rule, c.Negated)
		if ways == nil {
			continue
		}
		best := Finding{Refuted: true, Method: cases}
		for _, way := range ways {
			smaller := p.with(slices.Clone(p.conjuncts)...)
			smaller.Only, smaller.conjuncts[i] = "", query.Conjunct{Rule: way}
			f := smaller.find()
			if !f.IsConclusive() {
				return f, false
			}
			if !f.Refuted && (best.Refuted || p.distinct(f.Words) < p.distinct(best.Words)) {
				best = f
				best.Method = cases + ", then " + f.Method
			}
			if !best.Refuted && !p.Minimal {
				break
			}
		}
		return best, true
	}
	return Finding{}, false
}
