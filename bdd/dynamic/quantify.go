package dynamic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// Quantifier removes some variables existentially, and renames the others. It holds
// no node, so no Scope concerns it.
type Quantifier struct {
	manager *Manager
	key     bdd.Node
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
	q := &Quantifier{manager: m, key: opQuantify - m.quantifiers}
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
	result, ok := m.cache.get(f, g, q.key)
	if ok {
		return result
	}
	if m.cut {
		return m.abandon(f, g)
	}
	v, f0, f1, g0, g1 := m.split(f, g)
	result = q.and(f0, g0)
	switch to := m.renamed[v]; {
	case to != Removed:
		result = m.branch(to, result, q.and(f1, g1))
	case result != bdd.True:
		result = m.or(result, q.and(f1, g1))
	}
	return m.remember(f, g, q.key, result)
}

// Importer copies functions from one Manager to another. It only reads the source, so
// several goroutines may import from a Manager that nothing else uses.
type Importer struct {
	from, to *Manager
	rename   func(bdd.Level) bdd.Level
}

// Importer returns an Importer into m, which renames the variables.
func (m *Manager) Importer(from *Manager, rename func(bdd.Level) bdd.Level) Importer {
	return Importer{from: from, to: m, rename: rename}
}

// Apply returns the copy of f.
func (im Importer) Apply(f bdd.Node) bdd.Node {
	if !im.from.isHeld(f) {
		im.to.meter.Fail(errDropped)
	}
	return im.to.run(func() bdd.Node { return im.copy(f, new(table.Map)) })
}

func (im Importer) copy(f bdd.Node, done *table.Map) bdd.Node {
	if f <= bdd.True {
		return f
	}
	result, ok := done.Get(int32(f>>1), 0, 0)
	if !ok {
		im.to.meter.Work(2 * im.to.stepCost)
		n := im.from.nodes[f>>1]
		result = int32(im.to.branch(im.rename(n.variable), im.copy(n.low, done), im.copy(n.high, done)))
		done.Put(int32(f>>1), 0, 0, result)
	}
	return bdd.Node(result) ^ f&1
}
