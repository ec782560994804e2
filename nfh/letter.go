package nfh

import (
	"maps"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
)

// Letter writes the letter that has these parts, whatever characters they hold.
// The value of a proposition is "true" or "false", and one that is left out is
// false. A plain letter has the one part "letter".
func Letter(parts map[string]string) string {
	if name, isPlain := parts[alphabet.PlainField]; isPlain && len(parts) == 1 {
		return name
	}
	sorted := make([]alphabet.Part, 0, len(parts))
	for _, field := range slices.Sorted(maps.Keys(parts)) {
		sorted = append(sorted, alphabet.Part{Field: field, Value: parts[field]})
	}
	return alphabet.JoinLetter(sorted)
}

// Parts is the inverse of [Letter]. It also reads the letters of a witness, which
// leave out the propositions that are false.
func Parts(letter string) (map[string]string, error) {
	if !strings.HasPrefix(letter, "{") {
		return map[string]string{alphabet.PlainField: letter}, nil
	}
	list, err := alphabet.SplitLetter(letter)
	if err != nil {
		return nil, err
	}
	parts := make(map[string]string, len(list))
	for _, part := range list {
		if earlier, seen := parts[part.Field]; seen && earlier != part.Value {
			return nil, text.Errorf(text.Alphabet, "%s has two values in one letter", text.Quote(part.Field))
		}
		parts[part.Field] = part.Value
	}
	return parts, nil
}
