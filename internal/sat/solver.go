// Package sat is a small conflict-driven solver for propositional logic, after
// Eén and Sörensson's MiniSat, with a builder of circuits. It works under a meter
// and uses no randomness, so it can be stopped and always gives the same answer.
package sat

import (
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
)

// Lit is a variable or its negation.
type Lit int32

// The constants are the literals of variable 0.
const (
	True  Lit = 0
	False Lit = 1
)

// Not negates l.
func (l Lit) Not() Lit { return l ^ 1 }

// Is returns l if value is true, and otherwise its negation.
func (l Lit) Is(value bool) Lit {
	if value {
		return l
	}
	return l.Not()
}

func (l Lit) variable() int32 { return int32(l >> 1) }

// Outcome is what Solve found.
type Outcome uint8

// The outcomes.
const (
	Undecided Outcome = iota // the budget ran out
	Satisfiable
	Unsatisfiable
)

type truth int8

const (
	unset truth = iota
	holds
	fails
)

// Solver holds clauses, and may be given more between calls of Solve. If its
// meter stops a call, it must be thrown away.
type Solver struct {
	meter *limit.Meter
	store
	contradicted bool

	values  []truth // by literal
	levels  []int32 // by variable, as are the next three
	reasons []clause
	phases  []bool // the value that it last had, which is tried first
	model   []bool

	trail      []Lit
	decisions  []decision // by level
	wishes     []Lit      // those of SolveWishing that may still be open
	propagated int
	order      order
	analysis   analysis
	restarts   int
}

// A decision is what a level started from.
type decision struct {
	trail  int
	wishes []Lit
}

// New returns a Solver without clauses.
func New(m *limit.Meter) *Solver {
	s := &Solver{meter: m, store: newStore(), order: order{increment: 1}}
	s.assign(s.Var(), noClause)
	return s
}

// Var returns a new variable. Until conflicts say otherwise, earlier variables
// are decided first, and to be false.
func (s *Solver) Var() Lit {
	const cost = 8
	s.meter.Work(cost)
	v := len(s.levels)
	s.values, s.watches = append(s.values, unset, unset), append(s.watches, nil, nil)
	s.levels, s.reasons, s.phases = append(s.levels, 0), append(s.reasons, noClause), append(s.phases, false)
	s.analysis.seen = append(s.analysis.seen, false)
	s.order.add(int32(v))
	return Lit(2 * v)
}

// Add requires one of lits.
func (s *Solver) Add(lits ...Lit) {
	s.meter.Work(4 + 2*len(lits))
	open := s.analysis.learnt[:0]
	for _, l := range lits {
		switch s.values[l] {
		case holds:
			return
		case unset:
			open = append(open, l)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	s.analysis.learnt = open
	for i := 1; i < len(open); i++ {
		if open[i] == open[i-1].Not() {
			return
		}
	}
	switch len(open) {
	case 0:
		s.contradicted = true
	case 1:
		s.assign(open[0], noClause)
	default:
		s.attach(open, 0)
	}
}

// Value returns the value of l in the model that Solve last found. A variable
// that is newer than the model is false.
func (s *Solver) Value(l Lit) bool {
	v := int(l.variable())
	return (v < len(s.model) && s.model[v]) == (l&1 == 0)
}

// Implied reports whether the clauses are already known to imply l.
func (s *Solver) Implied(l Lit) bool { return s.values[l] == holds }

// restartUnit is the conflicts of the shortest run between restarts, as in MiniSat.
const restartUnit = 100

// Solve looks for a model in which the assumptions hold, for about budget units
// of work. A later call goes on with what this one has learnt.
func (s *Solver) Solve(budget int64, assumptions ...Lit) Outcome {
	started := s.meter.Spent()
	spent := func() bool { return s.meter.Spent()-started > budget }
	for !s.contradicted {
		s.restarts++
		outcome := s.search(restartUnit*luby(s.restarts), assumptions, spent)
		s.backtrack(0)
		if outcome != Undecided || spent() {
			return outcome
		}
		s.forgetWeakClauses()
	}
	return Unsatisfiable
}

// SolveWishing is Solve that first decides the literals of wishes, in order. It is
// a greedy search that learns from its dead ends, and needs few conflicts where the
// caller knows roughly what a model looks like.
func (s *Solver) SolveWishing(budget int64, wishes []Lit, assumptions ...Lit) Outcome {
	if s.contradicted {
		return Unsatisfiable
	}
	started := s.meter.Spent()
	s.wishes = wishes
	outcome := s.search(math.MaxInt, assumptions, func() bool { return s.meter.Spent()-started > budget })
	s.backtrack(0)
	s.wishes = nil
	return outcome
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

func (s *Solver) search(conflicts int, assumptions []Lit, spent func() bool) Outcome {
	for {
		if conflict := s.propagate(); conflict != noClause {
			if len(s.decisions) == 0 {
				s.contradicted = true
				return Unsatisfiable
			}
			s.learn(conflict)
			conflicts--
			if conflicts <= 0 || spent() {
				return Undecided
			}
			continue
		}
		next, open := s.nextDecision(assumptions)
		switch {
		case !open:
			s.saveModel()
			return Satisfiable
		case s.values[next] == fails: // only an assumption can
			return Unsatisfiable
		}
		s.decisions = append(s.decisions, decision{trail: len(s.trail), wishes: s.wishes})
		if s.values[next] == unset {
			s.assign(next, noClause)
		}
	}
}

func (s *Solver) nextDecision(assumptions []Lit) (next Lit, open bool) {
	if level := len(s.decisions); level < len(assumptions) {
		return assumptions[level], true
	}
	for ; len(s.wishes) > 0; s.wishes = s.wishes[1:] {
		s.meter.Work(1)
		if s.values[s.wishes[0]] == unset {
			return s.wishes[0], true
		}
	}
	for len(s.trail) < len(s.levels) {
		s.meter.Work(4)
		v := s.order.pop()
		if l := Lit(2 * v); s.values[l] == unset {
			return l.Is(s.phases[v]), true
		}
	}
	return 0, false
}

func (s *Solver) saveModel() {
	s.meter.Work(len(s.levels) / 4)
	s.model = s.model[:0]
	for v := range s.levels {
		s.model = append(s.model, s.values[2*v] == holds)
	}
}

func (s *Solver) assign(l Lit, reason clause) {
	s.values[l], s.values[l.Not()] = holds, fails
	s.levels[l.variable()], s.reasons[l.variable()] = int32(len(s.decisions)), reason
	s.trail = append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if len(s.decisions) <= level {
		return
	}
	kept := s.decisions[level].trail
	s.wishes = s.decisions[level].wishes
	for _, l := range s.trail[kept:] {
		s.values[l], s.values[l.Not()] = unset, unset
		s.phases[l.variable()] = l&1 == 0
		s.order.restore(l.variable())
	}
	s.trail, s.decisions, s.propagated = s.trail[:kept], s.decisions[:level], kept
}
