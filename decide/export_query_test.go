package decide

// Small inputs never outlast the first method of a list, so tests get each by itself.

import (
	"context"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/nfh"
)

// aloneBudget ends the methods that cannot give one of the two answers.
const aloneBudget = 1 << 17

// openProblem asks for a set that the first operand accepts and any other rejects.
func openProblem(m *limit.Meter, operands []*nfh.NFH, options ...Option) *problem {
	var conjuncts []conjunct
	for i, s := range rule.MustOpenAll(m, operands...) {
		conjuncts = append(conjuncts, conjunct{Rule: s, negated: i > 0})
	}
	return newProblem(m, options, conjuncts...)
}

// ModelByEachQueryMethod has Yes where a method found a model of a decidable
// problem, and No where it proved that there is none.
func ModelByEachQueryMethod(ctx context.Context, operands []*nfh.NFH) ([]Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) (results []Result) {
		for i := range queryMethods(bddShares{}) {
			p := openProblem(m, operands).narrowed()
			q := p.newQuery(p.skolemize(1))
			var f finding
			m.Try(aloneBudget, func() {
				if words, name := q.answerBy(queryMethods(bddShares{})[i : i+1]); name != "" {
					f = finding{words: words, refuted: words == nil, method: name}
				}
			})
			results = append(results, p.resultOf(f, Yes))
		}
		return results
	})
}

// SmallestModelByQuery is the path of Minimal that large problems take.
func SmallestModelByQuery(ctx context.Context, operands []*nfh.NFH) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		p := openProblem(m, operands, Minimal()).narrowed()
		return p.resultOf(p.byQuery(p.newQuery(p.skolemize(1))), Yes)
	})
}

// ModelByEachAttempt is ModelByEachQueryMethod for a problem with any prefixes.
func ModelByEachAttempt(ctx context.Context, operands []*nfh.NFH) ([]Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) (results []Result) {
		for _, alone := range proofMethods() {
			v := openProblem(m, operands).newProver()
			v.mostWords, alone.budget = 2, 2*aloneBudget
			f, _ := inOrder(m, v, []method[*prover, finding]{alone})
			f.method = alone.name
			results = append(results, v.resultOf(f, Yes))
		}
		return results
	})
}

// CheckByEachMethod has a result for each method of Check that gave one. Those of
// its query run by themselves too.
func CheckByEachMethod(ctx context.Context, a *nfh.NFH, models []*nfh.NFH) ([]Result, error) {
	methods := slices.DeleteFunc(checkMethods(), func(m method[checking, settling]) bool { return m.budget > 0 })
	for i, inner := range queryMethods(bddShares{}) {
		methods = append(methods, method[checking, settling]{
			name: inner.name, applies: checking.isAlternationFree, budget: aloneBudget,
			run: func(c checking) (settling, bool) {
				q := c.newQuery()
				words, name := q.answerBy(queryMethods(bddShares{})[i : i+1])
				return settling{words: words}, name != ""
			},
		})
	}
	return limit.Run(ctx, func(m *limit.Meter) (results []Result) {
		s, ranges := rule.MustOpenAll(m, a)[0], rule.MustOpenAll(m, models...)
		if len(ranges) == 1 {
			ranges = forEach(s.Prefix, ranges[0])
		}
		c := newChecking(m, s, ranges, alphabet.New(s.Alphabet.Fields...))
		for _, alone := range methods {
			if found, name := inOrder(m, c, []method[checking, settling]{alone}); name != "" {
				found.method = name
				results = append(results, c.resultOf(found))
			}
		}
		return results
	})
}

// RefutedBySkeleton gives that method alone so much work.
func RefutedBySkeleton(ctx context.Context, operands []*nfh.NFH, budget int64) (bool, error) {
	return limit.Run(ctx, func(m *limit.Meter) (refuted bool) {
		p := openProblem(m, operands)
		m.Try(budget, func() { _, refuted = bySkeleton(p.newQuery(p.skolemize(1))) })
		return refuted
	})
}

// ModelByAutomata never looks at the structure of the operands.
func ModelByAutomata(ctx context.Context, operands []*nfh.NFH) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		p := openProblem(m, operands)
		return p.resultOf(p.byAutomataAlone(), Yes)
	})
}
