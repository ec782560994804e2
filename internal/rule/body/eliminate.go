package body

// From an automaton to a regular expression, by state elimination. Transitions are
// labelled with expressions, and removing a state joins each way into it with each
// way out. The state whose removal copies least goes first (after Delgado and
// Morais). Parts are shared, so the work is cubic in the states, but the expression
// written out can be exponential.

import (
	"container/heap"
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// term is a regular expression and its size written out. The zero term is no word.
type term struct {
	*Regex
	size int64
}

var emptyWord = term{Regex: &Regex{Op: Concat}, size: 1}

func compose(op RegexOp, l, r term) term {
	return term{Regex: &Regex{Op: op, Args: []*Regex{l.Regex, r.Regex}}, size: l.size + r.size + 1}
}

// upTo repeats t from zero to most times.
func (t term) upTo(most int) term {
	switch {
	case t.Regex == nil, t == emptyWord:
		return emptyWord
	case t.Op == Repeat && t.Max == Unbounded:
		return t
	}
	return term{Regex: &Regex{Op: Repeat, Args: []*Regex{t.Regex}, Max: most}, size: t.size + 1}
}

func (t term) then(next term) term {
	switch emptyWord {
	case t:
		return next
	case next:
		return t
	}
	return compose(Concat, t, next)
}

func (t term) or(other term) term {
	switch {
	case t.Regex == nil, t == other:
		return other
	case t == emptyWord:
		return other.upTo(1)
	case other == emptyWord:
		return t.upTo(1)
	}
	return compose(Choice, t, other)
}

// Regex returns an expression for the language of g. It stops the computation at
// a part of more than mostNodes.
func (g *Graph) Regex(m *limit.Meter, mostNodes int64) *Regex {
	a := g.Trim()
	n := State(len(a.Edges))
	source, sink := n, n+1
	e := elimination{meter: m, mostNodes: mostNodes, states: make([]junction, n+2)}
	for q := range e.states {
		m.Work(4)
		e.states[q] = junction{in: map[State]bool{}, out: map[State]term{}}
	}
	for _, q := range a.Initial {
		e.link(source, q, emptyWord)
	}
	for q := range n {
		for _, edge := range a.Edges[q] {
			if edge.Guard != formula.False {
				e.link(q, edge.To, term{Regex: &Regex{Op: Step, Guard: edge.Guard}, size: 1})
			}
		}
		if a.Accepting[q] {
			e.link(q, sink, emptyWord)
		}
	}
	e.removeFirst(n)
	if whole := e.states[source].out[sink]; whole.Regex != nil {
		return whole.Regex
	}
	return &Regex{Op: Choice}
}

type elimination struct {
	meter     *limit.Meter
	mostNodes int64
	states    []junction
}

// A junction is a state with the expressions around it.
type junction struct {
	loop term
	in   map[State]bool
	out  map[State]term
}

// removeFirst removes the states below n, cheapest first. A cost is brought up to
// date only when it comes to the top.
func (e *elimination) removeFirst(n State) {
	queue := make(candidates, n)
	for q := range n {
		queue[q] = candidate{cost: e.cost(q), state: q}
	}
	heap.Init(&queue)
	for len(queue) > 0 {
		next := heap.Pop(&queue).(candidate)
		if cost := e.cost(next.state); cost > next.cost {
			heap.Push(&queue, candidate{cost: cost, state: next.state})
		} else {
			e.remove(next.state)
		}
	}
}

// link adds t to the ways between two states.
func (e *elimination) link(from, to State, t term) {
	e.meter.Work(8)
	j := &e.states[from]
	if from == to {
		t = j.loop.or(t)
		j.loop = t
	} else {
		t = j.out[to].or(t)
		j.out[to] = t
		e.states[to].in[from] = true
	}
	e.meter.Require("expression nodes", t.size, e.mostNodes)
}

// cost is the size of all the expressions that removing q makes.
func (e *elimination) cost(q State) float64 {
	j := e.states[q]
	e.meter.Work(1 + len(j.in) + len(j.out))
	var in, out int64
	for from := range j.in {
		in += e.states[from].out[q].size
	}
	for _, t := range j.out {
		out += t.size
	}
	ins, outs := float64(len(j.in)), float64(len(j.out))
	return float64(in)*outs + float64(out)*ins + float64(j.loop.size)*ins*outs
}

func (e *elimination) remove(q State) {
	j := e.states[q]
	loop := j.loop.upTo(Unbounded)
	targets := slices.Sorted(maps.Keys(j.out))
	for _, from := range slices.Sorted(maps.Keys(j.in)) {
		before := e.states[from].out[q].then(loop)
		delete(e.states[from].out, q)
		for _, to := range targets {
			e.link(from, to, before.then(j.out[to]))
		}
	}
	for _, to := range targets {
		delete(e.states[to].in, q)
	}
	e.states[q] = junction{}
}

type candidate struct {
	cost  float64
	state State
}

// candidates is a heap, cheapest first.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c candidates) Less(i, j int) bool {
	return c[i].cost < c[j].cost || c[i].cost == c[j].cost && c[i].state > c[j].state
}
func (c *candidates) Push(x any) { *c = append(*c, x.(candidate)) }
func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
