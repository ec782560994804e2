package learn

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// mostLetters bounds the tuple letters. Each state has a row for every one.
const mostLetters = 1 << 16

// A zip is a word of tuple letters, legal or not. A tuple letter has a digit for
// each track, the first lowest: 0 for padding, and one more than a letter.
type zip []int32

// observations is L*'s table for the zips whose set of words belongs. The
// prefixes have distinct rows, so it is always consistent.
type observations struct {
	*oracle
	tracks, base, size int32

	prefixes, suffixes []zip
	// cells has for each prefix its row after each tuple letter, as far as it is
	// filled. Letter 0, which no zip holds, stands for the prefix itself.
	cells [][][]byte
}

func newObservations(o *oracle) *observations {
	base := int32(len(o.codes) + 1)
	return &observations{oracle: o, tracks: 1, base: base, size: base, prefixes: []zip{{}}, suffixes: []zip{{}}}
}

// observe says whether the concatenation of parts belongs.
func (t *observations) observe(parts ...zip) bool {
	words, legal := t.unzip(slices.Concat(parts...))
	if !legal && t.wasteful {
		t.asked++
	}
	return legal && t.member(newSet(words))
}

// unzip uses up z, and returns the letters of each track without its padding.
func (t *observations) unzip(z zip) (words []word, legal bool) {
	letters, legal := make([]int32, 0, len(z)), true
	for range t.tracks {
		letters = letters[:0]
		for i, tuple := range z {
			if digit := tuple % t.base; digit > 0 {
				letters, legal = append(letters, digit-1), legal && len(letters) == i
			}
			z[i] /= t.base
		}
		words = append(words, t.word(letters))
	}
	return words, legal
}

func (t *observations) row(prefix int, letter int32) string {
	for len(t.cells) <= prefix {
		t.meter.State(len(t.cells) + 1)
		t.cells = append(t.cells, make([][]byte, t.size))
	}
	var step zip
	if letter > 0 {
		step = zip{letter}
	}
	row := &t.cells[prefix][letter]
	for _, suffix := range t.suffixes[len(*row):] {
		cell := byte(0)
		if t.observe(t.prefixes[prefix], step, suffix) {
			cell = 1
		}
		*row = append(*row, cell)
	}
	return string(*row)
}

// hypothesis closes the table and returns its automaton.
func (t *observations) hypothesis() *hypothesis {
	states := map[string]body.State{}
	for q := range t.prefixes {
		states[t.row(q, 0)] = body.State(q)
	}
	h := &hypothesis{oracle: t.oracle, tracks: int(t.tracks)}
	for q := 0; q < len(t.prefixes); q++ {
		successors := make([]body.State, t.size)
		for letter := range t.size {
			t.meter.Work(1)
			row := t.row(q, letter)
			if _, known := states[row]; !known {
				states[row], t.prefixes = body.State(len(t.prefixes)), append(t.prefixes, slices.Concat(t.prefixes[q], zip{letter}))
			}
			successors[letter] = states[row]
		}
		h.rows, h.accepting = append(h.rows, successors), append(h.accepting, t.row(q, 0)[0] == 1)
	}
	return h
}

// lift repeats the last track until there are so many. Every zip keeps its set
// of words, so the states stay distinct and no answer is lost.
func (t *observations) lift(tracks int) {
	size := int32(alphabet.RequireTuples(t.meter, t.letters.Size(), tracks, mostLetters))
	lifted := func(letter int32) int32 {
		last := letter / (t.size / t.base)
		for weight := t.size; weight < size; weight *= t.base {
			letter += last * weight
		}
		return letter
	}
	for _, z := range slices.Concat(t.prefixes, t.suffixes) {
		for i := range z {
			z[i] = lifted(z[i])
		}
	}
	for q, rows := range t.cells {
		t.cells[q] = make([][]byte, size)
		for letter, row := range rows {
			t.cells[q][lifted(int32(letter))] = row
		}
	}
	t.tracks, t.size = int32(tracks), size
}

// distinguish takes words on whose zip h is wrong, and adds a suffix that gives
// the table a new state. As Rivest and Schapire showed, one is found by binary
// search for the step at which replacing the prefix by its state changes the answer.
func (t *observations) distinguish(h *hypothesis, tuple []word) {
	var z zip
	for _, w := range slices.Backward(tuple) {
		letters := t.words.At(int32(w))
		z = append(z, make(zip, max(len(letters)-len(z), 0))...)
		for i := range z {
			z[i] *= t.base
			if i < len(letters) {
				z[i] += letters[i] + 1
			}
		}
	}
	if t.wasteful {
		for i := range z {
			if !slices.ContainsFunc(t.suffixes, func(suffix zip) bool { return slices.Equal(suffix, z[i:]) }) {
				t.suffixes = append(t.suffixes, slices.Clone(z[i:]))
			}
		}
		return
	}
	run := []body.State{0}
	for i, letter := range z {
		run = append(run, h.rows[run[i]][letter])
	}
	wrong, right, truth := 0, len(z), t.observe(z)
	for right-wrong > 1 {
		if middle := (wrong + right) / 2; t.observe(t.prefixes[run[middle]], z[middle:]) == truth {
			wrong = middle
		} else {
			right = middle
		}
	}
	t.suffixes = append(t.suffixes, slices.Clone(z[right:]))
}
