package decide

// A yes of a check says little if the left side of some -> never holds (vacuity). Each left
// side is one more check, for words on which it does.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/text"
)

// leastForTriggers is about a tenth of a second. They also get a quarter of what the verdict took.
const leastForTriggers = 1 << 22

// notingTriggers returns a yes with a note for each -> of s that is proved never to be
// triggered. IsNever takes a rule with only exists variables.
func notingTriggers(m *limit.Meter, r Result, s *rule.Rule, keep func(Result), isNever func(*limit.Meter, *rule.Rule) bool) Result {
	if r.Verdict != Yes || s.Implications == nil {
		return r
	}
	keep(r.noting(cutShort))
	// These are no methods of the question, so its statistics do not list them.
	notes, _ := limit.Run(schedule.Observe(m.Context(), nil), func(own *limit.Meter) []text.Note {
		return withImplicationsRead(own, s).TriggerDoubts(own, leastForTriggers+m.Spent()/4, func(trigger *rule.Rule) bool {
			return isNever(own, trigger)
		})
	})
	return r.noting(notes...)
}

// withImplicationsRead leaves out those that play no part in the body, as in a definition
// that is not used. They may hold what a check does not take.
func withImplicationsRead(m *limit.Meter, s *rule.Rule) *rule.Rule {
	inBody, read := map[*formula.Expr]bool{}, *s
	formula.Walk(s.Body.Guards(m), func(e *formula.Expr) { inBody[e] = true })
	read.Implications = slices.DeleteFunc(slices.Clone(s.Implications), func(i rule.Implication) bool {
		return slices.ContainsFunc(formula.Atoms(i.Left), func(atom *formula.Expr) bool { return !inBody[atom] })
	})
	return &read
}
