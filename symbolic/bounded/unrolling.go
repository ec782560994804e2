// Package bounded unrolls conditions on words into a circuit for the SAT solver,
// as in bounded model checking (Biere, Cimatti, Clarke and Zhu). The circuit is
// linear in the conditions times the length, so no product is ever built.
//
// It is part of the engine and not of the promised API.
package bounded

import (
	"math/rand/v2"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/table"
)

// Unrolling asks for a word on each track. If its meter stops a call, it must be
// thrown away.
type Unrolling struct {
	meter   *limit.Meter
	shapes  *rewrite.Table
	circuit *sat.Circuit
	letters letters
	values  table.Map // from a node and a position to a literal

	// sorted switches on the clauses of Sort, which compared leadingFields.
	sorted        sat.Lit
	leadingFields []int
	random        rand.PCG

	length int
	// open means that words may go on past length. See NewSkeleton.
	open   bool
	leaves []*formula.Expr
}

// New returns an Unrolling for the words of at most length letters.
func New(m *limit.Meter, shapes *rewrite.Table, tracks, length int) *Unrolling {
	u := &Unrolling{meter: m, shapes: shapes, circuit: sat.NewCircuit(m), length: length}
	u.letters = letters{meter: m, circuit: u.circuit, alphabet: shapes.Letters(), cells: make([][]cell, tracks)}
	u.sorted = u.circuit.Var()
	return u
}

// Fix gives some tracks their words, which must fit the length. It must come first.
func (u *Unrolling) Fix(words map[formula.Track][]alphabet.Code) { u.letters.fixed = words }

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

// allUntil is all, but stops at a constant that settles the junction.
func (u *Unrolling) allUntil(settling sat.Lit, nodes []*formula.Expr, position int) []sat.Lit {
	lits := make([]sat.Lit, 0, len(nodes))
	for _, n := range nodes {
		lit := u.value(n, position)
		lits = append(lits, lit)
		if lit == settling {
			break
		}
	}
	return lits
}

// value returns the literal for n at a position, from 0.
func (u *Unrolling) value(n *formula.Expr, position int) sat.Lit {
	u.meter.Work(2)
	if n.IsConstant() || position == u.length && !u.open {
		return sat.True.Is(n.OnPadding)
	}
	if lit, ok := u.values.Get(n.ID, int32(position), 0); ok {
		return sat.Lit(lit)
	}
	var lit sat.Lit
	switch {
	case n.Op == formula.OpNot, n.Op == formula.OpRelease:
		lit = u.value(u.shapes.Not(n), position).Not() // so that opposites share a gate
	case position == u.length && n.Op.IsTemporal() && n.Op.Step() >= 0:
		lit = u.opaque(n)
	default:
		lit = u.gate(n, position)
	}
	u.values.Put(n.ID, int32(position), 0, int32(lit))
	if position == u.length && n.IsAtom() {
		u.leaves = append(u.leaves, n)
	}
	return lit
}

func (u *Unrolling) gate(n *formula.Expr, position int) sat.Lit {
	if n.IsAtom() {
		return u.letters.atom(n, position)
	}
	switch n.Op {
	case formula.OpRunning:
		return u.letters.anyRunning(n.Tracks, position)
	case formula.OpIff:
		return u.circuit.Iff(u.value(n.Args[0], position), u.value(n.Args[1], position))
	case formula.OpAnd:
		return u.circuit.And(u.allUntil(sat.False, n.Args, position)...)
	case formula.OpOr:
		return u.circuit.Or(u.allUntil(sat.True, n.Args, position)...)
	case formula.OpPrevious, formula.OpWeakPrevious:
		if position == 0 {
			return sat.True.Is(n.OnPadding)
		}
		return u.value(n.Args[0], position-1)
	case formula.OpNext, formula.OpWeakNext:
		return u.value(n.Args[0], position+1)
	}
	return u.value(u.shapes.Unfold(n), position)
}
