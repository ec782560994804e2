package decide

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/binding"
	"github.com/symnfh/symnfh/symbolic/match"
)

// violatingBinding binds the first variables of rule to the given indexes of
// words, and returns indexes for all the others on which the body fails. It
// returns nil if there are none. The quantifiers of rule play no part.
func violatingBinding(meter *limit.Meter, rule *rule.Rule, words *alphabet.Words, leading []int) []int {
	q := partialBinding{membership: newMembership(meter, rule, words)}
	for _, word := range leading {
		q.given = append(q.given, int32(word))
	}
	tuple, _ := sideBySide(meter, q, bindingMethods)
	if tuple == nil {
		return nil
	}
	rest := make([]int, 0, len(tuple)-len(leading))
	for _, word := range tuple[len(leading):] {
		rest = append(rest, int(word))
	}
	return rest
}

// A partialBinding asks for a violating tuple that starts with the given words.
type partialBinding struct {
	membership
	given []int32
}

var bindingMethods = []method[partialBinding, []int32]{
	{name: searchMethod, run: partialBinding.bySearch, share: 2},
	{name: sweepMethod, run: partialBinding.bySweep},
}

func (q partialBinding) bySearch() ([]int32, bool) {
	shapes := rewrite.NewTable(q.meter, q.words.Alphabet)
	goal := shapes.Not(shapes.Of(q.Body, len(q.Prefix)))
	return binding.NewFinder(q.meter, shapes, q.words, q.pairings).Find(goal, len(q.Prefix), q.given), true
}

func (q partialBinding) bySweep() (tuple []int32, ok bool) {
	e := q.evaluation()
	box := e.wholeBox()
	for t := range q.given {
		box[t] = q.given[t : t+1]
	}
	match.Sweep{Words: q.words, Report: func(violating match.Box) bool {
		tuple = appendTuples(nil, violating, 1)[0]
		return false
	}}.Run(e.matcher, box)
	return tuple, true
}
