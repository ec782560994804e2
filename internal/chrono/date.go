package chrono

import (
	"errors"
	"math"
	"math/bits"
	"time"

	"github.com/symnfh/symnfh/internal/decimal"
)

// dateOrders is a set of the ways to read the three numbers of a date.
type dateOrders uint8

// The orders, as in the table below.
const (
	yearFirst dateOrders = 1 << iota
	dayFirst
	monthFirst
	namedMonth
	shortYearFirst
	// dottedClock is no date, but a time such as 09.30.15 that looks like one.
	dottedClock
)

type dateOrder struct {
	name string
	// These are positions among the three numbers.
	year, month, day int
}

var orders = [...]dateOrder{
	{name: "the year first", year: 0, month: 1, day: 2},
	{name: "the day first", year: 2, month: 1, day: 0},
	{name: "the month first", year: 2, month: 0, day: 1},
	{name: "a named month", year: 2, month: 1, day: 0},
	{name: "a short year first", year: 0, month: 1, day: 2},
	{name: "only a time of day"},
}

func (set dateOrders) first() dateOrder { return orders[bits.TrailingZeros8(uint8(set))] }

// leapYear stands in for a year that is not written, so that 29 February exists.
const leapYear = 2000

// midnight returns the start of a date. One that does not exist runs over into
// another month.
func (o dateOrder) midnight(numbers [3]int16) time.Time {
	const pivot = 69 // of two-digit years, as in POSIX
	year := int(numbers[o.year])
	switch {
	case o == yearFirst.first(): // which has four digits
	case year < pivot:
		year += 2000
	case year < 100:
		year += 1900
	}
	return time.Date(year, time.Month(numbers[o.month]), int(numbers[o.day]), 0, 0, 0, 0, time.UTC)
}

func (o dateOrder) exists(numbers [3]int16) bool {
	const (
		shortestMonth = 28
		longestMonth  = 31
	)
	month, day := time.Month(numbers[o.month]), numbers[o.day]
	if month < time.January || month > time.December || day < 1 || day > longestMonth {
		return false
	}
	return day <= shortestMonth || o.midnight(numbers).Month() == month
}

// dateParts are the parts of a cell that belong to its date.
type dateParts struct {
	numbers [3]token
	count   int
	month   int16 // if it is named
}

func (d *dateParts) size() int {
	if d.month != 0 {
		return d.count + 1
	}
	return d.count
}

// ErrNoTime is the error for a cell that looks like no value at all.
var ErrNoTime = errors.New("it is no number or timestamp")

// resolve sets the date of c, and the orders in which that exists.
func (d *dateParts) resolve(c *cell, hasClock bool) error {
	for _, n := range d.numbers[:d.count] {
		if len(n.text) > 2 && !n.isYear() {
			return ErrNoTime
		}
	}
	c.Category = Date
	if d.month != 0 {
		d.arrangeNamed(c)
	} else {
		d.arrangeNumbers(c, hasClock)
	}
	if c.Category == YearlessDate && !hasClock {
		return errors.New("its number can be a day or a year")
	}
	if c.orders == 0 {
		return ErrNoTime
	}
	for rest := c.orders &^ dottedClock; rest != 0; rest &= rest - 1 {
		if !rest.first().exists(c.date) {
			c.orders &^= rest & -rest
		}
	}
	if c.orders == 0 {
		return errors.New("the calendar has no such date")
	}
	return nil
}

func (d *dateParts) arrangeNamed(c *cell) {
	a, b := d.numbers[0], d.numbers[1]
	switch {
	case d.count == 0:
		return
	case d.count == 1 && a.isYear():
		c.date = [3]int16{1, d.month, a.small()}
	case d.count == 1:
		c.date, c.Category = [3]int16{a.small(), d.month, leapYear}, YearlessDate
	case a.isYear():
		c.date = [3]int16{b.small(), d.month, a.small()}
	default:
		c.date = [3]int16{a.small(), d.month, b.small()}
	}
	c.orders = namedMonth
}

func (d *dateParts) arrangeNumbers(c *cell, hasClock bool) {
	a, b, last := d.numbers[0], d.numbers[1], d.numbers[2]
	c.date = [3]int16{a.small(), b.small(), last.small()}
	yearLast := dayFirst | monthFirst
	isDotted := d.count > 1 && b.before == "."
	if isDotted { // nobody writes the month first with points
		yearLast = dayFirst
	}
	switch {
	case d.count == 3 && a.isYear():
		c.orders = yearFirst
	case d.count == 3 && last.isYear():
		c.orders = yearLast
	case d.count == 3:
		if len(last.text) == 2 {
			c.orders = yearLast
		}
		if len(a.text) == 2 {
			c.orders |= shortYearFirst
		}
		if isDotted && !hasClock && len(last.text) == 2 && c.date[0] < 24 && c.date[1] < 60 && c.date[2] < 60 {
			c.orders |= dottedClock
		}
	case d.count == 2 && a.isYear() && !hasClock:
		c.date[2], c.orders = 1, yearFirst
	case d.count == 2 && b.isYear() && !hasClock:
		c.date, c.orders = [3]int16{1, a.small(), b.small()}, dayFirst
	case d.count == 2 && hasClock:
		c.date[2], c.orders, c.Category = leapYear, yearLast, YearlessDate
	}
}

const (
	dateAdvice  = "write them as 2006-01-31"
	intoNewYear = "dates that run into a new year"
)

// timeReading is a Reading of times, by their whole seconds.
type timeReading struct {
	name    string
	seconds func(moment) int64
}

func (r timeReading) of(m moment) decimal.Number {
	whole := decimal.Scaled(r.seconds(m), 0)
	if m.fraction == 0 {
		return whole
	}
	return whole.Add(decimal.Scaled(m.fraction, fractionPlaces))
}

func (r timeReading) span(moments []moment) int64 {
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for _, m := range moments {
		least, most = min(least, r.seconds(m)), max(most, r.seconds(m))
	}
	return most - least
}

func (c *Column) timeReadings() (readings []timeReading) {
	switch c.orders {
	case 0:
		return []timeReading{{name: "times of day", seconds: func(m moment) int64 { return m.seconds }}}
	case dottedClock:
		return []timeReading{{name: "times of day", seconds: func(m moment) int64 {
			return int64(m.date[0])*hour + int64(m.date[1])*minute + int64(m.date[2])
		}}}
	}
	// A rare reading is no rival to a usual one that spans less time.
	addRare := func(r timeReading) {
		if readings == nil || r.span(c.moments) <= readings[len(readings)-1].span(c.moments) {
			readings = append(readings, r)
		}
	}
	for rest := c.orders &^ dottedClock; rest != 0; rest &= rest - 1 {
		order := rest.first()
		r := timeReading{name: "dates with " + order.name, seconds: order.seconds}
		if rest&-rest == shortYearFirst {
			addRare(r)
		} else {
			readings = append(readings, r)
		}
		if c.kind.Category == YearlessDate {
			addRare(timeReading{name: intoNewYear, seconds: order.secondsFromJuly})
		}
	}
	return readings
}

func (o dateOrder) seconds(m moment) int64 { return o.midnight(m.date).Unix() + m.seconds }

// secondsFromJuly is for a date without a year, if the first half of the calendar
// follows the second.
func (o dateOrder) secondsFromJuly(m moment) int64 {
	if time.Month(m.date[o.month]) < time.July {
		return o.seconds(m) + year
	}
	return o.seconds(m)
}
