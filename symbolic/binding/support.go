package binding

import "slices"

const (
	// mostLinks, as leaves for each slot, allow a chain, a ring or a tree, along which support carries far.
	mostLinks = 8
	// mostSupported words keep the pairs that support looks at to a million.
	mostSupported = 1 << 10
)

// support makes one pass of arc consistency each way along the slots, and reports
// whether every slot has a word left. A chain then needs no backtracking.
func (s *search) support() bool {
	free := s.problem.free
	if len(free) <= mostInLeaf || len(s.problem.leaves) > mostLinks*len(free) {
		return true
	}
	backwards := slices.Clone(free)
	slices.Reverse(backwards)
	for _, own := range slices.Concat(backwards, free) {
		for _, leaf := range s.reading[own] {
			if s.waiting[leaf] == 2 && !s.revise(own, s.problem.leaves[leaf]) {
				return false
			}
		}
	}
	return true
}

// revise keeps the words of a slot that have a partner in the other slot of c.
func (s *search) revise(own slot, c condition) bool {
	other := c.slots[slices.IndexFunc(c.slots, func(read slot) bool { return read != own && s.words[read] == unbound })]
	if max(len(s.left[own].words), len(s.left[other].words)) > mostSupported {
		return true
	}
	only := []condition{c}
	s.left[own].domain = s.domainOf(slices.DeleteFunc(slices.Clone(s.left[own].words), func(word int32) bool {
		s.words[own] = word
		return !slices.ContainsFunc(s.left[other].words, func(partner int32) bool { return s.admits(other, partner, only, s.words) })
	}))
	s.words[own] = unbound
	return len(s.left[own].words) > 0
}
