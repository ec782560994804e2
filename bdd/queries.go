package bdd

import (
	"github.com/symnfh/symnfh/internal/table"
)

// Intersects reports whether f and g can both hold. It makes no node.
func (m *Manager) Intersects(f, g Node) bool {
	f, g = min(f, g), max(f, g)
	if f <= True || f == g {
		return f != False
	}
	if result, ok := m.cache.get(f, g, opIntersects); ok {
		return result == True
	}
	f0, f1, g0, g1 := m.splitPair(f, g)
	return m.remember(f, g, opIntersects, m.Intersects(f0, g0) || m.Intersects(f1, g1))
}

// Implies reports whether g holds wherever f does. It makes no node.
func (m *Manager) Implies(f, g Node) bool {
	switch {
	case f == False, g == True, f == g:
		return true
	case f == True, g == False:
		return false
	}
	if result, ok := m.cache.get(f, g, opImplies); ok {
		return result == True
	}
	f0, f1, g0, g1 := m.splitPair(f, g)
	return m.remember(f, g, opImplies, m.Implies(f0, g0) && m.Implies(f1, g1))
}

func (m *Manager) splitPair(f, g Node) (f0, f1, g0, g1 Node) {
	m.meter.Work(1)
	level := min(m.Level(f), m.Level(g))
	f0, f1 = m.Cofactors(f, level)
	g0, g1 = m.Cofactors(g, level)
	return f0, f1, g0, g1
}

func (m *Manager) remember(f, g, op Node, holds bool) bool {
	result := False
	if holds {
		result = True
	}
	m.cache.put(f, g, op, result)
	return holds
}

// Eval returns the value of f under an assignment.
func (m *Manager) Eval(f Node, value func(Level) bool) bool {
	for f > True {
		level, low, high := m.Top(f)
		f = low
		if value(level) {
			f = high
		}
	}
	return f == True
}

// Pick returns the variables that are true in the least assignment that
// satisfies f and leaves the forbidden ones false. It makes no node.
func (m *Manager) Pick(f Node, forbidden func(Level) bool) (set []Level, ok bool) {
	var failed table.Map
	var descend func(Node) bool
	descend = func(f Node) bool {
		if f <= True {
			return f == True
		}
		if _, again := failed.Get(int32(f), 0, 0); again {
			return false
		}
		m.meter.Work(1)
		level, low, high := m.Top(f)
		if descend(low) {
			return true
		}
		if !forbidden(level) && descend(high) {
			set = append(set, level)
			return true
		}
		failed.Put(int32(f), 0, 0, 0)
		return false
	}
	ok = descend(f)
	return set, ok
}
