// Package jsonscan reads JSON from a text.Window, one value at a time. Unlike
// encoding/json it builds nothing for the values that are skipped, knows where
// each value is, and refuses half a surrogate pair, which that package turns
// into U+FFFD. Its methods panic on bad input, for text.Catch.
package jsonscan

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// maxDepth bounds the recursion. It is the limit of encoding/json.
const maxDepth = 10_000

// Scanner is a position in a window.
type Scanner struct {
	In *text.Window
	// At is the offset of what is read next.
	At    int
	depth int
}

// Peek skips white space and returns the next byte, or 0 at the end.
func (s *Scanner) Peek() byte {
	if held := s.In.Text; s.At < len(held) && held[s.At] > ' ' { // which is short enough to be inlined
		return held[s.At]
	}
	return s.afterSpaces()
}

func (s *Scanner) afterSpaces() byte {
	for ; s.At < len(s.In.Text) || s.In.More(); s.At++ {
		if c := s.In.Text[s.At]; c != ' ' && c != '\n' && c != '\t' {
			return c
		}
	}
	return 0
}

// Release lets the window forget what has been read. Offsets start again at 0.
func (s *Scanner) Release() {
	s.In.Skip(s.At)
	s.At = 0
}

func (s *Scanner) expected(what string) {
	next := s.Peek()
	lastEnd := len(strings.TrimRight(s.In.Text[:s.At], " \t\n"))
	if next == 0 || next == '{' && lastEnd > 0 && strings.HasSuffix(s.In.Text[:s.At], "\n") {
		panic(s.In.ErrorAt(lastEnd, text.Syntax, "this is not JSON: it is cut off here, before %s", what))
	}
	panic(s.In.ErrorAt(s.At, text.Syntax, "this is not JSON: expected %s", what))
}

// Array reads the array that Peek has found. The function must read one element.
func (s *Scanner) Array(element func()) {
	for more := s.enter(']'); more; more = s.proceed(']') {
		element()
	}
}

// Object reads the object that Peek has found. The function must read the value.
func (s *Scanner) Object(member func(key string)) {
	for more := s.enter('}'); more; more = s.proceed('}') {
		if s.Peek() != '"' {
			s.expected("a key in double quotes")
		}
		key := s.quoted()
		if s.Peek() != ':' {
			s.expected("a colon")
		}
		s.At++
		member(key)
	}
}

func (s *Scanner) enter(closing byte) (more bool) {
	s.depth++
	if s.depth > maxDepth {
		panic(s.In.ErrorAt(s.At, text.Size, "nesting is at least %d deep, and the limit is %d", s.depth, maxDepth))
	}
	s.At++
	return s.Peek() != closing || s.proceed(closing)
}

func (s *Scanner) proceed(closing byte) (more bool) {
	next := s.Peek()
	if next == closing {
		s.depth--
	} else if next != ',' {
		s.expected("a comma or " + string(closing))
	}
	s.At++
	return next == ','
}

// Skip reads any value.
func (s *Scanner) Skip() {
	switch s.Peek() {
	case '[':
		s.Array(s.Skip)
	case '{':
		s.Object(func(string) { s.Skip() })
	case '"':
		s.skipQuoted()
	default:
		s.literal()
	}
}

// Scalar returns the value of a string, or a number or truth value as it is
// written. Null is the empty string.
func (s *Scanner) Scalar() (value string, isNull bool) {
	if s.Peek() == '"' {
		return s.quoted(), false
	}
	written := s.literal()
	if written == "null" {
		return "", true
	}
	return written, false
}

var number = text.NewPattern(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?$`)

func (s *Scanner) literal() string {
	end, onlyDigits := s.At, true
	for ; s.In.Has(end); end++ {
		c := s.In.Text[end]
		if c < '0' || c > '9' {
			if c != '-' && c != '+' && c != '.' && (c|0x20 < 'a' || c|0x20 > 'z') {
				break
			}
			onlyDigits = false
		}
	}
	written := s.In.Text[s.At:end]
	switch written {
	case "true", "false", "null", "NaN", "Infinity", "-Infinity": // Python writes the last three
	default:
		isWhole := onlyDigits && written != "" && written[0] != '0'
		if !isWhole && !number.MatchString(written) {
			s.expected("a value")
		}
	}
	s.At = end
	return written
}

func (s *Scanner) skipQuoted() (hasEscapes bool) {
	for at := s.At + 1 + plainLength(s.In.Text[s.At+1:]); s.In.Has(at) && s.In.Text[at] != '\n'; at++ {
		switch s.In.Text[at] {
		case '"':
			s.At = at + 1
			return hasEscapes
		case '\\':
			hasEscapes = true
			at++
		}
	}
	panic(s.In.ErrorAt(s.At, text.Syntax, "this is not JSON: the string is not closed on its line"))
}

// plainLength passes, eight bytes at a time, text that has no quote, backslash or line end.
func plainLength(s string) (length int) {
	for ; length+8 <= len(s); length += 8 {
		chunk := text.ChunkAt(s, length)
		if found := chunk.Find('"') | chunk.Find('\\') | chunk.Find('\n'); found != 0 {
			return length + found.First()
		}
	}
	return length
}

func (s *Scanner) quoted() string {
	start := s.At + 1
	if !s.skipQuoted() {
		return s.In.Text[start : s.At-1]
	}
	var value strings.Builder
	for rest := s.In.Text[start : s.At-1]; ; {
		plain, escape, found := strings.Cut(rest, `\`)
		value.WriteString(plain)
		if !found {
			return text.Normalize(value.String())
		}
		r, length := unescape(escape)
		if length == 0 {
			panic(s.In.ErrorAt(s.At-len(escape)-2, text.Syntax, "this is not JSON: the escape stands for no character"))
		}
		value.WriteRune(r)
		rest = escape[length:]
	}
}

// unescape reads what follows a backslash. The length is 0 if that is no escape.
func unescape(s string) (r rune, length int) {
	const letters, meanings = `"\/bfnrt`, "\"\\/\b\f\n\r\t"
	if i := strings.IndexByte(letters, s[0]); i >= 0 {
		return rune(meanings[i]), 1
	}
	const unitLength = len("u0000")
	unit := func(s string) (rune, bool) {
		if len(s) < unitLength || s[0] != 'u' {
			return 0, false
		}
		n, err := strconv.ParseUint(s[1:unitLength], 16, 16)
		return rune(n), err == nil
	}
	first, ok := unit(s)
	if !ok {
		return 0, 0
	} else if !utf16.IsSurrogate(first) {
		return first, unitLength
	}
	rest, escaped := strings.CutPrefix(s[unitLength:], `\`)
	second, _ := unit(rest)
	r = utf16.DecodeRune(first, second)
	if !escaped || r == utf8.RuneError {
		return 0, 0
	}
	return r, 2*unitLength + 1
}
