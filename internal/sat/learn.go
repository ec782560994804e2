package sat

import "slices"

// analysis is the scratch space of learn and findCore.
type analysis struct {
	marks  []mark // by variable
	marked []int32
	learnt []Lit
	core   []Lit
	// stamps has for each level the last count of glue that met it.
	stamps []int64
	stamp  int64
}

type mark uint8

const (
	unmarked mark = iota
	seen          // it is resolved or in the clause, or follows from those in the clause
	needed        // it does not follow from those in the clause
)

func (a *analysis) mark(v int32, m mark) { a.marks[v], a.marked = m, append(a.marked, v) }

func (a *analysis) clearMarks() {
	for _, v := range a.marked {
		a.marks[v] = unmarked
	}
	a.marked = a.marked[:0]
}

// learn resolves a conflict up to its first unique implication point, jumps back to
// where the resulting clause asserts a literal, and asserts it. It returns the glue.
func (s *Solver) learn(conflict clause) int {
	learnt := s.minimize(s.resolve(conflict))
	s.analysis.clearMarks()
	s.order.decay()
	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], noClause)
		return 1
	}
	// The literal that was assigned last is watched beside the asserted one.
	for i := 2; i < len(learnt); i++ {
		if s.levelOf(learnt[i]) > s.levelOf(learnt[1]) {
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	glue := s.countGlue(learnt)
	s.backtrack(int(s.levelOf(learnt[1])))
	s.assign(learnt[0], s.attach(learnt, glue))
	return glue
}

// countGlue returns the number of levels of lits, and stamps them.
func (s *Solver) countGlue(lits []Lit) (glue int) {
	a := &s.analysis
	for len(a.stamps) <= len(s.decisions) {
		a.stamps = append(a.stamps, 0)
	}
	a.stamp++
	for _, l := range lits {
		if level := s.levelOf(l); a.stamps[level] != a.stamp {
			a.stamps[level] = a.stamp
			glue++
		}
	}
	return glue
}

// noteUse spares a learnt clause the next clean-up, and lowers its glue if it can.
func (s *Solver) noteUse(c clause) {
	if s.glue(c) <= strongGlue {
		return
	}
	glue := min(s.glue(c), s.countGlue(s.literals(c)))
	s.arena[c+glueAt], s.arena[c+graceAt] = Lit(glue), 1
	if glue <= fairGlue {
		s.arena[c+graceAt] = 2
	}
}

// resolve returns a clause whose first literal is its only one of the last level.
func (s *Solver) resolve(conflict clause) []Lit {
	a := &s.analysis
	a.learnt = append(a.learnt[:0], False)
	pending, place := 0, len(s.trail)
	for c := conflict; ; c = s.assignments[s.trail[place].variable()].reason {
		s.noteUse(c)
		lits := s.literals(c)
		s.meter.Work(4 * len(lits))
		for _, l := range lits {
			if a.marks[l.variable()] == seen || s.levelOf(l) == 0 {
				continue
			}
			a.mark(l.variable(), seen)
			s.order.bump(l.variable())
			if int(s.levelOf(l)) == len(s.decisions) {
				pending++
			} else {
				a.learnt = append(a.learnt, l)
			}
		}
		place--
		for a.marks[s.trail[place].variable()] != seen {
			place--
		}
		pending--
		if pending == 0 {
			a.learnt[0] = s.trail[place].Not()
			return a.learnt
		}
	}
}

// minimize drops the literals that the others imply (Sörensson and Biere, 2009).
func (s *Solver) minimize(learnt []Lit) []Lit {
	// deepest bounds the stack. Longer chains seldom end in the clause.
	const deepest = 100
	s.countGlue(learnt)
	rest := slices.DeleteFunc(learnt[1:], func(l Lit) bool { return s.follows(l.variable(), deepest) })
	return learnt[:1+len(rest)]
}

// follows reports whether the reason of v rests only on literals of the learnt clause.
func (s *Solver) follows(v int32, depth int) bool {
	a, assigned := &s.analysis, s.assignments[v]
	if assigned.reason == noClause || depth == 0 || a.stamps[assigned.level] != a.stamp {
		return false
	}
	lits := s.literals(assigned.reason)
	s.meter.Work(len(lits))
	for _, l := range lits {
		cause := l.variable()
		if cause == v || a.marks[cause] == seen || s.levelOf(l) == 0 {
			continue
		}
		if a.marks[cause] == needed || !s.follows(cause, depth-1) {
			a.mark(cause, needed)
			return false
		}
		a.mark(cause, seen)
	}
	return true
}

// Core returns, after Unsatisfiable, some of the assumptions that are enough for
// that outcome. The next call of Solve overwrites the slice.
func (s *Solver) Core() []Lit { return s.analysis.core }

// findCore collects the assumptions that made lits fail. No other decision is made yet.
func (s *Solver) findCore(lits ...Lit) {
	a := &s.analysis
	markAll := func(lits []Lit) {
		s.meter.Work(len(lits))
		for _, l := range lits {
			if a.marks[l.variable()] == unmarked && s.levelOf(l) > 0 {
				a.mark(l.variable(), seen)
			}
		}
	}
	markAll(lits)
	for i := 0; i < len(a.marked); i++ {
		v := a.marked[i]
		if reason := s.assignments[v].reason; reason != noClause {
			markAll(s.literals(reason))
		} else {
			a.core = append(a.core, Lit(2*v).Is(s.values[2*v] == holds))
		}
	}
	a.clearMarks()
}
