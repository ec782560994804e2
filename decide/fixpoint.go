package decide

import (
	"slices"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// mostFixpointRounds ends a descent that drops a few words each round for ever.
const mostFixpointRounds = 100

// greatestFixpoint starts from all words, and keeps dropping those that cannot
// be the first word of a conjunct that starts with forall.
//
// In the first pass every forall variable takes that same word. What remains
// is ∀x∃…, which the conjunct implies and which only gets easier as the set
// grows. So by induction every model is within each language of the pass, and
// if one is empty there is no model. The second pass asks for the whole
// conjunct, which is not monotone: it may find a model, but proves no emptiness.
func (p *problem) greatestFixpoint() finding {
	oneTrack := p.layout(1)
	space := symbolic.NewSpace(p.meter, oneTrack)
	language := space.Determinize(space.Instance(body.Formula{Expr: guard.True}, symbolic.Tracks(1)))
	for _, monotone := range []bool{true, false} {
		for round := 0; ; round++ {
			p.meter.Round()
			model, next := spec.WordAutomaton(p.letters, phrase.Body{DFA: language}).Resolved(p.meter), language
			for _, c := range p.conjuncts {
				if !c.prefix()[0].Exists {
					next = next.Intersect(p.meter, p.firstWords(c, model, monotone, oneTrack))
				}
			}
			if empty := next.Summary().States == 0; empty && monotone {
				return finding{refuted: true, reason: "dropping the words that have no partners leaves none"}
			} else if empty {
				return finding{reason: "it ends on no words, which proves nothing for this prefix"}
			} else if round == mostFixpointRounds {
				return finding{reason: "it does not settle"}
			} else if !next.Equal(language) {
				language = next
				continue
			}
			failed := p.failing(model)
			if len(failed) == 0 {
				return finding{language: language}
			} else if monotone && slices.ContainsFunc(failed, func(c conjunct) bool { return c.prefix().Leading(true) == len(c.Prefix) }) {
				return finding{refuted: true, reason: "the words that have partners do not include those that must exist"}
			}
			break
		}
	}
	return finding{reason: "it settles on no model"}
}

func (p *problem) failing(model *spec.Spec) []conjunct {
	return slices.DeleteFunc(slices.Clone(p.conjuncts), func(c conjunct) bool {
		return check(p.meter, c.Spec, model, p.letters).Verdict == verdict(!c.negated)
	})
}

// firstWords returns the words for the first variable of c with which the rest
// holds in model. If merged, the other forall variables take the same word.
func (p *problem) firstWords(c conjunct, model *spec.Spec, merged bool, oneTrack *symbolic.Layout) *symbolic.DFA {
	var prefix spec.Prefix
	tracks := make([]guard.Track, len(c.Prefix))
	for i, v := range c.prefix() {
		if i == 0 || v.Exists || !merged {
			tracks[i], prefix = guard.Track(len(prefix)), append(prefix, v)
		}
	}
	space := symbolic.NewSpace(p.meter, p.layout(len(prefix)))
	e := elimination{p.meter, space, model, space.Instance(c.Body, tracks), c.negated}
	e.eliminate(prefix, 1)
	d := space.Determinize(e.automaton).Substitute(p.meter, oneTrack, make([]guard.Track, len(prefix)))
	if e.negated {
		return d.Complement()
	}
	return d
}
