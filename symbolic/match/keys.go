package match

// What a join knows of atoms: numbers by letter, which it can halve.

import (
	"math"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// A key says an atom for one letter. It holds if the rank of the letter on its first
// track is in the span of the letter on the other.
type key [3]int32

// The parts of a key.
const (
	rank = iota
	spanFrom
	spanTo
)

// bounds returns the least and the most of each part of the keys of some words.
func (j *join) bounds(words []int32, at column, keys []key) (least, most key) {
	j.Meter.Work(1 + len(words)/2)
	least = keys[at.letter(words[0])+1]
	most = least
	for _, word := range words[1:] {
		k := &keys[at.letter(word)+1]
		least = key{min(least[0], k[0]), min(least[1], k[1]), min(least[2], k[2])}
		most = key{max(most[0], k[0]), max(most[1], k[1]), max(most[2], k[2])}
	}
	return least, most
}

// A column is the letters of the words at a position.
type column struct {
	words    *alphabet.Words
	position int
	letters  []int32 // by word, or nil
}

func (c column) letter(word int32) int32 {
	if c.letters != nil {
		return c.letters[word]
	}
	return residual.LetterAt(c.words, word, c.position)
}

// mostColumns bounds the copies to a few times the memory of short words.
const mostColumns = 64

// columnAt copies a column if a good part of it is to be halved again and again. Side
// by side, the letters stay in the processor's cache.
func (j *join) columnAt(position, wanted int) column {
	c := column{words: j.Words, position: position, letters: j.columns[position]}
	if c.letters != nil || 8*wanted < len(j.Words.Words) || len(j.columns) == mostColumns {
		return c
	}
	j.Meter.Work(len(j.Words.Words))
	letters := make([]int32, len(j.Words.Words))
	for word := range letters {
		letters[word] = c.letter(int32(word))
	}
	if j.columns == nil {
		j.columns = map[int][]int32{}
	}
	c.letters, j.columns[position] = letters, letters
	return c
}

// paddingRank is below all the others, and in no span but that of padding.
const paddingRank = alphabet.NoRank - 1

// keysOf returns a table whose first entry is for padding, and then come the letters.
func (j *join) keysOf(atom *formula.Expr, isPair bool) []key {
	if j.keys[atom] == nil {
		if j.keys == nil {
			j.keys = map[*formula.Expr][]key{}
		}
		j.Meter.Work(4 * len(j.Words.Letters))
		if isPair {
			j.keys[atom] = j.pairKeys(atom)
		} else {
			j.keys[atom] = j.singleKeys(atom)
		}
	}
	return j.keys[atom]
}

// singleKeys are for an atom on one track. The rank is 1 where it holds.
func (j *join) singleKeys(atom *formula.Expr) []key {
	keys := make([]key, 1+len(j.Words.Letters))
	for i := range keys {
		j.sample[atom.Track] = int32(i - 1)
		if j.Machine.Holds(atom, j.sample) {
			keys[i][rank] = 1
		}
	}
	return keys
}

func (j *join) pairKeys(atom *formula.Expr) []key {
	keys := make([]key, 0, 1+len(j.Words.Letters))
	add := func(own int32, span alphabet.Span) {
		if span.From >= span.To {
			span = alphabet.Span{From: math.MaxInt32, To: paddingRank} // widens no range's reach
		}
		keys = append(keys, key{rank: own, spanFrom: span.From, spanTo: span.To})
	}
	addOnly := func(own int32) { add(own, alphabet.Span{From: own, To: own + 1}) }
	if atom.IsNumeric() {
		add(paddingRank, alphabet.Span{})
	} else {
		addOnly(paddingRank)
	}
	field, _ := j.Words.Alphabet.Index(atom.Field)
	if atom.Comparison != nil {
		pairing := j.Pairings.Of(atom)
		otherField, _ := j.Words.Alphabet.Index(atom.OtherField)
		for _, code := range j.Words.Letters {
			add(pairing.Ranks[code[field]], pairing.Spans[code[otherField]])
		}
		return keys
	}
	for letter, code := range j.Words.Letters {
		if atom.Op == formula.OpSameLetter {
			addOnly(int32(letter))
		} else {
			addOnly(code[field])
		}
	}
	return keys
}
