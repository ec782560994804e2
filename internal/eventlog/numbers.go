package eventlog

import (
	"cmp"
	"math"

	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
)

// Missing is the Units of an empty cell.
const Missing = math.MinInt64

// Numbers is a column as integers: its values times 10^Places. Times count seconds.
type Numbers struct {
	// Units is by event.
	Units  []int64
	Places int
	// Largest is the largest magnitude among Units.
	Largest int64
	// IsExact is false if the values span more digits than an int64 has, so that Units
	// are rounded towards 0. They then settle most comparisons, and Exactly the rest.
	IsExact bool
	// Reading is zero if the column can only be read in one way.
	Reading chrono.Reading

	column *Column
	value  func(key int64) decimal.Number
}

// Exactly returns the value of a cell that is not empty.
func (n *Numbers) Exactly(event int32) decimal.Number { return n.value(n.column.At(event)) }

// Compare orders two cells that are not empty.
func (n *Numbers) Compare(a, b int32) int {
	if n.Units[a] != n.Units[b] || n.IsExact {
		return cmp.Compare(n.Units[a], n.Units[b])
	}
	return n.Exactly(a).Compare(n.Exactly(b))
}

// reading is a chrono.Reading of a dictionary, whose empty value has no cell.
type reading struct {
	chrono.Reading
	empty int64 // a key, or one past the last
}

func (r reading) cell(key int64) int {
	if key > r.empty {
		key--
	}
	return int(key)
}

func (r reading) of(key int64) decimal.Number { return r.At(r.cell(key)) }

// Readings returns each plausible way to read a numeric field, Numbers first.
func (c *Column) Readings() []*Numbers {
	all := []*Numbers{c.Numbers()}
	for i := 1; i < len(c.readings); i++ {
		all = append(all, c.read(i))
	}
	return all
}

func (c *Column) read(which int) *Numbers {
	n := &Numbers{Units: make([]int64, c.length()), column: c, IsExact: true}
	if c.styles == nil {
		n.fromDictionary(c.readings[which])
	} else {
		n.fromStyles()
	}
	for _, units := range n.Units {
		if units != Missing {
			n.Largest = max(n.Largest, units, -units)
		}
	}
	return n
}

// mostDigits always fit an int64.
const mostDigits = 18

func (n *Numbers) fromDictionary(r reading) {
	n.Reading, n.value = r.Reading, r.of
	unitsOf := func(key int64) int64 { return r.of(key).Truncated(n.Places) }
	if r.Microseconds != nil {
		n.Places, unitsOf = 6, func(key int64) int64 { return r.Microseconds(r.cell(key)) }
	} else {
		n.choosePlaces(r)
	}
	byKey := make([]int64, n.column.KeyCount())
	for key := range int64(len(byKey)) {
		byKey[key] = Missing
		if key != r.empty {
			byKey[key] = unitsOf(key)
		}
	}
	for e := range n.Units {
		n.Units[e] = byKey[n.column.At(int32(e))]
	}
}

func (n *Numbers) choosePlaces(r reading) {
	wholeDigits := math.MinInt32
	for key := range int64(n.column.KeyCount()) {
		if key != r.empty {
			value := r.of(key)
			n.Places, wholeDigits = max(n.Places, value.Places()), max(wholeDigits, value.WholeDigits())
		}
	}
	n.fit(wholeDigits)
}

// fit gives up the last places if the numbers would be too long with them.
func (n *Numbers) fit(wholeDigits int) {
	if wholeDigits+n.Places > mostDigits {
		n.Places, n.IsExact = mostDigits-wholeDigits, false
	}
}

func (n *Numbers) fromStyles() {
	c := n.column
	n.value = func(key int64) decimal.Number {
		units, of := c.unpack(key)
		return decimal.Scaled(units, int(of.Places))
	}
	for _, s := range c.styles {
		n.Places = max(n.Places, int(s.Places))
	}
	for !n.rescale() {
		n.Places, n.IsExact = n.Places-1, false
	}
}

// rescale brings every style to n.Places, and returns false if a value overflows.
func (n *Numbers) rescale() bool {
	var factors, limits [mostDigits + 1]int64 // by the places of a style
	for places := range factors {
		factors[places] = PowerOfTen(min(max(n.Places-places, places-n.Places), mostDigits))
		limits[places] = math.MaxInt64 / factors[places]
	}
	for e, key := range n.column.longs {
		switch units, of := n.column.unpack(key); {
		case of.isEmpty:
			n.Units[e] = Missing
		case int(of.Places) > n.Places:
			n.Units[e] = units / factors[of.Places]
		case max(units, -units) > limits[of.Places]:
			return false
		default:
			n.Units[e] = units * factors[of.Places]
		}
	}
	return true
}

// PowerOfTen takes an exponent from 0 to 18.
func PowerOfTen(exponent int) int64 { return int64(math.Pow10(exponent)) }

// isPlain reports whether decimal.Parse gives each cell its value.
func (c *Column) isPlain() bool {
	if c.kind.IsTime() {
		return false
	}
	for key := range int64(c.KeyCount()) {
		if r := c.readings[0]; key != r.empty {
			if value, ok := decimal.Parse(c.TextOf(key)); !ok || value != r.of(key) {
				return false
			}
		}
	}
	return true
}
