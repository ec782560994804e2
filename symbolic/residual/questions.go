package residual

// A step, one atom at a time, for a caller that reads many tuples together.

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
)

// A Question is a point within a step.
type Question int32

// Start is no Question, but the point before a step.
const Start Question = 0

// First returns the first question of a step from q. The sample is any tuple letter.
func (mc *Machine) First(q State, sample []int32) Question {
	at, known := mc.roots.Get(int32(q), Optimistic.number(), 0)
	if !known {
		mc.learn(q, sample, Optimistic)
		return mc.First(q, sample)
	}
	return Question(at)
}

// Asks returns the atom of a question or, if that is nil, the state after the step.
func (mc *Machine) Asks(at Question) (atom *formula.Expr, next State) {
	if d := mc.tree[at]; d.atom != nil {
		return d.atom.Expr, Nothing
	}
	return nil, mc.tree[at].next
}

// After returns the next question of a step from q, for a sample that gave all
// the answers so far.
func (mc *Machine) After(q State, at Question, sample []int32) Question {
	answer := mc.truth(mc.tree[at].atom, sample)
	if mc.tree[at].children[answer] == 0 {
		mc.learn(q, sample, Optimistic)
	}
	return Question(mc.tree[at].children[answer])
}

// Holds evaluates an atom that was asked for.
func (mc *Machine) Holds(atom *formula.Expr, tuple []int32) bool {
	return mc.truth(mc.byGuard[atom], tuple) == holds
}

// LettersOf returns the Letters of a set of words.
func LettersOf(words *alphabet.Words) Letters { return wordLetters{words: words} }

type wordLetters struct{ words *alphabet.Words }

func (l wordLetters) Codes() []alphabet.Code         { return l.words.Letters }
func (l wordLetters) FieldValues(field int) []string { return l.words.Alphabet.Fields[field].Values }

// LetterAt returns the letter of a word at a position, or Padding.
func LetterAt(words *alphabet.Words, word int32, position int) int32 {
	if letters := words.Words[word]; position < len(letters) {
		return letters[position]
	}
	return Padding
}
