package symbolic

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// subsets is what the subset constructions have in common. An automaton has far
// fewer distinct guards than transitions, so it groups the transitions of a
// set by guard, and leaves only the guards to be told apart.
//
// A set that holds a universal state is replaced by everything. The guards that
// lead to one are decisive.
type subsets struct {
	*lazyDFA
	nfa   *NFA
	sets  table.Lists[state]
	edges [][]labelled

	grouped subset
	labels  []label   // of grouped, sorted
	targets [][]state // of grouped, by label
	members []state
	marks   []uint64
}

type labelled struct {
	label label
	to    state
}

func (s *Space) subsets(a *NFA) *subsets {
	u := &subsets{lazyDFA: &lazyDFA{Space: s, everything: none}, nfa: a, grouped: none, marks: make([]uint64, len(a.Edges)/64+1)}
	universal := s.universal(a)
	var index table.Map
	total := 0
	for _, edges := range a.Edges {
		total += len(edges)
	}
	pool := make([]labelled, 0, total)
	u.edges = make([][]labelled, len(a.Edges))
	for q, edges := range a.Edges {
		s.meter.Work(len(edges))
		for _, e := range edges {
			kind := int32(0)
			if universal[e.To] {
				kind = 1
			}
			l := index.Intern(int32(e.Guard), kind, 0, int32(len(u.guards)))
			if int(l) == len(u.guards) {
				u.guards, u.decisive = append(u.guards, e.Guard), append(u.decisive, universal[e.To])
			}
			pool = append(pool, labelled{label(l), e.To})
		}
		u.edges[q] = pool[len(pool)-len(edges):]
	}
	u.targets = make([][]state, len(u.guards))
	u.nothing = u.intern(nil)
	if q := slices.Index(universal, true); q >= 0 {
		u.everything = u.intern([]state{state(q)})
	}
	if u.initial = u.everything; !slices.ContainsFunc(a.Initial, func(q state) bool { return universal[q] }) {
		u.initial = u.intern(slices.Sorted(slices.Values(a.Initial)))
	}
	return u
}

func (u *subsets) intern(sorted []state) subset {
	id, isNew := u.sets.Intern(sorted)
	if isNew {
		u.accepting = append(u.accepting, slices.ContainsFunc(sorted, func(q state) bool { return u.nfa.Accepting[q] }))
	}
	return subset(id)
}

func (u *subsets) group(set subset) []label {
	if set == u.grouped {
		return u.labels
	}
	for _, l := range u.labels {
		u.targets[l] = u.targets[l][:0]
	}
	u.grouped, u.labels = set, u.labels[:0]
	work := 1
	for _, q := range u.sets.At(int32(set)) {
		work += len(u.edges[q])
		for _, e := range u.edges[q] {
			if len(u.targets[e.label]) == 0 {
				u.labels = append(u.labels, e.label)
			}
			u.targets[e.label] = append(u.targets[e.label], e.to)
		}
	}
	slices.Sort(u.labels)
	u.meter.Work(work/4 + 1)
	return u.labels
}

func (u *subsets) successor(set subset, labels []label) subset {
	u.group(set)
	count := 0
	for _, l := range labels {
		if u.decisive[l] {
			return u.everything
		}
		count += len(u.targets[l])
	}
	u.meter.Work(count/4 + 1)
	u.members = u.members[:0]
	if 8*count < len(u.marks) {
		for _, l := range labels {
			u.members = append(u.members, u.targets[l]...)
		}
		slices.Sort(u.members)
		return u.intern(slices.Compact(u.members))
	}
	for _, l := range labels {
		for _, q := range u.targets[l] {
			u.marks[q>>6] |= 1 << (q & 63)
		}
	}
	for i, word := range u.marks {
		for ; word != 0; word &= word - 1 {
			u.members = append(u.members, state(i<<6+bits.TrailingZeros64(word)))
		}
	}
	clear(u.marks)
	return u.intern(u.members)
}
