package bdd

// Quantifier removes some variables existentially, and renames the others. It
// holds no node, so it outlives a collection.
type Quantifier struct {
	manager *Manager
	key     Node
	// to has the new name of each variable down to the last that changes.
	to []Level
}

// Removed is the new name of a variable that is quantified.
const Removed Level = -1

// NewQuantifier returns the Quantifier that gives each variable a new name, which
// may be its own or Removed. It is quickest if the names keep their order.
func (m *Manager) NewQuantifier(rename func(Level) Level) *Quantifier {
	m.meter.Work(int(m.levels))
	m.operations++
	to, changed := make([]Level, m.levels), 0
	for level := range m.levels {
		to[level] = rename(level)
		if to[level] != level {
			changed = int(level) + 1
		}
	}
	return &Quantifier{manager: m, key: opQuantify - m.operations, to: to[:changed]}
}

// Apply quantifies and renames f.
func (q *Quantifier) Apply(f Node) Node { return q.And(f, True) }

// And is Apply of a conjunction, which it does not build: the relational product.
// rudd's AppEx does the same, but cannot be metered or stopped.
func (q *Quantifier) And(f, g Node) Node {
	f, g = max(f, g), min(f, g)
	switch {
	case g == False, f == True:
		return g
	case f == g:
		g = True
	}
	m := q.manager
	level := min(m.Level(f), m.Level(g))
	if int(level) >= len(q.to) {
		return m.And(f, g)
	}
	result, ok := m.cache.get(f, g, q.key)
	if ok {
		return result
	}
	m.meter.Work(1)
	f0, f1 := m.Cofactors(f, level)
	g0, g1 := m.Cofactors(g, level)
	result = q.And(f0, g0)
	if to := q.to[level]; to != Removed {
		result = m.Branch(to, result, q.And(f1, g1))
	} else if result != True {
		result = m.Or(result, q.And(f1, g1))
	}
	return m.cache.put(f, g, q.key, result)
}

// Restrict returns a function that agrees with f wherever care holds, reads no
// more variables, and is usually smaller (Coudert and Madre).
func (m *Manager) Restrict(f, care Node) Node {
	switch {
	case f <= True, care <= True:
		return f
	case f == care:
		return True
	}
	result, ok := m.cache.get(f, care, opRestrict)
	if ok {
		return result
	}
	m.meter.Work(1)
	level := min(m.Level(f), m.Level(care))
	f0, f1 := m.Cofactors(f, level)
	care0, care1 := m.Cofactors(care, level)
	switch {
	case care0 == False:
		result = m.Restrict(f1, care1)
	case care1 == False:
		result = m.Restrict(f0, care0)
	case f0 == f1:
		result = m.Restrict(f, m.Or(care0, care1))
	default:
		result = m.Branch(level, m.Restrict(f0, care0), m.Restrict(f1, care1))
	}
	return m.cache.put(f, care, opRestrict, result)
}

// Cube returns the function that holds when each of some variables, given from
// the top down, has its value.
func (m *Manager) Cube(levels []Level, value func(Level) bool) Node {
	cube := True
	for i := len(levels) - 1; i >= 0; i-- {
		if value(levels[i]) {
			cube = m.Branch(levels[i], False, cube)
		} else {
			cube = m.Branch(levels[i], cube, False)
		}
	}
	return cube
}

// Importer returns a Rewriter that copies the functions of another Manager into
// m, with their variables renamed. It only reads the other.
func (m *Manager) Importer(from *Manager, rename func(Level) Level) *Rewriter {
	branch := func(level Level, low, high Node) Node { return m.Branch(rename(level), low, high) }
	return &Rewriter{manager: from, meter: m.meter, rebuild: branch}
}
