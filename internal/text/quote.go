package text

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsNameRune reports whether r can stand in a name without quotes.
func IsNameRune(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || '0' <= r && r <= '9' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	return unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

// Quote writes s in double quotes, as Unquote reads it.
func Quote(s string) string { return strconv.Quote(s) }

// QuoteIfNeeded quotes s unless it is a plain name.
func QuoteIfNeeded(s string) string {
	first, _ := utf8.DecodeRuneInString(s) // a combining mark would join what stands before it
	if s == "" || unicode.IsMark(first) || strings.ContainsFunc(s, func(r rune) bool { return !IsNameRune(r) }) {
		return Quote(s)
	}
	return s
}

// StartsQuote reports whether s starts with a straight or curly double quote.
func StartsQuote(s string) bool {
	r, _ := utf8.DecodeRuneInString(s)
	return r == '"' || r == '“' || r == '”' || r == '„'
}

// Unquote reads the quoted string that starts s and returns it with the number
// of bytes it took. Escapes are Go's; any other backslash stands for itself.
// It is not ok if the line ends first.
func Unquote(s string) (value string, length int, ok bool) {
	opening, at := utf8.DecodeRuneInString(s)
	if end := at + strings.IndexAny(s[at:], "\"\\\n"); opening == '"' && end >= at && s[end] == '"' && isASCII(s[:end]) {
		return s[at:end], end + 1, true
	}
	var b strings.Builder
	for at < len(s) && s[at] != '\n' {
		r, size := utf8.DecodeRuneInString(s[at:])
		if r == '"' || opening != '"' && (r == '”' || r == '“') {
			return Normalize(b.String()), at + size, true
		}
		if r == '\\' {
			if escaped, _, rest, err := strconv.UnquoteChar(s[at:], '"'); err == nil {
				r, size = escaped, len(s)-at-len(rest)
			}
		}
		b.WriteRune(r)
		at += size
	}
	return "", at, false
}
