// Package query finds a word for each of some tracks, or proves that there are none.
// Nonemptiness, universality, containment and equivalence all come down to that, and so
// does a check of a word automaton without alternation.
package query

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
)

// A Query asks for a word on each track, such that what is given holds, and each rule
// holds whichever of these words its universal variables take.
type Query struct {
	// Shortest asks that the longest word be as short as it can be.
	Shortest bool
	// Regular means that the bulk of the question was given as automata.
	Regular bool
	// SearchAutomata answers the same question with automata.
	SearchAutomata func(*limit.Meter) Solution

	meter    *limit.Meter
	formulas *rewrite.Table
	tracks   int
	given    *formula.Expr
	rules    []universal

	// met has the instances of rules that this method ran into, or is nil.
	met *instances
	// classes are the interchangeable tracks, or nil until they are needed.
	classes [][]formula.Track
}

// New returns a Query without rules.
func New(m *limit.Meter, formulas *rewrite.Table, tracks int, given *formula.Expr) *Query {
	return &Query{meter: m, formulas: formulas, tracks: tracks, given: given}
}

// Fork returns q for a method that runs on another goroutine.
func (q *Query) Fork(m *limit.Meter) *Query {
	fork := *q
	fork.meter, fork.formulas = m, q.formulas.Fork(m)
	return &fork
}

// A Conjunct is an NFH that must accept or, if Negated, reject. Negation is
// kept as a flag so that no complement is ever built whole.
type Conjunct struct {
	*rule.Rule
	Negated bool
}

// Quantifiers returns the prefix as it stands once negation is moved inside.
func (c Conjunct) Quantifiers() rule.Prefix {
	if c.Negated {
		return c.Prefix.Dual()
	}
	return c.Prefix
}

// A universal is a conjunct whose first variables are bound to tracks.
type universal struct {
	Conjunct
	node  *formula.Expr // the body, or its negation, over the variables
	bound []formula.Track
}

// A Solution has a word for each track. It is nil if there are no such words.
type Solution [][]alphabet.Code

// Require has node, which is the body of c or its negation, hold with its first
// variables on the bound tracks, whichever tracks the others take.
func (q *Query) Require(c Conjunct, node *formula.Expr, bound []formula.Track) {
	var given, rest []*formula.Expr
	for _, part := range q.formulas.Conjuncts(node) {
		if len(part.Tracks) > 0 && int(slices.Max(part.Tracks)) >= len(bound) {
			rest = append(rest, part)
		} else {
			given = append(given, q.formulas.Rename(part, bound))
		}
	}
	q.given = q.formulas.And(append(given, q.given)...)
	if rest != nil {
		q.rules = append(q.rules, universal{Conjunct: c, node: q.formulas.And(rest...), bound: bound})
	}
}

// replayed reads what is given on words, by the definitions. They have passed the
// rules already, by membership.
func (q *Query) replayed(words Solution) (Solution, bool) {
	return words, q.formulas.Holds(q.given, words)
}

// Apart returns the pairs of tracks, both ways round, on which one word makes a given
// condition false at sight.
func (q *Query) Apart() map[[2]formula.Track]bool {
	pairs, oneTrack := map[[2]formula.Track]bool{}, make([]formula.Track, q.tracks)
	for _, part := range q.formulas.Conjuncts(q.given) {
		if len(part.Tracks) == 2 && q.formulas.Rename(part, oneTrack) == q.formulas.False {
			pairs[[2]formula.Track{part.Tracks[0], part.Tracks[1]}] = true
			pairs[[2]formula.Track{part.Tracks[1], part.Tracks[0]}] = true
		}
	}
	return pairs
}

// Longest returns the length of the longest word.
func (s Solution) Longest() int {
	return len(slices.MaxFunc(s, func(a, b []alphabet.Code) int { return len(a) - len(b) }))
}
