package sat

// search is the loop of conflict-driven clause learning. Each assumption has a
// decision level of its own, and the clause of the query has the next.
func (s *Solver) search() Outcome {
	q := &s.query
	for {
		if conflict := s.propagate(); conflict != noClause {
			if len(s.decisions) == 0 {
				s.contradicted = true
				return Unsatisfiable
			}
			s.restarts.count(s.learn(conflict))
			if s.meter.Spent() > q.deadline {
				return Undecided
			}
			continue
		}
		switch {
		case len(q.wishes) > 0: // a restart would only make the same decisions again
		case s.isCleanUpDue():
			s.backtrack(0)
			s.cleanUp()
		case s.restarts.isDue():
			s.backtrack(len(q.assumptions))
		}
		next, outcome := s.nextDecision()
		if outcome != Undecided {
			return outcome
		}
		s.decisions = append(s.decisions, decision{trail: int32(len(s.trail)), wished: s.wished, scanned: s.scanned})
		if s.values[next] == unset {
			s.assign(next, noClause)
		}
	}
}

// nextDecision returns the literal to try, or else how the search ends.
func (s *Solver) nextDecision() (Lit, Outcome) {
	q, level := &s.query, len(s.decisions)
	if level < len(q.assumptions) {
		next := q.assumptions[level]
		if s.values[next] == fails {
			s.findCore(next)
			s.analysis.core = append(s.analysis.core, next)
			return False, Unsatisfiable
		}
		return next, Undecided
	}
	if level == len(q.assumptions) && q.hasClause {
		return s.meetClause()
	}
	for ; int(s.wished) < len(q.wishes); s.wished++ {
		s.meter.Work(1)
		if wish := q.wishes[s.wished]; s.values[wish] == unset {
			return wish, Undecided
		}
	}
	if v, found := s.openVariable(); found {
		return Lit(2 * v).Is(s.phases[v]), Undecided
	}
	s.saveModel()
	return False, Satisfiable
}

// meetClause picks a literal of the query's clause: one that holds, or else the
// most active open one.
func (s *Solver) meetClause() (Lit, Outcome) {
	best := False
	s.meter.Work(len(s.query.oneOf) / 2)
	for _, l := range s.query.oneOf {
		switch {
		case s.values[l] == holds:
			return l, Undecided
		case s.values[l] == unset && (best == False || s.order.before(l.variable(), best.variable())):
			best = l
		}
	}
	if best == False {
		s.findCore(s.query.oneOf...)
		return False, Unsatisfiable
	}
	return best, Undecided
}

// openVariable returns the most active variable without a value. Those that have
// been in no conflict are not in the heap, so an easy query pays only for a scan.
func (s *Solver) openVariable() (v int32, found bool) {
	for len(s.order.heap) > 0 {
		s.meter.Work(4)
		if v := s.order.pop(); s.values[2*v] == unset {
			return v, true
		}
	}
	from, end := s.scanned, int32(len(s.assignments))
	if s.focus.on {
		end = int32(len(s.focus.variables))
	}
	for ; s.scanned < end && !found; s.scanned++ {
		v = s.scanned
		if s.focus.on {
			v = s.focus.variables[v]
		}
		found = s.values[2*v] == unset
	}
	if found {
		s.scanned-- // a jump back to this level must meet v again
	}
	s.meter.Work(1 + int(s.scanned-from)/8)
	return v, found
}

// restarts alternates between two policies, as Oh's "Between SAT and UNSAT"
// advises. Restarting whenever recent clauses are worse than usual (Glucose) suits
// proofs, and the rare restarts of Luby's sequence suit finding models.
type restarts struct {
	conflicts     int // since the last restart
	recent, usual float64
	samples       int
	isRare        bool
	rare          int // the restarts so far by Luby's sequence
	inPolicy      int // the conflicts since the policy changed
	changes       int
}

// The windows and the margin are those of Biere and Fröhlich's "Evaluating CDCL
// restart schemes".
const (
	recentWindow = 32
	usualWindow  = 1 << 14
	margin       = 1.1
	// leastConflicts between restarts lets the work of a restart pay.
	leastConflicts = 8
	// lubyUnit is the conflicts of the shortest rare run.
	lubyUnit = 256
	// policyUnit is the conflicts under the first policy. Each later one lasts longer by as many.
	policyUnit = 2000
)

func (r *restarts) count(glue int) {
	r.conflicts++
	r.inPolicy++
	r.samples++
	r.recent += (float64(glue) - r.recent) / float64(min(r.samples, recentWindow))
	r.usual += (float64(glue) - r.usual) / float64(min(r.samples, usualWindow))
}

// isDue reports whether to restart now, and takes it that the caller does.
func (r *restarts) isDue() bool {
	switch {
	case r.conflicts < leastConflicts:
		return false
	case r.inPolicy > policyUnit*(1+r.changes):
		r.isRare, r.inPolicy = !r.isRare, 0
		r.changes++
	case r.isRare && r.conflicts >= lubyUnit*luby(r.rare+1):
		r.rare++
	case r.isRare, r.recent <= margin*r.usual:
		return false
	}
	r.conflicts = 0
	return true
}

// luby returns term i, from 1, of 1 1 2 1 1 2 4 1 1 2 …
func luby(i int) int {
	size := 1
	for size < i {
		size = 2*size + 1
	}
	if size == i {
		return (size + 1) / 2
	}
	return luby(i - size/2)
}
