package dynamic

// Each operation is an exported method that goes through run, and a recursion that
// never collects or reorders. Once the operation is cut, the recursion abandons
// whatever it does not know yet, and so unwinds at once.

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// Var returns the function that is true when the variable is.
func (m *Manager) Var(v bdd.Level) bdd.Node { return m.hold(m.decision(v, bdd.False, bdd.True)) }

// Not returns the negation, in constant time.
func (m *Manager) Not(f bdd.Node) bdd.Node { return f ^ 1 }

// And returns the conjunction.
func (m *Manager) And(f, g bdd.Node) bdd.Node {
	return m.run(func() bdd.Node { return m.and(f, g) }, f, g)
}

// Or returns the disjunction.
func (m *Manager) Or(f, g bdd.Node) bdd.Node { return m.And(f^1, g^1) ^ 1 }

// AndNot returns f without g.
func (m *Manager) AndNot(f, g bdd.Node) bdd.Node { return m.And(f, g^1) }

// Without is AndNot for a g that seldom meets f, and then makes no node.
func (m *Manager) Without(f, g bdd.Node) bdd.Node {
	if !m.Intersects(f, g) {
		return f
	}
	return m.AndNot(f, g)
}

// Iff returns the function that is true where f and g agree.
func (m *Manager) Iff(f, g bdd.Node) bdd.Node { return m.Ite(f, g, g^1) }

// Ite returns then where condition holds, and otherwise elsewhere.
func (m *Manager) Ite(condition, then, otherwise bdd.Node) bdd.Node {
	return m.run(func() bdd.Node { return m.ite(condition, then, otherwise) }, condition, then, otherwise)
}

// Branch returns the function that is low when the variable is false and high when
// it is true. Low and high may read any variables.
func (m *Manager) Branch(v bdd.Level, low, high bdd.Node) bdd.Node {
	return m.run(func() bdd.Node { return m.branch(v, low, high) }, low, high)
}

// Restrict returns a function that agrees with f wherever care holds, reads no more
// variables, and is usually smaller (Coudert and Madre).
func (m *Manager) Restrict(f, care bdd.Node) bdd.Node {
	return m.run(func() bdd.Node { return m.restrict(f, care) }, f, care)
}

// Cube returns the function that holds when each of some different variables has its value.
func (m *Manager) Cube(variables []bdd.Level, value func(bdd.Level) bool) bdd.Node {
	return m.run(func() bdd.Node {
		m.meter.Work(m.stepCost * len(variables))
		upwards, cube := slices.Clone(variables), bdd.True
		slices.SortFunc(upwards, func(u, v bdd.Level) int { return cmp.Compare(m.position[v], m.position[u]) })
		for _, v := range upwards {
			if value(v) {
				cube = m.decision(v, bdd.False, cube)
			} else {
				cube = m.decision(v, cube, bdd.False)
			}
		}
		return cube
	})
}

// split returns the first variable that f or g reads, and the cofactors of both.
func (m *Manager) split(f, g bdd.Node) (v bdd.Level, f0, f1, g0, g1 bdd.Node) {
	m.meter.Work(m.stepCost)
	a, b := &m.nodes[f>>1], &m.nodes[g>>1]
	switch {
	case a.variable == b.variable:
		return a.variable, a.low ^ f&1, a.high ^ f&1, b.low ^ g&1, b.high ^ g&1
	case m.position[a.variable] < m.position[b.variable]:
		return a.variable, a.low ^ f&1, a.high ^ f&1, g, g
	}
	return b.variable, f, f, b.low ^ g&1, b.high ^ g&1
}

func (m *Manager) and(f, g bdd.Node) bdd.Node {
	f, g = min(f, g), max(f, g)
	switch f {
	case bdd.False, g ^ 1:
		return bdd.False
	case bdd.True, g:
		return g
	}
	k := key{op: opAnd, f: f, g: g}
	if e := m.cache.slot(k); e.key == k {
		return e.result
	}
	if m.cut {
		return m.abandon(f, g)
	}
	v, f0, f1, g0, g1 := m.split(f, g)
	return m.remember(k, m.decision(v, m.and(f0, g0), m.and(f1, g1)))
}

func (m *Manager) or(f, g bdd.Node) bdd.Node { return m.and(f^1, g^1) ^ 1 }

func (m *Manager) ite(f, g, h bdd.Node) bdd.Node {
	if f&1 == 1 {
		f, g, h = f^1, h, g
	}
	switch {
	case f == bdd.False, g == h:
		return h
	case g == bdd.True, g == f:
		return m.or(f, h)
	case g == bdd.False, g == f^1:
		return m.and(f^1, h)
	case h == bdd.False, h == f:
		return m.and(f, g)
	case h == bdd.True, h == f^1:
		return m.or(f^1, g)
	}
	sign := g & 1
	g, h = g^sign, h^sign
	k := key{op: opIte, f: f, g: g, h: h}
	if e := m.cache.slot(k); e.key == k {
		return e.result ^ sign
	}
	if m.cut {
		return m.abandon(f, g, h)
	}
	m.meter.Work(m.stepCost)
	v := m.order[min(m.top(f), m.top(g), m.top(h))]
	f0, f1 := m.cofactors(f, v)
	g0, g1 := m.cofactors(g, v)
	h0, h1 := m.cofactors(h, v)
	return m.remember(k, m.decision(v, m.ite(f0, g0, h0), m.ite(f1, g1, h1))) ^ sign
}

func (m *Manager) branch(v bdd.Level, low, high bdd.Node) bdd.Node {
	if m.position[v] < min(m.top(low), m.top(high)) {
		return m.decision(v, low, high)
	}
	return m.ite(m.decision(v, bdd.False, bdd.True), high, low)
}

func (m *Manager) restrict(f, care bdd.Node) bdd.Node {
	switch {
	case f <= bdd.True, care <= bdd.True:
		return f
	case f == care:
		return bdd.True
	case f == care^1:
		return bdd.False
	}
	k := key{op: opRestrict, f: f, g: care}
	if e := m.cache.slot(k); e.key == k {
		return e.result
	}
	if m.cut {
		return m.abandon(f, care)
	}
	v, f0, f1, care0, care1 := m.split(f, care)
	var result bdd.Node
	switch {
	case care0 == bdd.False:
		result = m.restrict(f1, care1)
	case care1 == bdd.False:
		result = m.restrict(f0, care0)
	case f0 == f1:
		result = m.restrict(f, m.or(care0, care1))
	default:
		result = m.decision(v, m.restrict(f0, care0), m.restrict(f1, care1))
	}
	return m.remember(k, result)
}
