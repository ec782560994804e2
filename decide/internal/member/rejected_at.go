package member

// The position at which a violation of ∀*∃* became certain. After p letters it is
// certain if, with the first p letters of any partners, no legal continuation of
// the tuple is accepted. So this looks for the longest prefix that is viable: that some continuation makes accepted.

import (
	"slices"
	"sort"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic/match"
	"github.com/symnfh/symnfh/symbolic/residual"
)

const (
	// markBudget is a few tenths of a second. The mark is not worth more than that.
	markBudget = 1 << 24
	// markPerLetter lets one partner range over a log of any size.
	markPerLetter = 64
)

// RejectedAt returns Result.RejectedAt for a violating tuple.
func (q Question) RejectedAt(tuple []int32) (position int) {
	if len(q.Prefix.Blocks()) > 2 {
		return 0
	}
	budget, everyWord := int64(markBudget), make([]int32, len(q.words.Words))
	for word, letters := range q.words.Words {
		everyWord[word] = int32(word)
		budget += markPerLetter * int64(len(letters)*len(tuple))
	}
	q.meter.Try(budget, func() {
		machine := residual.New(q.meter, q.Rule, false, formula.FirstTracks(len(q.Prefix)), residual.LettersOf(q.words))
		h := prefixSearch{Question: q, machine: machine}
		box := slices.Repeat(match.Box{tuple[:1]}, len(q.Prefix))
		for t, word := range tuple {
			box[t], h.length = tuple[t:t+1], max(h.length, len(q.words.Words[word]))
		}
		// A word is often its own best partner, and then no other need be tried.
		start := []step{{state: machine.Initial}}
		h.follow(box, start)
		if len(tuple) < len(box) {
			copy(box[len(tuple):], slices.Repeat(match.Box{everyWord}, len(box)))
			h.follow(box, start)
		}
		position = h.longestViable + 1
	})
	return position
}

type prefixSearch struct {
	Question
	machine       *residual.Machine
	length        int // of the longest violating word
	longestViable int // in letters; at least 0, since no mark comes before the first letter
}

// A step is a state, and the tuple letter that led to it.
type step struct {
	state residual.State
	last  []int32
}

// follow reads on in a box whose tuples all start with the letters of path.
func (h *prefixSearch) follow(box match.Box, path []step) {
	for h.longestViable < h.length {
		read, state := len(path)-1, path[len(path)-1].state
		if read == h.length || state == residual.Nothing {
			break
		}
		groups, letter := make([][][]int32, len(box)), make([]int32, len(box))
		for t, words := range box {
			groups[t], letter[t] = h.byLetter(words, read), residual.Unknown
			if len(groups[t]) == 1 {
				letter[t] = residual.LetterAt(h.words, words[0], read)
			}
		}
		if slices.Contains(letter, residual.Unknown) {
			h.branch(slices.Clone(box), path, groups, letter)
			break
		}
		path = append(path, step{state: h.machine.Step(state, letter, residual.Optimistic), last: letter})
	}
	h.measure(path)
}

// branch tries each group of words on the first track whose letter is unknown.
func (h *prefixSearch) branch(box match.Box, path []step, groups [][][]int32, letter []int32) {
	read, t := len(path)-1, slices.Index(letter, residual.Unknown)
	next := h.machine.Step(path[read].state, letter, residual.Optimistic)
	switch {
	case next == residual.Nothing || h.longestViable == h.length:
	case t < 0:
		h.follow(box, append(path, step{state: next, last: letter}))
	default:
		for _, words := range groups[t] {
			box[t], letter[t] = words, residual.LetterAt(h.words, words[0], read)
			h.branch(box, path, groups, letter)
		}
		letter[t] = residual.Unknown
	}
}

// measure finds where a path ceases to be viable, for good. That is usually
// at its very end.
func (h *prefixSearch) measure(path []step) {
	isLost := func(read int) bool { return !h.machine.IsViable(path[read].state, path[read].last) }
	first, last := h.longestViable+1, len(path)-1
	if path[last].state == residual.Nothing {
		last--
	}
	switch {
	case last < first:
	case !isLost(last):
		h.longestViable = last
	default:
		h.longestViable += sort.Search(last-first, func(i int) bool { return isLost(first + i) })
	}
}

// byLetter groups words by their letter at a position.
func (h *prefixSearch) byLetter(words []int32, position int) (groups [][]int32) {
	h.meter.Work(2 * len(words))
	if len(words) == 1 {
		return [][]int32{words}
	}
	places := map[int32]int{}
	for _, word := range words {
		letter := residual.LetterAt(h.words, word, position)
		if _, seen := places[letter]; !seen {
			places[letter], groups = len(groups), append(groups, nil)
		}
		groups[places[letter]] = append(groups[places[letter]], word)
	}
	return groups
}
