// Package rewrite finds the structure of a rule before any automaton is built: the
// tracks that each part reads, how few variables say it, and which play one role.
// Its passes work on the padded normal form of package formula.
package rewrite

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// Table is a formula.Table for the rules over one alphabet.
type Table struct {
	*formula.Table
	// Infinite means that no word ends. The passes hold for such words too.
	Infinite bool

	meter   *limit.Meter
	letters *alphabet.Alphabet
}

// NewTable returns a Table that holds only the constants.
func NewTable(m *limit.Meter, letters *alphabet.Alphabet) *Table {
	t := &Table{Table: formula.NewTable(m), meter: m, letters: letters}
	t.OneField = len(letters.Fields) == 1
	return t
}

// Fork returns a Table for another goroutine, as formula.Table.Fork does.
func (t *Table) Fork(m *limit.Meter) *Table {
	return &Table{Table: t.Table.Fork(m), Infinite: t.Infinite, meter: m, letters: t.letters}
}

// Letters returns the alphabet.
func (t *Table) Letters() *alphabet.Alphabet { return t.letters }

// Of returns b as a padded formula on the tracks 0 to k-1. On infinite words, b must be
// a formula, and needs no padding.
func (t *Table) Of(b body.Body, k int) *formula.Expr {
	if t.Infinite {
		return t.Normal(withoutEnds(b.(body.Formula).Expr))
	}
	r := reader{t.Padded(formula.FirstTracks(k))}
	if f, isFormula := b.(body.Formula); isFormula {
		return r.Read(f.Expr)
	}
	return r.automaton(b.(body.Regular).Graph(t.meter))
}

func withoutEnds(e *formula.Expr) *formula.Expr {
	return formula.Rewriter(func(atom *formula.Expr) *formula.Expr {
		if atom.Op == formula.OpEnded {
			return formula.False
		}
		return atom
	})(e)
}

// Body returns a body that means n, on the tracks of n and any others. It is nil
// if n negates an automaton, or joins one to anything but other automata by Or.
func (t *Table) Body(n *formula.Expr) body.Body {
	hasAutomaton := false
	formula.Walk([]*formula.Expr{n}, func(part *formula.Expr) {
		t.meter.Work(16)
		hasAutomaton = hasAutomaton || part.Op == formula.OpState
	})
	switch {
	case !hasAutomaton:
		return body.Formula{Expr: formula.Writer()(n)}
	case n.Op == formula.OpOr:
		return t.graph(n.Args)
	}
	return t.graph([]*formula.Expr{n})
}

func (t *Table) graph(initial []*formula.Expr) body.Body {
	g, offsets, write := &body.Graph{}, map[*formula.Machine]body.State{}, formula.Writer()
	for _, n := range initial {
		if n.Op != formula.OpState {
			return nil
		}
		offset, copied := offsets[n.Machine]
		if !copied {
			offset = body.State(len(g.Edges))
			offsets[n.Machine] = offset
			for q, moves := range n.Machine.Moves {
				t.meter.Work(len(moves))
				from := g.AddState(n.Machine.Accepting[q])
				for _, move := range moves {
					g.AddEdge(from, offset+body.State(move.To), write(n.Machine.Guards[move.Guard]))
				}
			}
		}
		g.Initial = append(g.Initial, offset+body.State(n.State))
	}
	return g
}
