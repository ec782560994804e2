package alphabet

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Encoder is the one way in for letters. It checks each against an alphabet and
// numbers the distinct ones from 0, whether they come as cells of a row, as
// named parts or as text. A letter that it has met costs one lookup. New values
// of an open field are numbered after the known ones, so a Code never changes.
type Encoder struct {
	declared *Alphabet
	fields   []Field // those of declared, with the values met so far
	letters  []Code

	byValues   map[string]int32
	bySpelling map[string]int32
	key        []byte
}

// NewEncoder returns an Encoder for the letters of a.
func NewEncoder(a *Alphabet) *Encoder {
	e := &Encoder{
		declared:   a,
		fields:     slices.Clone(a.Fields),
		byValues:   map[string]int32{},
		bySpelling: map[string]int32{},
	}
	for i, f := range e.fields {
		if f.Open || a.Inferred && !f.Prop {
			e.fields[i] = f.With()
		}
	}
	return e
}

// Values numbers the letter that has the given value for each field, in order.
// An empty proposition is false. With an error, field is the one at fault.
func (e *Encoder) Values(values []string) (letter int32, field int, err *text.Error) {
	if letter, seen := e.byValues[string(e.keyOf(values))]; seen {
		return letter, 0, nil
	}
	resolved := make([]string, len(values))
	for i, f := range e.declared.Fields {
		resolved[i], err = e.declared.ResolveCell(f, values[i])
		if err != nil {
			return 0, i, err
		}
	}
	letter = e.number(resolved)
	if !slices.Equal(values, resolved) {
		e.byValues[string(e.keyOf(values))] = letter
	}
	return letter, 0, nil
}

// Parts numbers a letter that is given by the names of its fields. Propositions
// that are left out are false.
func (e *Encoder) Parts(parts []Part) (int32, *text.Error) {
	resolved, err := e.declared.Resolve(parts)
	if err != nil {
		return 0, err
	}
	return e.numberParts(resolved), nil
}

// Letter numbers a letter that is written as in an nfh.Word.
func (e *Encoder) Letter(written string) (int32, *text.Error) {
	if letter, seen := e.bySpelling[written]; seen {
		return letter, nil
	}
	resolved, err := e.declared.Parse(written)
	if err != nil {
		return 0, err
	}
	letter := e.numberParts(resolved)
	e.bySpelling[strings.Clone(written)] = letter
	return letter, nil
}

// Declared returns the alphabet that e checks letters against.
func (e *Encoder) Declared() *Alphabet { return e.declared }

// Codes returns the letters met so far, by number. They must not be changed.
func (e *Encoder) Codes() []Code { return e.letters }

// FieldValues returns the values that a field has so far. They must not be changed.
func (e *Encoder) FieldValues(field int) []string { return e.fields[field].Values }

// Spell writes a letter as in an nfh.Word.
func (e *Encoder) Spell(letter int32) string {
	parts := make([]Part, len(e.fields))
	for i, value := range e.letters[letter] {
		parts[i] = Part{Field: e.fields[i].Name, Value: e.fields[i].Values[value]}
	}
	return e.declared.FormatParts(parts)
}

// Alphabet returns the declared alphabet with every value met so far. It is a
// copy, which takes time in the number of values.
func (e *Encoder) Alphabet() *Alphabet {
	fields := slices.Clone(e.fields)
	for i, f := range fields {
		if len(f.Values) == len(e.declared.Fields[i].Values) {
			fields[i] = e.declared.Fields[i]
			continue
		}
		fields[i].Values = slices.Clip(f.Values)
		fields[i].index = maps.Clone(f.index)
	}
	return New(fields...)
}

func (e *Encoder) numberParts(resolved []Part) int32 {
	values := make([]string, len(resolved))
	for i, part := range resolved {
		values[i] = part.Value
	}
	return e.number(values)
}

// number takes values that the alphabet has accepted.
func (e *Encoder) number(values []string) int32 {
	key := e.keyOf(values)
	if letter, seen := e.byValues[string(key)]; seen {
		return letter
	}
	code := make(Code, len(values))
	for i, value := range values {
		f := &e.fields[i]
		index, known := f.index[value]
		if !known {
			// The value may be a slice of a reader's buffer, which must not be kept.
			value = strings.Clone(value)
			index = int32(len(f.Values))
			f.index[value] = index
			f.Values = append(f.Values, value)
		}
		code[i] = index
	}
	letter := int32(len(e.letters))
	e.byValues[string(key)] = letter
	e.letters = append(e.letters, code)
	return letter
}

// keyOf is valid until its next call.
func (e *Encoder) keyOf(values []string) []byte {
	key := e.key[:0]
	for _, value := range values {
		key = binary.AppendUvarint(key, uint64(len(value)))
		key = append(key, value...)
	}
	e.key = key
	return key
}
