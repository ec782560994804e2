// Package cnf puts circuits into a SAT solver, by Tseitin's encoding. It is lazy: a
// gate gets its clauses when something asks for it. Constants are folded, a tree of
// conjunctions becomes one wide gate, and three gates that make a multiplexer or an
// exclusive or become one.
package cnf

import (
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// Encoder makes Frames of one graph in one solver. The graph may grow meanwhile.
type Encoder struct {
	Solver *sat.Circuit

	meter *limit.Meter
	graph *circuit.Graph
	// readers counts, up to two, the gates that read each node.
	readers []uint8
}

// NewEncoder returns an Encoder that only reads g, and charges m.
func NewEncoder(m *limit.Meter, solver *sat.Circuit, g *circuit.Graph) *Encoder {
	return &Encoder{Solver: solver, meter: m, graph: g}
}

func (e *Encoder) countReaders() {
	e.meter.Work((e.graph.Nodes() - len(e.readers)) / 2)
	for id := len(e.readers); id < e.graph.Nodes(); id++ {
		e.readers = append(e.readers, 0)
		if left, right, isGate := e.graph.Operands(circuit.Lit(2 * id)); isGate {
			e.readers[left.Node()] = min(e.readers[left.Node()]+1, 2)
			e.readers[right.Node()] = min(e.readers[right.Node()]+1, 2)
		}
	}
}

// Frame is a copy of the graph in the solver, such as that for one step of a run.
type Frame struct {
	*Encoder
	leaf func(circuit.Var) sat.Lit
	// lits has for each node its literal plus one, or zero if it has none yet.
	lits []sat.Lit
}

// Frame returns a new copy of the graph. It calls leaf once for each variable that
// it needs. With a nil leaf, they are new variables of the solver.
func (e *Encoder) Frame(leaf func(circuit.Var) sat.Lit) *Frame {
	if leaf == nil {
		leaf = func(circuit.Var) sat.Lit { return e.Solver.Var() }
	}
	return &Frame{Encoder: e, leaf: leaf, lits: []sat.Lit{sat.False + 1}}
}

func (f *Frame) grow() {
	if missing := f.graph.Nodes() - len(f.lits); missing > 0 {
		f.countReaders()
		f.meter.Work(missing / 16)
		f.lits = append(f.lits, make([]sat.Lit, missing)...)
	}
}

// Encoded returns the literal of l, if it has one already.
func (f *Frame) Encoded(l circuit.Lit) (lit sat.Lit, ok bool) {
	if l.Node() >= len(f.lits) || f.lits[l.Node()] == 0 {
		return sat.False, false
	}
	return (f.lits[l.Node()] - 1).Is(!l.Negated()), true
}

// Lit returns a literal of the solver that is equivalent to l.
func (f *Frame) Lit(l circuit.Lit) sat.Lit {
	lit, ok := f.Encoded(l)
	if !ok {
		f.grow()
		lit = f.encode(l &^ 1)
		f.lits[l.Node()] = lit + 1
		lit = lit.Is(!l.Negated())
	}
	switch {
	case f.Solver.Implied(lit):
		return sat.True
	case f.Solver.Implied(lit.Not()):
		return sat.False
	}
	return lit
}

// Lits is Lit for each of lits.
func (f *Frame) Lits(lits []circuit.Lit) []sat.Lit {
	encoded := make([]sat.Lit, len(lits))
	for i, l := range lits {
		encoded[i] = f.Lit(l)
	}
	return encoded
}

func (f *Frame) encode(node circuit.Lit) sat.Lit {
	f.meter.Work(2)
	if index, isVar := f.graph.VarIndex(node); isVar {
		return f.leaf(f.graph.Vars[index])
	}
	condition, then, otherwise, isMux := f.graph.Mux(node)
	if !isMux {
		inputs, isFalse := f.collect(nil, node)
		if isFalse {
			return sat.False
		}
		return f.Solver.And(inputs...)
	}
	switch selector := f.Lit(condition); selector {
	case sat.True:
		return f.Lit(then)
	case sat.False:
		return f.Lit(otherwise)
	default:
		return f.Solver.Ite(selector, f.Lit(then), f.Lit(otherwise))
	}
}

// collect appends the inputs of the tree of conjunctions under gate. It stops at
// the first that is false.
func (f *Frame) collect(inputs []sat.Lit, gate circuit.Lit) (_ []sat.Lit, isFalse bool) {
	left, right, _ := f.graph.Operands(gate)
	for _, operand := range [...]circuit.Lit{left, right} {
		if f.isConjunction(operand) && f.readers[operand.Node()] == 1 {
			inputs, isFalse = f.collect(inputs, operand)
		} else {
			inputs = append(inputs, f.Lit(operand))
			isFalse = inputs[len(inputs)-1] == sat.False
		}
		if isFalse {
			break
		}
	}
	return inputs, isFalse
}

// isConjunction reports whether l is a gate that has no literal yet, and no multiplexer.
func (f *Frame) isConjunction(l circuit.Lit) bool {
	if l.Negated() || f.lits[l.Node()] != 0 {
		return false
	}
	_, _, is := f.graph.Conjunction(l)
	return is
}

// Require adds clauses that make all of lits hold. The gates at the top need no variables.
func (f *Frame) Require(lits ...circuit.Lit) {
	f.grow()
	for _, l := range f.graph.Conjuncts(lits...) {
		if !f.isConjunction(l.Not()) {
			f.Solver.Add(f.Lit(l))
			continue
		}
		if inputs, isFalse := f.collect(nil, l.Not()); !isFalse {
			for i := range inputs {
				inputs[i] = inputs[i].Not()
			}
			f.Solver.Add(inputs...)
		}
	}
}

// Values returns those of the variables in the solver's model. One that was never
// needed is false.
func (f *Frame) Values() circuit.Values {
	f.meter.Work(len(f.graph.Vars) / 2)
	values := make(circuit.Values, len(f.graph.Vars))
	for i, v := range f.graph.Vars {
		lit, ok := f.Encoded(v.Lit)
		values[i] = ok && f.Solver.Value(lit)
	}
	return values
}
