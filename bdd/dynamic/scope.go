package dynamic

// The roots. Every node that a method returns is held from then on, so code that never
// thinks about memory is right, and any operation may collect garbage or reorder.
// A loop lets go of what it no longer needs through a Scope. A node that was let go is
// refused as an operand at once, whether or not it has been freed yet, so the smallest
// test shows the mistake.

import (
	"errors"

	"github.com/symnfh/symnfh/bdd"
)

type flag uint8

const (
	// held nodes are listed in Manager.held.
	held flag = 1 << iota
	// kept nodes live as long as the Manager.
	kept
	// marked is set only during a traversal.
	marked
)

var errDropped = errors.New("internal error: a decision diagram was used after its scope let it go")

func (m *Manager) isHeld(f bdd.Node) bool { return m.flags[f>>1] != 0 }

func (m *Manager) require(operands ...bdd.Node) {
	for _, f := range operands {
		if !m.isHeld(f) {
			m.meter.Fail(errDropped)
		}
	}
}

// hold makes f a root. One that is held already belongs to an older Scope, or to this.
func (m *Manager) hold(f bdd.Node) bdd.Node {
	if !m.isHeld(f) {
		m.flags[f>>1], m.held = held, append(m.held, indexOf(f))
	}
	return f
}

// Keep holds f for as long as m lives, whatever Scope it was made in, and returns it.
// It is for results that are computed on demand and remembered.
func (m *Manager) Keep(f bdd.Node) bdd.Node {
	m.require(f)
	m.flags[f>>1] |= kept
	return f
}

// Scope owns the nodes that were handed out since it began. It needs no closing: when
// it is abandoned, they pass to the Scope around it.
type Scope struct {
	manager *Manager
	first   int
}

// NewScope begins a Scope.
func (m *Manager) NewScope() Scope { return Scope{manager: m, first: len(m.held)} }

// Retain lets go of all the nodes of s but these, and ends the Scopes inside it.
func (s Scope) Retain(nodes ...bdd.Node) {
	m := s.manager
	m.require(nodes...)
	m.meter.Work(1 + len(nodes)/4)
	for _, i := range m.held[s.first:] {
		m.flags[i] &^= held
	}
	m.held = m.held[:s.first]
	for _, f := range nodes {
		m.hold(f)
	}
}

// Extend is Retain for a loop that builds a list. It holds the new items for as long as
// the Scope around s does, so that no later call need name them again.
func (s *Scope) Extend(items []bdd.Node, others ...bdd.Node) {
	s.manager.require(others...)
	s.Retain(items...)
	s.first = len(s.manager.held)
	for _, f := range others {
		s.manager.hold(f)
	}
}

// Local returns the result of compute, and lets go of all else that it made.
func (m *Manager) Local(compute func() bdd.Node) bdd.Node {
	scope := m.NewScope()
	f := compute()
	scope.Retain(f)
	return f
}

// Fixpoint applies step until nothing changes, and holds only the latest result.
func (m *Manager) Fixpoint(start bdd.Node, step func(bdd.Node) bdd.Node) bdd.Node {
	scope := m.NewScope()
	for f := start; ; {
		m.meter.Round()
		after := step(f)
		scope.Retain(after)
		if after == f {
			return f
		}
		f = after
	}
}

// mark adds an inner node to a list, unless it is marked already.
func (m *Manager) mark(found []index, i index) []index {
	if i == 0 || m.flags[i]&marked != 0 {
		return found
	}
	m.flags[i] |= marked
	return append(found, i)
}

// markBelow adds all that is under the nodes of a list.
func (m *Manager) markBelow(found []index) []index {
	for next := 0; next < len(found); next++ {
		n := &m.nodes[found[next]]
		found = m.mark(m.mark(found, indexOf(n.low)), indexOf(n.high))
	}
	return found
}

// collect frees the nodes that are under no root, by marking and sweeping.
func (m *Manager) collect() {
	live := m.scratch[:0]
	for i, flags := range m.flags {
		if flags != 0 {
			live = m.mark(live, index(i))
		}
	}
	live = m.markBelow(live)
	m.flags[0] |= marked
	m.cache.dropUnmarked(m.flags)
	m.flags[0] &^= marked
	for v := range m.unique {
		m.unique[v].count = 0
		clear(m.unique[v].buckets)
	}
	m.free, m.used, m.scratch = 0, len(live), live
	for i := index(len(m.nodes) - 1); i > 0; i-- {
		if m.flags[i]&marked == 0 {
			m.nodes[i].next, m.free = m.free, i
			continue
		}
		m.flags[i] &^= marked
		t := &m.unique[m.nodes[i].variable]
		m.link(t, i)
		t.count++
	}
	m.meter.Work(len(live)*m.stepCost/2 + (len(m.nodes)+len(m.cache.entries))/4 + len(m.unique))
}
