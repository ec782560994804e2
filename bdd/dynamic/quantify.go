package dynamic

import (
	"github.com/symnfh/symnfh/bdd"
)

// Quantifier removes some variables existentially, and renames the others. It holds
// no node, so no Scope concerns it.
type Quantifier struct {
	manager *Manager
	op      operation
	changes []change
	// last is the position of the lowest variable that changes.
	last int32
}

type change struct{ from, to bdd.Level }

// Removed is the new name of a variable that is quantified.
const Removed bdd.Level = -1

// NewQuantifier returns the Quantifier that gives each variable a new name, which may
// be its own or Removed. It is quickest if the names keep their order.
func (m *Manager) NewQuantifier(rename func(bdd.Level) bdd.Level) *Quantifier {
	m.meter.Work(m.Levels() / 4)
	q := m.Hider(nil)
	for v := range bdd.Level(m.Levels()) {
		if to := rename(v); to != v {
			q.changes = append(q.changes, change{from: v, to: to})
		}
	}
	return q
}

// Hider returns the Quantifier that removes some variables.
func (m *Manager) Hider(variables []bdd.Level) *Quantifier {
	m.quantifiers++
	q := &Quantifier{manager: m, op: opQuantify + m.quantifiers}
	for _, v := range variables {
		q.changes = append(q.changes, change{from: v, to: Removed})
	}
	return q
}

// Apply quantifies and renames f.
func (q *Quantifier) Apply(f bdd.Node) bdd.Node { return q.And(f, bdd.True) }

// And is Apply of a conjunction, which it does not build: the relational product.
func (q *Quantifier) And(f, g bdd.Node) bdd.Node {
	if len(q.changes) == 0 {
		return q.manager.And(f, g)
	}
	return q.manager.run(func() bdd.Node {
		q.install()
		return q.and(f, g)
	}, f, g)
}

// AndWithin is And of three functions. It skips all that the third rules out, which
// conjoining that afterwards would first have to build.
func (q *Quantifier) AndWithin(f, g, within bdd.Node) bdd.Node {
	return q.manager.run(func() bdd.Node {
		q.install()
		return q.andWithin(f, g, within)
	}, f, g, within)
}

// install puts the changes in the manager's one table of names. A table for each
// Quantifier would take quadratic memory for a relation of many parts.
func (q *Quantifier) install() {
	m := q.manager
	if m.quantifier == q {
		return
	}
	m.meter.Work(len(q.changes) / 2)
	m.uninstall()
	m.quantifier, q.last = q, 0
	for _, c := range q.changes {
		m.renamed[c.from], q.last = c.to, max(q.last, m.position[c.from])
	}
}

func (m *Manager) uninstall() {
	if m.quantifier == nil {
		return
	}
	for _, c := range m.quantifier.changes {
		m.renamed[c.from] = c.from
	}
	m.quantifier = nil
}

func (q *Quantifier) and(f, g bdd.Node) bdd.Node {
	f, g = max(f, g), min(f, g)
	switch {
	case g == bdd.False, f == g^1:
		return bdd.False
	case f == bdd.True:
		return bdd.True
	case f == g:
		g = bdd.True
	}
	m := q.manager
	if m.top(f) > q.last && m.top(g) > q.last {
		return m.and(f, g)
	}
	k := key{op: q.op, f: f, g: g}
	if e := m.cache.slot(k); e.key == k {
		return e.result
	}
	if m.cut {
		return m.abandon(f, g)
	}
	v, f0, f1, g0, g1 := m.split(f, g)
	result := q.and(f0, g0)
	switch to := m.renamed[v]; {
	case to != Removed:
		result = m.branch(to, result, q.and(f1, g1))
	case result != bdd.True:
		result = m.or(result, q.and(f1, g1))
	}
	return m.remember(k, result)
}

func (q *Quantifier) andWithin(f, g, h bdd.Node) bdd.Node {
	switch {
	case f == bdd.False, g == bdd.False, h == bdd.False:
		return bdd.False
	case h == bdd.True:
		return q.and(f, g)
	case g == bdd.True:
		return q.and(f, h)
	case f == bdd.True:
		return q.and(g, h)
	}
	m, k := q.manager, key{op: q.op, f: f, g: g, h: h}
	if e := m.cache.slot(k); e.key == k {
		return e.result
	}
	if m.cut {
		return m.abandon(f, g, h)
	}
	m.meter.Work(m.stepCost)
	v := m.order[min(m.top(f), m.top(g), m.top(h))]
	f0, f1 := m.cofactors(f, v)
	g0, g1 := m.cofactors(g, v)
	h0, h1 := m.cofactors(h, v)
	result := q.andWithin(f0, g0, h0)
	switch to := m.renamed[v]; {
	case to != Removed:
		result = m.branch(to, result, q.andWithin(f1, g1, h1))
	case result != bdd.True:
		result = m.or(result, q.andWithin(f1, g1, h1))
	}
	return m.remember(k, result)
}
