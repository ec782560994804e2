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
	deep     bool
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
	e := newEncoding(m, c, 0)
	s := e.system(c, nil)
	a := &Survey{encoding: e, steps: s, kept: bdd.True}
	a.states = all(e.Manager, e.diagrams(slices.Concat(c.Invariants, c.Lemmas))...)
	rounds := 0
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
		}
	})
	a.deep = rounds > shallow
	if a.deep {
		m.Try(exploringWork, func() { a.states, a.explored = s.reachableBySquaring(), true })
	}
	return a
}

func (a *Survey) explore() {
	if !a.explored {
		a.states, a.explored = a.steps.reachable(), true
	}
}

// Reachable returns what is known to hold in every reachable state.
func (a *Survey) Reachable() circuit.Lit {
	if !a.explored || a.steps.Size(a.states) > mostLemmaNodes {
		return circuit.True
	}
	return a.encoding.gates(a.states)
}

// mostLemmaNodes bounds the set of states that is handed on, as each method must build it again.
const mostLemmaNodes = 4 * exploringNodes

// Count returns the number of reachable states that differ in more than some latches.
func (a *Survey) Count(ignored []circuit.Lit) *big.Int {
	a.explore()
	return a.steps.Count(a.steps.Hider(mapped(ignored, a.encoding.level)).Apply(a.states), len(a.steps.bits())-len(ignored))
}

// MayStop reports whether a state that could be reachable has no successor.
func (a *Survey) MayStop() bool { return !a.steps.Implies(a.states, a.steps.predecessors(bdd.True)) }

// Deadlock returns a reachable state that has no successor for any values of some
// latches, or nil.
func (a *Survey) Deadlock(inputs []circuit.Lit) circuit.Values {
	a.explore()
	s := a.steps
	stuck := s.AndNot(a.states, s.Hider(mapped(inputs, a.encoding.level)).And(s.predecessors(bdd.True), a.states))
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

// Deep reports whether some states are too many steps away to be found one step at a time.
func (a *Survey) Deep() bool { return a.deep }
