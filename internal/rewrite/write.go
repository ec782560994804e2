package rewrite

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Body returns a body that means n, on the tracks of n and any others. It is nil
// if n negates an automaton, or joins one to anything but other automata by Or.
func (t *Table) Body(n *Node) body.Body {
	w := writer{Table: t, done: map[*Node]*formula.Expr{}}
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
	done map[*Node]*formula.Expr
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

func (w writer) expression(n *Node) *formula.Expr {
	e := w.done[n]
	if e == nil {
		w.meter.Work(nodeCost)
		e = w.translate(n)
		if n.Negated {
			e = formula.Not(e)
		}
		w.done[n] = e
	}
	return e
}

func (w writer) translate(n *Node) *formula.Expr {
	args := make([]*formula.Expr, len(n.Args))
	for i, arg := range n.Args {
		args[i] = w.expression(arg)
	}
	switch n.Kind {
	case False:
		return formula.False
	case True:
		return formula.True
	case Atom:
		return n.Atom
	case Running:
		for _, track := range n.Tracks {
			args = append(args, w.expression(w.Running(track)))
		}
		return formula.Or(args...)
	case Iff:
		return formula.Iff(args[0], args[1])
	case And:
		return formula.And(args...)
	case Or:
		return formula.Or(args...)
	case Until:
		return formula.Until(args[0], args[1])
	case Release:
		return formula.Release(args[0], args[1])
	}
	if n.OnPadding {
		return formula.WeakNext(args[0])
	}
	return formula.Next(args[0])
}
