package member

// Membership by a sweep: the automaton reads all tuples of words together, and
// splits them only on the bits that it asks for. It applies to every prefix.
// Comparing two tracks costs a few passes over the words, but the pieces can be
// exponential in the variables, and the outer ones of an alternation are taken word
// by word.

import (
	"math/bits"

	"github.com/symnfh/symnfh/symbolic/match"
)

const (
	// smallSweep is about a millisecond, and settles the rules of a few lines on a few words.
	smallSweep = 1 << 18
	// largeSweep is about ten milliseconds, which others need to take an automaton apart.
	largeSweep = 1 << 20
	// fewPasses over the words settle a pair of variables that are compared for equality.
	fewPasses = 2
)

// headStart is the work that the sweep gets to itself, before any other method starts.
func (q Question) headStart() int64 {
	switch {
	case q.isWide() && q.isFormula():
		return smallSweep
	case q.isWide():
		return largeSweep
	}
	letters := int64(0)
	for _, word := range q.words.Words {
		letters += int64(len(word)) + 1
	}
	return max(fewPasses*letters*int64(q.tupleBits()), 2*largeSweep)
}

// tupleBits returns the size of a tuple letter.
func (q Question) tupleBits() int {
	perTrack := 1 // for padding
	for _, f := range q.words.Alphabet.Fields {
		perTrack += bits.Len(uint(max(len(f.Values), 1) - 1))
	}
	return perTrack * len(q.Prefix)
}

func (q Question) suitsSweep() bool { return !q.hasManyNumbers() }

func (q Question) bySweep() (Tally, bool) { return q.tallyOf(q.evaluation()), true }

func (q Question) tallyOf(e *Evaluation) Tally {
	found, leading := emptyTally(), q.leading()
	e.Settle(e.WholeBox(), 0, func(box match.Box) bool {
		found.add(box[:leading], q.Most)
		return q.Counts
	})
	return found
}
