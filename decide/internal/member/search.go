package member

// Membership by a search for a binding: the conjuncts of the body are relations on
// a few words each, and words are given to the variables one at a time. It applies
// to more than two variables, and builds no automaton. A rule that is easy to
// settle costs a look at each conjunct. One that is not can take exponential time,
// unless symmetry or counting cuts the search short.

import (
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/symbolic/binding"
	"github.com/symnfh/symnfh/symbolic/match"
)

func (q Question) bySearch() (Tally, bool) {
	formulas := rewrite.NewTable(q.meter, q.words.Alphabet)
	goal := q.goal(formulas)
	finder, found := binding.NewFinder(q.meter, formulas, q.words, q.pairings), emptyTally()
	tuple := finder.Find(goal, q.leading(), nil)
	switch {
	case tuple == nil:
	case q.Counts:
		finder.Each(goal, q.leading(), func(box match.Box) { found.add(box, q.Most) })
	default:
		found.Tuples = [][]int32{tuple}
	}
	return found, true
}
