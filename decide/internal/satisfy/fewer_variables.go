package satisfy

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/symbolic/closure"
)

// Fewer variables: narrowing by what the automaton of a conjunct accepts, which does not
// depend on its wording. It applies to conjuncts without alternation. It costs their
// determinization and some products, and then the narrower problem.

const fewerVariables = "fewer variables"

func (p *problem) byFewerVariables() (Finding, bool) {
	conjuncts := slices.Clone(p.conjuncts)
	for i, c := range conjuncts {
		if !c.Prefix.AlternationFree() || len(c.Prefix) <= narrow.FewVariables {
			continue
		}
		if smaller, ok := closure.Narrow(p.meter, c.Rule, p.letters); ok {
			conjuncts[i].Rule = smaller
		}
	}
	if slices.Equal(conjuncts, p.conjuncts) {
		return Finding{}, false
	}
	smaller := p.with(conjuncts...)
	smaller.Only = ""
	f, ok := smaller.decideExistsForall()
	f.Method = fewerVariables + ", then " + f.Method
	return f, ok
}
