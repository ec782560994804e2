// Package binding finds words in a given set for the variables of a rule, without
// building the rule's automaton.
//
// A rule over many words is mostly a list of conditions on two or three of them.
// Each is a small relation between words, so the question is one of constraint
// satisfaction. Words that a variable's conditions cannot tell apart are tried
// once. A quantifier further in is one more relation, decided by the same search.
//
// It is part of the engine and not of the promised API.
package binding

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/symbolic/match"
)

// Finder searches one set of words. If its meter stops a call, it must be thrown away.
type Finder struct {
	meter    *limit.Meter
	formulas *rewrite.Table
	words    *alphabet.Words

	evaluator
	relations  map[placed]permuted
	partitions partitions
	domains    domains
	longest    int     // letters in a word
	arguments  []int32 // a stack, for the relations that are being decided
}

// NewFinder returns a Finder for the nodes of formulas.
func NewFinder(m *limit.Meter, formulas *rewrite.Table, words *alphabet.Words, pairings *alphabet.Pairings) *Finder {
	f := &Finder{
		meter: m, formulas: formulas, words: words,
		evaluator: newEvaluator(m, formulas, words, pairings), relations: map[placed]permuted{},
		partitions: partitions{byFeature: map[feature]*partition{}, joins: map[[2]*partition]*partition{}},
	}
	for _, word := range words.Words {
		f.longest = max(f.longest, len(word))
	}
	return f
}

// Find returns a word for each of so many tracks on which goal holds, or nil if
// there are none. The first tracks have the given words.
func (f *Finder) Find(goal *formula.Expr, tracks int, given []int32) []int32 {
	p := f.newProblem(goal, tracks, len(given))
	found := f.solve(p, p.start(given))
	if found == nil {
		return nil
	}
	return found[:tracks]
}

// Each reports disjoint boxes that hold all the tuples on which goal holds. It
// visits every tuple of classes that the conditions on its first tracks allow, so
// it suits few tracks. Report must not keep a box.
func (f *Finder) Each(goal *formula.Expr, tracks int, report func(match.Box)) {
	whole := f.conditionOf(goal, 0)
	p := f.emptyProblem(whole, tracks, 0)
	p.leaves = slices.Clone(f.conjuncts(whole))
	f.arrange(p)
	words, box := p.start(nil), make(match.Box, tracks)
	var extend func(s slot)
	extend = func(s slot) {
		if int(s) == tracks {
			report(box)
			return
		}
		for _, word := range f.narrowed(p.domains[s], s, p.ready[s], words).words {
			words[s], box[s] = word, p.classes[s].members(word)
			extend(s + 1)
		}
		words[s] = unbound
	}
	if f.allHold(p.closed, words) {
		extend(0)
	}
}
