package binding

import (
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// rolesOf returns, for each slot of p, the first slot with which it can swap words
// and leave conditions as they are.
func (f *Finder) rolesOf(p *problem, conditions []condition) []slot {
	s := swaps{Finder: f, reading: make([][]condition, len(p.classes))}
	// The newest conditions are the likeliest to tell two slots apart.
	for _, c := range slices.Backward(conditions) {
		s.keys.Intern(s.key(c, unbound, unbound))
		for _, read := range c.slots {
			s.reading[read] = append(s.reading[read], c)
		}
	}
	s.present = int32(s.keys.Len())

	role := make([]slot, len(p.classes))
	var firsts []slot
	for own := range slot(len(role)) {
		role[own] = own
		if !p.isFree(own) {
			continue
		}
		if i := slices.IndexFunc(firsts, func(first slot) bool { return s.keeps(first, own) }); i >= 0 {
			role[own] = firsts[i]
		} else {
			firsts = append(firsts, own)
		}
	}
	return role
}

type swaps struct {
	*Finder
	reading [][]condition // by slot
	keys    table.Lists[int32]
	present int32 // the keys before this are those of the conditions
}

// keeps reports whether swapping two slots turns each condition into one that is present.
func (s *swaps) keeps(a, b slot) bool {
	s.meter.Work(1)
	isLost := func(c condition) bool {
		id, _ := s.keys.Intern(s.key(c, a, b))
		return id >= s.present
	}
	return len(s.reading[a]) == len(s.reading[b]) &&
		!slices.ContainsFunc(s.reading[a], isLost) && !slices.ContainsFunc(s.reading[b], isLost)
}

// key stands for c with a and b swapped. Slots are sorted where their order is idle.
func (s *swaps) key(c condition, a, b slot) []int32 {
	if c.roles == nil {
		c.roles = s.formulas.Interchangeable(c.node, c.node.Tracks)
	}
	s.meter.Work(4 + len(c.slots))
	key := append(make([]int32, 0, 1+len(c.slots)), c.id)
	for _, tracks := range c.roles {
		for _, t := range tracks {
			read := c.slots[t]
			if read == a || read == b {
				read = a + b - read
			}
			key = append(key, int32(read))
		}
		slices.Sort(key[len(key)-len(tracks):])
	}
	return key
}
