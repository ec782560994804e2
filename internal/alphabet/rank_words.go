package alphabet

import "slices"

// Ranked returns the same words over the Ranked form of their alphabet. Letters
// and words keep their numbers.
func (w *Words) Ranked() *Words {
	if !slices.ContainsFunc(w.Alphabet.Fields, func(f Field) bool { return f.Numeric }) {
		return w
	}
	ranked := *w
	ranked.Alphabet, ranked.Letters = w.Alphabet.Ranked(), make([]Code, len(w.Letters))
	for letter, code := range w.Letters {
		ranked.Letters[letter] = slices.Clone(code)
		for i, f := range w.Alphabet.Fields {
			if f.Numeric {
				ranked.Letters[letter][i], _ = ranked.Alphabet.Fields[i].Index(f.Values[code[i]])
			}
		}
	}
	return &ranked
}
