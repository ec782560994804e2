package text

import "strings"

// A Span is a part of a Source, kept for a message that only later work can call for.
// The zero Span has no place, as in a rule that was built in code.
type Span struct {
	Source     *Source
	Start, End int
}

// Errorf returns an Error that points at the start of s.
func (s Span) Errorf(code, format string, args ...any) *Error {
	if s.Source == nil {
		return Errorf(code, format, args...)
	}
	return s.Source.ErrorAt(s.Start, code, format, args...)
}

// Text returns what s covers, on one line.
func (s Span) Text() string {
	if s.Source == nil {
		return ""
	}
	return strings.Join(strings.Fields(s.Source.Text[s.Start:s.End]), " ")
}
