package text

import "fmt"

// Note is a reason to doubt a verdict: the input was read, but perhaps not as
// its author meant it. It converts to nfh.Note.
type Note struct {
	Code    string
	Message string
}

// Notef returns a Note with a formatted message.
func Notef(code, format string, args ...any) Note {
	return Note{Code: code, Message: fmt.Sprintf(format, args...)}
}
