package symbolic

import (
	"cmp"
	"math"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
)

// This file compiles the atoms that compare a field with a number or with
// another field.
//
// A numeric comparison is a region in the square of its two fields' values. The
// square is halved bit by bit until a part lies wholly inside or outside. If the
// values are ranked, the border is a staircase, which meets O(n) parts, whatever
// the offset and however the numbers are spaced.

// comparisons remembers what the Compilers of one Space can share.
type comparisons struct {
	atoms  map[formula.AtomKey]bdd.Node
	scales map[int]rankedField
	spans  map[formula.AtomKey]blocks[spanBounds]
}

// comparison compiles an OpBound, an OpCompare or an OpSameText.
func (s *Space) comparison(e *formula.Expr) bdd.Node {
	if s.compared.atoms == nil {
		s.compared = comparisons{
			atoms:  map[formula.AtomKey]bdd.Node{},
			scales: map[int]rankedField{},
			spans:  map[formula.AtomKey]blocks[spanBounds]{},
		}
	}
	key := e.Key()
	f, ok := s.compared.atoms[key]
	if ok {
		return f
	}
	switch e.Op {
	case formula.OpBound:
		f = s.BDD.AndNot(s.staircase(e), s.Ended(e.Track))
	case formula.OpCompare:
		f = s.BDD.AndNot(s.staircase(e), s.BDD.Or(s.Ended(e.Track), s.Ended(e.Other)))
	default:
		f = s.endedAlikeOr(e.Track, e.Other, s.sameText(e))
	}
	s.compared.atoms[key] = f
	return f
}

// A split is a decision variable of a comparison. It halves the values on the
// left or on the right, or on both if the two sides are one.
type split struct {
	level       bdd.Level
	shift       uint8
	left, right bool
}

// splits returns the bits that e reads, from the top.
func (s *Space) splits(e *formula.Expr) []split {
	var splits []split
	add := func(t formula.Track, name string, left, right bool) {
		field, _ := s.Layout.Alphabet.Index(name)
		for shift := range uint8(s.Layout.Width(field)) {
			level := s.Layout.Level(Bit{Track: t, Field: int32(field), Shift: shift})
			splits = append(splits, split{level: level, shift: shift, left: left, right: right})
		}
	}
	oneSide := e.Op != formula.OpBound && e.Track == e.Other && e.Field == e.OtherField
	add(e.Track, e.Field, true, oneSide)
	if e.Op != formula.OpBound && !oneSide {
		add(e.Other, e.OtherField, false, true)
	}
	slices.SortFunc(splits, func(a, b split) int { return cmp.Compare(a.level, b.level) })
	return splits
}

// blocks summarizes the values of a field that share their leading bits. Block 1
// is all of them, and block i splits into 2i and 2i+1.
type blocks[T any] []T

func newBlocks[T any](width, values int, single func(value int) T, merge func(a, b T) T) blocks[T] {
	patterns := 1 << width
	b := make(blocks[T], 2*patterns)
	for pattern := range patterns {
		b[patterns+pattern] = single(min(pattern, values-1))
	}
	for i := patterns - 1; i > 0; i-- {
		b[i] = merge(b[2*i], b[2*i+1])
	}
	return b
}

type bounds struct{ least, most int32 }

func (a bounds) merge(b bounds) bounds {
	return bounds{least: min(a.least, b.least), most: max(a.most, b.most)}
}

type spanBounds struct{ from, to bounds }

func boundsOfSpan(span alphabet.Span) spanBounds {
	if span.From >= span.To {
		span = alphabet.Span{From: math.MaxInt32} // widens no block's reach
	}
	return spanBounds{from: bounds{least: span.From, most: span.From}, to: bounds{least: span.To, most: span.To}}
}

func (a spanBounds) merge(b spanBounds) spanBounds {
	return spanBounds{from: a.from.merge(b.from), to: a.to.merge(b.to)}
}

type rankedField struct {
	scale alphabet.Scale
	ranks blocks[bounds]
}

// sortingWork is the work of reading one value as a number and finding its rank.
const sortingWork = 32

