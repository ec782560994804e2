package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
)

// Space holds the sets of tuple letters of one question, and belongs to one
// goroutine. Dropping it frees them all.
type Space struct {
	Layout *Layout
	Meter  *limit.Meter
	BDD    *bdd.Manager

	stayEnded *bdd.Rewriter
	searches  schedule.Restarts
	demands   map[demand]*schedule.Restarts
	sets      map[setOn]bdd.Node
	compared  comparisons
}

// NewSpace returns an empty Space.
func NewSpace(m *limit.Meter, layout *Layout) *Space {
	return &Space{Layout: layout, Meter: m, BDD: bdd.New(m, len(layout.Bits)), sets: map[setOn]bdd.Node{}, demands: map[demand]*schedule.Restarts{}}
}

// Ended returns the letters that hold padding on t.
func (s *Space) Ended(t formula.Track) bdd.Node {
	return s.BDD.Var(s.Layout.Level(paddingOf(t)))
}

// AllEnded returns the letters that hold padding on all of tracks.
func (s *Space) AllEnded(tracks []formula.Track) bdd.Node {
	all := bdd.True
	for _, level := range s.paddingUpwards(tracks) {
		all = s.BDD.Branch(level, bdd.False, all)
	}
	return all
}

// paddingUpwards returns the padding bits of tracks, lowest first.
func (s *Space) paddingUpwards(tracks []formula.Track) []bdd.Level {
	levels := make([]bdd.Level, len(tracks))
	for i, t := range tracks {
		levels[i] = s.Layout.Level(paddingOf(t))
	}
	slices.Sort(levels)
	slices.Reverse(levels)
	return levels
}

// In returns the letters on t whose field has one of the sorted values.
func (s *Space) In(t formula.Track, field int, values []int32) bdd.Node {
	return s.BDD.Branch(s.Layout.Level(paddingOf(t)), s.valueIn(t, field, values), bdd.False)
}

// valueIn is In without regard to padding.
func (s *Space) valueIn(t formula.Track, field int, values []int32) bdd.Node {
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
		level := s.Layout.Level(Bit{Track: t, Field: int32(field), Shift: uint8(width)})
		return s.BDD.Branch(level, span(first, width, values[:cut]), span(middle, width, values[cut:]))
	}
	return span(0, s.Layout.fields[field].width, values)
}

// same returns the letters in which both tracks have ended, or neither has and
// they agree on the fields from first up to end.
func (s *Space) same(t, u formula.Track, first, end int) bdd.Node {
	b, agree := s.BDD, bdd.True
	for field := end - 1; field >= first; field-- {
		equal := bdd.True
		for shift := range uint8(s.Layout.fields[field].width) {
			onT := s.Layout.Level(Bit{Track: t, Field: int32(field), Shift: shift})
			onU := s.Layout.Level(Bit{Track: u, Field: int32(field), Shift: shift})
			equal = b.Branch(onT, b.Branch(onU, equal, bdd.False), b.Branch(onU, bdd.False, equal))
		}
		last := []int32{int32(len(s.Layout.Alphabet.Fields[field].Values) - 1)}
		agree = b.And(agree, b.Or(equal, b.And(s.valueIn(t, field, last), s.valueIn(u, field, last))))
	}
	return s.endedAlikeOr(t, u, agree)
}

// endedAlikeOr returns the letters in which both tracks have ended, or neither
// has and f holds.
func (s *Space) endedAlikeOr(t, u formula.Track, f bdd.Node) bdd.Node {
	return s.BDD.Ite(s.Ended(t), s.Ended(u), s.BDD.AndNot(f, s.Ended(u)))
}
