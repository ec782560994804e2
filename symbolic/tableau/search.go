// Package tableau decides conditions on finite words with one bit for each
// temporal subformula, where an automaton would have a state for each set of
// them (after Burch, Clarke, McMillan, Dill and Hwang).
//
// A duty is a node that some Next asks of the following position. Layer n is a BDD
// over the duties: it holds if, after some n letters, a rest of the words that
// meets those duties satisfies the conditions. A step replaces each duty by its
// unfolding and forgets the letter, so there is no transition relation.
//
// It is part of the engine and not of the promised API.
package tableau

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// Search returns a word for each of so many tracks, such that all of conditions
// hold and the longest word is as short as it can be.
func Search(m *limit.Meter, shapes *rewrite.Table, tracks int, conditions ...*formula.Expr) (words [][]alphabet.Code, found bool) {
	whole := shapes.And(conditions...)
	e := encode(m, shapes, tracks, slices.Concat(shapes.Conjuncts(whole), legality(shapes, whole)))
	b := e.bdd
	// Layers only grow with their duties, so the branch without one is within the other.
	unfold := b.NewRewriter(func(level bdd.Level, without, with bdd.Node) bdd.Node {
		return b.Or(without, b.And(e.unfolded(level), with))
	})
	forgetLetter := b.Exists(func(level bdd.Level) bool { return e.roles[level].duty == nil })
	onPadding := func(level bdd.Level) bool { return e.roles[level].duty.OnPadding }

	var steps []bdd.Node // each layer, over its next letter and the duties after it
	for layer, reached := e.initial, bdd.False; !b.Eval(layer, onPadding); {
		if b.Implies(layer, reached) {
			return nil, false
		}
		m.Round()
		reached, steps = b.Or(reached, layer), append(steps, unfold.Apply(layer))
		layer = forgetLetter.Apply(steps[len(steps)-1])
	}
	return e.witness(steps), true
}

// legality says of each track that n reads that it has no letter after padding.
func legality(shapes *rewrite.Table, n *formula.Expr) (conditions []*formula.Expr) {
	for _, t := range n.Tracks {
		running := shapes.Running(t)
		conditions = append(conditions, shapes.Release(shapes.False, shapes.Or(running, shapes.Next(shapes.Not(running)))))
	}
	return conditions
}

// witness picks letters from the last to the first. The rest of the words is
// then known, and with it the value of every duty.
func (e *encoding) witness(steps []bdd.Node) [][]alphabet.Code {
	words := make([][]alphabet.Code, e.space.Layout.Tracks())
	values := make([]bool, len(e.roles))
	for level, role := range e.roles {
		values[level] = role.duty != nil && role.duty.OnPadding
	}
	for _, step := range slices.Backward(steps) {
		tuple := e.pickLetter(step, values)
		for _, t := range e.tracksRead {
			if tuple[t] != nil {
				words[t] = append(words[t], tuple[t])
			}
		}
		before := make([]bool, len(values))
		for level, role := range e.roles {
			before[level] = role.duty != nil && e.bdd.Eval(e.unfolded(bdd.Level(level)), func(l bdd.Level) bool { return values[l] })
		}
		values = before
	}
	for _, word := range words {
		slices.Reverse(word)
	}
	return words
}

// pickLetter returns a letter that satisfies step together with the duties in
// values, and sets its bits there.
func (e *encoding) pickLetter(step bdd.Node, values []bool) []alphabet.Code {
	// A step only grows with its duties, so forbidding those that fail is enough.
	set, _ := e.bdd.Pick(step, func(level bdd.Level) bool { return e.roles[level].duty != nil && !values[level] })
	var letter []bdd.Level
	for _, level := range set {
		if role := e.roles[level]; role.duty == nil {
			values[level], letter = true, append(letter, role.letterBit)
		}
	}
	return e.space.Layout.Decode(letter)
}
