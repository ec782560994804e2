// Package member decides whether a rule accepts a finite set of words.
package member

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/match"
)

// A Question asks for the tuples of words that settle the leading block of a
// rule: violations of forall, or examples for exists.
type Question struct {
	meter *limit.Meter
	*rule.Rule
	words    *alphabet.Words
	pairings *alphabet.Pairings
	// Counts asks for the number of such tuples, and for up to Most of them.
	// Otherwise one is enough.
	Counts bool
	Most   int
	// Only is the one method that may run, if it is set.
	Only string
}

// New asks for one tuple.
func New(m *limit.Meter, s *rule.Rule, words *alphabet.Words) Question {
	return Question{meter: m, Rule: s, words: words, pairings: alphabet.NewPairings(words.Alphabet), Most: 1}
}

// A Tally is the answer to a Question.
type Tally struct {
	// Tuples have the numbers of the words, and are sorted.
	Tuples [][]int32
	Count  *big.Int // of all of them, if that was asked for
	// involved says by word whether it is in one of those counted. It may be short.
	involved []bool
	// Method names the one that answered.
	Method string
}

func emptyTally() Tally { return Tally{Count: new(big.Int)} }

// add takes in a box of settling tuples that is disjoint from the earlier ones.
func (t *Tally) add(box match.Box, most int) {
	size, factor := big.NewInt(1), new(big.Int)
	for _, words := range box {
		size.Mul(size, factor.SetInt64(int64(len(words))))
		t.involve(words)
	}
	t.Count.Add(t.Count, size)
	t.Tuples = appendTuples(t.Tuples, box, most)
}

func (t *Tally) involve(words []int32) {
	for _, word := range words {
		if missing := int(word) + 1 - len(t.involved); missing > 0 {
			t.involved = append(t.involved, make([]bool, missing)...)
		}
		t.involved[word] = true
	}
}

// Places returns where the input has the words that are involved, given the word at each.
func (t *Tally) Places(words []int32) (places []int) {
	for place, word := range words {
		if int(word) < len(t.involved) && t.involved[word] {
			places = append(places, place)
		}
	}
	return places
}

// Methods returns the names that Only can have.
func Methods() []string { return append(schedule.Flags(methods(0, 1, 1)), columnsName) }

// methods lets the sweep do so much work before any other starts.
func methods(headStart, sweepShare, searchShare int64) []schedule.Method[Question, Tally] {
	methods := []schedule.Method[Question, Tally]{
		{Name: "sweep", Suits: Question.suitsSweep, Run: schedule.Forked(Question.bySweep), Share: sweepShare},
		{Name: "join", Suits: Question.comparesNumbers, Run: schedule.Forked(Question.byJoin)},
		{Name: narrow.Name, Suits: Question.isWide, Run: schedule.Forked(Question.byParts), Share: narrow.Share},
		{Name: "search for a binding", Suits: Question.isWide, Run: schedule.Forked(Question.bySearch), Share: searchShare},
		{Name: "relation", Suits: Question.suitsRelation, Run: schedule.Forked(Question.byRelation)},
		{Name: "paths", Applies: Question.hasPaths, Suits: Question.suitsPaths, Run: schedule.Forked(Question.byPaths)},
		{Name: "join by positions", Applies: Question.isAlternationFree, Suits: Question.suitsPositions, Run: schedule.Forked(Question.byPositions)},
	}
	for i := 1; i < len(methods); i++ {
		methods[i].Delay = headStart / sweepShare
	}
	return methods
}

// Fork returns q for a method that runs on another goroutine.
func (q Question) Fork(m *limit.Meter) Question {
	q.meter = m
	return q
}

// Settle has an answer unless Only is set.
func (q Question) Settle() (found Tally, ok bool) {
	// The search takes a formula apart at once, but an automaton only path by path.
	sweepShare, searchShare := int64(4), int64(1)
	if q.isFormula() {
		sweepShare, searchShare = 1, 4
	}
	found, name, ok := schedule.Race(q.meter, q, schedule.Only(q.Only, methods(q.headStart(), sweepShare, searchShare)))
	found.Method = cmp.Or(found.Method, name)
	slices.SortFunc(found.Tuples, slices.Compare)
	return found, ok
}

func (q Question) isAlternationFree() bool { return q.Prefix.AlternationFree() }

// isWide reports whether the rule has more than a pair of variables.
func (q Question) isWide() bool { return len(q.Prefix) > narrow.FewVariables }

func (q Question) isFormula() bool {
	_, isFormula := q.Body.(body.Formula)
	return isFormula
}

func (q Question) leading() int { return q.Prefix.Leading(q.Prefix[0].Exists) }

// goal returns the condition on the leading variables under which they settle their block.
func (q Question) goal(formulas *rewrite.Table) *formula.Expr {
	if q.Prefix[0].Exists {
		return formulas.Inner(q.Rule)
	}
	return formulas.Not(formulas.Inner(q.Rule))
}

func (q Question) evaluation() *Evaluation {
	return NewEvaluation(q.meter, q.Prefix, q.words, NewMatcher(q.meter, q.Rule, q.words.Alphabet))
}
