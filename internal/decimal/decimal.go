// Package decimal holds exact decimal numbers, so that 0.1 + 0.2 is 0.3 and two
// identifiers of twenty digits stay apart.
package decimal

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"
)

// maxExponent is beyond any floating-point number that a log can hold, and keeps
// a few bytes such as 1e999999999 from becoming a gigabyte of digits in a sum.
const maxExponent = 5000

// Number is an exact decimal number. Equal numbers are ==, and the zero Number
// is 0.
type Number struct {
	// The magnitude is 0.digits × 10^point. The digits neither start nor end
	// with a 0.
	digits   string
	point    int32
	negative bool
}

// Parse reads a number such as 12, -0.5, +.5 or 1.0E7.
func Parse(s string) (n Number, ok bool) {
	s, negative := cutSign(strings.TrimSpace(s))
	whole, s := cutDigits(s)
	fraction := ""
	if rest, found := strings.CutPrefix(s, "."); found {
		fraction, s = cutDigits(rest)
	}
	exponent, ok := parseExponent(s)
	if !ok || whole == "" && fraction == "" {
		return Number{}, false
	}
	return normalized(negative, whole+fraction, len(whole)+exponent), true
}

func cutSign(s string) (rest string, negative bool) {
	for _, minus := range []string{"-", "−"} {
		if rest, found := strings.CutPrefix(s, minus); found {
			return rest, true
		}
	}
	return strings.TrimPrefix(s, "+"), false
}

func cutDigits(s string) (digits, rest string) {
	end := 0
	for end < len(s) && '0' <= s[end] && s[end] <= '9' {
		end++
	}
	return s[:end], s[end:]
}

func parseExponent(s string) (exponent int, ok bool) {
	if s == "" {
		return 0, true
	}
	if s[0] != 'e' && s[0] != 'E' {
		return 0, false
	}
	exponent, err := strconv.Atoi(s[1:])
	return exponent, err == nil && -maxExponent <= exponent && exponent <= maxExponent
}

func normalized(negative bool, digits string, point int) Number {
	significant := strings.TrimLeft(digits, "0")
	if significant == "" {
		return Number{}
	}
	point -= len(digits) - len(significant)
	return Number{digits: strings.TrimRight(significant, "0"), point: int32(point), negative: negative}
}

// Unit returns 10 to the power of exponent.
func Unit(exponent int) Number { return Number{digits: "1", point: int32(exponent + 1)} }

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	switch {
	case n.digits == "":
		return 0
	case n.negative:
		return -1
	}
	return 1
}

// Places returns the number of digits that n needs after the decimal point.
func (n Number) Places() int { return max(-n.exponent(), 0) }

// exponent returns the power of ten of the last digit.
func (n Number) exponent() int { return int(n.point) - len(n.digits) }

// Compare returns -1, 0 or 1 as n is less than, equal to or greater than m.
func (n Number) Compare(m Number) int {
	switch {
	case n.Sign() != m.Sign():
		return cmp.Compare(n.Sign(), m.Sign())
	case n.point != m.point:
		return n.Sign() * cmp.Compare(n.point, m.point)
	}
	return n.Sign() * strings.Compare(n.digits, m.digits)
}

// Neg returns -n.
func (n Number) Neg() Number {
	n.negative = n.Sign() > 0
	return n
}

// Sub returns n - m.
func (n Number) Sub(m Number) Number { return n.Add(m.Neg()) }

// Add returns n + m.
func (n Number) Add(m Number) Number {
	if n.Sign() == 0 {
		return m
	}
	if m.Sign() == 0 {
		return n
	}
	exponent := min(n.exponent(), m.exponent())
	a, smallA := n.smallScaled(exponent)
	b, smallB := m.smallScaled(exponent)
	if smallA && smallB {
		digits := strconv.FormatInt(max(a+b, -a-b), 10)
		return normalized(a+b < 0, digits, len(digits)+exponent)
	}
	return fromScaled(new(big.Int).Add(n.scaled(exponent), m.scaled(exponent)), exponent)
}

// Int64 returns n if it is an integer of at most 18 digits.
func (n Number) Int64() (i int64, ok bool) {
	if n.Places() > 0 {
		return 0, false
	}
	return n.smallScaled(0)
}

// smallScaled is scaled for a result so small that a sum of two cannot overflow.
func (n Number) smallScaled(exponent int) (i int64, ok bool) {
	const mostDigits = 18
	if int(n.point)-exponent > mostDigits {
		return 0, false
	}
	return n.Truncated(-exponent), true
}

// scaled returns n in units of 10^exponent, of which it must be a multiple.
func (n Number) scaled(exponent int) *big.Int {
	i, _ := new(big.Int).SetString(n.digits+strings.Repeat("0", n.exponent()-exponent), 10)
	if n.negative {
		i.Neg(i)
	}
	return i
}

func fromScaled(i *big.Int, exponent int) Number {
	digits, negative := strings.CutPrefix(i.String(), "-")
	return normalized(negative, digits, len(digits)+exponent)
}

// String writes n without an exponent or a needless zero.
func (n Number) String() string {
	point := int(n.point)
	switch {
	case n.digits == "":
		return "0"
	case n.negative:
		return "-" + n.Neg().String()
	case point <= 0:
		return "0." + strings.Repeat("0", -point) + n.digits
	case point < len(n.digits):
		return n.digits[:point] + "." + n.digits[point:]
	}
	return n.digits + strings.Repeat("0", n.exponent())
}

// Scaled returns units × 10^-places.
func Scaled(units int64, places int) Number {
	digits, negative := strings.CutPrefix(strconv.FormatInt(units, 10), "-")
	return normalized(negative, digits, len(digits)-places)
}

// WholeDigits returns the least d such that the magnitude of n is below 10^d. It
// is 0 for 0.
func (n Number) WholeDigits() int { return int(n.point) }

// Shifted returns n × 10^places.
func (n Number) Shifted(places int) Number {
	if n.Sign() != 0 {
		n.point += int32(places)
	}
	return n
}

// Truncated returns n in units of 10^-places, rounded towards 0. The result must
// fit an int64.
func (n Number) Truncated(places int) (units int64) {
	if n.Sign() == 0 {
		return 0
	}
	for at := range int(n.point) + places {
		units *= 10
		if at < len(n.digits) {
			units += int64(n.digits[at] - '0')
		}
	}
	return int64(n.Sign()) * units
}
