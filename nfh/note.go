package nfh

import "github.com/symnfh/symnfh/internal/rule"

// Note is a reason to doubt a verdict: the input was read, but perhaps not as
// its author meant it. Clean input gets no note.
type Note struct {
	// Code names the kind of doubt, for programs.
	Code string
	// Message says it for people, and may change between releases.
	Message string
}

// String returns the message.
func (n Note) String() string { return n.Message }

// Notes returns the doubts that arose when a was read, or made from others.
func (a *NFH) Notes() []Note {
	s, err := rule.Open(a)
	if err != nil {
		return nil
	}
	return rule.NotesAs[Note](s.Notes)
}
