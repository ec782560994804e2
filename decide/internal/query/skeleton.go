package query

// Boolean skeleton: a SAT proof that the instances contradict each other, with
// their temporal parts left opaque. It applies to every query and never finds a
// solution. It costs the size of the conditions times the letters that it reads.
//
// Two things let it see past a difference in wording: lemmas about the opaque parts,
// and reading the first 2, 3, 5, 9, … letters exactly, where sorting settles a
// pigeonhole problem.

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/symbolic/bounded"
)

type skeleton struct {
	*Query
	shallow *unrolling // the one that gets lemmas
	// contradictory says of conjunctions, in compact form, whether one was proved so.
	contradictory map[*formula.Expr]bool
	// exhausted means that no lemma rules out the last solution of shallow.
	exhausted bool
	// sortedWith is the number of instances that shallow had when its leaves were sorted.
	sortedWith int
	// examined has the leaves that forbidImpossibleGoals has looked at.
	examined map[*formula.Expr]bool
	// chained has the steps of transitivity that shallow was told.
	chained map[chainStep]bool
}

// deepestOnInfinite is enough letters to tell thousands of words apart. Deeper proofs are for the circuit.
const deepestOnInfinite = 16

// IsRefutedBySkeleton runs this method alone. It is the only one that also takes infinite words.
func (q *Query) IsRefutedBySkeleton() bool {
	_, refuted := bySkeleton(q)
	return refuted
}

func bySkeleton(q *Query) (Solution, bool) {
	s := skeleton{
		Query: q, contradictory: map[*formula.Expr]bool{}, examined: map[*formula.Expr]bool{}, chained: map[chainStep]bool{},
	}
	s.shallow = q.unroll(bounded.NewSkeleton(q.meter, q.formulas, q.tracks, 0))
	var deep *unrolling
	hasAll := false // of the instances
	depth, budget, built := 0, int64(leastSolving), int64(0)
	for outcome := sat.Satisfiable; ; {
		if s.refutedByLemmas(budget) {
			return nil, true
		}
		if outcome == sat.Satisfiable && built < largestCircuit && (depth < deepestOnInfinite || !q.formulas.Infinite) {
			depth = max(2*depth, 1)
			if depth == 1 {
				hasAll = q.shared().addEvery()
			}
			// Of the other instances, a proof is likely to need those that short words violate.
			if !hasAll && !q.formulas.Infinite {
				if words, _ := q.unroll(bounded.New(q.meter, q.formulas, q.tracks, depth)).search(budget); words != nil {
					return nil, false
				}
			}
			started := q.meter.Spent()
			deep = q.unroll(bounded.NewSkeleton(q.meter, q.formulas, q.tracks, depth))
			built = max(q.meter.Spent()-started, int64(depth)*leastPerLetter)
			budget = max(budget, solvingPerBuilding*built)
		} else if outcome == sat.Satisfiable {
			if s.exhausted {
				return nil, false
			}
			continue
		}
		outcome = deep.Solve(budget)
		if outcome == sat.Unsatisfiable {
			return nil, true
		}
	}
}

// refutedByLemmas works on the shallow skeleton for about budget units.
func (s *skeleton) refutedByLemmas(budget int64) bool {
	for started, allowed := s.meter.Spent(), budget; s.meter.Spent()-started < allowed; {
		if !s.shallow.catchUp() && s.exhausted {
			break
		}
		s.exhausted = false
		// Any solution will do to suggest a lemma, and an unsorted one is easier to find.
		if s.shallow.SolveScattered(budget/4) == sat.Satisfiable && s.learnFrom(s.shallow.Leaves()) {
			continue
		}
		switch s.shallow.Solve(budget) {
		case sat.Unsatisfiable:
			return true
		case sat.Satisfiable:
			s.exhausted = !s.learnFrom(s.shallow.Leaves())
		case sat.Undecided:
			// A skeleton that is hard to solve is most likely a pigeonhole problem, which
			// reading more letters would only make larger.
			allowed = 4 * budget
			if s.shallow.required > s.sortedWith {
				s.sortedWith = s.shallow.required
				s.shallow.SortByLeaves(s.interchangeable())
			}
		}
	}
	return false
}

// learnFrom reports whether it could rule out a solution of the shallow skeleton.
// What is certain goes first, since the rest of a solution is mostly chance.
func (s *skeleton) learnFrom(leaves []*formula.Expr) bool {
	return s.addChains(s.shallow.Certain(leaves)) || s.addLemma(leaves) || s.forbidImpossibleGoals(leaves) || s.addChains(leaves)
}
