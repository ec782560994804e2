package sat

import "slices"

// A clause is a place in the arena, which holds its length, its glue and its
// literals. The first two literals are watched.
type clause int32

const noClause clause = -1

// header is the places before the literals of a clause.
const header = 2

// A watch brings up a clause when one of its two watched literals fails.
type watch struct {
	// clause is complemented if it has two literals, and then need not be read.
	clause clause
	// blocker is another of its literals. If that holds, there is nothing to do.
	blocker Lit
}

type store struct {
	arena   []Lit
	watches [][]watch // by literal
	learnts []clause
	// mostLearnts starts the next clean-up.
	mostLearnts int
}

// The clean-up follows Audemard and Simon's Glucose, and has its constants.
const (
	firstMostLearnts = 2000
	learntsGrowth    = 300
	// strongGlue marks the learnt clauses that are kept for good.
	strongGlue = 2
)

func newStore() store { return store{mostLearnts: firstMostLearnts} }

func (s *store) literals(c clause) []Lit { return s.arena[c+header : c+header+clause(s.arena[c])] }

// glue is the number of decision levels that a clause spanned when it was learnt.
func (s *store) glue(c clause) int { return int(s.arena[c+1]) }

func (s *Solver) attach(lits []Lit, glue int) clause {
	const mostArena = 1<<31 - 1
	s.meter.Require("clause literals", int64(len(s.arena)+header+len(lits)), mostArena)
	c := clause(len(s.arena))
	s.arena = append(append(s.arena, Lit(len(lits)), Lit(glue)), lits...)
	watched := c
	if len(lits) == 2 {
		watched = ^c
	}
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{clause: watched, blocker: lits[1]})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{clause: watched, blocker: lits[0]})
	if glue > strongGlue && len(lits) > 2 {
		s.learnts = append(s.learnts, c)
	}
	return c
}

// propagate assigns what the trail implies, and returns a clause that fails, if any.
func (s *Solver) propagate() clause {
	conflict, work := noClause, 0
	for conflict == noClause && s.propagated < len(s.trail) {
		failed := s.trail[s.propagated].Not()
		s.propagated++
		work += 2 + len(s.watches[failed])
		conflict = s.visitWatches(failed)
	}
	s.meter.Work(work)
	return conflict
}

func (s *Solver) visitWatches(failed Lit) (conflict clause) {
	watches, kept := s.watches[failed], 0
	conflict = noClause
	for _, w := range watches {
		if conflict == noClause && s.values[w.blocker] != holds {
			c := w.clause
			if c < 0 {
				c = ^c
			} else if s.rewatch(&w, failed) {
				continue
			}
			switch s.values[w.blocker] {
			case unset:
				s.assign(w.blocker, c)
			case fails:
				conflict = c
			}
		}
		watches[kept] = w
		kept++
	}
	s.watches[failed] = watches[:kept]
	return conflict
}

// rewatch tries to move w from the failed literal to one that has not failed. If
// it stays, its blocker is the other watched literal.
func (s *Solver) rewatch(w *watch, failed Lit) (moved bool) {
	lits := s.literals(w.clause)
	if lits[0] == failed {
		lits[0], lits[1] = lits[1], failed
	}
	w.blocker = lits[0]
	if s.values[lits[0]] == holds {
		return false
	}
	for i := 2; i < len(lits); i++ {
		if s.values[lits[i]] != fails {
			lits[1], lits[i] = lits[i], failed
			s.watches[lits[1]] = append(s.watches[lits[1]], *w)
			return true
		}
	}
	return false
}

// forgetWeakClauses drops the half of the learnt clauses with the most glue. It
// runs at level 0, where no reason is ever looked at.
func (s *Solver) forgetWeakClauses() {
	if len(s.learnts) < s.mostLearnts {
		return
	}
	s.mostLearnts += learntsGrowth
	s.meter.Work(len(s.arena) / 2)
	slices.SortStableFunc(s.learnts, func(a, b clause) int { return s.glue(a) - s.glue(b) })
	const forgotten = -1
	for _, c := range s.learnts[len(s.learnts)/2:] {
		s.arena[c+1] = forgotten
	}
	old := s.store
	s.arena, s.learnts = make([]Lit, 0, len(old.arena)), nil
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for c := clause(0); int(c) < len(old.arena); c += header + clause(old.arena[c]) {
		if old.glue(c) != forgotten {
			s.attach(old.literals(c), old.glue(c))
		}
	}
}
