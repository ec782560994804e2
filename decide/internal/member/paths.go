package member

// Membership by paths: follow one path at a time through an automaton for the
// settling tuples. It applies without alternation, and suits a rule about every
// position, which a sweep splits into single tuples. The paths can be exponentially
// many. Their boxes overlap, so it can count only if there is nothing to count.

import "slices"

// deepestPath bounds the bits that a path reads, since it recurses on each.
const deepestPath = 1 << 20

func (q Question) hasPaths() bool {
	longest := deepestPath / q.tupleBits()
	return q.isAlternationFree() && !slices.ContainsFunc(q.words.Words, func(word []int32) bool { return len(word) > longest })
}

func (q Question) suitsPaths() bool { return len(q.Prefix) > 1 && q.suitsSweep() && !q.suitsRelation() }

func (q Question) byPaths() (Tally, bool) {
	e := q.evaluation()
	box, followed := e.matcher.FollowPaths(q.words, e.WholeBox(), q.Prefix[0].Exists)
	if box == nil {
		return emptyTally(), followed
	}
	return Tally{Tuples: appendTuples(nil, box, 1)}, !q.Counts
}
