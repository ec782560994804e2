package match

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/symbolic"
)

// Box is a set of tuples of words: for each track, the indexes of the words
// that it may hold. No track has none.
type Box [][]int32

// clone is for splitting, which reorders the words.
func (box Box) clone(m *limit.Meter) Box {
	cloned := make(Box, len(box))
	for t, words := range box {
		m.Work(len(words)/8 + 1)
		cloned[t] = slices.Clone(words)
	}
	return cloned
}

func (box Box) allEnded(set *alphabet.Words, position int) bool {
	for _, words := range box {
		for _, word := range words {
			if len(set.Words[word]) > position {
				return false
			}
		}
	}
	return true
}

// divide moves the words whose bit is clear to the front, and counts them.
func divide(set *alphabet.Words, words []int32, position int, b symbolic.Bit) int {
	cut := 0
	for i, word := range words {
		words[i], words[cut] = words[cut], word
		cut += 1 - bitOf(set, word, position, b)
	}
	return cut
}

func bitOf(set *alphabet.Words, word int32, position int, b symbolic.Bit) int {
	letters := set.Words[word]
	switch {
	case position >= len(letters):
		return 1 // only the padding bit matters
	case b.Field == symbolic.PaddingBit:
		return 0
	}
	return int(set.Letters[letters[position]][b.Field] >> b.Shift & 1)
}
