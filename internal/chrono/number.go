package chrono

import (
	"strings"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/text"
)

var (
	// A mark before exactly three digits may part thousands or start a fraction.
	eitherWay = text.NewPattern(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// The last pairs of digits before the thousands are India's.
	grouped = text.NewPattern(`^[-+]?[1-9]\d{0,2}(?:(?:,\d{2,3})*(,)\d{3}(?:\.\d+)?|(?:(\.)\d{3})+(?:,\d+)?|` +
		`(?:([ '’\x{a0}\x{202f}])\d{3})+(?:[.,]\d+)?)$`)
)

// number is a cell, as far as it can be read alone.
type number struct {
	value decimal.Number
	// mark is the . or , of a number such as 1,500, for which value is 1500.
	mark byte
}

// parseNumber also returns the . or , that the number shows to be the decimal one, or 0.
func parseNumber(s string) (n number, decimalMark byte, ok bool) {
	if strings.ContainsAny(s, ":/_") { // most cells that are none, and 20060131_1504
		return number{}, 0, false
	}
	s = strings.Replace(s, "−", "-", 1)
	if at := len(s) - len(",000"); at > 0 && (s[at] == '.' || s[at] == ',') && eitherWay.MatchString(s) {
		n.mark = s[at]
		n.value, ok = decimal.Parse(s[:at] + s[at+1:])
		return n, 0, ok
	}
	if _, isPlain := decimal.Parse(s); !isPlain {
		s, decimalMark = withoutThousands(s)
	}
	if at := strings.IndexAny(s, ".,"); at >= 0 {
		decimalMark = s[at]
	}
	n.value, ok = decimal.Parse(strings.Replace(s, ",", ".", 1))
	return n, decimalMark, ok
}

func withoutThousands(s string) (rest string, decimalMark byte) {
	if strings.LastIndexByte(s, '-') > 0 { // which spares a date the pattern
		return s, 0
	}
	match := grouped().FindStringSubmatch(s)
	if match == nil {
		return s, 0
	}
	thousands := match[1] + match[2] + match[3]
	return strings.ReplaceAll(s, thousands, ""), map[string]byte{",": '.', ".": ','}[thousands]
}

// marksSeen says which marks a column has shown to be decimal, and which stand in
// a number such as 1,500.
type marksSeen struct{ decimalPoint, decimalComma, openPoint, openComma bool }

func (m *marksSeen) see(n number, decimalMark byte) {
	m.decimalPoint = m.decimalPoint || decimalMark == '.'
	m.decimalComma = m.decimalComma || decimalMark == ','
	m.openPoint = m.openPoint || n.mark == '.'
	m.openComma = m.openComma || n.mark == ','
}

func (m *marksSeen) onlyDecimalCommas() bool { return m.decimalComma && !m.decimalPoint }

const numberAdvice = "write them without a mark between thousands, and with a decimal point"

// numberReadings settles the numbers such as 1,500 by the other numbers of their
// column. A point is a decimal one unless those have only decimal commas.
func (c *Column) numberReadings() (readings []Reading) {
	withDecimal := func(name string, mark byte) Reading {
		return Reading{Name: name, Advice: numberAdvice, At: func(i int) decimal.Number {
			n := c.numbers[i]
			if n.mark == mark {
				return decimal.Scaled(n.value.Truncated(0), len("000"))
			}
			return n.value
		}}
	}
	if !c.marks.onlyDecimalCommas() {
		readings = append(readings, withDecimal("numbers with a decimal point", '.'))
	}
	if c.marks.onlyDecimalCommas() || c.marks.openComma && c.marks.decimalComma == c.marks.decimalPoint {
		readings = append(readings, withDecimal("numbers with a decimal comma", ','))
	}
	return readings
}
