package phrase

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// GraphOf returns the automaton of a body on so many tracks. That of a formula has
// guards made of the formula's own words, or described anew where that is shorter.
// Unlike Graph, it needs no field to be listed.
func GraphOf(m *limit.Meter, letters *alphabet.Alphabet, tracks int, b body.Body) *body.Graph {
	f, isFormula := b.(body.Formula)
	if !isFormula {
		return b.(body.Regular).Graph(m)
	}
	unfolded, unfold := letters.Unfolded(tracks, f.Guards(m))
	s := symbolic.NewSpace(m, symbolic.NewLayout(m, unfolded, tracks, body.Rewritten(m, f, unfold)))
	w := wording{
		Compiler: s.NewCompiler(formula.FirstTracks(tracks)),
		unfold:   unfold,
		said:     map[bdd.Node]*formula.Expr{bdd.True: formula.True},
	}
	padding := s.AllEnded(formula.FirstTracks(tracks))
	a := s.MapGuards(body.Build(m, f, w), func(g bdd.Node) bdd.Node {
		if g == padding {
			return bdd.False
		}
		return g
	}).Trim()

	g, d := &body.Graph{}, newDescriber(s, padding)
	listed := letters.RequireListed() == nil
	g.Initial, g.Accepting, g.Edges = a.Initial, a.Accepting, make([][]body.Edge[*formula.Expr], len(a.Edges))
	for q, edges := range a.Edges {
		for _, e := range edges {
			said := w.said[e.Guard]
			if listed && d.size(d.describe(e.Guard)) < d.size(said) {
				said = d.describe(e.Guard)
			}
			g.AddEdge(symbolic.State(q), e.To, said)
		}
	}
	return g
}

// wording is an algebra that remembers how each set of letters was first said.
type wording struct {
	*symbolic.Compiler
	unfold func(*formula.Expr) *formula.Expr
	said   map[bdd.Node]*formula.Expr
}

func (w wording) note(f bdd.Node, e *formula.Expr) bdd.Node {
	if w.said[f] == nil {
		w.said[f] = e
	}
	return f
}

func (w wording) Compile(e *formula.Expr) bdd.Node { return w.note(w.Compiler.Compile(w.unfold(e)), e) }
func (w wording) Not(f bdd.Node) bdd.Node          { return w.note(w.BDD.Not(f), formula.Not(w.said[f])) }
func (w wording) And(f, g bdd.Node) bdd.Node {
	return w.note(w.BDD.And(f, g), formula.And(w.said[f], w.said[g]))
}
func (w wording) Or(f, g bdd.Node) bdd.Node {
	return w.note(w.BDD.Or(f, g), formula.Or(w.said[f], w.said[g]))
}
