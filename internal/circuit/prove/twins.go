package prove

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
)

// twinsOf returns a function that moves literals of c to the first of the tracks with the most
// latches, or else to the first that has their variables. It may add gates to the graph of c.
func twinsOf(c *circuit.Circuit) func(circuit.Lit) circuit.Lit {
	latches, base := map[int]int{}, 0
	for _, l := range c.Latches {
		track := c.Vars[c.Index(l.Lit)].Track
		latches[track]++
		if track != circuit.NoTrack && latches[track] > latches[base] {
			base = track
		}
	}
	twins := map[circuit.Var]circuit.Lit{}
	nameOf := func(v circuit.Var) circuit.Var { return circuit.Var{Name: v.Name, Bit: v.Bit, Primed: v.Primed} }
	for i, isRead := range c.Support(c.Roots()...) {
		if v := c.Vars[i]; isRead && v.Name != "" && (twins[nameOf(v)] == circuit.False || v.Track == base) {
			twins[nameOf(v)] = v.Lit
		}
	}
	return c.Substitution(c.Graph, func(v circuit.Var) circuit.Lit { return cmp.Or(twins[nameOf(v)], v.Lit) })
}

// operandsOf returns those of a gate, but none for a multiplexer that selects data: there an operand
// begins. An arithmetic gate is an exclusive or, or a carry, which one steers.
func operandsOf(g *circuit.Graph, gate circuit.Lit) (operands []circuit.Lit, isArithmetic bool) {
	isXor := func(l circuit.Lit) bool {
		_, then, otherwise, isMux := g.Mux(l)
		return isMux && then == otherwise.Not()
	}
	condition, then, otherwise, isMux := g.Mux(gate)
	left, right, isGate := g.Operands(gate)
	switch {
	case isMux && (isXor(gate) || isXor(condition)):
		return []circuit.Lit{condition, then, otherwise}, true
	case isGate && !isMux:
		return []circuit.Lit{left, right}, false
	}
	return nil, false
}

// wordFlows returns tautologies with which a solver proves two copies of a word equal once, and
// not for each bit: the word that is selected is equal, or all words that are added. It is taint
// tracking, in which the bits of a word come to share their gates by hashing. It adds to the graph.
func wordFlows(c *circuit.Circuit) (tautologies []circuit.Lit) {
	const narrowest = 4
	f := &flows{
		Circuit: c, twin: twinsOf(c), readers: make([]int, c.Nodes()),
		equal: map[word]circuit.Lit{}, passed: map[circuit.Lit]circuit.Lit{}, combined: map[circuit.Lit][]circuit.Lit{},
	}
	for id := range f.readers {
		if left, right, isGate := c.Operands(circuit.Lit(2 * id)); isGate {
			f.readers[left.Node()]++
			f.readers[right.Node()]++
		}
	}
	bits := map[word][]circuit.Lit{}
	for i, isRead := range c.Support(c.Roots()...) {
		if v := c.Vars[i]; isRead && f.twin(v.Lit) != v.Lit {
			bits[wordOf(c, v.Lit)] = append(bits[wordOf(c, v.Lit)], c.Iff(v.Lit, f.twin(v.Lit)))
		}
	}
	for _, v := range c.Vars {
		f.equal[wordOf(c, v.Lit)] = c.And(bits[wordOf(c, v.Lit)]...)
	}
	for _, l := range c.Latches {
		if len(bits[wordOf(c, l.Lit)]) >= narrowest {
			tautologies = append(tautologies, c.Implies(f.agrees(l.Next), c.Iff(l.Next, f.twin(l.Next))))
		}
	}
	return tautologies
}

type flows struct {
	*circuit.Circuit
	twin    func(circuit.Lit) circuit.Lit
	readers []int // by node
	// equal says of a word that it equals its twin. Passed and combined remember agrees and parts.
	equal    map[word]circuit.Lit
	passed   map[circuit.Lit]circuit.Lit
	combined map[circuit.Lit][]circuit.Lit
}

// agrees returns a condition under which a bit of data equals its twin.
func (f *flows) agrees(l circuit.Lit) circuit.Lit {
	return remembered(f.passed, l&^1, func(node circuit.Lit) circuit.Lit {
		if f.twin(node) == node {
			return circuit.True
		}
		if _, isVar := f.VarIndex(node); isVar {
			return f.equal[wordOf(f.Circuit, node)]
		}
		if _, isArithmetic := operandsOf(f.Graph, node); isArithmetic {
			return f.And(f.parts(node)...)
		}
		condition, then, otherwise, isMux := f.Mux(node)
		if !isMux { // a mask, whose condition all the bits read
			condition, then, _ = f.Operands(node)
			if f.readers[then.Node()] > f.readers[condition.Node()] {
				condition, then = then, condition
			}
		}
		for _, branches := range [][2]circuit.Lit{{then, otherwise}, {otherwise, then}} {
			if branches[0] == f.twin(branches[1]) { // a bypass
				return f.agrees(branches[1])
			}
		}
		return f.And(f.Iff(condition, f.twin(condition)), f.Ite(condition, f.agrees(then), f.agrees(otherwise)))
	})
}

// parts returns the distinct conditions under which the operands of some arithmetic agree.
func (f *flows) parts(l circuit.Lit) []circuit.Lit {
	conditions, isKnown := f.combined[l&^1]
	if isKnown {
		return conditions
	}
	operands, _ := operandsOf(f.Graph, l)
	if operands == nil {
		conditions = []circuit.Lit{f.agrees(l)}
	}
	for _, operand := range operands {
		conditions = append(conditions, f.parts(operand)...)
	}
	f.Meter().Work(4 + len(conditions))
	slices.Sort(conditions)
	f.combined[l&^1] = slices.Compact(conditions)
	return f.combined[l&^1]
}
