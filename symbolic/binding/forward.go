package binding

// Forward checking. A leaf that waits for one slot alone narrows that slot's domain.
// That is put off if it would read far more words than another slot has left, as when
// one partner is fixed by an equality and the other only by an order.

import (
	"math"
	"slices"
)

// A remainder is the words that a slot has left.
type remainder struct {
	*domain
	// Of the leaves that are due for the slot, the first have been applied, and those
	// from the end on belong to a branch that has been left.
	applied, end int
}

const (
	// mostEager words are read without a thought of putting it off.
	mostEager = 256
	// mostAhead times the words of the next slot are still worth reading first.
	mostAhead = 16
)

// makeDue files a leaf under its last slot without a word.
func (s *search) makeDue(c condition) {
	last := c.slots[slices.IndexFunc(c.slots, func(read slot) bool { return s.words[read] == unbound })]
	s.due[last] = append(s.due[last][:s.left[last].end], c)
	s.left[last].end++
}

func (s *search) isPutOff(own slot) bool { return s.left[own].applied < s.left[own].end }

func (s *search) pending(own slot) []condition {
	return s.due[own][s.left[own].applied:s.left[own].end]
}

// narrow applies the leaves that are due, and reports whether every slot has a word
// left. It puts some off only while there is a slot to branch on.
func (s *search) narrow() bool {
	var costly []slot
	fewest := math.MaxInt / mostAhead // words, of a slot to branch on
	for _, own := range s.problem.free {
		if s.isPutOff(own) && s.cost(own) > mostEager {
			costly = append(costly, own)
			continue
		}
		if !s.apply(own) {
			return false
		}
		if s.words[own] == unbound && s.open[own] > 0 {
			fewest = min(fewest, len(s.left[own].words))
		}
	}
	for _, own := range costly {
		if s.cost(own) <= mostAhead*fewest && !s.apply(own) {
			return false
		}
	}
	return true
}

// cost returns about how many words apply would read.
func (s *search) cost(own slot) int {
	if size := len(s.left[own].words); size <= mostEager {
		return size
	}
	return s.shortestRow(s.left[own].domain, own, s.pending(own), s.words).size
}

func (s *search) apply(own slot) (possible bool) {
	left := &s.left[own]
	left.domain, left.applied = s.narrowed(left.domain, own, s.pending(own), s.words), left.end
	return len(left.words) > 0
}
