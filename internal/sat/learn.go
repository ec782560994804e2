package sat

import "slices"

// analysis is the scratch space of learn.
type analysis struct {
	seen   []bool // by variable
	marked []int32
	learnt []Lit
	levels []int32
}

// learn resolves a conflict up to its first unique implication point, jumps back
// to where the resulting clause asserts a literal, and asserts it.
func (s *Solver) learn(conflict clause) {
	learnt := s.minimize(s.resolve(conflict))
	a := &s.analysis
	for _, v := range a.marked {
		a.seen[v] = false
	}
	a.marked, a.levels = a.marked[:0], a.levels[:0]
	s.order.decay()
	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], noClause)
		return
	}
	// The literal that was assigned last is watched beside the asserted one.
	for i := 1; i < len(learnt); i++ {
		a.levels = append(a.levels, s.levelOf(learnt[i]))
		if s.levelOf(learnt[i]) > s.levelOf(learnt[1]) {
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	slices.Sort(a.levels)
	glue := 1 + len(slices.Compact(a.levels))
	s.backtrack(int(s.levelOf(learnt[1])))
	s.assign(learnt[0], s.attach(learnt, glue))
}

func (s *Solver) levelOf(l Lit) int32 { return s.levels[l.variable()] }

func (s *Solver) mark(v int32) {
	s.analysis.seen[v], s.analysis.marked = true, append(s.analysis.marked, v)
}

// resolve returns a clause whose first literal is its only one of the last level.
func (s *Solver) resolve(conflict clause) []Lit {
	a := &s.analysis
	a.learnt = append(a.learnt[:0], False)
	pending, place := 0, len(s.trail)
	for c := conflict; ; c = s.reasons[s.trail[place].variable()] {
		lits := s.literals(c)
		s.meter.Work(4 * len(lits))
		for _, l := range lits {
			if a.seen[l.variable()] || s.levelOf(l) == 0 {
				continue
			}
			s.mark(l.variable())
			s.order.bump(l.variable())
			if int(s.levelOf(l)) == len(s.decisions) {
				pending++
			} else {
				a.learnt = append(a.learnt, l)
			}
		}
		place--
		for !a.seen[s.trail[place].variable()] {
			place--
		}
		pending--
		if pending == 0 {
			a.learnt[0] = s.trail[place].Not()
			return a.learnt
		}
	}
}

// minimize drops the literals that the others imply.
func (s *Solver) minimize(learnt []Lit) []Lit {
	// deepest keeps a failed search short. Longer chains seldom end in the clause.
	const deepest = 3
	rest := slices.DeleteFunc(learnt[1:], func(l Lit) bool { return s.implied(l.variable(), deepest) })
	return learnt[:1+len(rest)]
}

func (s *Solver) implied(v int32, depth int) bool {
	if s.reasons[v] == noClause || depth == 0 {
		return false
	}
	lits := s.literals(s.reasons[v])
	s.meter.Work(len(lits))
	for _, l := range lits {
		if cause := l.variable(); cause != v && !s.analysis.seen[cause] && s.levels[cause] > 0 {
			if !s.implied(cause, depth-1) {
				return false
			}
			s.mark(cause)
		}
	}
	return true
}
