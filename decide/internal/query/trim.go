package query

// A SAT solver, or a BDD, fills in whatever the conditions leave free. Trimming
// takes that out again, greedily, so that a person can read the witness.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// trimBudget is about half a second. It trims a hundred words that all differ.
const trimBudget = 1 << 24

// trimmed returns a solution with words no longer, and no more of them.
func (q *Query) trimmed(words Solution) Solution {
	q.meter.Try(trimBudget, func() {
		for in := q.newInstances(); ; {
			candidate := newTrimmer(in, words).trim()
			if !in.addViolated(candidate) {
				words = candidate
				return
			}
		}
	})
	return words
}

// A trimmer changes words in ways that keep some instances true.
type trimmer struct {
	formulas *rewrite.Table
	words    Solution
	all      []*formula.Expr
	readers  [][]*formula.Expr // by track
}

func newTrimmer(in *instances, words Solution) *trimmer {
	t := &trimmer{formulas: in.formulas, words: slices.Clone(words), all: slices.Clone(in.nodes)}
	t.readers = make([][]*formula.Expr, len(words))
	for _, n := range in.nodes {
		in.meter.Work(len(n.Tracks))
		for _, track := range n.Tracks {
			t.readers[track] = append(t.readers[track], n)
		}
	}
	return t
}

func (t *trimmer) trim() Solution {
	for position := t.words.Longest() - 1; position >= 0; position-- {
		t.tryEverywhere(func(word []alphabet.Code) []alphabet.Code { return without(word, position) })
	}
	if first := t.words[0]; len(alphabet.Collect(t.formulas.Letters(), t.words).Words) == 1 {
		// One word on all tracks stays one word.
		for position := range first {
			for field, value := range first[position] {
				if value != 0 {
					t.tryEverywhere(func(word []alphabet.Code) []alphabet.Code { return lowered(word, position, field) })
				}
			}
		}
		return t.words
	}
	for track := range t.words {
		t.trimWord(track)
	}
	for track := 1; track < len(t.words); track++ {
		if !t.try(track, t.words[0]) {
			t.try(track, t.words[track-1])
		}
	}
	return t.words
}

func (t *trimmer) trimWord(track int) {
	t.try(track, nil)
	for position := len(t.words[track]) - 1; position >= 0; position-- {
		t.try(track, without(t.words[track], position))
	}
	for position, letter := range t.words[track] {
		for field, value := range letter {
			if value != 0 {
				t.try(track, lowered(t.words[track], position, field))
			}
		}
	}
}

func without(word []alphabet.Code, position int) []alphabet.Code {
	if position >= len(word) {
		return word
	}
	return slices.Concat(word[:position], word[position+1:])
}

// lowered gives a field its first value, which for a proposition is false.
func lowered(word []alphabet.Code, position, field int) []alphabet.Code {
	word = slices.Clone(word)
	word[position] = slices.Clone(word[position])
	word[position][field] = 0
	return word
}

func (t *trimmer) try(track int, word []alphabet.Code) (kept bool) {
	before := t.words[track]
	t.words[track] = word
	kept = t.hold(t.readers[track])
	if !kept {
		t.words[track] = before
	}
	return kept
}

func (t *trimmer) tryEverywhere(change func([]alphabet.Code) []alphabet.Code) {
	before := slices.Clone(t.words)
	for track, word := range before {
		t.words[track] = change(word)
	}
	if !t.hold(t.all) {
		t.words = before
	}
}

// hold moves a condition that fails to the front, as it is likely to fail again.
func (t *trimmer) hold(conditions []*formula.Expr) bool {
	failed := slices.IndexFunc(conditions, func(n *formula.Expr) bool { return !t.formulas.Holds(n, t.words) })
	if failed > 0 {
		conditions[0], conditions[failed] = conditions[failed], conditions[0]
	}
	return failed < 0
}
