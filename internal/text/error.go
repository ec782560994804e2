// Package text is the one way in which input becomes text, and in which users'
// text is shown back to them.
package text

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/nfh/fault"
)

// Error reports bad input.
type Error = fault.InputError

// The codes of an Error.
const (
	Syntax   = "syntax"   // the text does not follow its format
	Name     = "name"     // a name is unknown or declared twice
	Size     = "size"     // an input limit is passed
	Encoding = "encoding" // the bytes are not text
	Alphabet = "alphabet" // letters do not fit an alphabet, or alphabets each other
	Invalid  = "invalid"  // well formed, but not what the call needs
)

// Errorf returns an Error that has no place.
func Errorf(code, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Source is decoded text and the name of where it came from.
type Source struct {
	Name, Text string
	// Notes are the doubts about its encoding.
	Notes []Note
}

// Errorf returns an Error about the whole of s.
func (s Source) Errorf(code, format string, args ...any) *Error {
	e := Errorf(code, format, args...)
	e.File = s.Name
	return e
}

// ErrorAt returns an Error that points at a byte offset of s.
func (s Source) ErrorAt(offset int, code, format string, args ...any) *Error {
	return s.Place(offset, Errorf(code, format, args...))
}

// Place returns a copy of cause that points at a byte offset of s.
func (s Source) Place(offset int, cause *Error) *Error {
	offset = min(max(offset, 0), len(s.Text))
	start := strings.LastIndexByte(s.Text[:offset], '\n') + 1
	before := s.Text[start:offset]
	after, _, _ := strings.Cut(s.Text[offset:], "\n")
	return &Error{
		Code:    cause.Code,
		File:    s.Name,
		Line:    strings.Count(s.Text[:start], "\n") + 1,
		Column:  utf8.RuneCountInString(before) + 1,
		Message: cause.Message,
		Excerpt: excerpt(before, after),
	}
}

// excerptContext is the bytes that an excerpt shows on either side of its caret.
const excerptContext = 60

// excerpt shows a line, cut to a screen's width, with a caret under after.
func excerpt(before, after string) string {
	if len(before) > excerptContext {
		before = "…" + strings.ToValidUTF8(before[len(before)-excerptContext:], "")
	}
	if len(after) > excerptContext {
		after = strings.ToValidUTF8(after[:excerptContext], "") + "…"
	}
	show := func(s string) string { return Printable(strings.ReplaceAll(s, "\t", " ")) }
	before = show(before)
	return "  " + before + show(after) + "\n  " + strings.Repeat(" ", Width(before)) + "^"
}

// readFailure is the error of an io.Reader, which is no fault of the input.
type readFailure struct{ error }

// Catch is deferred by a parser that abandons its recursion by panicking with
// an *Error. It stores that in err.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	case readFailure:
		*err = r.error
	default:
		panic(r)
	}
}
