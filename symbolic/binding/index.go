package binding

// An index lists a relation between two words as boxes, which one sweep finds. For
// equality that is a radix join, and for an order it takes n log n. Other relations
// can take n², so an index is tried only for about the work that scans without it
// have wasted.

import (
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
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
	// firstTry is about a millisecond of rejections, which is what a sweep takes to start.
	firstTry = 1 << 14
	// tryGrowth keeps the work of failed tries to a third of the last.
	tryGrowth = 4
	// workPerRejection is generous, since an index goes on saving work.
	workPerRejection = 32
)

// rowOf returns the row of an index that has the candidates for slot s.
func (f *Finder) rowOf(c condition, s slot, words []int32) (r row, ok bool) {
	if len(c.slots) != 2 {
		return row{}, false
	}
	x := &c.indexing
	if x.sides[0] == nil && x.rejections >= max(firstTry, tryGrowth*x.lastTry) {
		x.lastTry = x.rejections
		f.meter.Try(workPerRejection*x.rejections, func() { x.sides = f.index(c.relation) })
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
	if r.node.HasQuantifier() {
		return sides
	}
	n := r.node
	for range r.position {
		n = f.shapes.Next(n)
	}
	b, accepted := f.shapes.Body(n), true
	if b == nil {
		b, accepted = f.shapes.Body(f.shapes.Not(n)), false
	}
	if b == nil {
		return sides
	}
	var firsts match.Box
	for t, view := range f.viewsOf(r) {
		sides[t] = &side{view: view, boxes: make([][]int32, len(view.firsts)), across: make([]int, len(view.firsts))}
		firsts = append(firsts, view.firsts)
	}
	space := symbolic.NewSpace(f.meter, symbolic.NewLayout(f.meter, f.words.Alphabet, len(sides), b))
	match.Sweep{Words: f.words, Accepted: accepted, Report: func(box match.Box) bool {
		f.meter.Work(8 + 2*(len(box[0])+len(box[1])))
		sides[0].add(box[0], len(box[1]))
		sides[1].add(box[1], len(box[0]))
		return true
	}}.Run(match.NewMatcher(space, b), firsts)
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
