package order

// What the gates say of the words. A gate knows no types, so data is told from control
// by shape. The branches of a multiplexer and the operands of an exclusive or are data.
// Its condition is not, nor is a conjunction of several bits of one word, such as x = 5.

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

const (
	// wideBits is the width from which two words that are compared or added must be
	// interleaved: apart, their relation has a node for each value.
	wideBits = 6
	// flowWeight makes a comparison or a copy count for more than a shared condition,
	// since it must remember a whole value across all that lies between.
	flowWeight = 4
	// manyChoices is the number of branches from which a case is a look-up in an array.
	manyChoices = 4
)

type analysis struct {
	meter   *limit.Meter
	circuit *circuit.Circuit
	words   []word
	// wordOf has the word of each variable, by its index.
	wordOf []wordID
	// assignments counts the words whose next values depend on something.
	assignments int

	sets *sets
	// weights says of each set how much it matters that its words lie close.
	weights []int
	facts   []facts // by node
	// compared has the pairs of multiplexers whose branches have been paired.
	compared map[[2]circuit.Lit]bool
}

// facts are what is known of one node.
type facts struct {
	known bool
	// support has the words that it reads. It passes on the values of data, and only
	// tests those of tested.
	support, data, tested setID
	// wide is one of the wide words in data, and next one whose next value it reads.
	wide, next wordID
	// For a multiplexer, index is what its condition reads, and choices counts the other
	// words between which conditions on those choose, here and in its branches.
	index   setID
	choices int32
	// indexed means that its index is noted at the words that it chooses from.
	indexed bool
}

func newAnalysis(m *limit.Meter, c *circuit.Circuit) *analysis {
	m.Work(c.Nodes())
	a := &analysis{meter: m, circuit: c, sets: newSets(), facts: make([]facts, c.Nodes()), compared: map[[2]circuit.Lit]bool{}}
	a.findWords()
	rules := make([][]circuit.Lit, len(a.words))
	for _, l := range c.Latches {
		if l.Frozen() || c.IsRelational(l) {
			continue
		}
		target, value := a.of(l.Lit), a.of(l.Next)
		a.tie(a.sets.union(target.support, value.support), 1)
		a.copied(target, l.Next)
		w := a.wordOf[c.Index(l.Lit)]
		rules[w] = append(rules[w], l.Next)
	}
	for _, l := range c.Conjuncts(c.Constraints...) {
		f := a.of(l)
		a.tie(f.support, 1)
		if f.next != noWord && a.words[f.next].ofModel {
			rules[f.next] = append(rules[f.next], l)
		}
	}
	for _, l := range c.Conjuncts(slices.Concat(c.Init, c.Invariants, c.Fairness)...) {
		a.of(l)
	}
	a.countReaders(rules)
	return a
}

// of returns the facts of l's node, and ties the words that its gates read.
func (a *analysis) of(l circuit.Lit) facts {
	if a.facts[l.Node()].known {
		return a.facts[l.Node()]
	}
	a.meter.Work(12)
	l &^= 1
	f := facts{wide: noWord, next: noWord}
	condition, then, otherwise, isMux := a.circuit.Mux(l)
	if isMux && then == otherwise.Not() {
		f = a.exclusiveOr(condition, then)
	} else if isMux {
		f = a.multiplexer(condition, then, otherwise)
	} else if left, right, isGate := a.circuit.Operands(l); isGate {
		f = a.conjunction(a.of(left), a.of(right))
	} else if i, isVar := a.circuit.VarIndex(l); isVar {
		f = a.variable(i)
	}
	f.known = true
	a.facts[l.Node()] = f
	if f.choices >= manyChoices {
		a.noteIndex(l, f.index)
	}
	return f
}

func (a *analysis) variable(i int) facts {
	w := a.wordOf[i]
	f := facts{support: a.sets.of(w), data: a.sets.of(w), wide: noWord, next: noWord}
	if len(a.words[w].bits) >= wideBits {
		f.wide = w
	}
	if a.circuit.Vars[i].Primed {
		f.next = w
	}
	return f
}

// joined returns the facts of a node that passes on the data of two others.
func (a *analysis) joined(x, y facts) facts {
	return facts{
		support: a.sets.union(x.support, y.support), data: a.sets.union(x.data, y.data),
		wide: max(x.wide, y.wide), next: max(x.next, y.next),
	}
}

func (a *analysis) conjunction(x, y facts) facts {
	f := a.joined(x, y)
	f.tested = a.sets.union(a.sets.union(x.tested, y.tested), a.sets.filter(x.data, y.data, true))
	f.data, f.wide = a.sets.filter(f.data, f.tested, false), noWord
	for _, wide := range []wordID{x.wide, y.wide} {
		if f.data == many || slices.Contains(a.sets.members(f.data), wide) {
			f.wide = max(f.wide, wide)
		}
	}
	a.tie(f.support, 1)
	return f
}

func (a *analysis) exclusiveOr(x, y circuit.Lit) facts {
	f := a.joined(a.of(x), a.of(y))
	if a.circuit.IsRelational(circuit.Latch{Lit: min(x, y) &^ 1, Next: max(x, y) &^ 1}) {
		// That a bit keeps its value is cheap in any order, and ties it to nothing.
		return facts{wide: noWord, next: f.next}
	}
	a.compare(x, y)
	return f
}

