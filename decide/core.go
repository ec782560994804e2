package decide

// A core is found in two phases. The first asks a SAT solver which conjuncts rule out the short
// words, as those are often few and enough. The second is Junker's QuickXplain: halve
// the conjuncts, and keep of each half only what the other needs. For k of n conjuncts that
// asks about 2k·log(n/k) questions.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/decide/internal/satisfy"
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
// which none can be spared. The formula must have been read from text. If a limit ends
// that search, the verdict stands, with a larger conflict and a note.
func Core() Option { return Option{func(s *settings) { s.core = true }} }

// A coreSearch names the conjuncts of a rule that accepts nothing by their indexes.
type coreSearch struct {
	meter    *limit.Meter
	settings satisfy.Settings
	rule     *rule.Rule
	// isOpen means that some question had no answer.
	isOpen bool
	// found hears of each set of conjuncts that conflict.
	found func([]int)
}

// withCore takes the result of a rule that accepts nothing. It has keep hold on to that, with
// the least conflict so far, in case a limit ends the search.
func withCore(m *limit.Meter, options []Option, s *rule.Rule, result Result, keep func(Result)) Result {
	if len(s.Conjuncts) == 0 {
		result.Notes = append(result.Notes, nfh.Note{Code: "no-core", Message: "there is no core, as the body was not written as a formula"})
		return result
	}
	listing := func(indexes []int, doubt string) Result {
		listed := result
		for _, index := range slices.Sorted(slices.Values(indexes)) {
			place := s.Conjuncts[index].Place
			at := place.Errorf("", "")
			listed.Core = append(listed.Core, Conjunct{Number: index + 1, Line: at.Line, Column: at.Column, Text: place.Text()})
		}
		if doubt != "" {
			listed.Notes = append(slices.Clip(result.Notes), nfh.Note{Code: "core-not-minimal", Message: "these conjuncts conflict, but " + doubt})
		}
		return listed
	}
	const cutShort = "a limit ended the search for those that can be spared"
	c := &coreSearch{meter: m, settings: searchSettings(m, options), rule: s, found: func(indexes []int) { keep(listing(indexes, cutShort)) }}
	c.settings.Minimal = false
	all := make([]int, len(s.Conjuncts))
	for i := range all {
		all[i] = i
	}
	c.found(all)
	suspects := c.suspected(all)
	c.isOpen = false
	core := needed(nil, suspects, c.conflict)
	if c.isOpen {
		return listing(core, "for some it is unknown whether they can be spared")
	}
	return listing(core, "")
}

func (c *coreSearch) conflict(chosen []int) bool {
	parts := make([]*formula.Expr, len(chosen))
	for i, index := range slices.Sorted(slices.Values(chosen)) {
		parts[i] = c.rule.Conjuncts[index].Expr
	}
	f, _ := satisfy.Find(c.meter, c.settings, query.Conjunct{Rule: c.rule.WithBody(body.Formula{Expr: formula.And(parts...)})})
	if f.Refuted {
		c.found(chosen)
	}
	c.isOpen = c.isOpen || !f.IsConclusive()
	return f.Refuted
}

// suspected returns some of all that conflict: those that rule out ever longer words, if they
// come to rule out all.
func (c *coreSearch) suspected(all []int) (chosen []int) {
	// Longer words cost more than they save, and so does a hard search, here a tenth of a second.
	const longest, budget = 64, 1 << 22
	for length := 2; length <= longest && 2*len(chosen) < len(all); length *= 2 {
		suspects, before := satisfy.Suspects(c.meter, c.settings, c.rule, length, budget), len(chosen)
		chosen = slices.Compact(slices.Sorted(slices.Values(append(chosen, suspects...))))
		if len(chosen) > before && c.conflict(chosen) {
			return chosen
		}
	}
	return all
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
