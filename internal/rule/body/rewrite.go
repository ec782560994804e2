package body

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// Rewritten returns a body of the same kind as b, with each guard changed.
func Rewritten(m *limit.Meter, b Body, change func(*formula.Expr) *formula.Expr) Body {
	if f, ok := b.(Formula); ok {
		return Formula{Expr: change(f.Expr)}
	}
	g := *b.(Regular).Graph(m)
	old := g.Edges
	g.Edges = make([][]Edge[*formula.Expr], len(old))
	for q, edges := range old {
		m.Work(len(edges))
		for _, e := range edges {
			g.AddEdge(State(q), e.To, change(e.Guard))
		}
	}
	if _, isStated := b.(*Graph); isStated {
		return &g
	}
	return Derived{From: &g}
}

// Derived is a graph that no user wrote, so its states need not be kept.
type Derived struct{ From *Graph }

// Graph returns the graph.
func (d Derived) Graph(*limit.Meter) *Graph { return d.From }

// Guards returns those of the graph.
func (d Derived) Guards(m *limit.Meter) []*formula.Expr { return d.From.Guards(m) }
