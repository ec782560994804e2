package evidence

import (
	"context"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
)

// spellFor writes the letters of t in the alphabet of a property, which may be
// nil, and chooses the columns. Of a log it keeps the fields that are read.
func (t *Table) spellFor(ctx context.Context, property *nfh.NFH, isLog bool) error {
	if property == nil {
		return nil
	}
	s, err := rule.Open(property)
	if err != nil {
		return err
	}
	shown := s.Alphabet.Fields
	if isLog {
		shown, err = fieldsRead(ctx, s)
		if err != nil {
			return err
		}
	}
	names := map[string]bool{}
	for _, f := range shown {
		names[f.Name] = true
	}
	if isLog || s.Alphabet.Plain() {
		letters := s.Alphabet.Lenient() // as a compared field may hold times
		t.respell(func(letter string) string { return spell(letters, letter, names) })
	}

	hasValues := slices.ContainsFunc(shown, func(f alphabet.Field) bool { return !f.Prop })
	if hasValues && !s.Alphabet.Plain() {
		t.Fields = alphabet.New(shown...).Names()
		t.Events = isLog
	}
	return nil
}

// fieldsRead returns every field if only lengths matter, as letters without parts
// would all look alike.
func fieldsRead(ctx context.Context, s *rule.Rule) ([]alphabet.Field, error) {
	read, err := s.FieldsRead(ctx)
	if len(read) == 0 {
		return s.Alphabet.Fields, err
	}
	return slices.DeleteFunc(slices.Clone(s.Alphabet.Fields), func(f alphabet.Field) bool { return !read[f.Name] }), nil
}

// spell leaves alone a letter that is not one of these.
func spell(letters *alphabet.Alphabet, letter string, shown map[string]bool) string {
	if letters.Plain() || len(letters.Fields) == 0 {
		return letters.Token(letter)
	}
	parts, err := letters.Parse(letter)
	if err != nil {
		return letter
	}
	return letters.FormatParts(slices.DeleteFunc(parts, func(p alphabet.Part) bool { return !shown[p.Field] }))
}

// respell replaces the words with copies, as they belong to the caller.
func (t *Table) respell(change func(letter string) string) {
	known := map[string]string{}
	for i, entry := range t.Entries {
		word := make(nfh.Word, len(entry.Word))
		for position, letter := range entry.Word {
			if _, ok := known[letter]; !ok {
				known[letter] = change(letter)
			}
			word[position] = known[letter]
		}
		t.Entries[i].Word = word
	}
}
