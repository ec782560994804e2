package sat

import (
	"cmp"
	"slices"
)

// A clause is a place in the arena, which holds a header and then its literals.
// The first two literals are watched.
type clause int32

const noClause clause = -1

// The places in a header.
const (
	sizeAt = iota
	// glueAt has the number of decision levels that a learnt clause spans, and 0 for a given one.
	glueAt
	// graceAt has the number of clean-ups that it survives without another use.
	graceAt
	// resumeAt has where the last search for a literal to watch ended (Gent, 2013).
	resumeAt
	header
)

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
	spare   []watch   // from which new lists are cut, to spare the allocator
	learnts []clause
	// mostLearnts and earliestCleanUp, in work, must both be passed for the next clean-up.
	mostLearnts     int
	earliestCleanUp int64
	cleanUps        int
}

// Learnt clauses are kept in Oh's three tiers, by the glue of Audemard and Simon.
const (
	// strongGlue marks the clauses that are kept for good.
	strongGlue = 2
	// fairGlue marks those that survive two clean-ups after a use, and not just one.
	fairGlue = 6
	// The clauses that are learnt between clean-ups, and how many more each time, are about Glucose's.
	firstMostLearnts = 2000
	learntsGrowth    = 100
	// searchPerCleanUp keeps clean-ups, which copy the arena, to a small part of the work.
	searchPerCleanUp = 8
)

func newStore() store { return store{mostLearnts: firstMostLearnts} }

func (s *store) literals(c clause) []Lit { return s.arena[c+header : c+header+clause(s.arena[c])] }

func (s *store) glue(c clause) int { return int(s.arena[c+glueAt]) }

func (s *Solver) attach(lits []Lit, glue int) clause {
	const mostArena = 1<<31 - 1
	s.meter.Require("clause literals", int64(len(s.arena)+header+len(lits)), mostArena)
	c := clause(len(s.arena))
	s.arena = append(append(s.arena, Lit(len(lits)), Lit(glue), 0, 2), lits...)
	lits = s.literals(c) // a clean-up may have written over the original
	watched := c
	if len(lits) == 2 {
		watched = ^c
	}
	s.watch(lits[0], watch{clause: watched, blocker: lits[1]})
	s.watch(lits[1], watch{clause: watched, blocker: lits[0]})
	if glue > strongGlue && len(lits) > 2 {
		s.learnts = append(s.learnts, c)
	}
	return c
}

func (s *store) watch(l Lit, w watch) {
	// Most literals of a circuit are in no more than four clauses.
	const firstRoom, listsAtOnce = 4, 64
	if s.watches[l] == nil {
		if len(s.spare) == 0 {
			s.spare = make([]watch, firstRoom*listsAtOnce)
		}
		s.watches[l], s.spare = s.spare[:0:firstRoom], s.spare[firstRoom:]
	}
	s.watches[l] = append(s.watches[l], w)
}

// propagate assigns what the trail implies, and returns a clause that fails, if any.
func (s *Solver) propagate() clause {
	// What level 0 implies is never looked at again, so it ignores the focus.
	settled := holds
	if len(s.decisions) > 0 {
		settled |= outside
	}
	conflict, work := noClause, 0
	for conflict == noClause && s.propagated < len(s.trail) {
		failed := s.trail[s.propagated].Not()
		s.propagated++
		work += 2 + len(s.watches[failed])
		conflict = s.visitWatches(failed, settled)
	}
	s.meter.Work(work)
	return conflict
}

// visitWatches is the hottest loop of the solver, and so is written in one piece.
func (s *Solver) visitWatches(failed Lit, settled truth) clause {
	values, arena := s.values, s.arena
	watches, kept := s.watches[failed], 0
	for i, w := range watches {
		if values[w.blocker]&settled != 0 {
			watches[kept] = w
			kept++
			continue
		}
		c := ^w.clause
		if w.clause >= 0 {
			c = w.clause
			lits := arena[c+header : c+header+clause(arena[c])]
			w.blocker = lits[0] ^ lits[1] ^ failed
			if values[w.blocker]&settled == 0 {
				if at := openPlace(values, lits, int(arena[c+resumeAt])); at > 0 {
					arena[c+resumeAt] = Lit(at)
					lits[0], lits[1], lits[at] = w.blocker, lits[at], failed
					s.watch(lits[1], w)
					continue
				}
			}
		}
		watches[kept] = w
		kept++
		switch state := values[w.blocker]; {
		case state == fails:
			kept += copy(watches[kept:], watches[i+1:])
			s.watches[failed] = watches[:kept]
			return c
		case state&settled == 0:
			s.assign(w.blocker, c)
		}
	}
	s.watches[failed] = watches[:kept]
	return noClause
}

// openPlace returns the place of an unwatched literal that has not failed, or 0.
func openPlace(values []truth, lits []Lit, from int) int {
	for at := from; at < len(lits); at++ {
		if values[lits[at]] != fails {
			return at
		}
	}
	for at := 2; at < from; at++ {
		if values[lits[at]] != fails {
			return at
		}
	}
	return 0
}

func (s *Solver) isCleanUpDue() bool {
	return len(s.learnts) >= s.mostLearnts && s.meter.Spent() >= s.earliestCleanUp
}

// cleanUp drops the clauses that level 0 satisfies, and the worse of the learnt ones
// that have not been used of late. It runs at level 0, where no reason is looked at.
func (s *Solver) cleanUp() {
	const forgotten = -1
	s.meter.Work(len(s.arena) / 2)
	s.earliestCleanUp = s.meter.Spent() + searchPerCleanUp*int64(len(s.arena)/2)
	idle := slices.DeleteFunc(s.learnts, func(c clause) bool { return s.arena[c+graceAt] > 0 || s.glue(c) <= strongGlue })
	slices.SortStableFunc(idle, func(a, b clause) int {
		return cmp.Or(s.glue(a)-s.glue(b), int(s.arena[a+sizeAt]-s.arena[b+sizeAt]))
	})
	for _, c := range idle[len(idle)/4:] {
		s.arena[c+glueAt] = forgotten
	}
	// The arena is compacted in place: a clause is never written past where it was.
	old := s.store
	s.arena, s.learnts = s.arena[:0], s.learnts[:0]
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for c, next := clause(0), clause(0); int(c) < len(old.arena); c = next {
		lits, glue, grace := old.literals(c), old.glue(c), old.arena[c+graceAt]
		next = c + header + clause(len(lits))
		if glue != forgotten && !slices.ContainsFunc(lits, s.Implied) {
			moved := s.attach(slices.DeleteFunc(lits, func(l Lit) bool { return s.values[l] == fails }), glue)
			s.arena[moved+graceAt] = max(grace-1, 0)
		}
	}
	s.cleanUps++
	s.mostLearnts = len(s.learnts) + firstMostLearnts + learntsGrowth*s.cleanUps
}
