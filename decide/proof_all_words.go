package decide

// All words: the guess that the set of all words is a model. It always applies, and
// costs a Check of each conjunct.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

func byAllWords(v *prover) (finding, bool) {
	v.meter.Phase("trying all words")
	language := v.allWords()
	return finding{language: language}, len(v.failing(v.modelOf(language))) == 0
}

func (p *problem) allWords() *symbolic.DFA {
	space := symbolic.NewSpace(p.meter, p.layout(1))
	return space.Determinize(space.Instance(body.Formula{Expr: guard.True}, symbolic.Tracks(1)))
}

func (p *problem) modelOf(language *symbolic.DFA) *spec.Spec {
	return spec.WordAutomaton(p.letters, phrase.Body{DFA: language}).Resolved(p.meter)
}

// failing returns the conjuncts that the language of model does not satisfy.
func (p *problem) failing(model *spec.Spec) []conjunct {
	return slices.DeleteFunc(slices.Clone(p.conjuncts), func(c conjunct) bool {
		return check(p.meter, c.Spec, forEach(c.Prefix, model), p.letters).Verdict == verdict(!c.negated)
	})
}
