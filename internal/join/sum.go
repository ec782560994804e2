package join

// Sums are compared as integers, at the places of their finest term. If that would
// overflow they are rounded to fewer places, and only a result too near 0 to trust is
// worked out again in exact decimals (a floating-point filter, as in Fortune and Van
// Wyk's geometric predicates).

import (
	"math"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/formula"
)

// An addend is a term with a sign, 1 or -1.
type addend struct {
	*term
	sign int64
}

// A sum is some addends and a constant, all in the same units.
type sum struct {
	addends  []addend
	constant int64
	// holdsIn has the totals that satisfy the comparison.
	holdsIn interval
	// slack bounds the error of a total. It is 0 if nothing is rounded.
	slack int64
}

// An interval has both its ends. The extremes of int64 stand for no end.
type interval struct{ least, most int64 }

const (
	noLeast = missing + 1
	noMost  = math.MaxInt64
)

var nothing = interval{least: noMost, most: missing}

func (i interval) has(n int64) bool { return i.least <= n && n <= i.most }

// moved adds a number to each end that there is.
func (i interval) moved(least, most int64) interval {
	if i.least != noLeast {
		i.least += least
	}
	if i.most != noMost {
		i.most += most
	}
	return i
}

func (i interval) mirrored() interval { return interval{least: -i.most, most: -i.least} }

func totalsThatAre(r formula.Relation) interval {
	totals := interval{least: 1, most: -1}
	if r&formula.Equal != 0 {
		totals = interval{}
	}
	if r&formula.Less != 0 {
		totals.least = noLeast
	}
	if r&formula.Greater != 0 {
		totals.most = noMost
	}
	return totals
}

func total(addends []addend, start int64) int64 {
	for _, a := range addends {
		value := a.value()
		if value == missing {
			return missing
		}
		start += a.sign * value
	}
	return start
}

// compare holds if no addend is missing, and their sum with the constant has the
// relation to 0.
func (q *Query) compare(addends []addend, offset decimal.Number, r formula.Relation) *condition {
	places := placesFor(addends, offset)
	s := &sum{constant: offset.Truncated(places), holdsIn: totalsThatAre(r)}
	isExact := places >= offset.Places()
	var terms []*term
	for _, a := range addends {
		if len(a.free) == 0 && a.value() == missing {
			return never
		}
		isExact = isExact && a.exactly == nil && a.places <= places
		s.addends, terms = append(s.addends, addend{term: q.rescaled(a.term, places), sign: a.sign}), append(terms, a.term)
	}
	holds := func() bool { return s.holdsIn.has(total(s.addends, s.constant)) }
	if !isExact {
		// Each rounding loses less than the coarsest unit that it was made in.
		s.slack = int64(len(addends)) + 1
		for _, a := range addends {
			if a.exactly != nil && a.places < places {
				s.slack += eventlog.PowerOfTen(places - a.places)
			}
		}
		holds = func() bool {
			if rough := total(s.addends, s.constant); rough == missing || max(rough, -rough) > s.slack {
				return s.holdsIn.has(rough)
			}
			return r.Holds(exactTotal(addends, offset), decimal.Number{})
		}
	}
	c := atom(comparison, holds, terms...)
	if c.form == comparison {
		c.sum = s
	}
	return c
}

// mostDigits always fit an int64.
const mostDigits = 18

// placesFor returns the most places that are needed and at which no total overflows.
func placesFor(addends []addend, offset decimal.Number) int {
	// A total stays below this, which leaves room for the slack, and takes two times in
	// nanoseconds since 1970.
	room := decimal.Scaled(math.MaxInt64/2, 0)
	places, bound := offset.Places(), offset
	if offset.Sign() < 0 {
		bound = offset.Neg()
	}
	for _, a := range addends {
		places, bound = max(places, a.places), bound.Add(decimal.Scaled(a.largest, a.places)).Add(decimal.Scaled(1, a.places))
	}
	places = min(places, room.WholeDigits()-bound.WholeDigits())
	if bound.Shifted(places).Compare(room) > 0 {
		places--
	}
	return places
}

func (q *Query) rescaled(t *term, places int) *term {
	if t.places == places {
		return t
	}
	return q.derived(derivation{what: "rescaled", from: t, number: places}, func() *term {
		shift := places - t.places
		factor := eventlog.PowerOfTen(min(max(shift, -shift), mostDigits))
		return &term{value: func() int64 {
			switch value := t.value(); {
			case value == missing:
				return missing
			case shift > 0:
				return value * factor
			case shift < -mostDigits:
				return 0
			default:
				return value / factor
			}
		}}
	})
}

func exactTotal(addends []addend, total decimal.Number) decimal.Number {
	for _, a := range addends {
		value := decimal.Scaled(a.value(), a.places)
		if a.exactly != nil {
			value = a.exactly()
		}
		if a.sign < 0 {
			value = value.Neg()
		}
		total = total.Add(value)
	}
	return total
}

// order compares two numbers.
func (q *Query) order(a *term, r formula.Relation, b *term) *condition {
	return q.compare([]addend{{a, 1}, {b, -1}}, decimal.Number{}, r)
}
