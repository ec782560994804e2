// Package xmlscan reads the tags of an XML document from a text.Window, and
// checks that it is well formed. It allocates nothing for a tag, which makes it
// many times quicker than encoding/xml. Text between tags is skipped. Only XML's
// own five entities are known: a DOCTYPE is skipped, so nothing is fetched or
// expanded. Its methods panic on bad input, for text.Catch.
package xmlscan

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Attribute is a name="value" of a tag, with the references in it replaced.
type Attribute struct {
	Name, Value string
	// Offset is that of the value in the window.
	Offset int
}

// Scanner reads elements in the order of the file.
type Scanner struct {
	// Name, without its namespace prefix, and Attributes are those of the element
	// that Child found last. Its tag starts at offset 0 of the window.
	Name       string
	Attributes []Attribute

	in       *text.Window
	at       int
	maxDepth int
	open     []string // the names of the enclosing elements, as written
	isEmpty  bool     // the last element closed itself
	sawRoot  bool
}

// New returns a Scanner that refuses elements nested deeper than maxDepth.
func New(in *text.Window, maxDepth int) *Scanner { return &Scanner{in: in, maxDepth: maxDepth} }

// Child enters the next element inside the current one. If there is none it
// leaves the current one, and returns false. Outside the root, that means the end
// of the file.
func (s *Scanner) Child() bool {
	if s.isEmpty {
		s.isEmpty = false
		return false
	}
	for s.skipText() {
		switch s.byteAt(1) {
		case '/':
			s.endTag()
			return false
		case '?':
			s.skipPast(len("<?"), "?>")
		case '!':
			s.declaration()
		default:
			s.startTag()
			return true
		}
	}
	if len(s.open) > 0 {
		s.fail(0, "the file is cut off: <%s> is not closed", s.open[len(s.open)-1])
	}
	return false
}

// Attribute finds an attribute of the last element.
func (s *Scanner) Attribute(name string) (Attribute, bool) {
	for _, a := range s.Attributes {
		if a.Name == name {
			return a, true
		}
	}
	return Attribute{}, false
}

func (s *Scanner) fail(offset int, format string, args ...any) {
	panic(s.in.ErrorAt(offset, text.Syntax, format, args...))
}

// byteAt reads inside a tag, where the file must not end.
func (s *Scanner) byteAt(offset int) byte {
	if offset >= len(s.in.Text) {
		s.readTo(offset)
	}
	return s.in.Text[offset]
}

func (s *Scanner) readTo(offset int) {
	if !s.in.Has(offset) {
		s.fail(0, "the file is cut off inside this tag")
	}
}

// skipText moves the window to the next <, and returns false if there is none.
func (s *Scanner) skipText() bool {
	s.in.Skip(s.at)
	s.at = 0
	for {
		end := strings.IndexByte(s.in.Text, '<')
		found := end >= 0
		if !found {
			end = len(s.in.Text)
		}
		if len(s.open) == 0 {
			if rest := strings.TrimLeft(s.in.Text[:end], " \t\n"); rest != "" {
				s.fail(end-len(rest), "this is not XML: there is text outside the root element")
			}
		}
		s.in.Skip(end)
		if found || !s.in.More() {
			return found
		}
	}
}

func (s *Scanner) skipPast(from int, closing string) {
	end := s.in.Index(from, closing)
	if end < 0 {
		s.fail(0, "the file is cut off: no %s closes this", closing)
	}
	s.at = end + len(closing)
}

func (s *Scanner) startsAt(offset int, prefix string) bool {
	return s.in.Has(offset+len(prefix)-1) && strings.HasPrefix(s.in.Text[offset:], prefix)
}

func (s *Scanner) declaration() {
	switch {
	case s.startsAt(0, "<!--"):
		s.skipPast(len("<!--"), "-->")
	case s.startsAt(0, "<![CDATA["):
		s.skipPast(len("<![CDATA["), "]]>")
	case s.startsAt(0, "<!DOCTYPE") && !s.sawRoot:
		s.doctype()
	default:
		s.fail(0, "this is not XML: expected a comment after <!")
	}
}

func (s *Scanner) doctype() {
	s.at = 1
	for unclosed := 1; unclosed > 0; {
		switch c := s.byteAt(s.at); {
		case c == '"' || c == '\'':
			s.skipPast(s.at+1, string(c))
		case s.startsAt(s.at, "<!--"):
			s.skipPast(s.at, "-->")
		case c == '<':
			unclosed++
			s.at++
		case c == '>':
			unclosed--
			s.at++
		default:
			s.at++
		}
	}
}

func (s *Scanner) startTag() {
	if s.sawRoot && len(s.open) == 0 {
		s.fail(0, "a second root element starts here; give each document a file of its own")
	}
	if len(s.open) >= s.maxDepth {
		panic(s.in.ErrorAt(0, text.Size, "nesting is at least %d deep, and the limit is %d", len(s.open)+1, s.maxDepth))
	}
	s.at, s.sawRoot, s.Attributes = 1, true, s.Attributes[:0]
	written := s.name("the name of an element")
	s.Name = written[strings.IndexByte(written, ':')+1:]
	for {
		switch s.nextInTag() {
		case '>':
			s.at++
			s.open = append(s.open, written)
			return
		case '/':
			s.at++
			s.expect('>')
			s.isEmpty = true
			return
		}
		s.attribute()
	}
}

func (s *Scanner) endTag() {
	s.at = len("</")
	written := s.name("the name of an element")
	s.expect('>')
	last := len(s.open) - 1
	if last < 0 {
		s.fail(0, "this is not XML: </%s> closes nothing", written)
	} else if written != s.open[last] {
		s.fail(0, "this is not XML: </%s> stands where <%s> must be closed", written, s.open[last])
	}
	s.open = s.open[:last]
}

// nextInTag skips white space, and returns the byte after it.
func (s *Scanner) nextInTag() byte {
	for ; ; s.at++ {
		if c := s.byteAt(s.at); c > ' ' {
			return c
		}
	}
}

func (s *Scanner) expect(c byte) {
	if s.nextInTag() != c {
		s.fail(s.at, "this is not XML: expected %c", c)
	}
	s.at++
}

var inName = func() (table [256]bool) {
	for c := range table {
		table[c] = c >= 0x80 || text.IsNameRune(rune(c)) || strings.ContainsRune(":.-", rune(c))
	}
	return table
}()

func (s *Scanner) name(what string) string {
	start, end := s.at, s.at
	for {
		held := s.in.Text
		for end < len(held) && inName[held[end]] {
			end++
		}
		if end < len(held) {
			break
		}
		s.readTo(end)
	}
	if end == start {
		s.fail(start, "this is not XML: expected %s", what)
	}
	s.at = end
	return s.in.Text[start:end]
}
