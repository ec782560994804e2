// Package chrono orders a column of numbers, times of day or dates. It reads a
// cell by its parts, such as a month's name, a clock and a zone, in whatever
// arrangement they come. What one cell leaves open, such as whether the day or the
// month is first, the other cells narrow down, and each reading that is left is
// returned, so that the caller need not guess.
package chrono

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// instant has two parts because a float64 cannot count nanoseconds since 1970.
type instant struct {
	whole    int64
	fraction float64
}

// value is a cell, as far as it can be read alone.
type value struct {
	// instant is a number, or the seconds from the start of the date in UTC.
	instant
	date [3]int16
	// mark is the . or , of a number such as 1,500, for which whole is 1500.
	mark byte
}

type category string

const (
	number       category = "a number"
	timeOfDay    category = "a time of day"
	date         category = "a date"
	yearlessDate category = "a date without a year"
)

// cell is a value with what must agree throughout its column.
type cell struct {
	value
	category category
	orders   dateOrders
	// zone is "" for none, knownOffset, or the name of one whose offset is not known.
	zone string
	// decimalMark is the . or , that a number shows to be the decimal one, or 0.
	decimalMark byte
}

const knownOffset = "an offset or UTC"

// Column collects cells. The zero Column is empty.
type Column struct {
	values []value
	first  cell
	parser timeParser
	// orders are those that fit every date.
	orders                           dateOrders
	sawDecimalPoint, sawDecimalComma bool
}

// Add reads the next cell. The error says why it cannot be read, or does not fit
// those before it.
func (c *Column) Add(written string) error {
	written = strings.TrimSpace(written)
	next, isNumber := parseNumber(written)
	if !isNumber {
		var err error
		next, err = c.parser.parse(written)
		if err != nil {
			return err
		}
	}
	if len(c.values) == 0 {
		next.zone = strings.Clone(next.zone)
		c.first, c.orders = next, next.orders
	}
	switch {
	case next.category != c.first.category:
		return fmt.Errorf("it is %s, and each value before it is %s", next.category, c.first.category)
	case next.orders != 0 && next.orders&c.orders == 0:
		return fmt.Errorf("it has %s, and the dates before it have %s", next.orders.first().name, c.orders.first().name)
	case (next.zone == "") != (c.first.zone == ""):
		return errors.New("some values have a zone and some have none")
	case next.zone != c.first.zone:
		return fmt.Errorf("its zone is %s, and that of the values before it is %s; write the zones as offsets, such as +01:00", next.zone, c.first.zone)
	}
	c.orders &= next.orders
	c.sawDecimalPoint = c.sawDecimalPoint || next.decimalMark == '.'
	c.sawDecimalComma = c.sawDecimalComma || next.decimalMark == ','
	c.values = append(c.values, next.value)
	return nil
}

// Reading is one way to read a whole column.
type Reading struct {
	// Name says how it reads the values, and Advice how to write them unambiguously.
	Name, Advice string
	instants     []instant
}

// Compare orders two cells, which are numbered from 0 as they were added.
func (r Reading) Compare(i, j int) int {
	a, b := r.instants[i], r.instants[j]
	if a.whole != b.whole {
		return cmp.Compare(a.whole, b.whole)
	}
	return cmp.Compare(a.fraction, b.fraction)
}

func (r Reading) span() int64 {
	byWhole := func(a, b instant) int { return cmp.Compare(a.whole, b.whole) }
	return slices.MaxFunc(r.instants, byWhole).whole - slices.MinFunc(r.instants, byWhole).whole
}

// Readings returns each plausible reading, and at least one.
func (c *Column) Readings() []Reading {
	switch c.first.category {
	case number:
		return c.numberReadings()
	case date, yearlessDate:
		return c.dateReadings()
	}
	return []Reading{c.reading("times of day", "", func(v value) instant { return v.instant })}
}

func (c *Column) reading(name, advice string, read func(value) instant) Reading {
	r := Reading{Name: name, Advice: advice, instants: make([]instant, len(c.values))}
	for i, v := range c.values {
		r.instants[i] = read(v)
	}
	return r
}