// compare lets two values flow together. Of a[i] and b[i], it pairs the elements.
func (a *analysis) compare(x, y circuit.Lit) {
	a.flow(a.of(x), a.of(y))
	xIf, xThen, xElse, xChooses := a.choice(x)
	yIf, yThen, yElse, yChooses := a.choice(y)
	if xChooses && yChooses && xIf == yIf && !a.compared[[2]circuit.Lit{x, y}] {
		a.compared[[2]circuit.Lit{x, y}] = true
		a.compare(xThen, yThen)
		a.compare(xElse, yElse)
	}
}

// copied lets each branch of a value flow into a latch.
func (a *analysis) copied(target facts, value circuit.Lit) {
	a.flow(target, a.of(value))
	for range largestTie { // a longer case is a look-up, and ties nothing
		_, then, otherwise, chooses := a.choice(value)
		if !chooses {
			break
		}
		if a.of(then).index != empty {
			then, otherwise = otherwise, then
		}
		a.flow(target, a.of(then))
		value = otherwise
	}
	a.flow(target, a.of(value))
}

// choice recognizes a multiplexer that is no exclusive or. Its condition is not negated.
func (a *analysis) choice(l circuit.Lit) (condition, then, otherwise circuit.Lit, ok bool) {
	condition, then, otherwise, isMux := a.circuit.Mux(l)
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	return condition, then, otherwise, isMux && then != otherwise.Not()
}

func (a *analysis) multiplexer(condition, then, otherwise circuit.Lit) facts {
	test, x, y := a.of(condition), a.of(then), a.of(otherwise)
	f := a.joined(x, y)
	f.support, f.next, f.index = a.sets.union(f.support, test.support), max(f.next, test.next), test.support
	a.interleave(x.wide, y.wide)
	for _, branch := range []facts{x, y} {
		if branch.index == f.index {
			f.choices = min(f.choices+branch.choices, manyChoices)
		} else if branch.data != empty && a.sets.filter(branch.data, f.index, true) == empty {
			f.choices++
		}
	}
	// The branches must differ in their words, or a program counter would be an index.
	if f.data != many && len(a.sets.members(f.data)) < manyChoices {
		f.choices = min(f.choices, manyChoices-1)
	}
	return f
}

// noteIndex tells the words under a multiplexer which words choose between them.
func (a *analysis) noteIndex(l circuit.Lit, index setID) {
	const mostIndexWords = 3 // such as a flag that picks one of two addresses
	f := &a.facts[l.Node()]
	if f.indexed || len(a.sets.members(index)) > mostIndexWords {
		return
	}
	if _, then, otherwise, chooses := a.choice(l); chooses && f.index == index {
		f.indexed = true
		a.noteIndex(then, index)
		a.noteIndex(otherwise, index)
		return
	}
	for _, w := range a.sets.members(f.data) {
		for _, chooser := range a.sets.members(index) {
			if !slices.Contains(a.words[w].indexes, chooser) {
				a.words[w].indexes = append(a.words[w].indexes, chooser)
			}
		}
	}
}

func (a *analysis) tie(set setID, weight int) {
	a.weights = append(a.weights, make([]int, max(int(set)+1-len(a.weights), 0))...)
	a.weights[set] = max(a.weights[set], weight)
}

// flow ties words whose values meet.
func (a *analysis) flow(x, y facts) {
	a.interleave(x.wide, y.wide)
	set := a.sets.union(x.data, y.data)
	if members := a.sets.members(set); len(members) > 1 && x.data != empty && y.data != empty {
		a.tie(set, flowWeight)
		for _, w := range members {
			a.words[w].carriesData = true
			if len(a.words[w].bits) >= wideBits {
				a.interleave(w, max(x.wide, y.wide))
			}
		}
	}
}

func (a *analysis) interleave(v, w wordID) {
	if v != noWord && w != noWord && v != w {
		a.words[v].carriesData, a.words[w].carriesData = true, true
		a.words[a.leader(w)].partner = a.leader(v)
	}
}

// countReaders follows the rules for each word down to the words that they read, for 64
// words in one pass over the gates.
func (a *analysis) countReaders(rules [][]circuit.Lit) {
	var assigned [][]circuit.Lit
	for w, own := range rules {
		itself := a.sets.of(wordID(w))
		readsState := func(l circuit.Lit) bool {
			f := a.of(l)
			return f.support != empty && (f.support != itself || f.next == noWord)
		}
		if slices.ContainsFunc(own, readsState) {
			a.words[w].assigned, assigned = true, append(assigned, own)
		}
	}
	a.assignments = len(assigned)
	c := a.circuit
	byNode, byWord := make([]uint64, c.Nodes()), make([]uint64, len(a.words))
	for batch := range slices.Chunk(assigned, 64) {
		a.meter.Work(c.Nodes() / 4)
		clear(byNode)
		clear(byWord)
		for i, own := range batch {
			for _, l := range own {
				byNode[l.Node()] |= 1 << i
			}
		}
		for id, readers := range slices.Backward(byNode) {
			if left, right, isGate := c.Operands(circuit.Lit(2 * id)); isGate {
				byNode[left.Node()] |= readers
				byNode[right.Node()] |= readers
			} else if i, isVar := c.VarIndex(circuit.Lit(2 * id)); isVar && readers != 0 && !c.Vars[i].Primed {
				byWord[a.wordOf[i]] |= readers
			}
		}
		for w, readers := range byWord {
			a.words[w].readers += bits.OnesCount64(readers)
		}
	}
}
