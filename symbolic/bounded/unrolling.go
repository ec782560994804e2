// Package bounded unrolls the tableau of conditions on words for the SAT solver, as in
// bounded model checking (Biere, Cimatti, Clarke and Zhu). The clauses are linear in the
// conditions times the length, so no product is ever built. Unlike a prover for circuits it
// knows which bits are letters, so it can sort words, wish for short ones and fix some.
//
// It is part of the engine and not of the promised API.
package bounded

import (
	"math/rand/v2"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/circuit/tableau"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic/words"
)

// Unrolling asks for a word on each track. If its meter stops a call, it must be
// thrown away.
type Unrolling struct {
	meter    *limit.Meter
	formulas *rewrite.Table
	circuit  *sat.Circuit
	letters  letters

	gates   *words.Letters
	tableau *tableau.Tableau
	encoder *cnf.Encoder
	frames  []*cnf.Frame // by position

	// sorted switches on the clauses of Sort, which compared leadingFields.
	sorted        sat.Lit
	leadingFields []int
	random        rand.PCG

	length int
	// open means that words may go on past length. See NewSkeleton.
	open   bool
	leaves []*formula.Expr
	// atDepth has the literal of each formula, by its ID, at the last position of a skeleton.
	atDepth table.Map
}

// New returns an Unrolling for the words of at most length letters.
func New(m *limit.Meter, formulas *rewrite.Table, tracks, length int) *Unrolling {
	u := &Unrolling{meter: m, formulas: formulas, circuit: sat.NewCircuit(m), length: length}
	u.letters = letters{meter: m, circuit: u.circuit, alphabet: formulas.Letters(), cells: make([][]cell, tracks)}
	u.gates, u.frames = words.NewLetters(m, formulas.Letters()), make([]*cnf.Frame, length+1)
	u.tableau, u.encoder = tableau.New(u.gates.Graph, formulas.Table, u.gates.Atom), cnf.NewEncoder(m, u.circuit, u.gates.Graph)
	u.sorted = u.circuit.Var()
	return u
}

// Fix gives some tracks their words, which must fit the length. It must come first.
func (u *Unrolling) Fix(given map[formula.Track][]alphabet.Code) { u.letters.fixed = given }

// Require adds a condition on the words.
func (u *Unrolling) Require(n *formula.Expr) {
	switch n.Op {
	case formula.OpAnd:
		for _, arg := range n.Args {
			u.Require(arg)
		}
	case formula.OpOr:
		u.circuit.Add(u.all(n.Args, 0)...)
	default:
		u.circuit.Add(u.value(n, 0))
	}
}

// Shorten allows only the words of at most length letters from now on.
func (u *Unrolling) Shorten(length int) {
	for _, t := range formula.FirstTracks(len(u.letters.cells)) {
		u.circuit.Add(u.letters.running(t, length).Not())
	}
}

func (u *Unrolling) all(nodes []*formula.Expr, position int) []sat.Lit {
	lits := make([]sat.Lit, len(nodes))
	for i, n := range nodes {
		lits[i] = u.value(n, position)
	}
	return lits
}

// value returns the literal for n at a position, from 0.
func (u *Unrolling) value(n *formula.Expr, position int) sat.Lit {
	switch {
	case position < u.length:
		return u.frame(position).Lit(u.tableau.Now(n))
	case u.open:
		return u.abstracted(n)
	}
	return sat.True.Is(n.OnPadding)
}

// frame returns the copy of the tableau at a position. An obligation is replaced by what
// it stands for, so that constants carry backwards from the end of the words.
func (u *Unrolling) frame(position int) *cnf.Frame {
	if u.frames[position] != nil {
		return u.frames[position]
	}
	u.frames[position] = u.encoder.Frame(func(v circuit.Var) sat.Lit {
		if v.Track != circuit.NoTrack {
			return u.letters.bit(u.gates.Meaning(v), position)
		}
		switch cell := u.tableau.Cell(v.Lit); {
		case cell.Obligation:
			return u.value(cell.Formula, position+1)
		case position == 0:
			return sat.True.Is(cell.Formula.Op.AtEnd())
		default:
			return u.frame(position - 1).Lit(cell.Next)
		}
	})
	return u.frames[position]
}
