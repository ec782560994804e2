package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// NFA is an automaton whose guards live in a Space. It has no dead or
// unreachable state, and is not changed once it is returned.
type NFA = body.Automaton[bdd.Node]

type (
	State = body.State
	Edge  = body.Edge[bdd.Node]
)

// None stands for a missing state, subset, fork or visit.
const None = -1

// Instance returns the automaton that reads track i of b on tracks[i].
func (s *Space) Instance(b body.Body, tracks []formula.Track) *NFA {
	return s.placed(b, scope{tracks: tracks, zip: tracks})
}

func (s *Space) placed(b body.Body, at scope) *NFA {
	if f, isFormula := b.(body.Formula); isFormula {
		return s.combination(f.Expr, false, at)
	}
	// Twin states would let a product of many instances remember which tracks
	// have started. With one track there is no such product, and automata are
	// often huge.
	_, stated := b.(*body.Graph)
	return s.plain(b, at, s.Layout.tracks > 1 || !stated)
}

// plain takes a body without parts.
func (s *Space) plain(b body.Body, at scope, reduce bool) *NFA {
	return s.normalize(body.Build(s.Meter, b, s.NewCompiler(at.tracks)), at.zip, reduce)
}

// normalize puts a, which it uses up, into normal form over tracks.
func (s *Space) normalize(a *NFA, tracks []formula.Track, reduce bool) *NFA {
	padding := s.AllEnded(tracks)
	a = s.MapGuards(a, func(g bdd.Node) bdd.Node { return s.BDD.Without(g, padding) }).Trim()
	if reduce {
		a = s.reduce(a)
	}
	total := len(a.Edges)
	for _, edges := range a.Edges {
		total += len(edges)
	}
	pool := make([]Edge, 0, total)
	for q, edges := range a.Edges {
		start := len(pool)
		pool = append(pool, edges...)
		if i := slices.IndexFunc(edges, func(e Edge) bool { return e.To == State(q) }); i >= 0 && reduce {
			pool[start+i].Guard = s.BDD.Or(edges[i].Guard, padding)
		} else {
			pool = append(pool, Edge{Guard: padding, To: State(q)})
		}
		a.Edges[q] = slices.Clip(pool[start:])
	}
	return a
}

// MapGuards changes a in place, and drops the transitions that become empty.
func (s *Space) MapGuards(a *NFA, change func(bdd.Node) bdd.Node) *NFA {
	for q, edges := range a.Edges {
		s.Meter.Work(len(edges))
		kept := edges[:0]
		for _, e := range edges {
			e.Guard = change(e.Guard)
			if e.Guard != bdd.False {
				kept = append(kept, e)
			}
		}
		a.Edges[q] = kept
	}
	return a
}

// Clone copies the transitions of a, so that they can be changed.
func Clone(a *NFA) *NFA {
	c := &NFA{Initial: a.Initial, Accepting: a.Accepting, Edges: make([][]Edge, len(a.Edges))}
	for q, edges := range a.Edges {
		c.Edges[q] = slices.Clone(edges)
	}
	return c
}

// Universal reports for each state whether it, and some successor on every
// letter, accepts whatever follows.
func (s *Space) Universal(a *NFA) []bool {
	universal := slices.Clone(a.Accepting)
	var pending []State
	for q, accepting := range a.Accepting {
		if accepting {
			pending = append(pending, State(q))
		}
	}
	var sources [][]State
	for queued := slices.Clone(a.Accepting); len(pending) > 0; pending = pending[1:] {
		q, covered := pending[0], bdd.False
		queued[q] = false
		s.Meter.Work(len(a.Edges[q]))
		for _, e := range a.Edges[q] {
			if universal[e.To] {
				covered = s.BDD.Or(covered, e.Guard)
			}
		}
		if covered == bdd.True {
			continue
		}
		universal[q] = false
		if sources == nil && len(pending) == 1 && !slices.Contains(universal, true) {
			break // which spares a large automaton its predecessors
		}
		if sources == nil {
			sources = a.Predecessors()
		}
		for _, p := range sources[q] {
			if universal[p] && !queued[p] {
				queued[p], pending = true, append(pending, p)
			}
		}
	}
	return universal
}

// Summary is the size and kind of an automaton.
type Summary struct {
	States, Nodes int
	Deterministic bool
}

// Summarize describes the automaton of b. Dead and unreachable states do not
// count, nor does the all-padding letter.
func (s *Space) Summarize(b body.Body) Summary {
	tracks := formula.FirstTracks(s.Layout.tracks)
	at := scope{tracks: tracks, zip: tracks}
	var a *NFA
	if _, stated := b.(*body.Graph); stated {
		a = s.plain(b, at, false)
	} else {
		a = s.placed(b, at)
	}
	summary := Summary{States: len(a.Edges), Deterministic: len(a.Initial) <= 1}
	var guards []bdd.Node
	for _, edges := range a.Edges {
		taken := bdd.False
		for _, e := range s.MergeParallel(slices.Clone(edges)) {
			guards = append(guards, e.Guard)
			if summary.Deterministic {
				summary.Deterministic = !s.BDD.Intersects(taken, e.Guard)
				taken = s.BDD.Or(taken, e.Guard)
			}
		}
	}
	summary.Nodes = s.BDD.Size(guards...)
	return summary
}
