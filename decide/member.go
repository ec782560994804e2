package decide

import (
	"context"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
)

// Member asks whether a accepts a finite set of words, for any prefix. The
// empty set is an error.
func Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := spec.MustOpenAll(m, a)[0]
		m.Phase("matching")
		set := alphabet.Encode(m, s.Alphabet, words)
		// Whether rejection is certain can depend on values that are not in the words.
		e := newEvaluation(m, s.Prefix, set, newMatcher(m, s, set.Alphabet.WithSpares(len(s.Prefix))))
		exists, listed := s.Prefix[0].Exists, gather(options).listed
		all := listed >= 0 && !exists
		tuples, count := e.settling(max(listed, 1), all)

		result := Result{Verdict: verdict(len(tuples) > 0 == exists), Notes: spec.NotesAs[nfh.Note](s.ValueDoubts(m, set))}
		indexes := make([][]int, len(set.Words))
		if len(tuples) > 0 {
			for i, word := range set.Of {
				indexes[word] = append(indexes[word], i)
			}
		}
		assign := func(tuple []int32) (assignment Assignment) {
			for t, word := range tuple {
				assignment = append(assignment, Binding{Variable: s.Prefix[t].Name, Word: words[indexes[word][0]], Indexes: indexes[word]})
			}
			return assignment
		}
		if len(tuples) > 0 {
			if result.Assignment = assign(tuples[0]); !exists {
				result.RejectedAt = e.rejectedAt(tuples[0])
			}
		}
		if all {
			for _, tuple := range tuples[:min(listed, len(tuples))] {
				result.Violations = append(result.Violations, assign(tuple))
			}
			result.ViolationCount = count
		}
		return result
	})
}

func newMatcher(m *limit.Meter, s *spec.Spec, letters *alphabet.Alphabet) *match.Matcher {
	return match.NewMatcher(symbolic.NewSpace(m, symbolic.NewLayout(m, letters, len(s.Prefix), s.Body)), s.Body)
}

// settling returns up to most tuples that settle the leading block: violations
// of forall, or examples for exists. If all, it also counts every one.
//
// Sweeping boxes suits many words, and a relation as a BDD many variables. When
// a sweep takes more than a few passes over the words, following paths may not.
// Methods that could win take turns.
func (e *evaluation) settling(most int, all bool) (tuples [][]int32, count *big.Int) {
	const fewVariables, manyWords, fewPasses = 3, 4096, 2
	bySweep := func() { tuples, count = e.bySweep(most, all) }
	byRelation := func() { tuples, count = e.byRelation(most) }
	switch {
	case len(e.prefix) > fewVariables && len(e.everyWord) <= manyWords:
		e.meter.Alternate(bySweep, byRelation)
	case len(e.prefix) == 1 || !e.prefix.AlternationFree() || !e.matcher.CanFollow(e.words):
		bySweep()
	default:
		var box match.Box
		followed, turns := false, limit.Turns{Budget: fewPasses * e.matcher.PassCost(e.words)}
		turns.Alternate(e.meter, bySweep, func() {
			box, followed = e.matcher.FollowPaths(e.words, e.wholeBox(), e.prefix[0].Exists), true
		})
		switch {
		case !followed:
		case box == nil:
			count = new(big.Int)
		case all:
			bySweep() // only its boxes are disjoint, and can be counted
		default:
			tuples = appendTuples(nil, box, 1)
		}
	}
	slices.SortFunc(tuples, slices.Compare)
	return tuples, count
}

func (e *evaluation) rejectedAt(tuple []int32) int {
	if len(e.prefix.Blocks()) > 2 {
		return 0
	}
	length := 0
	box := e.wholeBox()
	for t, word := range tuple {
		box[t], length = []int32{word}, max(length, len(e.words.Words[word]))
	}
	if len(tuple) < len(e.prefix) {
		// It is certain when the last partner drops out.
		sweep := match.Sweep{Words: e.words, Report: func(match.Box) bool { return true }}
		return min(max(sweep.Run(e.matcher, box), 1), length+1)
	}
	if letters, doomed := e.matcher.Doomed(e.words, tuple); doomed {
		return max(letters, 1)
	}
	return length + 1
}
