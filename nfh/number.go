package nfh

import (
	"cmp"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// Term is one side of a comparison of numbers: a field plus a constant, or only a
// constant. The zero Term is the constant 0.
type Term struct {
	readsField bool
	track      Track
	field      string
	offset     decimal.Number
	mistake    *text.Error
}

// Number reads a field of t as an exact decimal number.
func (t Track) Number(field string) Term {
	return Term{readsField: true, track: t, field: alphabet.Clean(field)}
}

// Constant returns a number that is written as in "10000" or "-0.5".
func Constant(number string) Term { return Term{}.Plus(number) }

// Plus adds a constant, which may be negative.
func (t Term) Plus(number string) Term {
	parsed, ok := decimal.Parse(number)
	if !ok {
		t.mistake = cmp.Or(t.mistake, text.Errorf(text.Syntax, "%s is no number", text.Quote(number)))
	}
	t.offset = t.offset.Add(parsed)
	return t
}

// Less holds when t < other. Like every comparison of numbers, it does not hold on
// a track that has ended, nor on an empty value.
func (t Term) Less(other Term) Guard { return t.compare(formula.Less, other) }

// AtMost holds when t <= other.
func (t Term) AtMost(other Term) Guard { return t.compare(formula.AtMost, other) }

// Equal holds when t and other are one number, as 5 and 5.0 are.
func (t Term) Equal(other Term) Guard { return t.compare(formula.Equal, other) }

// AtLeast holds when t >= other.
func (t Term) AtLeast(other Term) Guard { return t.compare(formula.AtLeast, other) }

// Greater holds when t > other.
func (t Term) Greater(other Term) Guard { return t.compare(formula.Greater, other) }

func (t Term) compare(r formula.Relation, other Term) (g Guard) {
	offset := other.offset.Sub(t.offset)
	switch {
	case t.readsField && other.readsField:
		g = atom(formula.Compare(t.track.index(), t.field, r, other.track.index(), other.field, offset), t.track, other.track)
	case t.readsField:
		g = atom(formula.Bound(t.track.index(), t.field, r, offset), t.track)
	case other.readsField:
		return other.compare(r.Mirrored(), t)
	case !r.Holds(t.offset, other.offset):
		g = Not(g)
	}
	g.mistake = cmp.Or(t.mistake, other.mistake)
	return g
}
