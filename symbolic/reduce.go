package symbolic

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/rule/body/partition"
	"github.com/symnfh/symnfh/internal/table"
)

// reduce merges bisimilar states and parallel transitions, by partition
// refinement.
func (s *Space) reduce(a *NFA) *NFA {
	p := partition.New(a.Accepting)
	var scratch []Edge
	toBlocks := func(q State) []Edge {
		s.Meter.Work(1 + len(a.Edges[q]))
		scratch = scratch[:0]
		for _, e := range a.Edges[q] {
			scratch = append(scratch, Edge{Guard: e.Guard, To: State(p.BlockOf[e.To])})
		}
		return s.MergeParallel(scratch)
	}
	var signatures table.Lists[int32]
	var key []int32
	signature := func(q State) int32 {
		key = key[:0]
		for _, e := range toBlocks(q) {
			key = append(key, int32(e.To), int32(e.Guard))
		}
		id, _ := signatures.Intern(key)
		return id
	}

	p.Refine(a.Predecessors(), signature)

	quotient := &NFA{}
	for _, q := range a.Initial {
		quotient.Initial = append(quotient.Initial, State(p.BlockOf[q]))
	}
	for _, q := range p.Members() {
		quotient.Accepting = append(quotient.Accepting, a.Accepting[q])
		quotient.Edges = append(quotient.Edges, slices.Clone(toBlocks(q)))
	}
	return quotient.Trim()
}

// MergeParallel sorts edges by target, in place, and leaves one for each.
func (s *Space) MergeParallel(edges []Edge) []Edge {
	slices.SortFunc(edges, func(e, f Edge) int { return cmp.Or(cmp.Compare(e.To, f.To), cmp.Compare(e.Guard, f.Guard)) })
	merged := edges[:0]
	for _, e := range edges {
		if last := len(merged) - 1; last >= 0 && merged[last].To == e.To {
			merged[last].Guard = s.BDD.Or(merged[last].Guard, e.Guard)
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}
