package prove

// That two copies of a multiplier give one result on equal operands is beyond a SAT solver,
// which must find it out bit by bit. Merging helps only where the operands are always equal.
// So the result of each later copy becomes "that of the first if the operands are equal, and
// else its own". No function changes, and the solver gets the congruence by propagation.

import (
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// leastBypassed is the depth in exclusive ors from which a gate is bypassed. A test of equality
// or a counter has one, and an adder two for each bit.
const leastBypassed = 4

type bypasser struct {
	source, graph *circuit.Graph
	// twin is twinsOf source.
	twin func(circuit.Lit) circuit.Lit
	// depth has for each node the most arithmetic gates on a way down to an operand.
	depth []int
	// own has each gate on the new graph, used that or its bypass, and same whether its operands
	// equal those of its twin.
	own, used, same map[circuit.Lit]circuit.Lit
}

// bypassed returns c on a graph of its own.
func bypassed(m *limit.Meter, c *circuit.Circuit) *circuit.Circuit {
	b := &bypasser{
		source: c.Fork(m), graph: sameVariables(m, c.Graph), depth: make([]int, c.Nodes()),
		own: map[circuit.Lit]circuit.Lit{}, used: map[circuit.Lit]circuit.Lit{}, same: map[circuit.Lit]circuit.Lit{},
	}
	m.Work(4 * c.Nodes())
	b.twin = twinsOf(c.On(b.source))
	for id := range b.depth {
		operands, isArithmetic := operandsOf(b.source, circuit.Lit(2*id))
		for _, l := range operands {
			b.depth[id] = max(b.depth[id], b.depth[l.Node()])
		}
		if isArithmetic {
			b.depth[id]++
		}
	}
	return compacted(m, rebuilt(c, b.graph, b.use, b.use))
}

// remembered returns what compute gives for the node of l, with the sign of l.
func remembered(known map[circuit.Lit]circuit.Lit, l circuit.Lit, compute func(node circuit.Lit) circuit.Lit) circuit.Lit {
	result, isKnown := known[l&^1]
	if !isKnown {
		result = compute(l &^ 1)
		known[l&^1] = result
	}
	return result.Is(!l.Negated())
}

// use returns l as all but arithmetic gates read it.
func (b *bypasser) use(l circuit.Lit) circuit.Lit {
	return remembered(b.used, l, func(node circuit.Lit) circuit.Lit {
		if _, isArithmetic := operandsOf(b.source, node); !isArithmetic || node.Node() >= len(b.depth) || b.depth[node.Node()] < leastBypassed {
			return b.rebuild(node)
		}
		twin := b.twin(node)
		if twin == node || twin.Node() >= len(b.depth) || b.depth[twin.Node()] < leastBypassed {
			return b.rebuild(node)
		}
		return b.graph.Ite(b.agrees(node), b.rebuild(twin), b.rebuild(node))
	})
}

func (b *bypasser) rebuild(l circuit.Lit) circuit.Lit {
	return remembered(b.own, l, func(node circuit.Lit) circuit.Lit {
		b.graph.Meter().Work(8)
		if operands, isArithmetic := operandsOf(b.source, node); isArithmetic {
			return b.graph.Ite(b.rebuild(operands[0]), b.rebuild(operands[1]), b.rebuild(operands[2]))
		}
		if left, right, isGate := b.source.Operands(node); isGate {
			return b.graph.And(b.use(left), b.use(right))
		}
		if index, isVar := b.source.VarIndex(node); isVar {
			return b.graph.Vars[index].Lit
		}
		return node
	})
}

// agrees returns a condition under which l equals its twin.
func (b *bypasser) agrees(l circuit.Lit) circuit.Lit {
	return remembered(b.same, l&^1, func(node circuit.Lit) circuit.Lit {
		operands, _ := operandsOf(b.source, node)
		if operands != nil {
			return b.graph.And(mapped(operands, b.agrees)...)
		}
		return b.graph.Iff(b.use(node), b.use(b.twin(node)))
	})
}
