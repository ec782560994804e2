package member

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/binding"
	"github.com/symnfh/symnfh/symbolic/match"
)

// Violation extends given, which are indexes of words for the first variables of r, to
// a tuple on which the body fails. It returns nil if there is none. The quantifiers of r
// play no part.
func Violation(m *limit.Meter, r *rule.Rule, words *alphabet.Words, given []int32) []int32 {
	tuple, _, _ := schedule.Race(m, partialBinding{Question: New(m, r, words), given: given}, bindingMethods)
	return tuple
}

// A partialBinding asks for a violating tuple that starts with the given words.
type partialBinding struct {
	Question
	given []int32
}

func (q partialBinding) Fork(m *limit.Meter) partialBinding {
	q.meter = m
	return q
}

var bindingMethods = []schedule.Method[partialBinding, []int32]{
	{Run: schedule.Forked(partialBinding.bySearch), Share: 2},
	{Run: schedule.Forked(partialBinding.bySweep)},
}

func (q partialBinding) bySearch() ([]int32, bool) {
	formulas := rewrite.NewTable(q.meter, q.words.Alphabet)
	goal := formulas.Not(formulas.Of(q.Body, len(q.Prefix)))
	return binding.NewFinder(q.meter, formulas, q.words, q.pairings).Find(goal, len(q.Prefix), q.given), true
}

func (q partialBinding) bySweep() (tuple []int32, ok bool) {
	e := q.evaluation()
	box := e.WholeBox()
	for t := range q.given {
		box[t] = q.given[t : t+1]
	}
	match.Sweep{Words: q.words, Report: func(violating match.Box) bool {
		tuple = appendTuples(nil, violating, 1)[0]
		return false
	}}.Run(e.matcher, box)
	return tuple, true
}
