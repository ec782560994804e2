package system

import (
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// Survey finds the reachable states of one model, and which of them have runs.
type Survey struct {
	encoding *encoding
	steps    *system
	// states has every reachable state, and no other if explored is set.
	states   bdd.Node
	explored bool
	// seen are reachable states, among them the initial ones, from which to explore.
	seen bdd.Node
	deep bool
	// kept are the states that have not been ruled out.
	kept bdd.Node
}

// Knowing the reachable states makes all else cheaper, but is not worth any price.
const (
	// exploringWork is about a second.
	exploringWork = 1 << 25
	// exploringNodes is the size past which a set no longer makes the others smaller.
	exploringNodes = 1 << 14
	// shallow is more rounds than a program's control takes. A counter takes a round for each value.
	shallow = 1 << 11
)

// NewSurvey finds the reachable states, unless that turns out to be dear.
func NewSurvey(m *limit.Meter, c *circuit.Circuit) *Survey {
	a := BeginSurvey(m, c)
	a.Look()
	return a
}

// BeginSurvey only encodes the steps.
func BeginSurvey(m *limit.Meter, c *circuit.Circuit) *Survey {
	e := newEncoding(m, c, 0)
	s := e.system(c, nil)
	a := &Survey{encoding: e, steps: s, kept: bdd.True, seen: s.initial}
	a.states = all(e.Manager, e.diagrams(slices.Concat(c.Invariants, c.Lemmas))...)
	return a
}

// Look is the rest of NewSurvey.
func (a *Survey) Look() {
	m, s, rounds := a.steps.Meter(), a.steps, 0
	tooLarge := func(ring bdd.Node) bdd.Node {
		rounds++
		if rounds > shallow || s.Size(ring) > exploringNodes {
			return ring
		}
		return bdd.False
	}
	m.Try(exploringWork, func() {
		if forward := s.search(s.initial, bdd.True, unbounded, tooLarge); forward.found == bdd.False {
			a.states, a.explored = forward.reached, true
		} else {
			a.seen = forward.reached
		}
	})
	a.deep = rounds > shallow
	if a.deep {
		m.Try(exploringWork, func() {
			a.states, _ = s.reachableBySquaring()
			a.explored = true
		})
	}
}

func (a *Survey) explore() {
	if !a.explored {
		a.states, a.explored = a.steps.closure(a.seen, bdd.True, a.steps.successorsIn), true
	}
}

// Reachable returns what is known to hold in every reachable state.
func (a *Survey) Reachable() circuit.Lit {
	if !a.explored || a.steps.Size(a.states) > mostLemmaNodes {
		return circuit.True
	}
	return a.encoding.gates(a.states)
}

// Explored returns the reachable states, whatever that takes.
func (a *Survey) Explored() circuit.Lit {
	a.explore()
	return a.encoding.gates(a.states)
}

// Avoiding returns the reachable states that start a fair run which never meets a condition.
func (a *Survey) Avoiding(goal circuit.Lit) circuit.Lit {
	a.explore()
	return a.encoding.gates(a.steps.fairStates(a.steps.AndNot(a.states, a.encoding.diagram(goal))))
}

// mostLemmaNodes bounds the set of states that is handed on, as each method must build it again.
const mostLemmaNodes = 4 * exploringNodes

// Count returns the number of reachable states that differ in more than some latches.
func (a *Survey) Count(ignored []circuit.Lit) *big.Int {
	a.explore()
	return a.steps.Count(a.steps.Hider(mapped(ignored, a.encoding.level)).Apply(a.states), len(a.steps.bits())-len(ignored))
}

// MayStop reports whether a state that could be reachable has no successor.
func (a *Survey) MayStop() bool {
	const glance = 1 << 22 // the states that cannot be reached can make this far dearer than exploring
	s, stops := a.steps, false
	look := func() { stops = s.predecessorsIn(a.states, bdd.True) != a.states }
	if !s.Meter().Try(glance, look) {
		a.explore()
		look()
	}
	return stops
}

// Deadlock returns a reachable state that has no successor for any values of some
// latches, or nil.
func (a *Survey) Deadlock(inputs []circuit.Lit) circuit.Values {
	s := a.steps
	stuck := s.AndNot(a.states, s.Hider(mapped(inputs, a.encoding.level)).Apply(s.predecessorsIn(a.states, bdd.True)))
	if stuck != bdd.False && !a.explored {
		stuck = s.search(s.initial, bdd.True, unbounded, s.among(stuck)).found
	}
	if stuck == bdd.False {
		return nil
	}
	return a.encoding.values(s.pick(stuck, nil), nil)
}

// KeepFair rules out the states that have no fair run.
func (a *Survey) KeepFair() { a.kept = a.steps.fairStates(a.states) }

// KeepLeadingTo rules out the states from which no path through those kept meets a condition.
func (a *Survey) KeepLeadingTo(goal circuit.Lit) {
	a.kept = a.steps.leadingTo(a.encoding.diagram(goal), a.steps.And(a.kept, a.states))
}

// CanAvoid reports whether some fair run through the states kept never meets a condition.
func (a *Survey) CanAvoid(goal circuit.Lit) bool {
	s := a.steps
	return s.Intersects(s.initial, s.fairStates(s.AndNot(s.And(a.kept, a.states), a.encoding.diagram(goal))))
}

// CanStart reports whether an initial state is kept.
func (a *Survey) CanStart() bool { return a.steps.Intersects(a.steps.initial, a.kept) }

// Kept returns a condition that tells the reachable states that are kept from the others.
func (a *Survey) Kept() circuit.Lit { return a.encoding.gates(a.steps.Restrict(a.kept, a.states)) }

// Order returns the variables from the top down, if sifting has found a far better order
// than the first.
func (a *Survey) Order() (variables []circuit.Var) {
	e := a.encoding
	for i, level := range e.levels {
		if e.Reordered() && level != unused && level&1 == 0 {
			variables = append(variables, e.graph.Vars[i])
		}
	}
	position := func(v circuit.Var) int { return e.Position(e.level(v.Lit)) }
	slices.SortFunc(variables, func(u, v circuit.Var) int { return position(u) - position(v) })
	return variables
}

// Deep reports whether some states are too many steps away to be found one step at a time.
func (a *Survey) Deep() bool { return a.deep }
