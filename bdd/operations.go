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
	m.meter.Work(ruddCall)
	f := m.keep(m.rudd.Ite(m.rudd.Ithvar(int(level)), m.handle(1, high), m.handle(2, low)))
	if level < m.Level(low) && level < m.Level(high) {
		m.mirror[f] = mirrored{level, low, high}
	}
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
	if level, low, high, below, ok := m.literalAbove(f, g); ok {
		return m.Branch(level, m.And(low, below), m.And(high, below))
	}
	return m.apply(opAnd, rudd.OPand, f, g)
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
	if level, low, high, below, ok := m.literalAbove(f, g); ok {
		return m.Branch(level, m.Or(low, below), m.Or(high, below))
	}
	return m.apply(opOr, rudd.OPor, f, g)
}

// literalAbove recognizes one variable above all that the other operand reads.
// That is each step of a long conjunction, and Branch then knows the new node
// without reading it back from rudd.
func (m *Manager) literalAbove(f, g Node) (level Level, low, high, below Node, ok bool) {
	upper, lower := m.mirror[f], m.mirror[g]
	if below = g; lower.level < upper.level {
		upper, lower, below = lower, upper, f
	}
	ok = upper.low+upper.high == True && lower.low != lower.high && upper.level < lower.level
	return upper.level, upper.low, upper.high, below, ok
}

// AndNot returns f without g.
func (m *Manager) AndNot(f, g Node) Node {
	switch {
	case f == False, g == True, f == g:
		return False
	case g == False:
		return f
	}
	// rudd's OPdiff gives x for false \ x. OPless is its mirror image, and right.
	return m.apply(opAndNot, rudd.OPless, g, f)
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

func (m *Manager) apply(op Node, operator rudd.Operator, f, g Node) Node {
	if result, ok := m.cache.get(f, g, op); ok {
		return result
	}
	m.meter.Work(ruddCall)
	return m.cache.put(f, g, op, m.keep(m.rudd.Apply(m.handle(0, f), m.handle(1, g), operator)))
}

// Ite returns then where condition holds, and otherwise elsewhere.
func (m *Manager) Ite(condition, then, otherwise Node) Node {
	switch {
	case condition == True, then == otherwise:
		return then
	case condition == False:
		return otherwise
	}
	if f, ok := m.cache.get(condition, then, otherwise); ok {
		return f
	}
	m.meter.Work(ruddCall)
	f := m.keep(m.rudd.Ite(m.handle(0, condition), m.handle(1, then), m.handle(2, otherwise)))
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
