package symbolic

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// Space holds the sets of tuple letters of one question, and belongs to one
// goroutine. Dropping it frees them all.
type Space struct {
	Layout *Layout
	Meter  *limit.Meter
	BDD    *bdd.Manager

	stayEnded *bdd.Rewriter
	searches  limit.Turns
	demands   map[demand]*limit.Turns
	compared  comparisons
}

// NewSpace returns an empty Space.
func NewSpace(m *limit.Meter, layout *Layout) *Space {
	return &Space{Layout: layout, Meter: m, BDD: bdd.New(m, len(layout.Bits)), demands: map[demand]*limit.Turns{}}
}

func (s *Space) Ended(t guard.Track) bdd.Node {
	return s.BDD.Var(s.Layout.Level(Bit{t, PaddingBit, 0}))
}

// AllEnded returns the letters that hold padding on all of tracks.
func (s *Space) AllEnded(tracks []guard.Track) bdd.Node {
	all := bdd.True
	for _, level := range s.paddingUpwards(tracks) {
		all = s.BDD.Branch(level, bdd.False, all)
	}
	return all
}

// paddingUpwards returns the padding bits of tracks, lowest first.
func (s *Space) paddingUpwards(tracks []guard.Track) []bdd.Level {
	levels := make([]bdd.Level, len(tracks))
	for i, t := range tracks {
		levels[i] = s.Layout.Level(Bit{t, PaddingBit, 0})
	}
	slices.Sort(levels)
	slices.Reverse(levels)
	return levels
}

// In returns the letters on t whose field has one of the sorted values.
func (s *Space) In(t guard.Track, field int, values []int32) bdd.Node {
	return s.BDD.Branch(s.Layout.Level(Bit{t, PaddingBit, 0}), s.valueIn(t, field, values), bdd.False)
}

// valueIn is in without regard to padding.
func (s *Space) valueIn(t guard.Track, field int, values []int32) bdd.Node {
	count := int32(len(s.Layout.Alphabet.Fields[field].Values))
	hasLast := len(values) > 0 && values[len(values)-1] == count-1
	var span func(first int32, width int, values []int32) bdd.Node
	span = func(first int32, width int, values []int32) bdd.Node {
		switch {
		case first >= count-1 && hasLast, first < count && int32(len(values)) == min(1<<width, count-first):
			return bdd.True
		case len(values) == 0:
			return bdd.False
		}
		width--
		middle := first + 1<<width
		cut, _ := slices.BinarySearch(values, middle)
		level := s.Layout.Level(Bit{t, int32(field), uint8(width)})
		return s.BDD.Branch(level, span(first, width, values[:cut]), span(middle, width, values[cut:]))
	}
	return span(0, s.Layout.fields[field].width, values)
}

// same returns the letters in which both tracks have ended, or neither has and
// they agree on the fields from first up to end.
func (s *Space) same(t, u guard.Track, first, end int) bdd.Node {
	b, agree := s.BDD, bdd.True
	for field := end - 1; field >= first; field-- {
		equal := bdd.True
		for shift := range uint8(s.Layout.fields[field].width) {
			onT, onU := s.Layout.Level(Bit{t, int32(field), shift}), s.Layout.Level(Bit{u, int32(field), shift})
			equal = b.Branch(onT, b.Branch(onU, equal, bdd.False), b.Branch(onU, bdd.False, equal))
		}
		last := []int32{int32(len(s.Layout.Alphabet.Fields[field].Values) - 1)}
		agree = b.And(agree, b.Or(equal, b.And(s.valueIn(t, field, last), s.valueIn(u, field, last))))
	}
	return s.endedAlikeOr(t, u, agree)
}

// endedAlikeOr returns the letters in which both tracks have ended, or neither
// has and f holds.
func (s *Space) endedAlikeOr(t, u guard.Track, f bdd.Node) bdd.Node {
	return s.BDD.Ite(s.Ended(t), s.Ended(u), s.BDD.AndNot(f, s.Ended(u)))
}

// Compiler turns guards into BDDs, reading track i of a guard on tracks[i].
// Substituting here, before any BDD exists, costs nothing and can merge tracks.
type Compiler struct {
	*Space
	tracks []guard.Track
	done   map[*guard.Expr]bdd.Node
}

func (s *Space) NewCompiler(tracks []guard.Track) *Compiler {
	return &Compiler{s, tracks, map[*guard.Expr]bdd.Node{}}
}

func (c *Compiler) And(f, g bdd.Node) bdd.Node { return c.BDD.And(f, g) }
func (c *Compiler) Or(f, g bdd.Node) bdd.Node  { return c.BDD.Or(f, g) }
func (c *Compiler) Not(f bdd.Node) bdd.Node    { return c.BDD.Not(f) }
func (c *Compiler) Empty(f bdd.Node) bool      { return f == bdd.False }

func (c *Compiler) Compile(e *guard.Expr) bdd.Node {
	f, ok := c.done[e]
	if !ok {
		c.Meter.Work(4)
		f = c.compile(e)
		c.done[e] = f
	}
	return f
}

func (c *Compiler) compile(e *guard.Expr) bdd.Node {
	letters := c.Layout.Alphabet
	switch e.Op {
	case guard.OpFalse:
		return bdd.False
	case guard.OpTrue:
		return bdd.True
	case guard.OpEnded:
		return c.Ended(c.tracks[e.Track])
	case guard.OpIn:
		field, _ := letters.Index(e.Field)
		return c.In(c.tracks[e.Track], field, letters.Satisfying(e))
	case guard.OpBound, guard.OpCompare, guard.OpSameText:
		return c.comparison(e.OnTracks(c.tracks))
	case guard.OpSame:
		field, _ := letters.Index(e.Field)
		return c.same(c.tracks[e.Track], c.tracks[e.Other], field, field+1)
	case guard.OpSameLetter:
		return c.same(c.tracks[e.Track], c.tracks[e.Other], 0, len(letters.Fields))
	}
	args := make([]bdd.Node, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.Compile(arg)
	}
	switch e.Op {
	case guard.OpNot:
		return c.BDD.Not(args[0])
	case guard.OpIff:
		return c.BDD.Iff(args[0], args[1])
	case guard.OpIte:
		return c.BDD.Ite(args[0], args[1], args[2])
	case guard.OpAnd:
		return c.foldUpwards(args, c.BDD.And)
	}
	return c.foldUpwards(args, c.BDD.Or)
}

// foldUpwards starts with the lowest function, so that a step which adds one
// track does not copy the tracks before it.
func (s *Space) foldUpwards(args []bdd.Node, combine func(f, g bdd.Node) bdd.Node) bdd.Node {
	slices.SortStableFunc(args, func(f, g bdd.Node) int { return cmp.Compare(s.BDD.Level(f), s.BDD.Level(g)) })
	result := args[len(args)-1]
	for _, f := range slices.Backward(args[:len(args)-1]) {
		result = combine(f, result)
	}
	return result
}
