package chrono

import (
	"errors"
	"math/bits"
	"time"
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
	if year < pivot {
		year += 2000
	} else if year < 100 {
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

var errNoTime = errors.New("it is no number or timestamp")

// resolve sets the date of c, and the orders in which that exists.
func (d *dateParts) resolve(c *cell, hasClock bool) error {
	for _, n := range d.numbers[:d.count] {
		if len(n.text) > 2 && !n.isYear() {
			return errNoTime
		}
	}
	c.category = date
	if d.month != 0 {
		d.arrangeNamed(c)
	} else {
		d.arrangeNumbers(c, hasClock)
	}
	if c.category == yearlessDate && !hasClock {
		return errors.New("its number can be a day or a year")
	}
	if c.orders == 0 {
		return errNoTime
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
		c.date, c.category = [3]int16{a.small(), d.month, leapYear}, yearlessDate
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
		c.date[2], c.orders, c.category = leapYear, yearLast, yearlessDate
	}
}

const dateAdvice = "write them as 2006-01-31"

func (c *Column) dateReadings() []Reading {
	if c.orders == dottedClock {
		return []Reading{c.reading("times of day", "", func(v value) instant {
			return instant{whole: (int64(v.date[0])*60+int64(v.date[1]))*60 + int64(v.date[2])}
		})}
	}
	var readings []Reading
	// A rare reading is no rival to a usual one that spans less time.
	addRare := func(r Reading) {
		if readings == nil || r.span() <= readings[len(readings)-1].span() {
			readings = append(readings, r)
		}
	}
	for rest := c.orders &^ dottedClock; rest != 0; rest &= rest - 1 {
		order := rest.first()
		r := c.reading("dates with "+order.name, dateAdvice, func(v value) instant { return v.on(order) })
		if rest&-rest == shortYearFirst {
			addRare(r)
		} else {
			readings = append(readings, r)
		}
		if c.first.category == yearlessDate {
			addRare(c.reading("dates that run into a new year", dateAdvice, func(v value) instant { return v.fromJuly(order) }))
		}
	}
	return readings
}

func (v value) on(order dateOrder) instant {
	return instant{whole: order.midnight(v.date).Unix() + v.whole, fraction: v.fraction}
}

// fromJuly is on for a date without a year, if the first half of the calendar
// follows the second.
func (v value) fromJuly(order dateOrder) instant {
	const year = 366 * 24 * hour
	moment := v.on(order)
	if time.Month(v.date[order.month]) < time.July {
		moment.whole += year
	}
	return moment
}
