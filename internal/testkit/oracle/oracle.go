// Package oracle makes random hyperautomata for tests, each as text and as a
// direct reading of the definitions. It shares no code with the parser or the
// engines.
package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Alphabet is a declaration and the letters that it gives.
type Alphabet struct {
	Declaration string
	Letters     []string
	hasParts    bool
	hasNumbers  bool
}

// Plain returns the alphabet of the given letters.
func Plain(letters ...string) Alphabet {
	return Alphabet{Declaration: "alphabet " + strings.Join(letters, " ") + "\n", Letters: letters}
}

// Parts returns an alphabet with a field of three values and a proposition.
func Parts() Alphabet {
	letters := []string{"{f=u}", "{f=v}", "{f=w}", "{f=u, p}", "{f=v, p}", "{f=w, p}"}
	return Alphabet{Declaration: "field f u v w\nprops p\n", Letters: letters, hasParts: true}
}

const padding = "#"

// A zip has a tuple of letters for each position.
type zip [][]string

// Sample is an NFH.
type Sample struct {
	Text     string
	Alphabet Alphabet
	// Prefix has A for forall and E for exists.
	Prefix  string
	accepts func(zip) bool
}

// AcceptsTuple runs the body on one word for each variable.
func AcceptsTuple[W ~[]string](s Sample, words ...W) bool {
	var z zip
	for t, word := range words {
		for i, letter := range word {
			if i == len(z) {
				z = append(z, slices.Repeat([]string{padding}, len(words)))
			}
			z[i][t] = letter
		}
	}
	return s.accepts(z)
}

// Accepts lets the variables after the bound ones range over set.
func Accepts[W ~[]string](s Sample, set []W, bound ...W) bool {
	if len(bound) == len(s.Prefix) {
		return AcceptsTuple(s, bound...)
	}
	exists := s.Prefix[len(bound)] == 'E'
	for _, word := range set {
		if Accepts(s, set, append(slices.Clip(bound), word)...) == exists {
			return exists
		}
	}
	return !exists
}

// Words returns the words of at most so many letters, shortest first.
func Words[W ~[]string](a Alphabet, longest int) []W {
	words := []W{{}}
	for i := 0; len(words[i]) < longest; i++ {
		for _, letter := range a.Letters {
			words = append(words, append(slices.Clip(words[i]), letter))
		}
	}
	return words
}

// Sets returns the nonempty sets of at most so many of words, smallest first.
func Sets[W ~[]string](words []W, most int) (sets [][]W) {
	var extend func(set, rest []W)
	extend = func(set, rest []W) {
		for i := 0; i < len(rest) && len(set) < most; i++ {
			bigger := append(slices.Clip(set), rest[i])
			sets = append(sets, bigger)
			extend(bigger, rest[i+1:])
		}
	}
	extend(nil, words)
	slices.SortStableFunc(sets, func(a, b []W) int { return len(a) - len(b) })
	return sets
}

// Random makes samples from a seed.
type Random struct{ *rand.Rand }

// New returns the generator for a seed.
func New(seed int) Random { return Random{rand.New(rand.NewPCG(uint64(seed), 0x5eed))} }

// Alphabet returns one of one, two, three or six letters.
func (r Random) Alphabet() Alphabet {
	return []Alphabet{Plain("a"), Plain("a", "b"), Plain("a", "b"), Plain("a", "b", "c"), Parts()}[r.IntN(5)]
}

// Prefix returns a prefix of 1 to most variables.
func (r Random) Prefix(most int) string {
	prefix := ""
	for range 1 + r.IntN(most) {
		prefix += pick(r, "A", "E")
	}
	return prefix
}

// Blocks returns 1 to most variables: some with the first quantifier, and then some with the second.
func (r Random) Blocks(first, second string, most int) string {
	k := 1 + r.IntN(most)
	leading := r.IntN(k + 1)
	return strings.Repeat(first, leading) + strings.Repeat(second, k-leading)
}

// Set returns 1 to most words of up to three letters.
func Set[W ~[]string](r Random, a Alphabet, most int) []W {
	set := make([]W, 1+r.IntN(most))
	for i := range set {
		set[i] = W{}
		for range r.IntN(4) {
			set[i] = append(set[i], pick(r, a.Letters...))
		}
	}
	return set
}

func pick[T any](r Random, choices ...T) T { return choices[r.IntN(len(choices))] }

// NFH returns a sample whose body is an automaton, an expression or a formula.
func (r Random) NFH(a Alphabet, prefix string) Sample {
	g, s := generator{r, a, len(prefix)}, Sample{Text: a.Declaration, Alphabet: a, Prefix: prefix}
	for t, quantifier := range prefix {
		s.Text += fmt.Sprintf("%s x%d\n", map[rune]string{'A': "forall", 'E': "exists"}[quantifier], t+1)
	}
	var body string
	body, s.accepts = pick(r, g.automaton, g.automaton, g.match, g.formula, g.formula, g.withParts)()
	s.Text += body
	return s
}

// Language returns a word automaton for exactly the given words.
func Language[W ~[]string](a Alphabet, words []W) string {
	var options []string
	for _, word := range words {
		options = append(options, strings.Join(append([]string{"eps"}, word...), " "))
	}
	return a.Declaration + "match " + strings.Join(options, " | ") + "\n"
}
