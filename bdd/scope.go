package bdd

import "errors"

// Scope lets a long loop drop its garbage. Nodes from before the Scope began keep
// their numbers, so the loop need only name its own, and no caller is concerned.
// The live nodes are copied to a new table.
type Scope struct {
	manager *Manager
	// first is the first node that may be dropped.
	first Node
	// due is the number of nodes at which the next collection pays.
	due int
}

// leastGarbage is about 100 MiB of nodes. Below that, a collection would lose
// more by emptying the cache than it frees.
const leastGarbage = 1 << 21

// NewScope begins a Scope in a stepwise Manager.
func (m *Manager) NewScope() *Scope {
	s := &Scope{manager: m, first: Node(len(m.mirror))}
	s.postpone()
	return s
}

// postpone waits for the nodes to double, which pays for copying the live ones.
func (s *Scope) postpone() { s.due = 2*len(s.manager.mirror) + leastGarbage }

// Tidy collects, if there may be much to gain.
func (s *Scope) Tidy(list []Node, roots ...*Node) {
	if len(s.manager.mirror) >= s.due {
		s.Collect(list, roots...)
	}
}

// Collect renumbers the nodes in list and roots. Every other node made since the
// Scope began is lost. If the meter stops it, nothing has changed.
func (s *Scope) Collect(list []Node, roots ...*Node) {
	m := s.manager
	fresh := NewStepwise(m.meter, int(m.levels))
	for f, n := range m.mirror[:s.first] {
		// Nodes are numbered in the order in which they are made.
		if Node(f) > True && n.low != n.high && fresh.Branch(n.level, n.low, n.high) != Node(f) {
			m.meter.Fail(errors.New("BDD nodes changed their numbers in a collection"))
		}
	}
	for i := range list {
		roots = append(roots, &list[i])
	}
	copier := fresh.Importer(m, func(level Level) Level { return level })
	copies := make([]Node, len(roots))
	for i, root := range roots {
		copies[i] = copier.Apply(*root)
	}
	for i, root := range roots {
		*root = copies[i]
	}
	m.unique, m.mirror, m.cache = fresh.unique, fresh.mirror, fresh.cache
	s.postpone()
}
