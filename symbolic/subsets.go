package symbolic

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// Subsets is what the subset constructions have in common. An automaton has far
// fewer distinct guards than transitions, so it groups the transitions of a
// set by guard, and leaves only the guards to be told apart.
//
// A set that holds a universal state is replaced by Everything. The guards that
// lead to one are decisive.
type Subsets struct {
	*LazyDFA
	NFA   *NFA
	Sets  table.Lists[State]
	edges [][]labelled

	grouped Subset
	labels  []Label   // of grouped, sorted
	targets [][]State // of grouped, by label
	members []State
	marks   []uint64
}

type labelled struct {
	label Label
	to    State
}

// NewSubsets starts the subset construction for a.
func (s *Space) NewSubsets(a *NFA) *Subsets {
	u := &Subsets{LazyDFA: &LazyDFA{Space: s, Everything: None}, NFA: a, grouped: None}
	u.marks = make([]uint64, len(a.Edges)/64+1)
	universal := s.Universal(a)
	var index table.Map
	total := 0
	for _, edges := range a.Edges {
		total += len(edges)
	}
	pool := make([]labelled, 0, total)
	u.edges = make([][]labelled, len(a.Edges))
	for q, edges := range a.Edges {
		s.Meter.Work(len(edges))
		for _, e := range edges {
			kind := int32(0)
			if universal[e.To] {
				kind = 1
			}
			l := index.Intern(int32(e.Guard), kind, 0, int32(len(u.Guards)))
			if int(l) == len(u.Guards) {
				u.Guards, u.Decisive = append(u.Guards, e.Guard), append(u.Decisive, universal[e.To])
			}
			pool = append(pool, labelled{label: Label(l), to: e.To})
		}
		u.edges[q] = pool[len(pool)-len(edges):]
	}
	u.targets = make([][]State, len(u.Guards))
	u.Nothing = u.intern(nil)
	if q := slices.Index(universal, true); q >= 0 {
		u.Everything = u.intern([]State{State(q)})
	}
	u.Initial = u.Everything
	if !slices.ContainsFunc(a.Initial, func(q State) bool { return universal[q] }) {
		u.Initial = u.intern(slices.Sorted(slices.Values(a.Initial)))
	}
	return u
}

func (u *Subsets) intern(sorted []State) Subset {
	id, isNew := u.Sets.Intern(sorted)
	if isNew {
		u.Accepting = append(u.Accepting, slices.ContainsFunc(sorted, func(q State) bool { return u.NFA.Accepting[q] }))
	}
	return Subset(id)
}

// Group and Successor make u a Stepper.
func (u *Subsets) Group(set Subset) []Label {
	if set == u.grouped {
		return u.labels
	}
	for _, l := range u.labels {
		u.targets[l] = u.targets[l][:0]
	}
	u.grouped, u.labels = set, u.labels[:0]
	work := 1
	for _, q := range u.Sets.At(int32(set)) {
		work += len(u.edges[q])
		for _, e := range u.edges[q] {
			if len(u.targets[e.label]) == 0 {
				u.labels = append(u.labels, e.label)
			}
			u.targets[e.label] = append(u.targets[e.label], e.to)
		}
	}
	slices.Sort(u.labels)
	u.Meter.Work(work/4 + 1)
	return u.labels
}

func (u *Subsets) Successor(set Subset, labels []Label) Subset {
	u.Group(set)
	count := 0
	for _, l := range labels {
		if u.Decisive[l] {
			return u.Everything
		}
		count += len(u.targets[l])
	}
	u.Meter.Work(count/4 + 1)
	u.members = u.members[:0]
	// Sorting a few targets is quicker than a pass over the marks of all states.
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
			u.members = append(u.members, State(i<<6+bits.TrailingZeros64(word)))
		}
	}
	clear(u.marks)
	return u.intern(u.members)
}
