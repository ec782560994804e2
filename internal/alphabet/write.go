package alphabet

import (
	"encoding/json"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// Token writes a letter as a list of words has it.
func (a *Alphabet) Token(letter string) string {
	if !a.Plain() {
		return letter
	}
	// An operand that has only the letters 1 and 0 would read a bare 10 as two.
	isRun := utf8.RuneCountInString(letter) > 1 && a.Fields[0].HasEachRune(letter)
	if isRun || letter == "ε" || strings.EqualFold(letter, "eps") {
		return text.Quote(letter)
	}
	return text.QuoteIfNeeded(letter)
}

// Line writes a word as a list of words has it.
func (a *Alphabet) Line(word []string) string {
	if len(word) == 0 {
		return "eps"
	}
	tokens := make([]string, len(word))
	for i, letter := range word {
		tokens[i] = a.Token(letter)
	}
	return strings.Join(tokens, " ")
}

// JSON writes a word as an array of strings, or of objects that have every
// field and proposition.
func (a *Alphabet) JSON(word []string) json.RawMessage {
	written, known := []byte{'['}, map[string][]byte{}
	for i, letter := range word {
		if known[letter] == nil {
			known[letter] = a.letterJSON(letter)
		}
		if i > 0 {
			written = append(written, ',')
		}
		written = append(written, known[letter]...)
	}
	return append(written, ']')
}

func (a *Alphabet) letterJSON(letter string) []byte {
	quote := func(s string) []byte {
		written, _ := json.Marshal(s) // a string always has a JSON form
		return written
	}
	parts, err := a.Parse(letter)
	if a.Plain() || err != nil {
		return quote(letter)
	}
	written := []byte{'{'}
	for i, part := range parts {
		if i > 0 {
			written = append(written, ',')
		}
		written = append(append(written, quote(part.Field)...), ':')
		if a.Fields[i].Prop {
			written = append(written, part.Value...)
		} else {
			written = append(written, quote(part.Value)...)
		}
	}
	return append(written, '}')
}
