// Package sat is an incremental, conflict-driven solver for propositional logic,
// after Eén and Sörensson's MiniSat, with a builder of circuits. It is our own
// because it must stop on a budget of counted work, run in many goroutines at once
// and need no C. It uses no randomness, so it always gives the same answer.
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

// Unlimited is the budget of a call that only its meter can stop.
const Unlimited = math.MaxInt64

// truth is the state of a literal. The states are bits, so that one test finds
// the clauses that hold and those outside the focus.
type truth uint8

const (
	unset truth = 0
	holds truth = 1 << iota
	fails
	outside // unset, and not in the focus
)

// An assignment says when and why a variable got its value.
type assignment struct {
	level  int32
	reason clause
}

// A decision is what a level started from.
type decision struct {
	trail, wished, scanned int32
}

// A query is what one call asks besides the clauses.
type query struct {
	assumptions []Lit
	oneOf       []Lit // a clause for this call alone, if hasClause
	hasClause   bool
	wishes      []Lit
	deadline    int64 // in the meter's work
}

// Solver holds clauses, and may be given more between calls of Solve. If its
// meter stops a call, it must be thrown away.
type Solver struct {
	meter *limit.Meter
	store
	contradicted bool

	values      []truth      // by literal
	assignments []assignment // by variable
	phases      []bool       // by variable: the value that it last had, which is tried first

	trail      []Lit
	decisions  []decision // by level
	propagated int
	query      query
	wished     int32 // the wishes before this one have values
	scanned    int32 // so have the variables of the focus before this one

	order    order
	analysis analysis
	restarts restarts
	gates    definitions
	focus    focus
	model    model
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
	v := len(s.assignments)
	state := unset
	if s.focus.on {
		state = outside
	}
	s.values, s.watches = append(s.values, state, state), append(s.watches, nil, nil)
	s.assignments, s.phases = append(s.assignments, assignment{}), append(s.phases, false)
	s.analysis.marks = append(s.analysis.marks, unmarked)
	s.gates.of = append(s.gates.of, definition{})
	s.focus.places = append(s.focus.places, notInFocus)
	s.model.values = append(s.model.values, 0)
	s.order.add()
	return Lit(2 * v)
}

// Prefer makes l the value of its variable that the next search tries first.
func (s *Solver) Prefer(l Lit) { s.phases[l.variable()] = l&1 == 0 }

// Add requires one of lits.
func (s *Solver) Add(lits ...Lit) {
	for _, l := range s.add(lits...) {
		s.focus.noteRequired(l.variable())
	}
}

// add is Add for a clause that leaves the focus alone. It returns the literals
// that it has kept, in a slice that the next call overwrites.
func (s *Solver) add(lits ...Lit) []Lit {
	s.meter.Work(4 + 2*len(lits))
	open := s.analysis.learnt[:0]
	for _, l := range lits {
		if s.values[l] == holds {
			return nil
		}
		if s.values[l] != fails {
			open = append(open, l)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	s.analysis.learnt = open
	for i := 1; i < len(open); i++ {
		if open[i] == open[i-1].Not() {
			return nil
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
	return open
}

// Implied reports whether the clauses are already known to imply l.
func (s *Solver) Implied(l Lit) bool { return s.values[l] == holds }

// Solve looks for a model in which the assumptions hold, for about budget units
// of work. A later call goes on with what this one has learnt.
func (s *Solver) Solve(budget int64, assumptions ...Lit) Outcome {
	return s.solve(budget, query{assumptions: assumptions})
}

// SolveWithClause is Solve with one more clause, for this call alone. As in
// Froleyks and Biere's "Single clause assumption without activation literals", the
// clause is met by a decision, so nothing that is learnt depends on it.
func (s *Solver) SolveWithClause(budget int64, clause []Lit, assumptions ...Lit) Outcome {
	return s.solve(budget, query{assumptions: assumptions, oneOf: clause, hasClause: true})
}

// SolveWishing is Solve that first decides the literals of wishes, in order. It is
// a greedy search that learns from its dead ends, and needs few conflicts where the
// caller knows roughly what a model looks like.
func (s *Solver) SolveWishing(budget int64, wishes []Lit, assumptions ...Lit) Outcome {
	return s.solve(budget, query{assumptions: assumptions, wishes: wishes})
}

func (s *Solver) solve(budget int64, q query) Outcome {
	q.deadline = s.meter.Spent() + min(budget, Unlimited-s.meter.Spent())
	s.query, s.wished, s.scanned = q, 0, 0
	s.analysis.core = s.analysis.core[:0]
	if s.contradicted {
		return Unsatisfiable
	}
	s.widenFocus(q.assumptions, q.oneOf, q.wishes)
	outcome := s.search()
	s.backtrack(0)
	s.query = query{}
	return outcome
}

func (s *Solver) assign(l Lit, reason clause) {
	s.values[l], s.values[l.Not()] = holds, fails
	s.assignments[l.variable()] = assignment{level: int32(len(s.decisions)), reason: reason}
	s.trail = append(s.trail, l)
}

func (s *Solver) levelOf(l Lit) int32 { return s.assignments[l.variable()].level }

func (s *Solver) backtrack(level int) {
	if len(s.decisions) <= level {
		return
	}
	d := s.decisions[level]
	for _, l := range s.trail[d.trail:] {
		s.values[l], s.values[l.Not()] = unset, unset
		s.phases[l.variable()] = l&1 == 0
		s.order.restore(l.variable())
	}
	s.wished, s.scanned = d.wished, d.scanned
	s.trail, s.decisions, s.propagated = s.trail[:d.trail], s.decisions[:level], int(d.trail)
}

// Variables returns how many variables there are.
func (s *Solver) Variables() int { return len(s.assignments) }

// Contradicted reports whether the clauses are already known to have no model.
func (s *Solver) Contradicted() bool { return s.contradicted }
