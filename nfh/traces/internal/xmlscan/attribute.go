package xmlscan

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// maxAttributes keeps the search for a repeated one quick. A tag of XES has two.
const maxAttributes = 1000

// needsCare marks the bytes that end a value, or do not stand for themselves.
var needsCare = [256]bool{'"': true, '\'': true, '<': true, '&': true, '\n': true, '\t': true}

func (s *Scanner) attribute() {
	nameOffset := s.at
	name := s.name("an attribute or the end of the tag")
	if _, repeated := s.Attribute(name); repeated {
		s.fail(nameOffset, "this is not XML: the tag has %s twice", name)
	} else if len(s.Attributes) == maxAttributes {
		panic(s.in.ErrorAt(0, text.Size, "this tag passes the limit of %d attributes", maxAttributes))
	}
	s.expect('=')
	quote := s.nextInTag()
	if quote != '"' && quote != '\'' {
		s.fail(s.at, "this is not XML: expected a value in quotes")
	}
	start := s.at + 1
	end, isPlain := s.valueEnd(start, quote)
	value := s.in.Text[start:end]
	if !isPlain {
		value = s.replaceReferences(value, start)
	}
	s.Attributes = append(s.Attributes, Attribute{Name: name, Value: value, Offset: start})
	s.at = end + 1
}

func (s *Scanner) valueEnd(start int, quote byte) (end int, isPlain bool) {
	isPlain = true
	for end = start; ; end++ {
		for held := s.in.Text; end < len(held) && !needsCare[held[end]]; {
			end++
		}
		switch s.byteAt(end) {
		case quote:
			return end, isPlain
		case '<':
			s.fail(start-1, "this is not XML: the quote is not closed, or its value has a < that must be written &lt;")
		case '&', '\n', '\t':
			isPlain = false
		}
	}
}

var (
	entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}
	// In a value, XML reads these as spaces unless they are written as references.
	breaksToSpaces = strings.NewReplacer("\n", " ", "\t", " ")
)

func (s *Scanner) replaceReferences(written string, offset int) string {
	var value strings.Builder
	for rest := breaksToSpaces.Replace(written); ; {
		plain, reference, found := strings.Cut(rest, "&")
		value.WriteString(plain)
		if !found {
			return text.Normalize(value.String())
		}
		at := offset + len(written) - len(reference) - 1
		name, after, closed := strings.Cut(reference, ";")
		r, known := character(name)
		switch {
		case !closed || name == "" || strings.ContainsAny(name, " &"):
			s.fail(at, "this is not XML: & must be written &amp;")
		case !known && name[0] == '#':
			s.fail(at, "this is not XML: &%s; is no character", name)
		case !known:
			s.fail(at, "the entity &%s; is not one of XML's five, and no other is expanded", name)
		}
		value.WriteRune(r)
		rest = after
	}
}

func character(name string) (r rune, known bool) {
	digits, isNumber := strings.CutPrefix(name, "#")
	if !isNumber {
		r, known = entities[name]
		return r, known
	}
	base := 10
	if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
		digits, base = hex, 16
	}
	n, err := strconv.ParseUint(digits, base, 31)
	return rune(n), err == nil && n != 0 && utf8.ValidRune(rune(n))
}
