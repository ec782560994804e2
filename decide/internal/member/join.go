package member

// Membership by a join: a sweep that splits on whole comparisons, and needs no BDD
// over the letters. It applies when numbers are compared, and takes the sweep's place
// if they have many values. It costs about n log n for n words and one comparison.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/match"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// mostSweptNumbers make the BDD of a comparison in a few milliseconds.
const mostSweptNumbers = 256

func (q Question) hasManyNumbers() bool {
	return slices.ContainsFunc(q.words.Alphabet.Fields, func(f alphabet.Field) bool {
		return f.Numeric && len(f.Values) > mostSweptNumbers
	})
}

func (q Question) joiner(s *rule.Rule) *match.Joiner {
	machine := residual.New(q.meter, s, false, formula.FirstTracks(len(q.Prefix)), residual.LettersOf(q.words))
	return &match.Joiner{Meter: q.meter, Machine: machine, Pairings: q.pairings}
}

func (q Question) comparesNumbers() bool {
	return slices.ContainsFunc(q.words.Alphabet.Fields, func(f alphabet.Field) bool { return f.Numeric })
}

func (q Question) byJoin() (Tally, bool) {
	e, joiner := NewEvaluation(q.meter, q.Prefix, q.words, nil), q.joiner(q.Rule)
	e.sweep = func(w match.Sweep, box match.Box) { w.Join(joiner, box) }
	return q.tallyOf(e), true
}

func (q Question) suitsPositions() bool {
	return q.hasManyNumbers() && len(q.Prefix) > 1
}

// byPositions is for a rule about every position, which one join would split into
// single tuples. It joins afresh from each position. Those boxes overlap, so it can
// count only if there is nothing to count.
func (q Question) byPositions() (Tally, bool) {
	formulas := rewrite.NewTable(q.meter, q.words.Alphabet)
	isAnywhere := func(n *formula.Expr) bool { return n.Op == formula.OpUntil && n.Args[0] == formulas.True && !n.Past }
	cases := formulas.Disjuncts(q.goal(formulas))
	if !slices.ContainsFunc(cases, isAnywhere) {
		return Tally{}, false
	}
	longest := len(slices.MaxFunc(q.words.Words, func(a, b []int32) int { return len(a) - len(b) }))
	found, whole := emptyTally(), NewEvaluation(q.meter, q.Prefix, q.words, nil).WholeBox()
	first := match.Sweep{Words: q.words, Accepted: true, Report: func(box match.Box) bool {
		found.add(box, 1)
		return false
	}}
	for _, n := range cases {
		starts := 1
		if isAnywhere(n) {
			n, starts = n.Args[1], longest
		}
		content := formulas.Body(n)
		for joiner := q.joiner(q.WithBody(content)); joiner.Start < starts && found.Tuples == nil; joiner.Start++ {
			first.Join(joiner, whole)
		}
	}
	return found, found.Tuples == nil || !q.Counts
}
