// Package check decides whether a rule accepts the words of word automata, or the runs
// of SMV models.
package check

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
)

// A Question asks for words of the leading variables that settle a rule: a violation
// of forall, or an example for exists. The longest must be as short as it can be.
type Question struct {
	*rule.Rule
	// Only is the one method that may run, if it is set.
	Only string

	meter   *limit.Meter
	letters *alphabet.Alphabet
	models  []*rule.Rule // by variable
	leading int
}

// New takes a word automaton for each variable of r, or one for them all.
func New(m *limit.Meter, r *rule.Rule, letters *alphabet.Alphabet, models ...*rule.Rule) Question {
	if len(models) == 1 {
		models = slices.Repeat(models, len(r.Prefix))
	}
	return Question{Rule: r, meter: m, letters: letters, models: models, leading: r.Prefix.Leading(r.Prefix[0].Exists)}
}

// Fork returns c for a method that runs on another goroutine.
func (c Question) Fork(m *limit.Meter) Question {
	c.meter = m
	return c
}

// An Answer has the words that settle a Question, or nil if there are none.
type Answer struct {
	Words query.Solution
	// Method names the one that answered.
	Method string
}

func methods() []schedule.Method[Question, Answer] {
	return []schedule.Method[Question, Answer]{
		{Name: query.Automata, Applies: func(c Question) bool { return !c.becomesQuery() }, Run: schedule.Forked(Question.byAutomata)},
		{Applies: Question.becomesQuery, Run: schedule.Forked(Question.byQuery)},
		{Name: narrow.Name, Applies: Question.hasOneModel, Suits: Question.isWide, Run: schedule.Forked(Question.byParts), Share: narrow.Share},
	}
}

// Methods returns the names that Only can have.
func Methods() []string { return append(query.Methods(), schedule.Flag(narrow.Name)) }

// Settle has an answer unless Only is set.
func (c Question) Settle() (found Answer, ok bool) {
	found, name, ok := schedule.Race(c.meter, c, schedule.Only(c.Only, methods()))
	found.Method = cmp.Or(found.Method, name)
	return found, ok
}

// Holds reports whether the rule accepts, given the answer.
func (c Question) Holds(found Answer) bool { return (found.Words != nil) == c.Prefix[0].Exists }

func (c Question) isAlternationFree() bool { return c.leading == len(c.Prefix) }

// isWide is false for a pair, and for a pair and its partner as in noninterference.
func (c Question) isWide() bool {
	return len(c.Prefix) > narrow.FewVariables+1 || len(c.Prefix) > narrow.FewVariables && c.isAlternationFree()
}
