package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
)

// mostTranslated is the most states of an automaton that is said as a formula,
// whose depth is then its longest path. People's expressions have far fewer.
const mostTranslated = 1000

// A machine is an automaton that is kept whole, with nodes for guards. Padding
// never changes whether it accepts.
type machine struct {
	id     int32
	frame  int32 // numbers its states and transitions, apart from the guards
	graph  *body.Automaton[int32]
	guards []*Node // what the numbers on the transitions stand for
	// As in a Node.
	tracks, named []formula.Track
}

type machines struct {
	frames, keys table.Lists[int32]
	byKey        []*machine
}

// automaton returns the node for the zips that g accepts.
func (r reader) automaton(g *body.Graph) *Node {
	a := g.Trim()
	if len(a.Edges) <= mostTranslated {
		if n := r.withoutCycles(a); n != nil {
			return n
		}
	}
	m := r.machine(a)
	initial := make([]*Node, len(a.Initial))
	for i, q := range a.Initial {
		initial[i] = r.stateOf(m, q)
	}
	return r.Or(initial...)
}

// withoutCycles says an automaton as a formula, or returns nil if it has a cycle
// through two states. Each state waits on its loop until it takes another
// transition, which an accepting one need never do.
func (r reader) withoutCycles(a *body.Automaton[*formula.Expr]) *Node {
	said, entered := make([]*Node, len(a.Edges)), make([]bool, len(a.Edges))
	var say func(q body.State) *Node
	say = func(q body.State) *Node {
		if entered[q] {
			return said[q] // nil if q is on the path here
		}
		entered[q] = true
		var loops, exits []*Node
		for _, e := range a.Edges[q] {
			letters := r.expression(e.Guard)
			if e.To == q {
				loops = append(loops, letters)
				continue
			}
			rest := say(e.To)
			if rest == nil {
				return nil
			}
			exits = append(exits, r.And(letters, r.Next(rest)))
		}
		loop, exit := r.Or(loops...), r.Or(exits...)
		switch {
		case !a.Accepting[q]:
			said[q] = r.Until(loop, r.inZip(exit))
		case loops == nil:
			said[q] = r.orPastZip(exit)
		default:
			said[q] = r.Release(exit, r.orPastZip(r.Or(loop, exit)))
		}
		return said[q]
	}
	initial := make([]*Node, len(a.Initial))
	for i, q := range a.Initial {
		initial[i] = say(q)
		if initial[i] == nil {
			return nil
		}
	}
	return r.Or(initial...)
}

// machine leaves the transitions of a as they are if padding already changes
// nothing, so that a depends only on the tracks that it names. Otherwise each
// state loops past the end of the zip, and does nothing else there.
func (r reader) machine(a *body.Automaton[*formula.Expr]) *machine {
	ignoresPadding := true
	for q, edges := range a.Edges {
		r.meter.Work(len(edges))
		acceptsAfter := slices.ContainsFunc(edges, func(e body.Edge[*formula.Expr]) bool {
			return a.Accepting[e.To] && r.expression(e.Guard).OnPadding
		})
		ignoresPadding = ignoresPadding && acceptsAfter == a.Accepting[q]
	}
	graph := &body.Automaton[int32]{Accepting: a.Accepting, Edges: make([][]body.Edge[int32], len(a.Edges))}
	var guards []*Node
	var frame []int32
	numbered := map[*Node]int32{}
	add := func(from, to body.State, letters *Node) {
		if _, known := numbered[letters]; !known {
			numbered[letters], guards = int32(len(guards)), append(guards, letters)
		}
		graph.AddEdge(from, to, numbered[letters])
		frame = append(frame, int32(from), int32(to), numbered[letters])
	}
	for i, edges := range a.Edges {
		q := body.State(i)
		r.meter.Work(4 * len(edges))
		for _, e := range edges {
			if ignoresPadding {
				add(q, e.To, r.expression(e.Guard))
			} else {
				add(q, e.To, r.inZip(r.expression(e.Guard)))
			}
		}
		if !ignoresPadding {
			add(q, q, r.Not(r.running))
		}
		if a.Accepting[q] {
			frame = append(frame, ^int32(q))
		}
	}
	id, _ := r.machines.frames.Intern(frame)
	return r.machineWith(id, graph, guards)
}

func (t *Table) machineWith(frame int32, graph *body.Automaton[int32], guards []*Node) *machine {
	t.meter.Work(len(guards))
	key := []int32{frame}
	for _, g := range guards {
		key = append(key, g.ID)
	}
	id, isNew := t.machines.keys.Intern(key)
	if isNew {
		t.machines.byKey = append(t.machines.byKey, &machine{
			id: id, frame: frame, graph: graph, guards: guards,
			tracks: union(guards, tracksOf), named: union(guards, namedOf),
		})
	}
	return t.machines.byKey[id]
}

func (t *Table) stateOf(m *machine, q body.State) *Node {
	return t.intern(Node{
		Kind: State, Temporal: true, OnPadding: m.graph.Accepting[q],
		Tracks: m.tracks, Named: m.named, machine: m, state: int32(q),
	}, m.id, int32(q))
}

func (t *Table) unfoldState(n *Node) *Node {
	if n.Negated {
		return t.Not(t.Unfold(t.Not(n)))
	}
	var moves []*Node
	for _, e := range n.machine.graph.Edges[n.state] {
		moves = append(moves, t.And(n.machine.guards[e.Guard], t.Next(t.stateOf(n.machine, e.To))))
	}
	return t.Or(moves...)
}
