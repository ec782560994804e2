package alphabet

import (
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
)

// Code is a letter as the index of its value in each field. Padding is nil.
type Code []int32

// Part is one field of a letter, by name. The value of a proposition is True
// or False.
type Part struct {
	Field, Value string
}

// Format writes a letter: its name in a plain alphabet, and otherwise as in
// {user=root, ack}.
func (a *Alphabet) Format(code Code) string {
	parts := make([]Part, len(code))
	for i, v := range code {
		parts[i] = Part{a.Fields[i].Name, a.Fields[i].Values[v]}
	}
	return a.FormatParts(parts)
}

// FormatParts is Format for parts that Resolve returned.
func (a *Alphabet) FormatParts(parts []Part) string {
	if a.Plain() {
		return parts[0].Value
	}
	const usualLength = 64 // which the stack has room for
	written := append(make([]byte, 0, usualLength), '{')
	for _, p := range parts {
		i, known := a.Index(p.Field)
		isProp := known && a.Fields[i].Prop
		if isProp && p.Value != True {
			continue
		}
		if len(written) > len("{") {
			written = append(written, ", "...)
		}
		written = append(written, text.QuoteIfNeeded(p.Field)...)
		if !isProp {
			written = append(append(written, '='), text.QuoteIfNeeded(p.Value)...)
		}
	}
	return string(append(written, '}'))
}

// Parse reads what Format writes, and resolves it.
func (a *Alphabet) Parse(letter string) ([]Part, *text.Error) {
	parts, err := a.Split(letter)
	if err != nil {
		return nil, err
	}
	return a.Resolve(parts)
}

// Split returns the parts of a letter as they are written, without checking them.
func (a *Alphabet) Split(letter string) ([]Part, *text.Error) {
	letter = text.Normalize(letter)
	switch {
	case !a.Plain() && strings.HasPrefix(letter, "{"):
		return SplitLetter(letter)
	case len(a.Fields) == 1 && !a.Fields[0].Prop:
		return []Part{{Field: a.Fields[0].Name, Value: letter}}, nil
	case len(a.Fields) == 0 && a.Inferred:
		return nil, nil // an automaton that names no letter treats all alike
	}
	return nil, text.Errorf(text.Alphabet, "%s is no letter: letters here have parts, as in {%s}", text.Quote(letter), a.example())
}

func (a *Alphabet) example() string {
	var parts []string
	for _, f := range a.Fields[:min(len(a.Fields), 3)] {
		part := text.QuoteIfNeeded(f.Name)
		if !f.Prop {
			part += "=…"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// Resolve checks parts against a and returns one for each of its fields, in
// order. An inferred alphabet takes any value, and skips unknown fields.
func (a *Alphabet) Resolve(parts []Part) ([]Part, *text.Error) {
	resolved := make([]Part, len(a.Fields))
	given := make([]bool, len(a.Fields))
	for _, p := range parts {
		i, ok := a.Index(p.Field)
		if !ok && a.Inferred {
			continue
		} else if !ok {
			return nil, text.Errorf(text.Name, "unknown field or proposition %s%s", text.Quote(p.Field), text.Suggest(p.Field, a.Names()))
		}
		value, err := a.ResolveValue(a.Fields[i], p.Value)
		if err != nil {
			return nil, err
		}
		if given[i] && resolved[i].Value != value {
			return nil, text.Errorf(text.Alphabet, "%s has two values in one letter", text.Quote(p.Field))
		}
		resolved[i], given[i] = Part{p.Field, value}, true
	}
	for i, f := range a.Fields {
		if given[i] {
			continue
		} else if !f.Prop {
			return nil, text.Errorf(text.Alphabet, "the letter has no value for field %s", text.Quote(f.Name))
		}
		resolved[i] = Part{f.Name, False}
	}
	return resolved, nil
}

// ResolveValue checks one value, and spells a truth value as True or False.
func (a *Alphabet) ResolveValue(f Field, value string) (string, *text.Error) {
	if f.Prop {
		switch strings.ToLower(value) {
		case True, "1", "yes":
			return True, nil
		case False, "0", "no":
			return False, nil
		}
		return "", text.Errorf(text.Alphabet, "proposition %s is true or false, not %s", text.Quote(f.Name), text.Quote(value))
	}
	if _, ok := f.Index(value); ok || f.Open || a.Inferred {
		return value, f.RequireNumber(value)
	}
	return "", a.UnknownValue(f, value)
}

// ResolveCell is ResolveValue for a cell of a log, where an empty proposition is false.
func (a *Alphabet) ResolveCell(f Field, cell string) (string, *text.Error) {
	if f.Prop && cell == "" {
		return False, nil
	}
	return a.ResolveValue(f, text.Normalize(cell))
}

// UnknownValue is the error for a value that field f does not list.
func (a *Alphabet) UnknownValue(f Field, value string) *text.Error {
	hint := text.Suggest(value, f.Values)
	if hint == "" {
		hint = "; there are " + text.List(f.Values, 8)
	}
	if a.Plain() {
		return text.Errorf(text.Name, "unknown letter %s%s", text.Quote(value), hint)
	}
	return text.Errorf(text.Name, "unknown value %s of field %s%s", text.Quote(value), text.Quote(f.Name), hint)
}

// ScanParts reads the {user=root, ack} that starts s and returns its parts and
// length. With an error, the length is the offset of the fault.
func ScanParts(s string) (parts []Part, length int, err *text.Error) {
	separator := func(r rune) bool { return r == ',' || r != '\n' && unicode.IsSpace(r) }
	rest := s[1:]
	for {
		rest = strings.TrimLeftFunc(rest, separator)
		if strings.HasPrefix(rest, "}") {
			return parts, len(s) - len(rest) + 1, nil
		}
		part, ok := Part{Value: True}, false
		part.Field, rest, ok = scanName(rest)
		if !ok {
			return nil, len(s) - len(rest), text.Errorf(text.Syntax, "expected a field, a proposition or } in this letter")
		}
		if after, isField := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "="); isField {
			part.Value, rest, ok = scanName(strings.TrimLeft(after, " \t"))
			if !ok {
				return nil, len(s) - len(rest), text.Errorf(text.Syntax, "expected a value of %s after =", text.Quote(part.Field))
			}
		}
		parts = append(parts, part)
	}
}

func scanName(s string) (name, rest string, ok bool) {
	if text.StartsQuote(s) {
		name, length, ok := text.Unquote(s)
		if !ok {
			return "", s, false
		}
		return name, s[length:], true
	}
	end := strings.IndexFunc(s, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`{},="`, r) })
	if end < 0 {
		end = len(s)
	}
	return s[:end], s[end:], end > 0
}
