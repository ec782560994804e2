package prove

// Lemmas over latches alone cannot say briefly that two words are equal. So IC3 may
// also use predicates: gates that read only latches (Dureja, Gurfinkel, Ivrii and
// Vizel's "IC3 with internal signals"). They are the equality of each word with its copy
// on another track, and the comparisons of words that the circuit makes itself. A lemma
// such as "if the job is public, the two sums are equal" is then one clause.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

type predicate struct {
	lit circuit.Lit
	// latches are the nodes that it reads.
	latches []int
}

type predicates struct {
	meter *limit.Meter
	c     *circuit.Circuit
	// copies are equalities between tracks, and comparisons are the circuit's own.
	copies, comparisons []predicate
	// gates are those that the predicates read, each after its operands.
	gates []circuit.Lit
	// known has for each literal the last call of describe in which it held.
	known []int
	call  int
}

// findPredicates may add gates to the graph of c.
func findPredicates(m *limit.Meter, c *circuit.Circuit) *predicates {
	p := &predicates{meter: m, c: c}
	comparisons, copies := comparisonsOf(c), equalitiesOfCopies(c)
	p.known = make([]int, 2*c.Nodes())
	p.copies, p.comparisons = mapped(copies, p.survey), mapped(comparisons, p.survey)
	slices.Sort(p.gates)
	p.gates = slices.Compact(p.gates)
	return p
}

// survey lists the gates and the latches under root.
func (p *predicates) survey(root circuit.Lit) predicate {
	p.call++
	found := predicate{lit: root}
	var visit func(circuit.Lit)
	visit = func(node circuit.Lit) {
		if p.known[node] == p.call {
			return
		}
		p.meter.Work(2)
		p.known[node] = p.call
		if left, right, isGate := p.c.Operands(node); isGate {
			p.gates = append(p.gates, node)
			visit(left &^ 1)
			visit(right &^ 1)
		} else {
			found.latches = append(found.latches, node.Node())
		}
	}
	visit(root &^ 1)
	return found
}

// A word is a variable of a model on one track.
type word struct {
	name  string
	track int
}

func wordOf(c *circuit.Circuit, bit circuit.Lit) word {
	v := c.Vars[c.Index(bit)]
	return word{name: v.Name, track: v.Track}
}

// wordEqualities joins equalities of bits, each given as a pair, into one for each two words.
func wordEqualities(c *circuit.Circuit, pairs [][2]circuit.Lit) []circuit.Lit {
	var bits [][]circuit.Lit
	places := map[[2]word]int{}
	for _, pair := range pairs {
		key := [2]word{wordOf(c, pair[0]), wordOf(c, pair[1])}
		if _, known := places[key]; !known {
			places[key], bits = len(bits), append(bits, nil)
		}
		bits[places[key]] = append(bits[places[key]], c.Iff(pair[0], pair[1]))
	}
	return mapped(bits, func(equal []circuit.Lit) circuit.Lit { return c.And(equal...) })
}

// equalitiesOfCopies returns for each word, and each track but its first, that they are equal.
func equalitiesOfCopies(c *circuit.Circuit) []circuit.Lit {
	var pairs [][2]circuit.Lit
	for _, class := range c.Copies() {
		for _, l := range class[1:] {
			pairs = append(pairs, [2]circuit.Lit{class[0].Lit, l.Lit})
		}
	}
	return wordEqualities(c, pairs)
}

// comparisonsOf returns the equalities of two words in the state that c computes, and the
// largest conjunctions of them.
func comparisonsOf(c *circuit.Circuit) (comparisons []circuit.Lit) {
	isLatch := latchMarks(c)
	isStateBit := func(l circuit.Lit) bool {
		index, isVar := c.VarIndex(l)
		return isVar && isLatch[index] && c.Vars[index].Track != circuit.NoTrack
	}
	// compared has the pair of bits under each equivalence, and joins marks their conjunctions.
	compared, joins := map[int][2]circuit.Lit{}, make([]bool, c.Nodes())
	isEquality := func(l circuit.Lit) bool {
		pair, isPair := compared[l.Node()]
		return isPair && l == c.Iff(pair[0], pair[1]) || joins[l.Node()] && !l.Negated()
	}
	var pairs [][2]circuit.Lit
	for id := range joins {
		node := circuit.Lit(2 * id)
		left, right, isGate := c.Operands(node)
		switch x, y, notY, isMux := c.Mux(node); {
		case !isGate:
		case isMux && y == notY.Not() && isStateBit(x) && isStateBit(y):
			compared[id] = [2]circuit.Lit{min(x, y) &^ 1, max(x, y) &^ 1}
		case isEquality(left) && isEquality(right):
			joins[id] = true
			for _, operand := range []circuit.Lit{left, right} {
				if pair, isPair := compared[operand.Node()]; isPair {
					pairs = append(pairs, pair)
				}
			}
		default:
			comparisons = append(comparisons, left&^1, right&^1)
		}
	}
	comparisons = slices.DeleteFunc(comparisons, func(l circuit.Lit) bool { return !joins[l.Node()] })
	comparisons = append(comparisons, wordEqualities(c, pairs)...)
	slices.Sort(comparisons)
	return slices.Compact(comparisons)
}

// describe returns states with the literals of the predicates that they settle.
func (p *predicates) describe(states cube) cube {
	if len(p.gates) == 0 {
		return states
	}
	p.meter.Work(len(p.gates) / 3)
	p.call++
	for _, l := range states {
		if int(l) < len(p.known) {
			p.known[l] = p.call
		}
	}
	for _, gate := range p.gates {
		switch left, right, _ := p.c.Operands(gate); {
		case p.holds(left.Not()) || p.holds(right.Not()):
			p.known[gate.Not()] = p.call
		case p.holds(left) && p.holds(right):
			p.known[gate] = p.call
		}
	}
	described := slices.Clone(states)
	for _, list := range [][]predicate{p.copies, p.comparisons} {
		for _, q := range list {
			if l, isSettled := p.settled(q); isSettled {
				described = append(described, l)
			}
		}
	}
	return described
}

func (p *predicates) holds(l circuit.Lit) bool { return p.known[l] == p.call }

func (p *predicates) settled(q predicate) (circuit.Lit, bool) {
	return q.lit.Is(p.holds(q.lit)), p.holds(q.lit) || p.holds(q.lit.Not())
}

// abstractions returns cubes that contain the one that was last described, in which
// predicates stand for latches. Those that are likely to give the best lemma come first.
func (p *predicates) abstractions(core, described cube) (wider []cube) {
	if len(p.gates) == 0 {
		return nil
	}
	for _, list := range [][]predicate{p.comparisons, p.copies} {
		var states cube
		covered := map[int]bool{}
		for _, q := range list {
			if l, isSettled := p.settled(q); isSettled {
				p.meter.Work(2 * len(q.latches))
				states = append(states, l)
				for _, node := range q.latches {
					covered[node] = true
				}
			}
		}
		if !slices.ContainsFunc(core, func(l circuit.Lit) bool { return covered[l.Node()] }) {
			continue
		}
		for _, l := range described {
			if _, isVar := p.c.VarIndex(l); isVar && !covered[l.Node()] {
				states = append(states, l)
			}
		}
		wider = append(wider, states)
	}
	return wider
}
