package system

// From gates to decision diagrams, and back.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
)

// diagram returns the function of l.
func (e *encoding) diagram(l circuit.Lit) bdd.Node { return e.diagrams([]circuit.Lit{l})[0] }

// diagrams returns the function of each root.
func (e *encoding) diagrams(roots []circuit.Lit) []bdd.Node {
	return e.evaluate(roots, e.isVariable, func(variables []circuit.Lit) []bdd.Node {
		return mapped(variables, func(v circuit.Lit) bdd.Node { return e.Var(e.level(v)) })
	})
}

func (e *encoding) isVariable(l circuit.Lit) bool {
	_, isVar := e.graph.VarIndex(l)
	return isVar
}

// conditions is diagrams, except that what reads several tracks may be wrong in states
// that one of them cannot reach. That often makes it far smaller.
func (e *encoding) conditions(roots []circuit.Lit) []bdd.Node {
	isWhole := map[int]bool{}
	for _, l := range roots {
		isWhole[l.Node()] = true
	}
	isTerm := func(l circuit.Lit) bool { return e.isVariable(l) || e.tracks[l.Node()] != circuit.NoTrack }
	return e.evaluate(roots, isTerm, func(terms []circuit.Lit) []bdd.Node {
		functions := e.diagrams(terms)
		for i, l := range terms {
			if !isWhole[l.Node()] {
				functions[i] = e.Restrict(functions[i], e.careOf(e.tracks[l.Node()]))
			}
		}
		return functions
	})
}

// gate is a node of the graph, as a multiplexer.
type gate struct {
	node                       int
	condition, then, otherwise circuit.Lit
}

// gatesUnder returns the gates down to some leaves, each after its operands, and the leaves.
func (e *encoding) gatesUnder(roots []circuit.Lit, isLeaf func(circuit.Lit) bool) (gates []gate, leaves []circuit.Lit) {
	seen := map[int]bool{circuit.False.Node(): true}
	var visit func(circuit.Lit)
	visit = func(l circuit.Lit) {
		if seen[l.Node()] {
			return
		}
		seen[l.Node()], l = true, l.Is(!l.Negated())
		e.Meter().Work(12)
		if isLeaf(l) {
			leaves = append(leaves, l)
			return
		}
		condition, then, otherwise, isMux := e.graph.Mux(l)
		if !isMux {
			condition, then, _ = e.graph.Operands(l)
		}
		visit(condition)
		visit(then)
		visit(otherwise)
		gates = append(gates, gate{node: l.Node(), condition: condition, then: then, otherwise: otherwise})
	}
	for _, l := range roots {
		visit(l)
	}
	return gates, leaves
}

// evaluate builds the diagrams of roots from those of some leaves. It lets go of a gate's
// diagram soon after its last use, so that sifting minds only what is still needed.
func (e *encoding) evaluate(roots []circuit.Lit, isLeaf func(circuit.Lit) bool, ofLeaves func([]circuit.Lit) []bdd.Node) []bdd.Node {
	gates, leaves := e.gatesUnder(roots, isLeaf)
	lastUse := map[int]int{}
	for i, g := range gates {
		lastUse[g.condition.Node()], lastUse[g.then.Node()], lastUse[g.otherwise.Node()] = i, i, i
	}
	for _, l := range roots {
		lastUse[l.Node()] = len(gates)
	}
	scope, functions, live := e.NewScope(), map[int]bdd.Node{}, []int{}
	of := func(l circuit.Lit) bdd.Node {
		if l.Negated() {
			return e.Not(functions[l.Node()])
		}
		return functions[l.Node()]
	}
	for i, f := range ofLeaves(leaves) {
		functions[leaves[i].Node()], live = f, append(live, leaves[i].Node())
	}
	const listedPerGate = 8 // bounds the time that goes into listing what is live
	listedAt := 0
	for i, g := range gates {
		functions[g.node], live = e.Ite(of(g.condition), of(g.then), of(g.otherwise)), append(live, g.node)
		if listedPerGate*(i-listedAt) >= len(live) {
			live, listedAt = slices.DeleteFunc(live, func(node int) bool { return lastUse[node] <= i }), i
			scope.Retain(mapped(live, func(node int) bdd.Node { return functions[node] })...)
		}
	}
	results := mapped(roots, of)
	scope.Retain(results...)
	return results
}

// gates returns a set of states as a literal of the graph, to which it adds.
func (e *encoding) gates(states bdd.Node) circuit.Lit {
	variables, done := make([]circuit.Lit, e.Levels()), map[bdd.Node]circuit.Lit{bdd.False: circuit.False, bdd.True: circuit.True}
	for i, level := range e.levels {
		if level != unused {
			variables[level] = e.graph.Vars[i].Lit
		}
	}
	var convert func(bdd.Node) circuit.Lit
	convert = func(f bdd.Node) circuit.Lit {
		l, known := done[f]
		if !known {
			level, low, high := e.Top(f)
			l = e.graph.Ite(variables[level], convert(high), convert(low))
			done[f] = l
		}
		return l
	}
	defer e.NewScope().Retain()
	return convert(states)
}
