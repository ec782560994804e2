package satisfy

// Partners anywhere: a refutation that lets the exists variables take any words at
// all. It always applies, and costs a projection of each alternating conjunct.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

func byPartnersAnywhere(v prover) (Finding, bool) {
	weakened := v.withPartnersAnywhere()
	return weakened.refute(weakened.skolemize(1))
}

// withPartnersAnywhere adds what each alternating conjunct implies: whichever
// words its forall variables take, they have partners somewhere, if not in the
// model itself. That is a forall conjunct, which a solver decides.
func (p *problem) withPartnersAnywhere() *problem {
	allWords := p.modelOf(p.allWords())
	extended := slices.Clone(p.conjuncts)
	for _, c := range p.conjuncts {
		if c.Quantifiers().ExistsForall() {
			continue
		}
		var prefix rule.Prefix
		tracks := make([]formula.Track, len(c.Prefix))
		for _, exists := range []bool{false, true} {
			for i, v := range c.Quantifiers() {
				if v.Exists == exists {
					tracks[i], prefix = formula.Track(len(prefix)), append(prefix, v)
				}
			}
		}
		universal := prefix[:prefix.Leading(false)]
		space := symbolic.NewSpace(p.meter, p.layout(len(prefix)))
		rest, _ := check.Eliminate(space, space.Instance(c.Body, tracks), c.Negated, prefix, len(universal), allWords)
		implied := &rule.Rule{Alphabet: p.letters, Prefix: universal, Body: phrase.Graph(space, rest)}
		extended = append(extended, query.Conjunct{Rule: implied})
	}
	return p.with(extended...)
}
