package decide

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

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
)

// mostFixpointRounds ends a descent that drops a few words each round for ever.
const mostFixpointRounds = 100

func (c conjunct) onlyExists() bool { return c.prefix().Leading(true) == len(c.Prefix) }

func hasForall(v *prover) bool {
	return slices.ContainsFunc(v.conjuncts, func(c conjunct) bool { return !c.onlyExists() })
}

func byGreatestFixpoint(v *prover) (finding, bool) {
	v.meter.Phase("greatest fixpoint")
	v.fixpointEnd = "it grows too large"
	f := v.greatestFixpoint()
	v.fixpointEnd = f.reason
	return f, f.conclusive()
}

func (p *problem) greatestFixpoint() finding {
	language := p.allWords()
	for _, monotone := range []bool{true, false} {
		language = p.descend(language, monotone)
		switch {
		case language == nil:
			return finding{reason: "it does not settle"}
		case isEmpty(language) && monotone:
			return finding{refuted: true, reason: "dropping the words that have no partners leaves none"}
		case isEmpty(language):
			return finding{reason: "it ends on no words, which proves nothing for this prefix"}
		}
		failed := p.failing(p.modelOf(language))
		if len(failed) == 0 {
			return finding{language: language}
		}
		if monotone && slices.ContainsFunc(failed, conjunct.onlyExists) {
			return finding{refuted: true, reason: "the words that have partners do not include those that must exist"}
		}
	}
	return finding{reason: "it settles on no model"}
}

func isEmpty(language *symbolic.DFA) bool { return language.Summary().States == 0 }

// descend drops words until none is dropped or none is left. It returns nil if
// that takes too many rounds.
func (p *problem) descend(language *symbolic.DFA, monotone bool) *symbolic.DFA {
	for range mostFixpointRounds + 1 {
		p.meter.Round()
		model, next := p.modelOf(language), language
		for _, c := range p.conjuncts {
			if !c.onlyExists() {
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
func (p *problem) firstWords(c conjunct, model *rule.Rule, merged bool, oneTrack *symbolic.Layout) *symbolic.DFA {
	first := c.prefix().Leading(true)
	prefix, tracks := rule.Prefix{c.prefix()[first]}, make([]formula.Track, len(c.Prefix))
	for i, v := range c.prefix() {
		if i != first && (v.Exists || !merged) {
			tracks[i], prefix = formula.Track(len(prefix)), append(prefix, v)
		}
	}
	space := symbolic.NewSpace(p.meter, p.layout(len(prefix)))
	e := newElimination(space, forEach(prefix, model))
	e.automaton, e.negated = space.Instance(c.Body, tracks), c.negated
	e.eliminate(prefix, 1)
	d := space.Determinize(e.automaton).Substitute(p.meter, oneTrack, make([]formula.Track, len(prefix)))
	if e.negated {
		return d.Complement()
	}
	return d
}
