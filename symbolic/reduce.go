package symbolic

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// reduce merges bisimilar states and parallel transitions, by partition
// refinement.
func (s *Space) reduce(a *NFA) *NFA {
	p := newPartition(a.Accepting)
	var scratch []edge
	toBlocks := func(q state) []edge {
		s.meter.Work(1 + len(a.Edges[q]))
		scratch = scratch[:0]
		for _, e := range a.Edges[q] {
			scratch = append(scratch, edge{Guard: e.Guard, To: state(p.blockOf[e.To])})
		}
		return s.mergeParallel(scratch)
	}
	var signatures table.Lists[int32]
	var key []int32
	signature := func(q state) int32 {
		key = key[:0]
		for _, e := range toBlocks(q) {
			key = append(key, int32(e.To), int32(e.Guard))
		}
		id, _ := signatures.Intern(key)
		return id
	}

	sources, isDirty := a.Predecessors(), make([]bool, len(a.Edges))
	for dirty := allStates(len(a.Edges)); len(dirty) > 0 && !p.discrete(); {
		changed := p.split(dirty, signature)
		dirty = dirty[:0]
		for _, q := range changed {
			for _, source := range sources[q] {
				if !isDirty[source] {
					isDirty[source], dirty = true, append(dirty, source)
				}
			}
		}
		for _, q := range dirty {
			isDirty[q] = false
		}
	}

	quotient := &NFA{}
	for _, q := range a.Initial {
		quotient.Initial = append(quotient.Initial, state(p.blockOf[q]))
	}
	for _, b := range p.blocks {
		quotient.Accepting = append(quotient.Accepting, a.Accepting[b.head])
		quotient.Edges = append(quotient.Edges, slices.Clone(toBlocks(b.head)))
	}
	return quotient.Trim()
}

// mergeParallel sorts edges by target, in place, and leaves one for each.
func (s *Space) mergeParallel(edges []edge) []edge {
	slices.SortFunc(edges, func(e, f edge) int { return cmp.Or(cmp.Compare(e.To, f.To), cmp.Compare(e.Guard, f.Guard)) })
	merged := edges[:0]
	for _, e := range edges {
		if last := len(merged) - 1; last >= 0 && merged[last].To == e.To {
			merged[last].Guard = s.bdd.Or(merged[last].Guard, e.Guard)
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}
