package shape

import (
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// Body returns a body that means n, on the tracks of n and any others. It is nil
// if n negates an automaton, or joins one to anything but other automata by Or.
func (t *Table) Body(n *Node) body.Body {
	w := writer{Table: t, done: map[*Node]*guard.Expr{}}
	hasAutomaton := false
	Walk([]*Node{n}, func(part *Node) { hasAutomaton = hasAutomaton || part.Kind == State })
	switch {
	case !hasAutomaton:
		return body.Formula{Expr: w.expression(n)}
	case n.Kind == Or:
		return w.automaton(n.Args)
	}
	return w.automaton([]*Node{n})
}

type writer struct {
	*Table
	done map[*Node]*guard.Expr
}

func (w writer) automaton(initial []*Node) body.Body {
	g, offsets := &body.Graph{}, map[*machine]body.State{}
	for _, n := range initial {
		if n.Kind != State || n.Negated {
			return nil
		}
		offset, copied := offsets[n.machine]
		if !copied {
			offset = body.State(len(g.Edges))
			offsets[n.machine] = offset
			for q, edges := range n.machine.graph.Edges {
				w.meter.Work(len(edges))
				from := g.AddState(n.machine.graph.Accepting[q])
				for _, e := range edges {
					g.AddEdge(from, offset+e.To, w.expression(n.machine.guards[e.Guard]))
				}
			}
		}
		g.Initial = append(g.Initial, offset+body.State(n.state))
	}
	return g
}

func (w writer) expression(n *Node) *guard.Expr {
	e := w.done[n]
	if e == nil {
		w.meter.Work(nodeCost)
		e = w.translate(n)
		if n.Negated {
			e = guard.Not(e)
		}
		w.done[n] = e
	}
	return e
}

func (w writer) translate(n *Node) *guard.Expr {
	args := make([]*guard.Expr, len(n.Args))
	for i, arg := range n.Args {
		args[i] = w.expression(arg)
	}
	switch n.Kind {
	case False:
		return guard.False
	case True:
		return guard.True
	case Atom:
		return n.Atom
	case Running:
		for _, track := range n.Tracks {
			args = append(args, w.expression(w.Running(track)))
		}
		return guard.Or(args...)
	case Iff:
		return guard.Iff(args[0], args[1])
	case And:
		return guard.And(args...)
	case Or:
		return guard.Or(args...)
	case Until:
		return guard.Until(args[0], args[1])
	case Release:
		return guard.Release(args[0], args[1])
	}
	if n.OnPadding {
		return guard.WeakNext(args[0])
	}
	return guard.Next(args[0])
}
