package satisfy

// All Words: the guess that the set of all words is a model. It always applies, and
// costs a Check of each conjunct.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

func byAllWords(v prover) (Finding, bool) {
	v.meter.Phase("trying all words")
	language := v.allWords()
	return Finding{Language: language}, len(v.failing(v.modelOf(language))) == 0
}

func (p *problem) allWords() *symbolic.DFA {
	space := symbolic.NewSpace(p.meter, p.layout(1))
	return space.Determinize(space.Instance(body.Formula{Expr: formula.True}, symbolic.Tracks(1)))
}

func (p *problem) modelOf(language *symbolic.DFA) *rule.Rule {
	return rule.WordAutomaton(p.letters, phrase.Body{DFA: language}).Resolved(p.meter)
}

// failing returns the conjuncts that the language of model does not satisfy.
func (p *problem) failing(model *rule.Rule) []query.Conjunct {
	return slices.DeleteFunc(slices.Clone(p.conjuncts), func(c query.Conjunct) bool {
		q := check.New(p.meter, c.Rule, p.letters, model)
		found, _ := q.Settle()
		return q.Holds(found) != c.Negated
	})
}
