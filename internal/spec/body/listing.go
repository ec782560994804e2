package body

// From listed tuple letters back to guards. The letters that join two states are
// split on the digit of their highest track, then on the next, and the parts that
// come out equal are shared. That is linear in the listed transitions.

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/table"
)

// Listing numbers tuple letters. A number has a digit for each track, the first
// track lowest. Digit 0 is padding, and digit i+1 is Codes[i].
type Listing struct {
	Alphabet *alphabet.Alphabet
	Codes    []alphabet.Code
	Tracks   int
}

// Gather returns a with one guard for all the letters that join two states, and
// without the all-padding letter. The transitions of each state must be sorted by
// their letters.
func Gather[Letter ~int32](m *limit.Meter, listing Listing, a *Automaton[Letter]) *Graph {
	w := wording{Listing: listing, meter: m, weights: []int32{1}}
	for t := range listing.Tracks {
		w.weights = append(w.weights, w.weights[t]*w.base())
	}
	g := &Graph{}
	g.Initial, g.Accepting = a.Initial, a.Accepting
	g.Edges = make([][]Edge[*guard.Expr], len(a.Edges))
	for q, edges := range a.Edges {
		m.Work(4 * len(edges))
		byTarget := map[State][]int32{}
		for _, e := range edges {
			if e.Guard != 0 {
				byTarget[e.To] = append(byTarget[e.To], int32(e.Guard))
			}
		}
		for _, to := range slices.Sorted(maps.Keys(byTarget)) {
			id := w.number(slices.Compact(byTarget[to]), guard.Track(listing.Tracks-1))
			g.AddEdge(State(q), to, w.guards[id])
		}
	}
	return g
}

type wording struct {
	Listing
	meter   *limit.Meter
	weights []int32 // of each track's digit, and last the number of letters
	// A key is a track, and then pairs of a digit and the number of what goes with
	// it on the lower tracks. The empty key stands for every letter.
	keys   table.Lists[int32]
	guards []*guard.Expr // by key
}

func (w *wording) base() int32 { return int32(len(w.Codes) + 1) }

func (w *wording) digit(letter int32, t guard.Track) int32 { return letter / w.weights[t] % w.base() }

// number returns the index in guards for sorted letters that agree above track t.
func (w *wording) number(letters []int32, t guard.Track) int32 {
	w.meter.Work(len(letters))
	var key []int32
	if len(letters) < int(w.weights[t+1]) {
		key = append(key, int32(t))
		for len(letters) > 0 {
			digit, n := w.digit(letters[0], t), 1
			for n < len(letters) && w.digit(letters[n], t) == digit {
				n++
			}
			key = append(key, digit, w.number(letters[:n], t-1))
			letters = letters[n:]
		}
	}
	id, isNew := w.keys.Intern(key)
	if isNew {
		w.guards = append(w.guards, w.guardOf(key))
	}
	return id
}

func (w *wording) guardOf(key []int32) *guard.Expr {
	if len(key) == 0 {
		return guard.True
	}
	var cases []*guard.Expr
	for pair := range slices.Chunk(key[1:], 2) {
		cases = append(cases, guard.And(w.guards[pair[1]], w.hasDigit(guard.Track(key[0]), pair[0])))
	}
	return guard.Or(cases...)
}

func (w *wording) hasDigit(t guard.Track, digit int32) *guard.Expr {
	fields := w.Alphabet.Fields
	switch {
	case digit == 0:
		return guard.Ended(t)
	case len(fields) == 0:
		return guard.Not(guard.Ended(t))
	}
	parts := make([]*guard.Expr, len(fields))
	for i, f := range fields {
		parts[i] = guard.In(t, f.Name, f.Values[w.Codes[digit-1][i]])
	}
	return guard.And(parts...)
}
