package symbolic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// lazyDFA is a deterministic automaton whose states are numbered as a stepper
// reaches them.
type lazyDFA struct {
	*Space
	accepting []bool
	// Nothing and everything keep their verdict whatever follows.
	initial, nothing, everything subset

	guards   []bdd.Node
	decisive []bool // by guard: where it holds, no other matters
}

type (
	// subset is a state of a lazyDFA, which is usually a set of states of an NFA.
	subset int32
	// label numbers a guard of a lazyDFA.
	label int32
)

type stepper interface {
	// group returns the sorted labels that set depends on, until the next call.
	group(set subset) []label
	// successor returns where set goes on a letter that has exactly these labels.
	successor(set subset, labels []label) subset
}

// shapes is a decision diagram that tells which of some guards a letter
// satisfies. It grows only where it is walked, and sets of states that have
// the same guards share it.
type shapes struct {
	*lazyDFA
	stepper
	// contents has for each shape its pairs of a label and what is left of
	// that guard. Guards that are already false are left out.
	contents table.Lists[int32]
	nodes    []shapeNode
	scratch  []int32
}

func (u *subsets) shapes() shapes { return shapes{lazyDFA: u.lazyDFA, stepper: u} }

type shape int32

type shapeNode struct {
	level    bdd.Level // leafLevel when every guard is decided
	children [2]shape  // none until walked
	bit      bit
}

func (h *shapes) of(set subset) shape {
	h.scratch = h.scratch[:0]
	for _, l := range h.group(set) {
		h.scratch = append(h.scratch, int32(l), int32(h.guards[l]))
	}
	return h.intern(h.scratch)
}

func (h *shapes) intern(pairs []int32) shape {
	h.meter.Work(len(pairs) + 1)
	level := leafLevel
	for i := 0; i < len(pairs); i += 2 {
		if rest := bdd.Node(pairs[i+1]); rest != bdd.True {
			level = min(level, h.bdd.Level(rest))
		} else if h.decisive[pairs[i]] {
			pairs, level = pairs[i:i+2], leafLevel
			break
		}
	}
	id, isNew := h.contents.Intern(pairs)
	if isNew {
		n := shapeNode{level: level, children: [2]shape{none, none}}
		if level != leafLevel {
			n.bit = h.layout.bits[level]
		}
		h.nodes = append(h.nodes, n)
	}
	return shape(id)
}

func (h *shapes) child(parent shape, side int) shape {
	if c := h.nodes[parent].children[side]; c != none {
		return c
	}
	return h.grow(parent, side)
}

func (h *shapes) grow(parent shape, side int) shape {
	pairs := h.contents.At(int32(parent))
	h.scratch = h.scratch[:0]
	for i := 0; i < len(pairs); i += 2 {
		rest, high := h.bdd.Cofactors(bdd.Node(pairs[i+1]), h.nodes[parent].level)
		if side == 1 {
			rest = high
		}
		if rest != bdd.False {
			h.scratch = append(h.scratch, pairs[i], int32(rest))
		}
	}
	c := h.intern(h.scratch)
	h.nodes[parent].children[side] = c
	return c
}

// follow returns where set goes on the letters that reach a leaf of its shape.
func (h *shapes) follow(set subset, end shape) subset {
	pairs := h.contents.At(int32(end))
	labels := make([]label, 0, 32)
	for i := 0; i < len(pairs); i += 2 {
		labels = append(labels, label(pairs[i]))
	}
	return h.successor(set, labels)
}
