package decimal

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestArithmeticAgreesWithRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	digits := func() string {
		var written strings.Builder
		for range r.IntN(1 + r.IntN(25)) {
			written.WriteByte("00199"[r.IntN(5)])
		}
		return written.String()
	}
	draw := func() (Number, *big.Rat) {
		written := []string{"", "-", "+"}[r.IntN(3)] + "0" + digits() + "." + digits() + "0"
		if r.IntN(3) == 0 {
			written += fmt.Sprintf("e%d", r.IntN(41)-20)
		}
		n, ok := Parse(written)
		if !ok {
			t.Fatalf("%s is refused", written)
		}
		return n, rational(written)
	}
	for range 5000 {
		a, x := draw()
		b, y := draw()
		difference := a.Sub(b)
		if a.Compare(b) != x.Cmp(y) || (a == b) != (x.Cmp(y) == 0) || rational(difference.String()).Cmp(new(big.Rat).Sub(x, y)) != 0 {
			t.Fatalf("%v against %v: order %d, difference %v", a, b, a.Compare(b), difference)
		}
		if difference.Add(b) != a {
			t.Fatalf("%v - %v + %v is not where it started", a, b, b)
		}
	}
}

func rational(written string) *big.Rat {
	n, _ := new(big.Rat).SetString(written)
	return n
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, written := range []string{"", "-", ".", "1,5", "1 000", "1e", "1e999999999", "0x10", "NaN", "Inf", "1/2", "--1", "1.2.3", "5%"} {
		if n, ok := Parse(written); ok {
			t.Errorf("%q is read as %v", written, n)
		}
	}
}
