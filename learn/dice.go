package learn

// Random letters for tests. Among wide letters, those that a rule cares about are
// rare: all propositions true, two tracks equal in one field, one bit off a letter
// that has mattered before. So most letters here are small changes of others.

import (
	mathbits "math/bits"
	"math/rand/v2"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
)

type dice struct {
	*rand.Rand
	*lexicon
}

func (l *learner) newDice(stream uint64) dice {
	return dice{rand.New(rand.NewPCG(l.Seed, stream)), l.lexicon}
}

func pick[T any](d dice, choices []T) T { return choices[d.IntN(len(choices))] }

// value draws a value of a field.
func (d dice) value(field int) int32 { return d.Int32N(int32(len(d.letters.Fields[field].Values))) }

// anyLetter is uniform half of the time. Otherwise each field leans to its first or
// last value, by an amount that is drawn for the letter.
func (d dice) anyLetter() letter {
	code, leaning, toLast := make(alphabet.Code, len(d.letters.Fields)), 0.0, d.IntN(2) == 0
	if d.IntN(2) == 0 {
		leaning = 1 - d.Float64()*d.Float64()
	}
	for i, f := range d.letters.Fields {
		if len(code) == 1 || d.Float64() >= leaning {
			code[i] = d.value(i)
		} else if toLast {
			code[i] = int32(len(f.Values) - 1)
		}
	}
	return d.letter(code)
}

func (d dice) someLetters(n int) []letter {
	letters := make([]letter, n)
	for i := range letters {
		letters[i] = d.anyLetter()
	}
	return letters
}

// change returns a small change of one field, which can be made to several letters.
func (d dice) change() func(letter) letter {
	if len(d.letters.Fields) == 0 {
		return func(a letter) letter { return a }
	}
	field := d.IntN(len(d.letters.Fields))
	count, drawn, kind := int32(len(d.letters.Fields[field].Values)), d.value(field), d.IntN(4)
	shift := d.IntN(max(mathbits.Len32(uint32(count-1)), 1))
	return func(a letter) letter {
		if a == padding {
			return a
		}
		code := d.code(a)
		switch value := &code[field]; kind {
		case 0:
			*value = drawn
		case 1:
			*value = (*value + 1 + drawn%2*(count-2)) % count // a neighbour
		default:
			return d.flipped(a, field, shift)
		}
		return d.letter(code)
	}
}

// variant changes a field of one letter of a word, or the whole letter, or the word's end.
func (d dice) variant(w word) word {
	letters := slices.Clone(d.lettersOf(w))
	at := d.IntN(len(letters) + 1)
	switch {
	case at == len(letters) || d.IntN(3) == 0:
		letters = append(letters[:at], d.someLetters(d.IntN(4))...)
	case d.IntN(3) == 0:
		letters[at] = d.anyLetter()
	default:
		letters[at] = d.change()(letters[at])
	}
	return d.word(letters)
}

// step draws a letter to read in q. Where a diagram is wrong, it mostly is so next to
// the letters that have shaped it.
func (d dice) step(t *observations, q *state) tuple {
	if t.listsAll {
		return pick(d, t.listed).tuple
	}
	letters := slices.Repeat([]letter{d.anyLetter()}, t.tracks)
	if len(t.samples) > 0 && d.IntN(4) > 0 {
		letters = slices.Clone(t.at(t.decode(d.through(q.diagram, pick(d, t.samples).bits))))
	}
	for range d.IntN(4) {
		track := d.IntN(t.tracks)
		switch change := d.change(); d.IntN(8) {
		case 0:
			letters[track] = pick(d, []letter{padding, d.anyLetter(), pick(d, letters)})
		case 1, 2, 3:
			letters[track] = change(letters[track])
		default: // which keeps equal letters equal
			for i, a := range letters {
				letters[i] = change(a)
			}
		}
	}
	return t.tuple(letters)
}

// through returns a, or half of the time a path through a diagram that ends as a does.
func (d dice) through(diagram *diagram, a bits) bits {
	if d.IntN(2) == 0 {
		return a
	}
	node := diagram.root()
	for depth := range d.IntN(len(diagram.layers)) {
		node = diagram.child(node, depth, d.IntN(2) == 0)
	}
	return spliced(node.access, a, node.layer.level)
}
