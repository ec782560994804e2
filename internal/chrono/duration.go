package chrono

import (
	"math/big"
	"strings"

	"github.com/symnfh/symnfh/internal/decimal"
)

// millisecondsIn has the units of a duration. A day is 24 hours, whatever the clocks do.
var millisecondsIn = map[string]int64{"ms": 1, "s": 1000, "m": 60_000, "h": 3_600_000, "d": 86_400_000}

// ParseDuration reads one such as 20ms, 1.5h or 14d.
func ParseDuration(written string) (seconds decimal.Number, ok bool) {
	count := strings.TrimRight(written, "smhd")
	factor := millisecondsIn[written[len(count):]]
	number, ok := decimal.Parse(count)
	if !ok || factor == 0 {
		return seconds, false
	}
	const placesOfMillisecond = 3
	product, _ := new(big.Rat).SetString(number.String())
	product.Mul(product, big.NewRat(factor, 1000))
	return decimal.Parse(product.FloatString(number.Places() + placesOfMillisecond))
}

// FormatDuration writes one in the largest unit of which it is a whole number, or else in seconds.
func FormatDuration(seconds decimal.Number) string {
	for _, unit := range []string{"d", "h", "m"} {
		count, _ := new(big.Rat).SetString(seconds.String())
		if count.Mul(count, big.NewRat(1000, millisecondsIn[unit])).IsInt() {
			return count.RatString() + unit
		}
	}
	return seconds.String() + "s"
}
