// Package partition finds the states of an automaton that behave alike, by
// partition refinement. Minimizing a DFA and reducing an NFA differ only in what
// they take for the signature of a state.
package partition

import (
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
)

type state = body.State

// Partition divides states into blocks, and refines them by signature. The
// largest piece of a block keeps its number, so each state is renumbered at
// most log n times, as in Hopcroft's algorithm.
type Partition struct {
	// BlockOf has the block of each state.
	BlockOf []int32

	next, previous []state // the members of a block, in a list that ends in none
	blocks         []block

	// These serve one Split, and are kept for their memory.
	pieceIndex table.Map // from a block and a signature to a piece
	pieces     []piece
	pieceOf    []int32 // by state; one more than the piece, for dirty states
}

type block struct {
	head         state
	size         int32
	dirty        int32 // how many members are in pieces
	largestPiece int32
}

// A piece is the dirty states of one block that have one signature.
type piece struct {
	from, to int32 // blocks; to is none until it is chosen
	size     int32
}

const none = -1

// mostKeysCleared bounds, for each dirty state, the size of an index that is
// cleared and used again. Clearing a large one for each small round would be
// quadratic.
const mostKeysCleared = 8

// New separates accepting states from the others.
func New(accepting []bool) *Partition {
	n := len(accepting)
	p := &Partition{
		BlockOf:  make([]int32, n),
		next:     make([]state, n),
		previous: make([]state, n),
		pieceOf:  make([]int32, n),
	}
	for q, accepts := range accepting {
		b := int32(0)
		if accepts != accepting[0] {
			b = 1
		}
		if int(b) == len(p.blocks) {
			p.addBlock()
		}
		p.link(state(q), b)
	}
	return p
}

// Discrete reports whether every state is alone in its block.
func (p *Partition) Discrete() bool { return len(p.blocks) == len(p.BlockOf) }

func (p *Partition) addBlock() int32 {
	p.blocks = append(p.blocks, block{head: none})
	return int32(len(p.blocks) - 1)
}

func (p *Partition) link(q state, to int32) {
	b := &p.blocks[to]
	p.BlockOf[q], p.next[q], p.previous[q] = to, b.head, none
	if b.head != none {
		p.previous[b.head] = q
	}
	b.head = q
	b.size++
}

func (p *Partition) move(q state, to int32) {
	b := &p.blocks[p.BlockOf[q]]
	b.size--
	if p.previous[q] == none {
		b.head = p.next[q]
	} else {
		p.next[p.previous[q]] = p.next[q]
	}
	if p.next[q] != none {
		p.previous[p.next[q]] = p.previous[q]
	}
	p.link(q, to)
}

// Split separates the dirty states by signature, from each other and from the
// rest of their blocks, and returns the states whose block number changed. A
// state is dirty if one of its successors changed in the last split.
func (p *Partition) Split(dirty []state, signature func(state) int32) (changed []state) {
	p.sortIntoPieces(dirty, signature)
	for i, pc := range p.pieces {
		b := p.blocks[pc.from]
		clean := b.size - b.dirty
		if b.largestPiece != int32(i) || pc.size <= clean {
			continue
		}
		// This piece is the largest part of its block, so it stays and the rest go.
		p.pieces[i].to = pc.from
		if clean > 0 {
			changed = p.moveCleanStates(pc.from, changed)
		}
	}
	for _, q := range dirty {
		if p.pieceOf[q] == 0 {
			continue
		}
		pc := &p.pieces[p.pieceOf[q]-1]
		p.pieceOf[q] = 0
		p.blocks[pc.from].dirty = 0
		if pc.to == none {
			pc.to = p.addBlock()
		}
		if pc.to != pc.from {
			p.move(q, pc.to)
			changed = append(changed, q)
		}
	}
	return changed
}

// sortIntoPieces gives a piece to each dirty state that is not alone in its block.
func (p *Partition) sortIntoPieces(dirty []state, signature func(state) int32) {
	p.pieces = p.pieces[:0]
	if p.pieceIndex.Len() > mostKeysCleared*len(dirty) {
		p.pieceIndex = table.Map{}
	}
	p.pieceIndex.Clear()
	for _, q := range dirty {
		from := p.BlockOf[q]
		b := &p.blocks[from]
		if b.size == 1 {
			continue
		}
		i := p.pieceIndex.Intern(from, signature(q), 0, int32(len(p.pieces)))
		if int(i) == len(p.pieces) {
			p.pieces = append(p.pieces, piece{from: from, to: none})
		}
		p.pieceOf[q] = i + 1
		p.pieces[i].size++
		b.dirty++
		if b.dirty == 1 || p.pieces[i].size > p.pieces[b.largestPiece].size {
			b.largestPiece = i
		}
	}
}

// moveCleanStates takes the members of a block that are in no piece to a new
// block, and appends them to moved.
func (p *Partition) moveCleanStates(from int32, moved []state) []state {
	to := p.addBlock()
	for q := p.blocks[from].head; q != none; {
		following := p.next[q]
		if p.pieceOf[q] == 0 {
			p.move(q, to)
			moved = append(moved, q)
		}
		q = following
	}
	return moved
}

// AllStates returns the states below n.
func AllStates(n int) []state {
	states := make([]state, n)
	for q := range states {
		states[q] = state(q)
	}
	return states
}

// Members returns one state of each block, in the order of the blocks.
func (p *Partition) Members() []state {
	members := make([]state, len(p.blocks))
	for i, b := range p.blocks {
		members[i] = b.head
	}
	return members
}

// Refine splits until the states of each block have one signature. A signature
// may depend on the blocks of a state's successors, and sources lists for each
// state those that it is a successor of.
func (p *Partition) Refine(sources [][]state, signature func(state) int32) {
	isDirty := make([]bool, len(sources))
	dirty := AllStates(len(sources))
	for len(dirty) > 0 && !p.Discrete() {
		changed := p.Split(dirty, signature)
		dirty = dirty[:0]
		for _, q := range changed {
			for _, source := range sources[q] {
				if !isDirty[source] {
					isDirty[source] = true
					dirty = append(dirty, source)
				}
			}
		}
		for _, q := range dirty {
			isDirty[q] = false
		}
	}
}