func (s *Space) ranked(name string) rankedField {
	field, _ := s.Layout.Alphabet.Index(name)
	r, ok := s.compared.scales[field]
	if !ok {
		f := s.Layout.Alphabet.Fields[field]
		s.Meter.Work(sortingWork * len(f.Values))
		r.scale = f.Scale()
		rank := func(value int) bounds { return bounds{least: r.scale.Ranks[value], most: r.scale.Ranks[value]} }
		r.ranks = newBlocks(s.Layout.Width(field), len(f.Values), rank, bounds.merge)
		s.compared.scales[field] = r
	}
	return r
}

// spans returns which ranks on the left of e go with the values on its right.
func (s *Space) spans(e *formula.Expr) blocks[spanBounds] {
	left := s.ranked(e.Field).scale
	if e.Op == formula.OpBound {
		return blocks[spanBounds]{1: boundsOfSpan(left.Span(e.Relation, e.Number))}
	}
	key := formula.Compare(0, e.Field, e.Relation, 1, e.OtherField, e.Number).Key() // on any two tracks
	if s.compared.spans[key] == nil {
		field, _ := s.Layout.Alphabet.Index(e.OtherField)
		right := s.ranked(e.OtherField).scale
		s.Meter.Work(sortingWork * len(right.Ranks))
		spans := left.Spans(e.Relation, right, e.Number)
		span := func(value int) spanBounds { return boundsOfSpan(spans[value]) }
		s.compared.spans[key] = newBlocks(s.Layout.Width(field), len(spans), span, spanBounds.merge)
	}
	return s.compared.spans[key]
}

// staircase compiles a numeric atom without regard to padding.
func (s *Space) staircase(e *formula.Expr) bdd.Node {
	for _, name := range e.Fields() {
		if len(s.Layout.Alphabet.Field(name).Values) == 0 {
			return bdd.False
		}
	}
	ranks, spans := s.ranked(e.Field).ranks, s.spans(e)
	var part func(left, right int, splits []split) bdd.Node
	part = func(left, right int, splits []split) bdd.Node {
		s.Meter.Work(1)
		rank, span := ranks[left], spans[right]
		switch {
		case span.from.most <= rank.least && rank.most < span.to.least:
			return bdd.True
		case rank.most < span.from.least || rank.least >= span.to.most:
			return bdd.False
		}
		at := splits[0]
		low := part(half(left, at.left, 0), half(right, at.right, 0), splits[1:])
		high := part(half(left, at.left, 1), half(right, at.right, 1), splits[1:])
		return s.BDD.Branch(at.level, low, high)
	}
	return part(1, 1, s.splits(e))
}

func half(block int, isSplit bool, bit int) int {
	if isSplit {
		return 2*block + bit
	}
	return block
}

// A point is a value of each of two fields.
type point struct{ left, right int32 }

func (p point) bit(at split) bool {
	if at.left {
		return p.left>>at.shift&1 == 1
	}
	return p.right>>at.shift&1 == 1
}

// sameText compiles an OpSameText without regard to padding. The two fields list
// their values in unrelated orders, so it goes by the points that satisfy it.
func (s *Space) sameText(e *formula.Expr) bdd.Node {
	letters := s.Layout.Alphabet
	leftField, _ := letters.Index(e.Field)
	rightField, _ := letters.Index(e.OtherField)
	left, right := letters.Fields[leftField], letters.Fields[rightField]
	var points []point
	lastValues := bdd.False // which have more patterns than one
	for i, value := range left.Values {
		s.Meter.Work(1)
		j, shared := right.Index(value)
		switch {
		case !shared:
		case i == len(left.Values)-1 || int(j) == len(right.Values)-1:
			both := s.BDD.And(s.valueIn(e.Track, leftField, []int32{int32(i)}), s.valueIn(e.Other, rightField, []int32{j}))
			lastValues = s.BDD.Or(lastValues, both)
		default:
			points = append(points, point{left: int32(i), right: j})
		}
	}
	return s.BDD.Or(lastValues, s.scatter(points, s.splits(e)))
}

// scatter returns the set of points, which it reorders.
func (s *Space) scatter(points []point, splits []split) bdd.Node {
	switch {
	case len(points) == 0:
		return bdd.False
	case len(splits) == 0:
		return bdd.True
	}
	s.Meter.Work(len(points))
	lows := 0
	for i, p := range points {
		if !p.bit(splits[0]) {
			points[i], points[lows] = points[lows], p
			lows++
		}
	}
	return s.BDD.Branch(splits[0].level, s.scatter(points[:lows], splits[1:]), s.scatter(points[lows:], splits[1:]))
}
