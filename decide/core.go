package decide

// A core is found by Junker's QuickXplain: halve the conjuncts, and keep of each half only
// what the other needs. For k of n conjuncts that asks about 2k·log(n/k) questions.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
)

// Conjunct is an operand of the outermost & of a formula, however that is bracketed.
type Conjunct struct {
	// Number counts the conjuncts from 1. Line and Column, from 1, are where Text starts.
	Number, Line, Column int
	Text                 string
}

// Core has Nonempty explain a No, by conjuncts of the formula that already conflict and of
// which none can be spared. The formula must have been read from text.
func Core() Option { return Option{func(s *settings) { s.core = true }} }

// addCore takes the result of a rule that accepts nothing.
func addCore(m *limit.Meter, options []Option, s *rule.Rule, result *Result) {
	if len(s.Conjuncts) == 0 {
		result.Notes = append(result.Notes, nfh.Note{Code: "no-core", Message: "there is no core, as the body was not written as a formula"})
		return
	}
	options = append(slices.Clone(options), Option{func(s *settings) { s.minimal = false }})
	isOpen := false
	conflict := func(chosen []int) bool {
		parts := make([]*formula.Expr, len(chosen))
		for i, index := range slices.Sorted(slices.Values(chosen)) {
			parts[i] = s.Conjuncts[index].Expr
		}
		verdict := solve(m, options, Yes, "", query.Conjunct{Rule: s.WithBody(body.Formula{Expr: formula.And(parts...)})}).Verdict
		isOpen = isOpen || verdict == Unknown
		return verdict == No
	}
	all := make([]int, len(s.Conjuncts))
	for i := range all {
		all[i] = i
	}
	for _, index := range needed(nil, all, conflict) {
		place := s.Conjuncts[index].Place
		at := place.Errorf("", "")
		result.Core = append(result.Core, Conjunct{Number: index + 1, Line: at.Line, Column: at.Column, Text: place.Text()})
	}
	if isOpen {
		result.Notes = append(result.Notes, nfh.Note{
			Code: "core-not-minimal", Message: "these conjuncts conflict, but for some it is unknown whether they can be spared",
		})
	}
}

// needed returns those of candidates that it takes to conflict with kept. Together they
// do conflict, and kept alone do not.
func needed(kept, candidates []int, conflict func([]int) bool) []int {
	if len(candidates) == 1 {
		return candidates
	}
	first, second := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	if conflict(slices.Concat(kept, first)) {
		return needed(kept, first, conflict)
	}
	second = needed(slices.Concat(kept, first), second, conflict)
	if conflict(slices.Concat(kept, second)) {
		return second
	}
	return slices.Concat(needed(slices.Concat(kept, second), first, conflict), second)
}
