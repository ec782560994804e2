package dynamic

// Questions about functions. None makes a node.

import (
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// Top returns the first variable that f reads, and the functions that are left when it
// is false and true. For a constant, the variable is past all others.
func (m *Manager) Top(f bdd.Node) (v bdd.Level, low, high bdd.Node) {
	m.require(f)
	v = m.nodes[f>>1].variable
	low, high = m.cofactors(f, v)
	return v, m.hold(low), m.hold(high)
}

// Intersects reports whether f and g can both hold.
func (m *Manager) Intersects(f, g bdd.Node) bool {
	return m.run(func() bdd.Node { return m.intersects(f, g) }, f, g) == bdd.True
}

// Implies reports whether g holds wherever f does.
func (m *Manager) Implies(f, g bdd.Node) bool { return !m.Intersects(f, g^1) }

// intersects returns a constant.
func (m *Manager) intersects(f, g bdd.Node) bdd.Node {
	f, g = min(f, g), max(f, g)
	switch f {
	case bdd.False, g ^ 1:
		return bdd.False
	case bdd.True, g:
		return bdd.True
	}
	k := key{op: opIntersects, f: f, g: g}
	if e := m.cache.slot(k); e.key == k {
		return e.result
	}
	_, f0, f1, g0, g1 := m.split(f, g)
	result := m.intersects(f0, g0)
	if result == bdd.False {
		result = m.intersects(f1, g1)
	}
	return m.remember(k, result)
}

// Eval returns the value of f under an assignment.
func (m *Manager) Eval(f bdd.Node, value func(bdd.Level) bool) bool {
	m.require(f)
	for f > bdd.True {
		v := m.nodes[f>>1].variable
		low, high := m.cofactors(f, v)
		f = low
		if value(v) {
			f = high
		}
	}
	return f == bdd.True
}

// Choose returns a value for every variable that satisfies f, which must not be False.
// From the top down, each has the value that prefer gives it if it can.
func (m *Manager) Choose(f bdd.Node, prefer func(bdd.Level) bool) []bool {
	m.require(f)
	m.meter.Work(m.Levels())
	values := make([]bool, m.Levels())
	for _, v := range m.order[:m.Levels()] {
		low, high := m.cofactors(f, v)
		values[v] = low == bdd.False || high != bdd.False && prefer(v)
		f = low
		if values[v] {
			f = high
		}
	}
	return values
}

// under returns the distinct inner nodes under roots.
func (m *Manager) under(roots []bdd.Node) []index {
	m.require(roots...)
	found := m.scratch[:0]
	for _, f := range roots {
		found = m.mark(found, indexOf(f))
	}
	found = m.markBelow(found)
	for _, i := range found {
		m.flags[i] &^= marked
	}
	m.scratch = found
	m.meter.Work(1 + len(found)*m.stepCost/3)
	return found
}

// Size returns the number of distinct inner nodes under roots.
func (m *Manager) Size(roots ...bdd.Node) int { return len(m.under(roots)) }

// Support returns the variables that one of roots reads, in the order of their names.
func (m *Manager) Support(roots ...bdd.Node) (support []bdd.Level) {
	for _, i := range m.under(roots) {
		if v := m.nodes[i].variable; !m.unique[v].listed {
			m.unique[v].listed, support = true, append(support, v)
		}
	}
	for _, v := range support {
		m.unique[v].listed = false
	}
	slices.Sort(support)
	return support
}

// Count returns how many assignments to some variables satisfy f, which must read no
// others.
func (m *Manager) Count(f bdd.Node, variables int) *big.Int {
	m.require(f)
	// Counts are over all the variables of m, so a node has the mean of its children.
	counts := map[bdd.Node]*big.Int{bdd.False: new(big.Int), bdd.True: new(big.Int).Lsh(big.NewInt(1), uint(m.Levels()))}
	var count func(bdd.Node) *big.Int
	count = func(f bdd.Node) *big.Int {
		if counts[f] == nil {
			m.meter.Work(4 * m.stepCost)
			low, high := m.cofactors(f, m.nodes[f>>1].variable)
			sum := new(big.Int).Add(count(low), count(high))
			counts[f] = sum.Rsh(sum, 1)
		}
		return counts[f]
	}
	return new(big.Int).Rsh(count(f), uint(m.Levels()-variables))
}
