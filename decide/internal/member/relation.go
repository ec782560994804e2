package member

// Membership by a relation: the automaton runs once, and keeps for each state the
// tuples that are in it, as a BDD over the numbers of the words. It suits many
// variables over few words, where boxes fragment, and counts without listing.

import "slices"

const (
	// mostSwept variables make few enough boxes that a sweep beats the relation.
	mostSwept = 3
	// mostRelated words keep the BDD of an equality between tracks small.
	mostRelated = 4096
)

func (q Question) suitsRelation() bool {
	return len(q.Prefix) > mostSwept && len(q.words.Words) <= mostRelated && q.suitsSweep()
}

func (q Question) byRelation() (Tally, bool) {
	e, blocks := q.evaluation(), q.Prefix.Blocks()
	// The relation holds the tuples that settle the current block.
	tuples := e.matcher.Relation(q.words, e.WholeBox())
	if !q.Prefix[len(q.Prefix)-1].Exists {
		tuples = tuples.Complement()
	}
	kept := len(q.Prefix)
	for _, block := range slices.Backward(blocks[1:]) {
		kept -= len(block)
		tuples = tuples.Project(kept).Complement()
	}
	found := Tally{Tuples: tuples.First(q.Most), Count: tuples.Count()}
	if q.Counts {
		for t := range kept {
			found.involve(tuples.On(t))
		}
	}
	return found, true
}
