package explicit

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/table"
)

// tabulated is a DFA as a body. Its guards are made only if they are asked for.
type tabulated struct {
	space *space
	dfa   *dfa
}

func (t tabulated) Guards(m *limit.Meter) []*guard.Expr { return t.Graph(m).Guards(m) }

func (t tabulated) Graph(m *limit.Meter) *body.Graph {
	s := *t.space
	s.meter = m
	return s.graph(s.listed(t.dfa))
}

// graph gathers the letters that join two states into one guard.
func (s *space) graph(a *nfa) *body.Graph {
	w := wording{space: s}
	g := &body.Graph{}
	g.Initial, g.Accepting, g.Edges = a.Initial, a.Accepting, make([][]body.Edge[*guard.Expr], len(a.Edges))
	for q, moves := range a.Edges {
		s.meter.Work(4 * len(moves))
		byTarget := map[state][]letter{}
		for _, m := range moves {
			if m.Guard != 0 {
				byTarget[m.To] = append(byTarget[m.To], m.Guard)
			}
		}
		for _, to := range slices.Sorted(maps.Keys(byTarget)) {
			id := w.word(slices.Compact(byTarget[to]), guard.Track(s.tracks()-1))
			g.AddEdge(state(q), to, w.guards[id])
		}
	}
	return g
}

// wording splits a set of letters on the digit of its highest track, and shares
// the parts that come out equal.
type wording struct {
	*space
	keys   table.Lists[int32]
	guards []*guard.Expr // by key
}

// word takes sorted letters that agree above track t.
func (w *wording) word(letters []letter, t guard.Track) int32 {
	w.meter.Work(len(letters))
	var key []int32 // the track, then pairs of a digit and what goes with it
	if len(letters) < w.weights[t+1] {
		key = append(key, int32(t))
		for len(letters) > 0 {
			digit, n := w.digit(letters[0], t), 1
			for n < len(letters) && w.digit(letters[n], t) == digit {
				n++
			}
			key, letters = append(key, int32(digit), w.word(letters[:n], t-1)), letters[n:]
		}
	}
	id, isNew := w.keys.Intern(key)
	if isNew && key == nil {
		w.guards = append(w.guards, guard.True)
	} else if isNew {
		var cases []*guard.Expr
		for pair := range slices.Chunk(key[1:], 2) {
			cases = append(cases, guard.And(w.guards[pair[1]], w.holds(t, int(pair[0]))))
		}
		w.guards = append(w.guards, guard.Or(cases...))
	}
	return id
}

func (s *space) holds(t guard.Track, digit int) *guard.Expr {
	if digit == 0 {
		return guard.Ended(t)
	} else if len(s.alphabet.Fields) == 0 {
		return guard.Not(guard.Ended(t))
	}
	parts := make([]*guard.Expr, len(s.alphabet.Fields))
	for i, f := range s.alphabet.Fields {
		parts[i] = guard.In(t, f.Name, f.Values[s.codes[digit-1][i]])
	}
	return guard.And(parts...)
}

// Table returns, as a body, the DFA that starts in state 0 and has a row of
// successors for each state. Columns are tuple letters as this package numbers
// them, over codes.
func Table(m *limit.Meter, letters *alphabet.Alphabet, codes []alphabet.Code, tracks int, rows [][]body.State, accepting []bool) *body.Graph {
	s := (&space{meter: m, alphabet: letters, codes: codes}).withTracks(tracks)
	return s.graph(s.listed(&dfa{rows, accepting}))
}
