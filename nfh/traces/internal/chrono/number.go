package chrono

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

var (
	// A mark before exactly three digits may part thousands or start a fraction.
	eitherWay = text.NewPattern(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// The last pairs of digits before the thousands are India's.
	grouped = text.NewPattern(`^[-+]?[1-9]\d{0,2}(?:(?:,\d{2,3})*(,)\d{3}(?:\.\d+)?|(?:(\.)\d{3})+(?:,\d+)?|` +
		`(?:([ '’\x{a0}\x{202f}])\d{3})+(?:[.,]\d+)?)$`)
)

func parseNumber(s string) (c cell, ok bool) {
	if strings.ContainsAny(s, ":/_") { // most cells that are none, and 20060131_1504
		return cell{}, false
	}
	c.category = number
	s = strings.Replace(s, "−", "-", 1)
	if whole, err := strconv.ParseInt(s, 10, 64); err == nil {
		c.whole = whole
		return c, true
	}
	if eitherWay.MatchString(s) {
		at := len(s) - len(",000")
		c.mark = s[at]
		c.whole, _ = strconv.ParseInt(s[:at]+s[at+1:], 10, 64)
		return c, true
	}
	if match := grouped().FindStringSubmatch(s); match != nil {
		thousands := match[1] + match[2] + match[3]
		c.decimalMark = map[string]byte{",": '.', ".": ','}[thousands]
		s = strings.ReplaceAll(s, thousands, "")
	}
	if at := strings.IndexAny(s, ".,"); at >= 0 {
		c.decimalMark = s[at]
	}
	c.instant, ok = parseDecimal(strings.Replace(s, ",", ".", 1))
	return c, ok
}

func parseDecimal(s string) (instant, bool) {
	// Apart, the two halves keep the nanoseconds that one float64 would lose.
	if whole, fraction, found := strings.Cut(s, "."); found && len(s) > 1 && strings.Trim(s, "0123456789") == "." {
		n, err := strconv.ParseInt("0"+whole, 10, 64)
		return instant{whole: n, fraction: fractionOf(fraction)}, err == nil
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || !(math.Abs(x) < math.MaxInt64/2) {
		return instant{}, false
	}
	return split(x), true
}

func split(x float64) instant {
	return instant{whole: int64(math.Floor(x)), fraction: x - math.Floor(x)}
}

// fractionOf reads the digits after a decimal mark.
func fractionOf(digits string) float64 {
	fraction, _ := strconv.ParseFloat("0."+digits, 64)
	return fraction
}

// numberReadings settles the numbers such as 1,500 by the other numbers of their
// column. A point is a decimal one unless those have only decimal commas.
func (c *Column) numberReadings() []Reading {
	withThousands := func(name string, mark byte) Reading {
		return c.reading(name, "write them without a mark between thousands, and with a decimal point", func(v value) instant {
			if v.mark == 0 || v.mark == mark {
				return v.instant
			} else if v.whole < 0 {
				return split(float64(v.whole) / 1000)
			}
			return instant{whole: v.whole / 1000, fraction: float64(v.whole%1000) / 1000}
		})
	}
	has := func(mark byte) bool {
		return slices.ContainsFunc(c.values, func(v value) bool { return v.mark == mark })
	}
	var readings []Reading
	if c.sawDecimalPoint || !c.sawDecimalComma {
		readings = append(readings, withThousands("numbers with a decimal point", ','))
	}
	if c.sawDecimalComma && !c.sawDecimalPoint || has(',') && c.sawDecimalComma == c.sawDecimalPoint {
		readings = append(readings, withThousands("numbers with a decimal comma", '.'))
	}
	return readings
}
