package body

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// AsPart returns the formula that holds if b accepts the zip of tracks, which its guards read.
func AsPart(m *limit.Meter, b Body, name string, tracks []formula.Track) *formula.Expr {
	if f, isFormula := b.(Formula); isFormula {
		return formula.NewPart(&formula.Part{Name: name}, tracks, f.Expr)
	}
	a := b.(Regular).Graph(m).Trim()
	part := &formula.Part{Name: name, Frame: &formula.Frame{Accepting: a.Accepting, Moves: make([][]formula.Move, len(a.Edges))}}
	for _, q := range a.Initial {
		part.Initial = append(part.Initial, int32(q))
	}
	var guards []*formula.Expr
	numbered := map[*formula.Expr]int32{}
	for q, edges := range a.Edges {
		m.Work(2 * len(edges))
		for _, e := range edges {
			if _, known := numbered[e.Guard]; !known {
				numbered[e.Guard], guards = int32(len(guards)), append(guards, e.Guard)
			}
			part.Frame.Moves[q] = append(part.Frame.Moves[q], formula.Move{Guard: numbered[e.Guard], To: int32(e.To)})
		}
	}
	return formula.NewPart(part, tracks, guards...)
}

// OfPart is the inverse of AsPart.
func OfPart(e *formula.Expr) Body {
	frame := e.Part.Frame
	if frame == nil {
		return Formula{Expr: e.Args[1]}
	}
	g := &Graph{}
	for q, moves := range frame.Moves {
		from := g.AddState(frame.Accepting[q])
		for _, move := range moves {
			g.AddEdge(from, State(move.To), e.Args[1+move.Guard])
		}
	}
	for _, q := range e.Part.Initial {
		g.Initial = append(g.Initial, State(q))
	}
	return g
}
