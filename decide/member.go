package decide

import (
	"context"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/match"
)

// Member asks whether a accepts a finite set of words, for any prefix. The
// empty set is an error.
func Member(ctx context.Context, a *nfh.NFH, words nfh.Hyperword, options ...Option) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := rule.MustOpenAll(m, a)[0]
		m.Phase("matching")
		exists, listed := s.Prefix[0].Exists, gather(options).listed
		q := newMembership(m, s, alphabet.Encode(m, s.Alphabet, words).Ranked())
		q.most, q.counts = max(listed, 1), listed >= 0 && !exists
		found := q.settle()

		result := Result{Verdict: verdict(len(found.tuples) > 0 == exists), Method: found.method}
		result.Notes = rule.NotesAs[nfh.Note](slices.Concat(s.Notes, s.ValueDoubts(m, q.words)))
		assignments := q.assignments(found.tuples, words)
		if len(assignments) > 0 {
			result.Assignment = slices.Clone(assignments[0])
		}
		if result.Verdict == No && !exists {
			result.RejectedAt = q.rejectedAt(found.tuples[0])
		}
		if q.counts {
			result.Violations = append(result.Violations, assignments[:min(listed, len(assignments))]...)
			result.ViolationCount = found.count
			result.Involved = found.places(q.words)
		}
		return result
	})
}

// membership asks for the tuples of words that settle the leading block of a
// rule: violations of forall, or examples for exists.
type membership struct {
	meter *limit.Meter
	*rule.Rule
	words    *alphabet.Words
	pairings *alphabet.Pairings
	// counts asks for the number of such tuples, and for up to most of them.
	// Otherwise one is enough.
	counts bool
	most   int
}

func newMembership(m *limit.Meter, s *rule.Rule, words *alphabet.Words) membership {
	return membership{meter: m, Rule: s, words: words, pairings: alphabet.NewPairings(words.Alphabet), most: 1}
}

// A tally is the answer to a membership.
type tally struct {
	tuples [][]int32
	count  *big.Int // of all of them, if that was asked for
	// involved says by word whether it is in one of those counted. It may be short.
	involved []bool
	method   string
}

func emptyTally() tally { return tally{count: new(big.Int)} }

// add takes in a box of settling tuples that is disjoint from the earlier ones.
func (t *tally) add(box match.Box, most int) {
	size, factor := big.NewInt(1), new(big.Int)
	for _, words := range box {
		size.Mul(size, factor.SetInt64(int64(len(words))))
		t.involve(words)
	}
	t.count.Add(t.count, size)
	t.tuples = appendTuples(t.tuples, box, most)
}

func (t *tally) involve(words []int32) {
	for _, word := range words {
		if missing := int(word) + 1 - len(t.involved); missing > 0 {
			t.involved = append(t.involved, make([]bool, missing)...)
		}
		t.involved[word] = true
	}
}

// places returns where the input has the words that are involved.
func (t *tally) places(words *alphabet.Words) (places []int) {
	for place, word := range words.Of {
		if int(word) < len(t.involved) && t.involved[word] {
			places = append(places, place)
		}
	}
	return places
}

// methods share only tables that are made in one step, so they run side by side.
func (q membership) methods() []method[membership, tally] {
	// The search takes a formula apart at once, but an automaton only path by path.
	sweepShare, searchShare := int64(4), int64(1)
	if q.isFormula() {
		sweepShare, searchShare = 1, 4
	}
	return []method[membership, tally]{
		{name: sweepMethod, applies: membership.suitsSweep, run: membership.bySweep, share: sweepShare, lead: q.headStart()},
		{name: "join", applies: membership.comparesNumbers, run: membership.byJoin},
		// A part is far cheaper than the whole, and if there is none this soon gives up.
		{name: inwardsMethod, applies: membership.isWide, run: membership.byParts, share: 16},
		{name: searchMethod, applies: membership.isWide, run: membership.bySearch, share: searchShare},
		{name: "relation", applies: membership.suitsRelation, run: membership.byRelation},
		{name: "paths", applies: membership.suitsPaths, run: membership.byPaths},
		{name: "join by positions", applies: membership.suitsPositions, run: membership.byPositions},
	}
}

func (q membership) settle() tally {
	found, name := sideBySide(q.meter, q, q.methods())
	if found.method != "" {
		name += ", then " + found.method
	}
	found.method = name
	slices.SortFunc(found.tuples, slices.Compare)
	return found
}

// isWide reports whether the rule has more than a pair of variables.
func (q membership) isWide() bool { return len(q.Prefix) > 2 }

func (q membership) isFormula() bool {
	_, isFormula := q.Body.(body.Formula)
	return isFormula
}

func (q membership) leading() int { return q.Prefix.Leading(q.Prefix[0].Exists) }

// goal returns the condition on the leading variables under which they settle their block.
func (q membership) goal(shapes *rewrite.Table) *formula.Expr {
	if q.Prefix[0].Exists {
		return shapes.Inner(q.Rule)
	}
	return shapes.Not(shapes.Inner(q.Rule))
}

func (q membership) evaluation() *evaluation {
	return newEvaluation(q.meter, q.Prefix, q.words, newMatcher(q.meter, q.Rule, q.words.Alphabet))
}

// assignments names the tuples by the words of the input.
func (q membership) assignments(tuples [][]int32, input nfh.Hyperword) []Assignment {
	if len(tuples) == 0 {
		return nil
	}
	indexes := make([][]int, len(q.words.Words))
	for i, word := range q.words.Of {
		indexes[word] = append(indexes[word], i)
	}
	assignments := make([]Assignment, len(tuples))
	for i, tuple := range tuples {
		for t, word := range tuple {
			assignments[i] = append(assignments[i], Binding{Variable: q.Prefix[t].Name, Word: input[indexes[word][0]], Indexes: indexes[word]})
		}
	}
	return assignments
}
