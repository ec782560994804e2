package symbolic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// LazyDFA is a deterministic automaton whose states are numbered as a stepper
// reaches them.
type LazyDFA struct {
	*Space
	Accepting []bool
	// Nothing and Everything keep their verdict whatever follows.
	Initial, Nothing, Everything Subset

	Guards   []bdd.Node
	Decisive []bool // by guard: where it holds, no other matters
}

type (
	// Subset is a state of a LazyDFA, which is usually a set of states of an NFA.
	Subset int32
	// Label numbers a guard of a LazyDFA.
	Label int32
)

// Stepper makes the transitions of a LazyDFA.
type Stepper interface {
	// Group returns the sorted labels that set depends on, until the next call.
	Group(set Subset) []Label
	// Successor returns where set goes on a letter that has exactly these labels.
	Successor(set Subset, labels []Label) Subset
}

// LabelTree is a decision diagram that tells which of some guards a letter
// satisfies. It grows only where it is walked, and sets of states that have
// the same guards share it.
type LabelTree struct {
	*LazyDFA
	Stepper
	// contents has for each fork its pairs of a label and what is left of
	// that guard. Guards that are already false are left out.
	contents table.Lists[int32]
	Nodes    []Branch
	scratch  []int32
}

// LabelTree returns a diagram that has not been walked yet.
func (u *Subsets) LabelTree() LabelTree { return LabelTree{LazyDFA: u.LazyDFA, Stepper: u} }

// Fork numbers a node of LabelTree.
type Fork int32

// Branch is the bit that a Fork reads next.
type Branch struct {
	Level    bdd.Level // LeafLevel when every guard is decided
	children [2]Fork   // None until walked
	Bit      Bit
}

// Of returns the root of the diagram for the guards of set.
func (h *LabelTree) Of(set Subset) Fork {
	h.scratch = h.scratch[:0]
	for _, l := range h.Group(set) {
		h.scratch = append(h.scratch, int32(l), int32(h.Guards[l]))
	}
	return h.intern(h.scratch)
}

func (h *LabelTree) intern(pairs []int32) Fork {
	h.Meter.Work(len(pairs) + 1)
	level := LeafLevel
	for i := 0; i < len(pairs); i += 2 {
		if rest := bdd.Node(pairs[i+1]); rest != bdd.True {
			level = min(level, h.BDD.Level(rest))
		} else if h.Decisive[pairs[i]] {
			pairs, level = pairs[i:i+2], LeafLevel
			break
		}
	}
	id, isNew := h.contents.Intern(pairs)
	if isNew {
		n := Branch{Level: level, children: [2]Fork{None, None}}
		if level != LeafLevel {
			n.Bit = h.Layout.Bits[level]
		}
		h.Nodes = append(h.Nodes, n)
	}
	return Fork(id)
}

// Child returns the fork that is left when the bit of parent is side, 0 or 1.
func (h *LabelTree) Child(parent Fork, side int) Fork {
	if c := h.Nodes[parent].children[side]; c != None {
		return c
	}
	return h.grow(parent, side)
}

func (h *LabelTree) grow(parent Fork, side int) Fork {
	pairs := h.contents.At(int32(parent))
	h.scratch = h.scratch[:0]
	for i := 0; i < len(pairs); i += 2 {
		rest, high := h.BDD.Cofactors(bdd.Node(pairs[i+1]), h.Nodes[parent].Level)
		if side == 1 {
			rest = high
		}
		if rest != bdd.False {
			h.scratch = append(h.scratch, pairs[i], int32(rest))
		}
	}
	c := h.intern(h.scratch)
	h.Nodes[parent].children[side] = c
	return c
}

// Follow returns where set goes on the letters that reach a leaf of its tree.
func (h *LabelTree) Follow(set Subset, end Fork) Subset {
	pairs := h.contents.At(int32(end))
	labels := make([]Label, 0, 32)
	for i := 0; i < len(pairs); i += 2 {
		labels = append(labels, Label(pairs[i]))
	}
	return h.Successor(set, labels)
}
