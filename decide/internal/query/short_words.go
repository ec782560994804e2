package query

// Short words: a SAT search for a solution of at most 0, 1, 2, 4, … letters. It
// applies to every query, and costs the size of the conditions times the length,
// plus the search. It proves nothing when there is no solution.
//
// A length that is just too short is a pigeonhole problem. So each length gets a
// budget, and those that stay undecided get a smaller one with each longer length.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/symbolic/bounded"
)

const (
	// leastSolving is about a millisecond, and spares tiny circuits a restart.
	leastSolving = 1 << 17
	// solvingPerBuilding is the search that a circuit gets for the work that went
	// into it. A hundred different words take about four times that work.
	solvingPerBuilding = 8
	// largestCircuit is the work of building about 100 MiB of clauses, after
	// which no longer one is built.
	largestCircuit = 1 << 24
)

// An unrolling follows the shared instances of a query.
type unrolling struct {
	*bounded.Unrolling
	instances *instances
	required  int // of instances.nodes
}

// unroll sorts the interchangeable tracks of u, and gives it the instances so far.
func (q *Query) unroll(u *bounded.Unrolling) *unrolling {
	result := &unrolling{Unrolling: u, instances: q.shared()}
	result.catchUp()
	fields := q.sortingFields()
	for _, class := range q.interchangeable() {
		u.Sort(class, fields)
	}
	return result
}

// catchUp reports whether there were new instances.
func (u *unrolling) catchUp() bool {
	before := u.required
	for ; u.required < len(u.instances.nodes); u.required++ {
		u.Require(u.instances.nodes[u.required])
	}
	return u.required > before
}

// search looks for words that violate no instance, for about budget units of work.
func (u *unrolling) search(budget int64) (Solution, sat.Outcome) {
	m := u.instances.meter
	for started := m.Spent(); m.Spent()-started < budget; {
		m.Round()
		u.catchUp()
		if outcome := u.solveEachWay(budget); outcome != sat.Satisfiable {
			return nil, outcome
		}
		if words := u.Words(); !u.instances.addViolated(words) {
			return words, sat.Satisfiable
		}
	}
	return nil, sat.Undecided
}

// solveEachWay has the least words first, as they are the easiest to read.
func (u *unrolling) solveEachWay(budget int64) sat.Outcome {
	outcome := u.SolveLeast(budget / 4)
	if outcome == sat.Undecided {
		outcome = u.SolveScattered(budget / 4)
	}
	if outcome == sat.Undecided {
		outcome = u.SolveUnsorted(budget / 4)
	}
	if outcome == sat.Undecided {
		outcome = u.Solve(budget / 4)
	}
	return outcome
}

func byShortWords(q *Query) (Solution, bool) {
	// One word is enough for most random formulas, and needs just one instance.
	oneWord := q.onOneTrack()
	var undecided []*unrolling // shortest first
	budget, built := int64(leastSolving), int64(0)
	for length := 0; built < largestCircuit || len(undecided) > 0; length = max(2*length, 1) {
		if built < largestCircuit {
			if words := q.withOneWord(oneWord, length, budget); words != nil {
				return q.replayed(words)
			}
			q.interchangeable() // so that its work is not taken for the size of a circuit
			started := q.meter.Spent()
			undecided = append(undecided, q.unroll(bounded.New(q.meter, q.formulas, q.tracks, length)))
			// A circuit that folds to a constant costs nothing, however long it is.
			built = max(q.meter.Spent()-started, int64(length)*leastPerLetter)
		}
		budget = max(budget+budget/2, solvingPerBuilding*built)
		for i, u := range slices.Backward(undecided) {
			words, outcome := u.search(budget >> (2 * (len(undecided) - 1 - i)))
			if outcome == sat.Satisfiable && q.Shortest {
				words = u.shortened(words)
			}
			if outcome == sat.Satisfiable {
				return q.replayed(words)
			}
			if outcome == sat.Unsatisfiable {
				undecided = undecided[i+1:]
				break
			}
		}
	}
	return nil, false
}

// leastPerLetter keeps the lengths under 20,000, and with them the recursion.
const leastPerLetter = 1 << 10

// onOneTrack returns what q asks if all its tracks have one word.
func (q *Query) onOneTrack() *formula.Expr {
	if q.tracks == 1 || q.Shortest {
		return q.formulas.False // the search on all tracks will do
	}
	parts := []*formula.Expr{q.formulas.Rename(q.given, make([]formula.Track, q.tracks))}
	for _, r := range q.rules {
		parts = append(parts, q.formulas.Rename(r.node, make([]formula.Track, len(r.Prefix))))
	}
	return q.formulas.And(parts...)
}

func (q *Query) withOneWord(conditions *formula.Expr, length int, budget int64) Solution {
	u := bounded.New(q.meter, q.formulas, 1, length)
	u.Require(conditions)
	if u.Solve(budget) != sat.Satisfiable {
		return nil
	}
	return slices.Repeat(u.Words(), q.tracks)
}

// shortened improves on words until it has proved that no solution is shorter.
func (u *unrolling) shortened(words Solution) Solution {
	for words.Longest() > 0 {
		u.Shorten(words.Longest() - 1)
		shorter, outcome := Solution(nil), sat.Undecided
		for budget := int64(leastSolving); outcome == sat.Undecided; budget *= 2 {
			shorter, outcome = u.search(budget)
		}
		if shorter == nil {
			break
		}
		words = shorter
	}
	return words
}
