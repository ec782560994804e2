package satisfy

// A least word: a refutation that adds what holds of every hyperword, namely that
// one of its words comes first in a well-founded order. That ends descents such as
// "every word has a shorter partner". It always applies, and costs one query.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// A wordOrder returns an automaton for "the word on track 0 is not after that on
// track 1". The order must be total, and have no endless descent.
type wordOrder func(*alphabet.Alphabet) body.Body

func byLeastWord(order wordOrder) func(prover) (Finding, bool) {
	return func(v prover) (Finding, bool) {
		prefix := rule.Prefix{{Name: "least", Exists: true}, {Name: "other"}}
		least := query.Conjunct{Rule: &rule.Rule{Alphabet: v.letters, Prefix: prefix, Body: order(v.letters)}}
		extended := v.with(append(slices.Clone(v.conjuncts), least)...)
		return extended.refute(extended.skolemize(1))
	}
}

func noLonger(*alphabet.Alphabet) body.Body {
	g := &body.Graph{}
	only := g.AddState(true)
	g.AddEdge(only, only, formula.Implies(formula.Ended(1), formula.Ended(0)))
	g.Initial = []body.State{only}
	return g
}

type letterOrder bool

const (
	ascending  letterOrder = true
	descending letterOrder = false
)

// shortlex orders words by their length, and then by the first letter that differs.
func shortlex(direction letterOrder) wordOrder {
	first, second := formula.Track(0), formula.Track(1)
	if direction == descending {
		first, second = second, first
	}
	return func(letters *alphabet.Alphabet) body.Body {
		g := &body.Graph{}
		equal, before, after := g.AddState(true), g.AddState(true), g.AddState(false)
		bothRun := formula.And(formula.Not(formula.Ended(0)), formula.Not(formula.Ended(1)))
		g.AddEdge(equal, equal, formula.And(bothRun, formula.SameLetter(0, 1)))
		g.AddEdge(equal, before, formula.And(bothRun, lowerLetter(letters, first, second)))
		g.AddEdge(equal, after, formula.And(bothRun, lowerLetter(letters, second, first)))
		g.AddEdge(before, before, bothRun)
		g.AddEdge(after, after, bothRun)
		for _, q := range []body.State{equal, before, after} {
			g.AddEdge(q, before, formula.Ended(0))
		}
		g.Initial = []body.State{equal}
		return g
	}
}

// lowerLetter holds if, in the first field where two letters differ, that on track
// low has the value that is listed earlier.
func lowerLetter(letters *alphabet.Alphabet, low, high formula.Track) *formula.Expr {
	lower := formula.False
	for _, f := range slices.Backward(letters.Fields) {
		lower = formula.Or(lowerValue(f, f.Values, low, high), formula.And(formula.Same(low, high, f.Name), lower))
	}
	return lower
}

// lowerValue halves the values, since listing their pairs would be quadratic.
func lowerValue(f alphabet.Field, values []string, low, high formula.Track) *formula.Expr {
	if len(values) < 2 {
		return formula.False
	}
	earlier, later := values[:len(values)/2], values[len(values)/2:]
	apart := formula.And(formula.In(low, f.Name, earlier...), formula.In(high, f.Name, later...))
	return formula.Or(apart, lowerValue(f, earlier, low, high), lowerValue(f, later, low, high))
}
