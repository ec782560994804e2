package bdd

import (
	"github.com/dalzilio/rudd"

	"github.com/symnfh/symnfh/internal/table"
)

// Var returns the function that is true when the variable is.
func (m *Manager) Var(level Level) Node { return m.Branch(level, False, True) }

// Branch returns the function that is low when the variable is false and high
// when it is true. Low and high may read any variables.
func (m *Manager) Branch(level Level, low, high Node) Node {
	if low == high {
		return low
	}
	if f, ok := m.cache.get(opBranch-Node(level), low, high); ok {
		return f
	}
	if level >= m.Level(low) || level >= m.Level(high) {
		return m.Ite(m.Var(level), high, low)
	}
	m.meter.Work(ruddCall)
	f := m.keep(m.rudd.Ite(m.rudd.Ithvar(int(level)), m.handle(1, high), m.handle(2, low)))
	m.mirror[f] = mirrored{level: level, low: low, high: high}
	return m.cache.put(opBranch-Node(level), low, high, f)
}

// And returns the conjunction.
func (m *Manager) And(f, g Node) Node {
	f, g = min(f, g), max(f, g)
	switch f {
	case False, g:
		return f
	case True:
		return g
	}
	return m.apply(opAnd, f, g)
}

// Or returns the disjunction.
func (m *Manager) Or(f, g Node) Node {
	f, g = min(f, g), max(f, g)
	switch f {
	case True, g:
		return f
	case False:
		return g
	}
	return m.apply(opOr, f, g)
}

// AndNot returns f without g.
func (m *Manager) AndNot(f, g Node) Node {
	switch {
	case f == False, g == True, f == g:
		return False
	case g == False:
		return f
	}
	return m.apply(opAndNot, f, g)
}

// Without is AndNot for a g that seldom meets f, and then makes no node.
func (m *Manager) Without(f, g Node) Node {
	if !m.Intersects(f, g) {
		return f
	}
	return m.AndNot(f, g)
}

// Not returns the negation.
func (m *Manager) Not(f Node) Node { return m.AndNot(True, f) }

// Iff returns the function that is true where f and g agree.
func (m *Manager) Iff(f, g Node) Node { return m.Ite(f, g, m.Not(g)) }

func (m *Manager) apply(op, f, g Node) Node {
	result, ok := m.cache.get(f, g, op)
	if ok {
		return result
	}
	// A literal on top is each step of a long conjunction. Splitting there spares
	// reading the new node back.
	level := min(m.Level(f), m.Level(g))
	if m.levels-level > tallest || m.isLiteralAt(f, level) || m.isLiteralAt(g, level) {
		m.meter.Work(1)
		f0, f1 := m.Cofactors(f, level)
		g0, g1 := m.Cofactors(g, level)
		return m.cache.put(f, g, op, m.Branch(level, m.operate(op, f0, g0), m.operate(op, f1, g1)))
	}
	// rudd's OPdiff gives x for false \ x. OPless is its mirror image, and right.
	operator := [...]rudd.Operator{rudd.OPand, rudd.OPor, rudd.OPless}[opAnd-op]
	m.meter.Work(ruddCall)
	return m.cache.put(f, g, op, m.keep(m.rudd.Apply(m.handle(0, g), m.handle(1, f), operator)))
}

func (m *Manager) operate(op, f, g Node) Node {
	switch op {
	case opAnd:
		return m.And(f, g)
	case opOr:
		return m.Or(f, g)
	}
	return m.AndNot(f, g)
}

func (m *Manager) isLiteralAt(f Node, level Level) bool {
	n := m.mirror[f]
	return n.level == level && n.low+n.high == True
}

// Ite returns then where condition holds, and otherwise elsewhere.
func (m *Manager) Ite(condition, then, otherwise Node) Node {
	switch {
	case condition == True, then == otherwise:
		return then
	case condition == False:
		return otherwise
	case then == True && otherwise == False:
		return condition
	}
	f, ok := m.cache.get(condition, then, otherwise)
	if ok {
		return f
	}
	if level := min(m.Level(condition), m.Level(then), m.Level(otherwise)); m.levels-level > tallest {
		m.meter.Work(1)
		c0, c1 := m.Cofactors(condition, level)
		t0, t1 := m.Cofactors(then, level)
		o0, o1 := m.Cofactors(otherwise, level)
		f = m.Branch(level, m.Ite(c0, t0, o0), m.Ite(c1, t1, o1))
	} else {
		m.meter.Work(ruddCall)
		f = m.keep(m.rudd.Ite(m.handle(0, condition), m.handle(1, then), m.handle(2, otherwise)))
	}
	return m.cache.put(condition, then, otherwise, f)
}

// Rewriter rebuilds functions from the bottom up and remembers its results.
type Rewriter struct {
	manager *Manager
	rebuild func(level Level, low, high Node) Node
	done    table.Map
}

// NewRewriter returns a Rewriter that replaces each node with rebuild of its
// variable and its rewritten children. Substitution and quantification are both
// of this form. rudd's own can neither swap nor merge variables, nor quantify
// over none.
func (m *Manager) NewRewriter(rebuild func(level Level, low, high Node) Node) *Rewriter {
	return &Rewriter{manager: m, rebuild: rebuild}
}

// Exists returns a Rewriter that quantifies the chosen variables.
func (m *Manager) Exists(chosen func(Level) bool) *Rewriter {
	return m.NewRewriter(func(level Level, low, high Node) Node {
		if chosen(level) {
			return m.Or(low, high)
		}
		return m.Branch(level, low, high)
	})
}

// Apply rewrites f.
func (r *Rewriter) Apply(f Node) Node {
	if f <= True {
		return f
	}
	if result, ok := r.done.Get(int32(f), 0, 0); ok {
		return Node(result)
	}
	r.manager.meter.Work(1)
	level, low, high := r.manager.Top(f)
	result := r.rebuild(level, r.Apply(low), r.Apply(high))
	r.done.Put(int32(f), 0, 0, int32(result))
	return result
}
