package nfh

import (
	"slices"

	"github.com/symnfh/symnfh/internal/rule"
)

// Alphabet declares letters: either plain Letters, or letters with parts, which
// have one value for each of Fields and one truth value for each of Props.
type Alphabet struct {
	Letters []string
	Fields  []Field
	Props   []string
}

// Field is a part of a letter. With no Values it is open: membership takes its
// values from the words, and calls that need the whole alphabet refuse it.
type Field struct {
	Name   string
	Values []string
}

// Alphabet returns the letters of a.
func (a *NFH) Alphabet() Alphabet {
	var declared Alphabet
	s, err := rule.Open(a)
	if err != nil {
		return declared
	}
	for _, f := range s.Alphabet.Fields {
		switch {
		case f.Prop:
			declared.Props = append(declared.Props, f.Name)
		case f.Open:
			declared.Fields = append(declared.Fields, Field{Name: f.Name})
		case s.Alphabet.Plain():
			declared.Letters = slices.Clone(f.Values)
		default:
			declared.Fields = append(declared.Fields, Field{Name: f.Name, Values: slices.Clone(f.Values)})
		}
	}
	return declared
}
