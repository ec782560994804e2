package learn

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// hypothesis is an NFH∀ over a complete DFA.
type hypothesis struct {
	*tupleAlphabet
	states  []*state
	graph   *body.Graph
	matcher *match.Matcher // nil until it is needed
}

type edge struct {
	guard *formula.Expr
	to    *state
}

// hypothesis closes the table, and returns the automaton of its reachable states.
func (t *observations) hypothesis() *hypothesis {
	h := &hypothesis{tupleAlphabet: t.tupleAlphabet, states: []*state{t.states[0]}, graph: &body.Graph{}}
	h.graph.Initial = []body.State{0}
	numbers, samples := map[*state]body.State{t.states[0]: 0}, len(t.samples)
	for i := 0; i < len(h.states); i++ {
		q := h.states[i]
		t.settle(q)
		if q.edges == nil {
			q.edges = t.edgesOf(q.diagram)
		}
		from := h.graph.AddState(q.accepting())
		for _, e := range q.edges {
			if _, known := numbers[e.to]; !known {
				numbers[e.to], h.states = body.State(len(h.states)), append(h.states, e.to)
			}
			h.graph.AddEdge(from, numbers[e.to], e.guard)
		}
	}
	if len(t.samples) > samples {
		return t.hypothesis() // the earlier states have not seen the new ones
	}
	return h
}

// edgesOf returns a guard for each leaf of a diagram.
func (x *tupleAlphabet) edgesOf(d *diagram) []edge {
	done := map[*class][]edge{}
	var below func(node *class, depth int) []edge
	below = func(node *class, depth int) []edge {
		if depth == len(d.layers)-1 {
			return []edge{{formula.True, node.outcome}}
		}
		if done[node] == nil {
			low, high := below(d.child(node, depth, false), depth+1), below(d.child(node, depth, true), depth+1)
			x.meter.Work(len(low) + len(high))
			done[node] = branch(x.condition(node.layer.level), low, high)
		}
		return done[node]
	}
	return below(d.root(), 0)
}

// branch returns the edges of high where a condition holds, and those of low elsewhere.
func branch(condition *formula.Expr, low, high []edge) (edges []edge) {
	onlyHigh := make(map[*state]*formula.Expr, len(high))
	for _, e := range high {
		onlyHigh[e.to] = e.guard
	}
	for _, e := range low {
		if then, inBoth := onlyHigh[e.to]; !inBoth {
			e.guard = formula.And(formula.Not(condition), e.guard)
		} else if then != e.guard {
			e.guard = formula.Ite(condition, then, e.guard)
		}
		edges = append(edges, e)
		delete(onlyHigh, e.to)
	}
	for _, e := range high {
		if onlyHigh[e.to] != nil {
			edges = append(edges, edge{formula.And(condition, e.guard), e.to})
		}
	}
	return edges
}

// nfh returns h as the teacher sees it: under exists, that is its complement.
func (h *hypothesis) nfh(exists bool) *nfh.NFH {
	seen := *h.graph
	seen.Accepting = make([]bool, len(h.states))
	for i, q := range h.states {
		seen.Accepting[i] = q.accepting() != exists
	}
	content := phrase.Graph(h.space, h.space.Instance(&seen, formula.FirstTracks(h.tracks)))
	return rule.Seal[nfh.NFH](&rule.Rule{Alphabet: h.letters, Prefix: rule.Numbered(h.tracks, exists), Body: content})
}

func (h *hypothesis) accepts(s set) bool { return h.rejected(s) == nil }

// rejected returns words of s whose zip the DFA rejects, or nil.
func (h *hypothesis) rejected(s set) []word {
	if h.matcher == nil {
		h.matcher = match.NewMatcher(h.space, h.graph)
	}
	return h.findTuple(h.matcher, s, false)
}

// findTuple returns words of s whose zip an automaton accepts, or rejects; or nil.
func (x *lexicon) findTuple(matcher *match.Matcher, s set, accepted bool) (words []word) {
	all := make([]int32, len(s))
	for i := range all {
		all[i] = int32(i)
	}
	match.Sweep{Words: alphabet.Collect(x.letters, x.coded(s)), Accepted: accepted, Report: func(box match.Box) bool {
		for _, choices := range box {
			words = append(words, s[slices.Min(choices)])
		}
		return false
	}}.Run(matcher, slices.Repeat(match.Box{all}, matcher.Layout.Tracks()))
	return words
}

// contradiction returns words whose zip the DFA accepts, and a sequence of them whose
// zip it rejects. It is wrong about one of the two, and no teacher is needed to see that.
func (h *hypothesis) contradiction() (accepted, rejected []word) {
	tracks := formula.FirstTracks(h.tracks)
	whole := h.space.Instance(h.graph, tracks)
	for _, sequence := range symbolic.Generators(h.tracks) {
		image := h.space.Instance(h.graph, sequence)
		found, ok := h.space.Search(symbolic.Goal{Tracks: tracks, Accept: []*symbolic.NFA{whole}, Reject: []*symbolic.NFA{image}})
		if !ok {
			continue
		}
		accepted = h.wordsOf(found)
		for _, t := range sequence {
			rejected = append(rejected, accepted[t])
		}
		return accepted, rejected
	}
	return nil, nil
}
