package member

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
)

// An Evaluation lets a prefix range over a finite set of words.
type Evaluation struct {
	meter     *limit.Meter
	prefix    rule.Prefix
	words     *alphabet.Words
	matcher   *match.Matcher
	everyWord []int32
	// sweep runs the body on a box, by the matcher unless it is replaced.
	sweep func(match.Sweep, match.Box)
}

// NewEvaluation runs the body by matcher.
func NewEvaluation(m *limit.Meter, prefix rule.Prefix, words *alphabet.Words, matcher *match.Matcher) *Evaluation {
	e := &Evaluation{meter: m, prefix: prefix, words: words, matcher: matcher, everyWord: EveryWord(words)}
	e.sweep = func(w match.Sweep, box match.Box) { w.Run(matcher, box) }
	return e
}

// NewMatcher returns an automaton for the body of s, in a space of its own.
func NewMatcher(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet) *match.Matcher {
	return match.NewMatcher(symbolic.NewSpace(m, symbolic.NewLayout(m, letters, len(s.Prefix), s.Body)), s.Body)
}

// WholeBox gives every word to every variable.
func (e *Evaluation) WholeBox() match.Box {
	return slices.Repeat(match.Box{e.everyWord}, len(e.prefix))
}

// BlockEnd returns the variable after the block of t.
func (e *Evaluation) BlockEnd(t int) int { return t + e.prefix[t:].Leading(e.prefix[t].Exists) }

// appendTuples adds the tuples of box, earliest words first, until there are most.
func appendTuples(tuples [][]int32, box match.Box, most int) [][]int32 {
	if len(tuples) >= most {
		return tuples
	}
	sorted := make(match.Box, len(box))
	for t, words := range box {
		sorted[t] = slices.Sorted(slices.Values(words))
	}
	var extend func(tuple []int32)
	extend = func(tuple []int32) {
		if len(tuple) == len(box) {
			tuples = append(tuples, slices.Clone(tuple))
			return
		}
		for _, word := range sorted[len(tuple)] {
			extend(append(tuple, word))
			if len(tuples) >= most {
				return
			}
		}
	}
	extend(nil)
	return tuples
}

// Settle reports the boxes that settle the block of variable t, given one word
// for each variable before t. It returns false once report has.
func (e *Evaluation) Settle(box match.Box, t int, report func(match.Box) bool) (more bool) {
	end, exists := e.BlockEnd(t), e.prefix[t].Exists
	more = true
	if end == len(e.prefix) {
		e.sweep(match.Sweep{Words: e.words, Accepted: exists, Report: func(b match.Box) bool {
			more = report(b)
			return more
		}}, box)
		return more
	}
	defer func() { box[t] = e.everyWord }()
	if t == end-1 && e.BlockEnd(end) == len(e.prefix) {
		box[t] = e.unanswered(box, t)
		return len(box[t]) == 0 || report(box)
	}
	for word := 0; word < len(e.everyWord) && more; word++ {
		box[t] = e.everyWord[word : word+1]
		if t < end-1 {
			more = e.Settle(box, t+1, report)
		} else if unsettled := e.Settle(box, end, func(match.Box) bool { return false }); unsettled {
			more = report(box)
		}
	}
	return more
}

// unanswered returns the words for t with which nothing settles the last block,
// which follows it. One sweep serves for all of them.
func (e *Evaluation) unanswered(box match.Box, t int) []int32 {
	answered, left := make([]bool, len(e.everyWord)), len(e.everyWord)
	e.sweep(match.Sweep{
		Words: e.words, Accepted: e.prefix[t+1].Exists, Skip: answered, SkipTrack: formula.Track(t),
		Report: func(b match.Box) bool {
			for _, word := range b[t] {
				if !answered[word] {
					answered[word], left = true, left-1
				}
			}
			return left > 0
		},
	}, box)
	return slices.DeleteFunc(slices.Clone(e.everyWord), func(word int32) bool { return answered[word] })
}

// EveryWord returns the numbers of all the words of a set.
func EveryWord(set *alphabet.Words) []int32 {
	all := make([]int32, len(set.Words))
	for word := range all {
		all[word] = int32(word)
	}
	return all
}
