package dynamic

// Sifting (Rudell 1993) moves one group of variables through the order by swapping
// neighbours, and leaves it where the diagrams were smallest. A swap rewrites nodes in
// place, so every node keeps its number and its function. One group costs a few passes
// over all the nodes, and all groups that times their number, which is why upkeep.go
// rations it.

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// toleratedGrowth ends a group's way in one direction, once the diagrams are larger than
// the least so far by one part in so many.
const toleratedGrowth = 8

// group is some variables that stay together, and in their order.
type group struct {
	first bdd.Level
	size  int32
	// sifted is the round of sifting in which it last had its turn.
	sifted int
}

// Sift lets m reorder its variables whenever that is likely to pay. They move in groups
// of the given sizes, which follow each other from the top and must cover them all.
// It is called once.
func (m *Manager) Sift(sizes []int) {
	first := bdd.Level(0)
	for _, size := range sizes {
		m.groups, first = append(m.groups, &group{first: first, size: int32(size)}), first+bdd.Level(size)
	}
}

// nodesOf counts the nodes of a group.
func (m *Manager) nodesOf(g *group) (count int) {
	for _, t := range m.unique[g.first:][:g.size] {
		count += int(t.count)
	}
	return count
}

// turns lists the groups that have waited longest first, and among them the widest.
func (m *Manager) turns() []*group {
	turns := slices.DeleteFunc(slices.Clone(m.groups), func(g *group) bool { return m.nodesOf(g) <= int(g.size) })
	slices.SortStableFunc(turns, func(g, h *group) int {
		return cmp.Or(cmp.Compare(g.sifted, h.sifted), cmp.Compare(m.nodesOf(h), m.nodesOf(g)))
	})
	return turns
}

// place moves a group to the best place that it finds, trying the nearer end first.
func (s *sifter) place(g *group) {
	start := slices.Index(s.groups, g)
	at, best, least := start, start, s.used
	ends := [2]int{0, len(s.groups) - 1}
	if start > len(s.groups)/2 {
		ends[0], ends[1] = ends[1], ends[0]
	}
	for _, end := range ends {
		for at != end {
			at = s.step(at, end)
			if s.used < least {
				best, least = at, s.used
			}
			isNew := cmp.Compare(at, start) == cmp.Compare(end, start)
			if isNew && s.used > least+least/toleratedGrowth {
				break
			}
		}
	}
	for at != best {
		at = s.step(at, best)
	}
}

// step moves the group at one place by one towards another, and returns where it is.
// The meter can stop it only at its end, when the groups are whole.
func (s *sifter) step(at, towards int) int {
	to := at + cmp.Compare(towards, at)
	upper, lower := s.groups[min(at, to)], s.groups[max(at, to)]
	top := s.position[upper.first]
	for i := range lower.size {
		for above := top + upper.size + i - 1; above >= top+i; above-- {
			s.swap(above)
		}
	}
	s.groups[at], s.groups[to] = s.groups[to], s.groups[at]
	s.charge()
	return to
}
