package alphabet

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/text"
)

// longestNumber keeps a hexadecimal name such as 12e4567 from being written out.
const longestNumber = 40

// Likeness is the same for values that are probably one value written in two
// ways: Root and root, "a b" and "a  b", or 500, 500.0 and 500,0.
func Likeness(value string) string {
	if isOwnLikeness(value) {
		return value
	}
	like := strings.Join(strings.Fields(text.Likeness(visible(value))), " ")
	written := like
	if _, fraction, found := strings.Cut(like, ","); found && len(fraction) != len("000") { // 1,000 may be a thousand
		written = strings.Replace(like, ",", ".", 1)
	}
	if n, ok := decimal.Parse(written); ok && n.Places() < longestNumber && isBelowLongest(n) {
		return n.String()
	}
	return like
}

// colourCode is what a terminal's colours leave in a log.
var colourCode = text.NewPattern("\x1b\\[[0-9;]*m")

// visible drops what does not show, such as a zero-width space or a soft hyphen.
func visible(value string) string {
	if strings.Contains(value, "\x1b") {
		value = colourCode().ReplaceAllString(value, "")
	}
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, value)
}

func isBelowLongest(n decimal.Number) bool {
	limit := decimal.Unit(longestNumber)
	return n.Compare(limit) < 0 && n.Neg().Compare(limit) < 0
}

// isOwnLikeness spares the usual names and whole numbers any work.
func isOwnLikeness(value string) bool {
	startsWithLetter := value != "" && 'a' <= value[0] && value[0] <= 'z'
	for _, c := range []byte(value) {
		isLetter := 'a' <= c && c <= 'z' || c == '_' || c == '-'
		if (c < '0' || c > '9') && !(startsWithLetter && isLetter) {
			return false
		}
	}
	return !strings.HasPrefix(value, "0")
}
