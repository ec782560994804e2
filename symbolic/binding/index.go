package binding

// An index lists a relation between two words as boxes, which one join finds. For
// equality or an order that takes n log n steps. Other relations can take n², so an
// index is tried only for about the work that scans without it have wasted.

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/match"
	"github.com/symnfh/symnfh/symbolic/residual"
)

type indexing struct {
	sides [2]*side // by track; nil until it is built
	// rejections counts the words that scans have tried in vain.
	rejections int64
	lastTry    int64
}

// A side is the boxes of an index as one track sees them.
type side struct {
	view    *partition
	classes [][]int32 // by box
	boxes   [][]int32 // by class
	across  []int     // by class: how many of the other side share a box with it
}

// A row is the classes on one side that are related to a word on the other.
type row struct {
	side  *side
	boxes []int32
	size  int
}

const (
	// firstTry is about a millisecond of rejections, which is what a join takes to start.
	firstTry = 1 << 14
	// firstScans of all the words show that a relation is asked about more than once.
	firstScans = 2
	// tryGrowth keeps the work of failed tries to a third of the last.
	tryGrowth = 4
	// workPerRejection is generous, since an index goes on saving work.
	workPerRejection = 32
)

// rowOf returns the row of an index that has the candidates for slot s.
func (f *Finder) rowOf(c condition, s slot, words []int32) (r row, ok bool) {
	if len(c.slots) != 2 || !slices.Contains(c.slots, s) {
		return row{}, false
	}
	x := &c.indexing
	size := int64(len(f.words.Words))
	if x.sides[0] == nil && x.rejections >= max(firstTry, firstScans*size, tryGrowth*x.lastTry) {
		x.lastTry = x.rejections
		oneOrder := size * int64(bits.Len64(uint64(size)))
		f.meter.Try(workPerRejection*(x.rejections+oneOrder), func() { x.sides = f.index(c.relation) })
	}
	if x.sides[0] == nil {
		return row{}, false
	}
	own := 0
	if c.slots[1] == s {
		own = 1
	}
	other := x.sides[1-own]
	class := other.view.classOf[words[c.slots[1-own]]]
	return row{side: x.sides[own], boxes: other.boxes[class], size: other.across[class]}, true
}

// index returns nil sides for a relation that is no body of an NFH.
func (f *Finder) index(r *relation) (sides [2]*side) {
	if r.node.HasQuantifier() || r.node.Past && (r.position > 0 || !r.node.Steady) {
		return sides
	}
	var firsts match.Box
	for t, view := range f.viewsOf(r) {
		sides[t] = &side{view: view, boxes: make([][]int32, len(view.firsts)), across: make([]int, len(view.firsts))}
		firsts = append(firsts, view.firsts)
	}
	rule := &rule.Rule{Alphabet: f.words.Alphabet, Body: f.formulas.Body(r.node)}
	machine := residual.New(f.meter, rule, false, r.node.Tracks, residual.LettersOf(f.words))
	match.Sweep{Words: f.words, Accepted: true, Report: func(box match.Box) bool {
		f.meter.Work(8 + 2*(len(box[0])+len(box[1])))
		sides[0].add(box[0], len(box[1]))
		sides[1].add(box[1], len(box[0]))
		return true
	}}.Join(&match.Joiner{Meter: f.meter, Machine: machine, Pairings: f.pairings, Start: r.position}, firsts)
	return sides
}

func (s *side) add(words []int32, across int) {
	box, classes := int32(len(s.classes)), make([]int32, len(words))
	for i, word := range words {
		class := s.view.classOf[word]
		classes[i] = class
		s.boxes[class] = append(s.boxes[class], box)
		s.across[class] += across
	}
	s.classes = append(s.classes, classes)
}
