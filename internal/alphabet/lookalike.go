package alphabet

import "github.com/symnfh/symnfh/internal/text"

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
	seen := map[string]bool{}
	for _, word := range words {
		for _, letter := range word {
			if seen[letter] {
				continue
			}
			seen[letter] = true
			parts, _ := a.Parse(letter) // a bad letter is for the caller to report
			for i, p := range parts {
				key := Part{p.Field, text.Likeness(p.Value)}
				if earlier, ok := first[key]; !ok {
					first[key] = p.Value
				} else if earlier != p.Value && a.Fields[i].Open {
					return p.Field, earlier, p.Value
				}
			}
		}
	}
	return "", "", ""
}
