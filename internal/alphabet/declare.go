package alphabet

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// stated is a field as a program states it.
type stated = struct {
	Name   string
	Values []string
}

// Declare checks what a program states, and returns its alphabet.
func Declare[F ~stated](letters []string, declared []F, props []string) (*Alphabet, error) {
	switch parts := len(declared) + len(props); {
	case len(letters) > 0 && parts > 0:
		return nil, text.Errorf(text.Alphabet, "an alphabet has either plain letters or fields and propositions, not both")
	case len(letters) > 0:
		declared = []F{{PlainField, letters}}
	case parts == 0:
		return nil, text.Errorf(text.Alphabet, "the alphabet is empty")
	case parts > MaxFields:
		return nil, text.Errorf(text.Size, "the alphabet has %d fields and propositions, and the limit is %d", parts, MaxFields)
	}
	var fields []Field
	for _, field := range declared {
		d := stated(field)
		f := NewField(Clean(d.Name), CleanAll(d.Values)...)
		f.Open = len(d.Values) == 0
		if len(f.Values) < len(d.Values) {
			return nil, text.Errorf(text.Name, "a value of %s is declared twice", text.Quote(d.Name))
		}
		fields = append(fields, f)
	}
	for _, name := range props {
		fields = append(fields, Prop(Clean(name)))
	}
	a := New(fields...)
	for i, f := range fields {
		if a.index[f.Name] != i {
			return nil, text.Errorf(text.Name, "%s is declared twice", text.Quote(f.Name))
		}
	}
	return a, nil
}

// Clean gives a name from a program the form that it would have in a file.
func Clean(name string) string { return text.Normalize(strings.ToValidUTF8(name, "\uFFFD")) }

// CleanAll cleans a copy of names.
func CleanAll(names []string) []string {
	cleaned := make([]string, len(names))
	for i, name := range names {
		cleaned[i] = Clean(name)
	}
	return cleaned
}
