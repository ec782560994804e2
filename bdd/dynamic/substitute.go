package dynamic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// Substitution replaces the variables of one Manager's functions, all at once, by functions
// of the same Manager or another.
type Substitution struct {
	from, to *Manager
	function func(bdd.Level) bdd.Node
}

// NewSubstitution takes a function for each variable, and keeps it for as long as m lives.
func (m *Manager) NewSubstitution(function func(bdd.Level) bdd.Node) Substitution {
	functions := make([]bdd.Node, m.Levels())
	for v := range functions {
		functions[v] = m.Keep(function(bdd.Level(v)))
	}
	return Substitution{from: m, to: m, function: func(v bdd.Level) bdd.Node { return functions[v] }}
}

// Importer returns the Substitution that copies functions into m, with their variables renamed.
func (m *Manager) Importer(from *Manager, rename func(bdd.Level) bdd.Level) Substitution {
	return Substitution{from: from, to: m, function: func(v bdd.Level) bdd.Node { return m.decision(rename(v), bdd.False, bdd.True) }}
}

// Apply returns f with its variables replaced.
func (s Substitution) Apply(f bdd.Node) bdd.Node {
	s.from.require(f)
	return s.to.run(func() bdd.Node { return s.apply(f, new(table.Map)) })
}

// apply does without the cache, since each result that it lost would cost whole operations.
func (s Substitution) apply(f bdd.Node, done *table.Map) bdd.Node {
	if f <= bdd.True {
		return f
	}
	result, ok := done.Get(int32(f>>1), 0, 0)
	if !ok && s.to.cut {
		return bdd.False
	}
	if !ok {
		s.to.meter.Work(2 * s.to.stepCost)
		n := s.from.nodes[f>>1]
		result = int32(s.to.ite(s.function(n.variable), s.apply(n.high, done), s.apply(n.low, done)))
		done.Put(int32(f>>1), 0, 0, result)
	}
	return bdd.Node(result) ^ f&1
}
