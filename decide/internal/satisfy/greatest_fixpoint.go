package satisfy

// Greatest fixpoint: start from all words, and keep dropping those that cannot be
// the first forall word of a conjunct. A round costs a Check of each conjunct.
//
// In the first pass every forall variable takes that same word, and the exists
// variables before it may depend on it. What remains is ∀x∃…, which the conjunct
// implies and which only gets easier as the set grows. So by induction every model
// is within each language of the pass, and if one is empty there is no model. The
// second pass keeps the forall variables apart, which is not monotone: it may find
// a model, but proves no emptiness.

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

// mostFixpointRounds ends a descent that drops a few words each round for ever.
const mostFixpointRounds = 100

func onlyExists(c query.Conjunct) bool { return c.Quantifiers().Leading(true) == len(c.Prefix) }

func hasForall(v prover) bool {
	return slices.ContainsFunc(v.conjuncts, func(c query.Conjunct) bool { return !onlyExists(c) })
}

func byGreatestFixpoint(v prover) (Finding, bool) {
	v.meter.Phase("greatest fixpoint")
	v.fixpointEnd = "it grows too large"
	f := v.greatestFixpoint()
	if f.Refuted && !hasEveryLetter(v) {
		f = Finding{Reason: "it proves nothing of open fields"}
	}
	v.fixpointEnd = f.Reason
	return f, f.IsConclusive()
}

func (p *problem) greatestFixpoint() Finding {
	language := p.allWords()
	for _, monotone := range []bool{true, false} {
		language = p.descend(language, monotone)
		switch {
		case language == nil:
			return Finding{Reason: "it does not settle"}
		case isEmpty(language) && monotone:
			return Finding{Refuted: true, Reason: "dropping the words that have no partners leaves none"}
		case isEmpty(language):
			return Finding{Reason: "it ends on no words, which proves nothing for this prefix"}
		}
		failed := p.failing(p.modelOf(language))
		if len(failed) == 0 {
			return Finding{Language: language}
		}
		if monotone && slices.ContainsFunc(failed, onlyExists) {
			return Finding{Refuted: true, Reason: "the words that have partners do not include those that must exist"}
		}
	}
	return Finding{Reason: "it settles on no model"}
}

func isEmpty(language *symbolic.DFA) bool { return language.Summary().States == 0 }

// descend drops words until none is dropped or none is left. It returns nil if
// that takes too many rounds.
func (p *problem) descend(language *symbolic.DFA, monotone bool) *symbolic.DFA {
	for range mostFixpointRounds + 1 {
		p.meter.Round()
		model, next := p.modelOf(language), language
		for _, c := range p.conjuncts {
			if !onlyExists(c) {
				next = next.Intersect(p.meter, p.firstWords(c, model, monotone, language.Layout()))
			}
		}
		if isEmpty(next) || next.Equal(language) {
			return next
		}
		language = next
	}
	return nil
}

// firstWords returns the words for the first forall variable of c with which the
// rest holds in model. If merged, the other forall variables take the same word.
func (p *problem) firstWords(c query.Conjunct, model *rule.Rule, merged bool, oneTrack *symbolic.Layout) *symbolic.DFA {
	first := c.Quantifiers().Leading(true)
	prefix, tracks := rule.Prefix{c.Quantifiers()[first]}, make([]formula.Track, len(c.Prefix))
	for i, v := range c.Quantifiers() {
		if i != first && (v.Exists || !merged) {
			tracks[i], prefix = formula.Track(len(prefix)), append(prefix, v)
		}
	}
	space := symbolic.NewSpace(p.meter, p.layout(len(prefix)))
	rest, negated := check.Eliminate(space, space.Instance(c.Body, tracks), c.Negated, prefix, 1, model)
	d := space.Determinize(rest).Substitute(p.meter, oneTrack, make([]formula.Track, len(prefix)))
	if negated {
		return d.Complement()
	}
	return d
}

func (p *problem) allWords() *symbolic.DFA {
	space := symbolic.NewSpace(p.meter, p.layout(1))
	return space.Determinize(space.Instance(body.Formula{Expr: formula.True}, formula.FirstTracks(1)))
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
