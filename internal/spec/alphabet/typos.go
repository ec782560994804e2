package alphabet

import (
	"iter"

	"github.com/symnfh/symnfh/internal/text"
)

// distinctLetters gives the parts of each letter in words, once.
func distinctLetters[W ~[]string](a *Alphabet, words []W) iter.Seq[[]Part] {
	return func(yield func([]Part) bool) {
		seen := map[string]bool{}
		for _, word := range words {
			for _, letter := range word {
				if seen[letter] {
					continue
				}
				seen[letter] = true
				if parts, err := a.Parse(letter); err == nil && !yield(parts) { // a bad letter is for the caller to report
					return
				}
			}
		}
	}
}

// NeverTrue returns the propositions of an inferred alphabet that hold in no
// letter of words.
func NeverTrue[W ~[]string](a *Alphabet, words []W) (names []string) {
	if !a.Inferred {
		return nil
	}
	held := map[string]bool{}
	for parts := range distinctLetters(a, words) {
		for _, p := range parts {
			held[p.Field] = held[p.Field] || p.Value == True
		}
	}
	for _, f := range a.Fields {
		if f.Prop && !held[f.Name] {
			names = append(names, f.Name)
		}
	}
	return names
}

// LookAlikes finds two values of an open field that are probably one value typed
// in two ways. No list of values would have caught that. It returns "" if there
// are none.
func LookAlikes[W ~[]string](a *Alphabet, words []W) (field, value, other string) {
	if a.RequireListed() == nil {
		return "", "", ""
	}
	first := map[Part]string{} // by field and likeness
	for _, f := range a.Fields {
		for _, constant := range f.Values {
			first[Part{f.Name, text.Likeness(constant)}] = constant
		}
	}
	for parts := range distinctLetters(a, words) {
		for i, p := range parts {
			key := Part{p.Field, text.Likeness(p.Value)}
			if earlier, ok := first[key]; !ok {
				first[key] = p.Value
			} else if earlier != p.Value && a.Fields[i].Open {
				return p.Field, earlier, p.Value
			}
		}
	}
	return "", "", ""
}
