package query

// States as bits: a breadth-first fixpoint on BDDs with one variable for each
// temporal subformula, or for each state of an automaton. It applies to every
// query and always ends. It suits formulas, whose automata have a state for each
// set of subformulas, and costs what its BDDs come to.

import "github.com/symnfh/symnfh/symbolic/tableau"

func byBits(q *Query) (Solution, bool) {
	// The instances that the SAT search adds by the thousand would swamp a BDD.
	own := q.newInstances()
	for {
		if q.shapes.And(own.nodes...).Past {
			return nil, false
		}
		words, found := tableau.Search(q.meter, q.shapes, q.tracks, own.nodes...)
		if !found {
			return nil, true
		}
		if !own.addViolated(words) {
			return q.replayed(words)
		}
	}
}
