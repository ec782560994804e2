package nfh

import (
	"cmp"
	"time"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// Term is one side of a comparison of numbers or times: a sum of fields, counts and
// constants. The zero Term is the constant 0.
type Term struct {
	sum *formula.Sum
	// reading is as in a Track.
	reading Guard
}

func termOf(e *formula.Expr, reading Guard) Term {
	return Term{sum: &formula.Sum{Added: []*formula.Expr{e}}, reading: reading}
}

func (t Term) value() formula.Sum { return *cmp.Or(t.sum, &formula.Sum{}) }

// Number reads a field of t as an exact decimal number or, if its values are times, as a time.
func (t Track) Number(field string) Term {
	return termOf(formula.Term(t.index(), alphabet.Clean(field)), t.reading)
}

// Constant returns a number that is written as in "10000" or "-0.5".
func Constant(number string) Term {
	parsed, ok := decimal.Parse(number)
	if !ok {
		return Term{reading: Guard{}.failing(text.Syntax, "%s is no number", text.Quote(number))}
	}
	return Term{sum: &formula.Sum{Number: parsed}}
}

// Time returns a moment that is written as a log may have it, such as "2024-03-01" or
// "2024-03-01T12:00:00Z". Without a zone it is in that of the field that it is compared with.
func Time(written string) Term {
	if _, _, err := chrono.Constant(written); err != nil {
		return Term{reading: Guard{}.failing(text.Syntax, "%s is no clear time: %v", text.Quote(written), err)}
	}
	return Term{sum: &formula.Sum{AddedTimes: []string{written}}}
}

// Duration returns a length of time, to add to a time or to compare with the difference of two.
func Duration(d time.Duration) Term {
	const placesOfNanosecond = 9
	return Term{sum: &formula.Sum{Seconds: decimal.Scaled(d.Nanoseconds(), placesOfNanosecond), HasDuration: true}}
}

// Plus adds a constant, which may be negative.
func (t Term) Plus(number string) Term { return t.Add(Constant(number)) }

// Add returns t + other.
func (t Term) Add(other Term) Term {
	return Term{sum: new(t.value().Plus(other.value())), reading: combined(nil, t.reading, other.reading)}
}

// Sub returns t - other.
func (t Term) Sub(other Term) Term {
	other.sum = new(other.value().Negated())
	return t.Add(other)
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

func (t Term) compare(r formula.Relation, other Term) Guard {
	difference := t.Sub(other)
	sum := difference.value()
	if len(sum.Added)+len(sum.Subtracted) > 0 {
		return combined(formula.CompareWithZero(sum, r, text.Span{}), difference.reading)
	}
	total, operands := sum.Constants()
	g := combined(formula.Constant(r.Holds(total, decimal.Number{})), difference.reading)
	if err := chrono.CheckSum(operands); err != nil {
		return g.failing(text.Invalid, "%v", err)
	}
	return g
}
