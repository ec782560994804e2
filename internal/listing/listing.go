// Package listing turns an automaton whose tuple letters are listed as numbers into
// a body with guards. The learner and the explicit engine both make such automata.
package listing

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
)

// A Letter has a digit for each track, the first track lowest. Digit 0 is
// padding, and digit i+1 is Codes[i].
type Letter int32

// allPadding is left out of a graph, as no zip has it.
const allPadding Letter = 0

// Letters says what the numbers stand for.
type Letters struct {
	Alphabet *alphabet.Alphabet
	Codes    []alphabet.Code
	Tracks   int
}

// Graph gathers the letters that join two states into one guard. The transitions
// of each state must be in the order of their letters.
func (l Letters) Graph(m *limit.Meter, a *body.Automaton[Letter]) *body.Graph {
	w := wording{Letters: l, meter: m, weights: []int{1}}
	for t := range l.Tracks {
		w.weights = append(w.weights, w.weights[t]*w.base())
	}
	g := &body.Graph{}
	g.Initial, g.Accepting, g.Edges = a.Initial, a.Accepting, make([][]body.Edge[*formula.Expr], len(a.Edges))
	for q, moves := range a.Edges {
		m.Work(4 * len(moves))
		byTarget := map[body.State][]Letter{}
		for _, move := range moves {
			if move.Guard != allPadding {
				byTarget[move.To] = append(byTarget[move.To], move.Guard)
			}
		}
		for _, to := range slices.Sorted(maps.Keys(byTarget)) {
			id := w.word(slices.Compact(byTarget[to]), formula.Track(l.Tracks-1))
			g.AddEdge(body.State(q), to, w.guards[id])
		}
	}
	return g
}

// wording splits a set of letters on the digit of its highest track, and shares
// the parts that come out equal.
type wording struct {
	Letters
	meter   *limit.Meter
	weights []int // of each track's digit, and last the number of letters
	keys    table.Lists[int32]
	guards  []*formula.Expr // by key
}

func (w *wording) base() int { return len(w.Codes) + 1 }

func (w *wording) digit(l Letter, t formula.Track) int { return int(l) / w.weights[t] % w.base() }

// word returns the number of a guard for sorted letters that agree above track t.
func (w *wording) word(letters []Letter, t formula.Track) int32 {
	w.meter.Work(len(letters))
	var key []int32 // the track, then pairs of a digit and what goes with it
	if len(letters) < w.weights[t+1] {
		key = append(key, int32(t))
		for len(letters) > 0 {
			digit, n := w.digit(letters[0], t), 1
			for n < len(letters) && w.digit(letters[n], t) == digit {
				n++
			}
			key = append(key, int32(digit), w.word(letters[:n], t-1))
			letters = letters[n:]
		}
	}
	id, isNew := w.keys.Intern(key)
	if isNew {
		w.guards = append(w.guards, w.guardOf(key, t))
	}
	return id
}

func (w *wording) guardOf(key []int32, t formula.Track) *formula.Expr {
	if key == nil {
		return formula.True
	}
	var cases []*formula.Expr
	for pair := range slices.Chunk(key[1:], 2) {
		cases = append(cases, formula.And(w.guards[pair[1]], w.hasDigit(t, int(pair[0]))))
	}
	return formula.Or(cases...)
}

func (w *wording) hasDigit(t formula.Track, digit int) *formula.Expr {
	if digit == 0 {
		return formula.Ended(t)
	}
	if len(w.Alphabet.Fields) == 0 {
		return formula.Not(formula.Ended(t))
	}
	parts := make([]*formula.Expr, len(w.Alphabet.Fields))
	for i, f := range w.Alphabet.Fields {
		parts[i] = formula.In(t, f.Name, f.Values[w.Codes[digit-1][i]])
	}
	return formula.And(parts...)
}
