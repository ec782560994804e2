// Package chrono reads a column of numbers, times of day or dates, exactly. It
// reads a cell by its parts, such as a month's name, a clock and a zone, in
// whatever arrangement they come. What one cell leaves open, such as whether the
// day or the month is first, the other cells narrow down, and each reading that is
// left is returned, so that the caller need not guess.
package chrono

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/decimal"
)

// Category is what the cells of a column are.
type Category string

// The categories. A column without cells has none.
const (
	Number       Category = "a number"
	TimeOfDay    Category = "a time of day"
	Date         Category = "a date"
	YearlessDate Category = "a date without a year"
)

// Kind is what must agree for two values to be compared.
type Kind struct {
	Category Category
	// Zone is "" for none, KnownOffset, or the name of one whose offset is not known.
	Zone string
}

// KnownOffset is the Zone of times that can be turned into UTC.
const KnownOffset = "an offset or UTC"

// IsTime reports whether k is any kind of time.
func (k Kind) IsTime() bool { return k.Category != "" && k.Category != Number }

// fractionPlaces is as many digits of a second as an int64 holds.
const fractionPlaces = 18

// moment is a time, as far as its cell can be read alone.
type moment struct {
	// seconds and fraction count from the start of the date in UTC.
	seconds, fraction int64
	date              [3]int16
}

// cell is a time with what must agree throughout its column.
type cell struct {
	moment
	Kind
	orders dateOrders
}

// Column collects cells. The zero Column is empty.
type Column struct {
	kind    Kind
	parser  timeParser
	moments []moment
	// orders are those that fit every date.
	orders dateOrders

	numbers []number
	marks   marksSeen

	// previous is what Next returned last, and tookPoint says that it has read a
	// number such as 1.500 as a fraction.
	previous  decimal.Number
	tookPoint bool
	// layout is that of the last cell that Next took, if it had one.
	layout    Layout
	hasLayout bool
}

// Add reads the next cell. The error says why it cannot be read, or does not fit
// those before it.
func (c *Column) Add(written string) error {
	written = strings.TrimSpace(written)
	if n, decimalMark, isNumber := parseNumber(written); isNumber {
		err := c.admit(cell{Kind: Kind{Category: Number}})
		if err == nil {
			c.marks.see(n, decimalMark)
			c.numbers = append(c.numbers, n)
		}
		return err
	}
	next, err := c.parser.parse(written)
	if err == nil {
		err = c.admit(next)
	}
	if err == nil {
		c.moments = append(c.moments, next.moment)
	}
	return err
}

func (c *Column) admit(next cell) error {
	if c.kind.Category == "" {
		c.kind, c.orders = Kind{Category: next.Category, Zone: strings.Clone(next.Zone)}, next.orders
	}
	switch {
	case next.Category != c.kind.Category:
		return fmt.Errorf("it is %s, and each value before it is %s", next.Category, c.kind.Category)
	case next.orders != 0 && next.orders&c.orders == 0:
		return fmt.Errorf("it has %s, and the dates before it have %s", next.orders.first().name, c.orders.first().name)
	case (next.Zone == "") != (c.kind.Zone == ""):
		return errors.New("some values have a zone and some have none")
	case next.Zone != c.kind.Zone:
		return fmt.Errorf("its zone is %s, and that of the values before it is %s; write the zones as offsets, such as +01:00", next.Zone, c.kind.Zone)
	}
	c.orders &= next.orders
	return nil
}

// Kind returns that of the cells so far.
func (c *Column) Kind() Kind {
	if c.orders == dottedClock {
		return Kind{Category: TimeOfDay, Zone: c.kind.Zone}
	}
	return c.kind
}

// Reading is one way to read a whole column.
type Reading struct {
	// Name says how it reads the values, and Advice how to write them unambiguously.
	Name, Advice string
	// At returns a cell, of which the first is 0. A date is in seconds since 1970,
	// and a time of day in seconds since midnight.
	At func(cell int) decimal.Number
	// Microseconds is At in a tenth of the time. It is nil unless all cells are times
	// that are no finer.
	Microseconds func(cell int) int64
}

// Readings returns each plausible reading, and at least one.
func (c *Column) Readings() []Reading {
	if c.kind.Category == Number {
		return c.numberReadings()
	}
	var readings []Reading
	const microsecond = 1e12 // in the units of a fraction
	isFiner := slices.ContainsFunc(c.moments, func(m moment) bool { return m.fraction%microsecond != 0 })
	for _, r := range c.timeReadings() {
		reading := Reading{Name: r.name, Advice: dateAdvice, At: func(i int) decimal.Number { return r.of(c.moments[i]) }}
		if !isFiner {
			reading.Microseconds = func(i int) int64 { return r.seconds(c.moments[i])*1e6 + c.moments[i].fraction/microsecond }
		}
		readings = append(readings, reading)
	}
	return readings
}

// Ambiguity words the choice between two readings, after a value.
func Ambiguity(first, rival Reading) string {
	return "can be " + first.Name + " or " + rival.Name + "; " + rival.Advice
}

// Next reads a cell for a caller that cannot wait for the rest of the column, so
// it is an error if those so far leave its value open. It keeps no cell, and does
// not mix with Add.
func (c *Column) Next(written string) (decimal.Number, error) {
	// A cell that is spelled like the last teaches nothing new, unless it is like 1.500.
	units, layout, isPlain := Scan(written)
	isPlain = isPlain && (layout.IsDate() || int(layout.Places) != len("000"))
	if isPlain && c.hasLayout && layout == c.layout {
		return decimal.Scaled(units, int(layout.Places)), nil
	}
	c.hasLayout = false
	c.moments, c.numbers = c.moments[:0], c.numbers[:0]
	if err := c.Add(written); err != nil {
		return decimal.Number{}, err
	}
	readings := slices.DeleteFunc(c.Readings(), func(r Reading) bool { return r.Name == intoNewYear })
	value := readings[0].At(0)
	for _, rival := range readings[1:] {
		if rival.At(0) != value {
			return value, errors.New("the values so far " + Ambiguity(readings[0], rival))
		}
	}
	switch {
	case c.tookPoint && c.marks.onlyDecimalCommas():
		return value, errors.New("it has a decimal comma, and a point before it was taken for a decimal one; " + numberAdvice)
	case c.kind.Category == YearlessDate && value.Add(decimal.Scaled(year/2, 0)).Compare(c.previous) < 0:
		return value, errors.New("it may be in a new year; " + dateAdvice)
	}
	c.previous, c.layout, c.hasLayout = value, layout, isPlain
	c.tookPoint = c.tookPoint || c.marks.openPoint && !c.marks.onlyDecimalCommas()
	return value, nil
}

// Constant reads a time that stands alone, as a Reading would.
func Constant(written string) (seconds decimal.Number, kind Kind, err error) {
	var c Column
	seconds, err = c.Next(written)
	switch kind = c.Kind(); {
	case kind.Category == Number:
		err = errors.New("it is a number; write a date as 2006-01-31")
	case err != nil && kind.IsTime():
		err = errors.New("its day, month and year can be told apart in several ways; write it as 2006-01-31")
	}
	return seconds, kind, err
}

// missingWords are what programs write for a number that they do not have.
var missingWords = []string{"na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "(null)", "none", "nil", "undefined", `\n`, "-"}

// IsMissing reports whether a cell is a word for no value, such as NA or NULL.
func IsMissing(written string) bool {
	if written == "" || isDigit(rune(written[0])) {
		return false
	}
	return slices.ContainsFunc(missingWords, func(word string) bool { return strings.EqualFold(word, written) })
}
