package bounded

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/table"
)

// NewSkeleton returns an Unrolling for words of any length, or infinite ones. It reads the letters
// up to the position depth, from 0, and leaves opaque the temporal parts that
// are left there. So if it has no solution there are no such words, but a
// solution need not be real.
func NewSkeleton(m *limit.Meter, formulas *rewrite.Table, tracks, depth int) *Unrolling {
	u := New(m, formulas, tracks, depth)
	u.open, u.letters.endless = true, formulas.Infinite
	return u
}

// abstracted returns the literal for n at the last position.
func (u *Unrolling) abstracted(n *formula.Expr) sat.Lit {
	u.meter.Work(2)
	if known, ok := u.atDepth.Get(n.ID, 0, 0); ok {
		return sat.Lit(known)
	}
	var lit sat.Lit
	switch {
	case n.Op == formula.OpNot, n.Op.IsFixpoint() && n.Op.AtEnd():
		lit = u.abstracted(u.formulas.Not(n)).Not() // so that opposites share a literal
	case n.Op.IsPrevious() && u.length == 0:
		lit = sat.True.Is(n.Op.AtEnd())
	case n.Op.IsPrevious():
		lit = u.value(n.Args[0], u.length-1)
	case n.Op.Step() < 0:
		lit = u.abstracted(u.formulas.Unfold(n))
	case n.Op.IsTemporal():
		lit = u.opaque(n)
	case n.Op == formula.OpIff:
		lit = u.circuit.Iff(u.abstracted(n.Args[0]), u.abstracted(n.Args[1]))
	case n.Op == formula.OpAnd:
		lit = u.circuit.And(u.all(n.Args, u.length)...)
	case n.Op == formula.OpOr:
		lit = u.circuit.Or(u.all(n.Args, u.length)...)
	default:
		lit = u.frame(u.length).Lit(u.tableau.Now(n))
	}
	u.atDepth.Put(n.ID, 0, 0, int32(lit))
	if n.IsAtom() {
		u.leaves = append(u.leaves, n)
	}
	return lit
}

// opaque returns a free literal for a temporal node, or a junction of such if the
// node splits: G (a & b) must meet G a.
func (u *Unrolling) opaque(n *formula.Expr) sat.Lit {
	if conjuncts := u.formulas.Conjuncts(n); len(conjuncts) > 1 {
		return u.circuit.And(u.all(conjuncts, u.length)...)
	}
	if disjuncts := u.formulas.Disjuncts(n); len(disjuncts) > 1 {
		return u.circuit.Or(u.all(disjuncts, u.length)...)
	}
	if n.Op.IsNext() && n.OnPadding {
		return u.value(u.formulas.Not(n), u.length).Not()
	}
	free := u.circuit.Var()
	if !u.letters.endless {
		u.circuit.Add(u.letters.anyRunning(n.Tracks, u.length), free.Is(n.OnPadding))
	}
	if !n.Past { // a lemma reads its leaves at the first position
		u.leaves = append(u.leaves, n)
	}
	return free
}

// Leaves returns, for each opaque part and each atom at the last position of a
// skeleton, that or its negation: whichever holds in the last solution.
func (u *Unrolling) Leaves() []*formula.Expr {
	chosen := make([]*formula.Expr, len(u.leaves))
	for i, leaf := range u.leaves {
		chosen[i] = leaf
		if !u.circuit.Value(u.value(leaf, u.length)) {
			chosen[i] = u.formulas.Not(leaf)
		}
	}
	return chosen
}

// Certain returns those of leaves that are known to hold in every solution.
func (u *Unrolling) Certain(leaves []*formula.Expr) []*formula.Expr {
	return slices.DeleteFunc(slices.Clone(leaves), func(leaf *formula.Expr) bool {
		return !u.circuit.Implied(u.value(leaf, u.length))
	})
}

// Forbid tells a skeleton that no words satisfy all of leaves.
func (u *Unrolling) Forbid(leaves ...*formula.Expr) {
	clause := u.all(leaves, u.length)
	for i, lit := range clause {
		clause[i] = lit.Not()
	}
	u.circuit.Add(clause...)
}

// mostBindings allows all triples of 128 tracks, which is some 100 MiB of clauses.
const mostBindings = 1 << 21

// ForbidEverywhere is Forbid on every choice of tracks for which the skeleton has
// all the leaves already. They are on the first so many tracks, at most three.
func (u *Unrolling) ForbidEverywhere(leaves []*formula.Expr, variables int) {
	tracks, bindings := len(u.letters.cells), 1
	for range variables {
		bindings = min(bindings*tracks, mostBindings+1)
	}
	if bindings > mostBindings {
		return
	}
	// A leaf on two tracks is renamed once for each pair, and not for each triple.
	renamings := make([]table.Map, len(leaves))
	binding, clause := make([]formula.Track, variables), make([]sat.Lit, len(leaves))
	for choice := range bindings {
		for v := range binding {
			binding[v], choice = formula.Track(choice%tracks), choice/tracks
		}
		known := true
		for i := 0; i < len(leaves) && known; i++ {
			lit := u.renamedLeaf(leaves[i], binding, &renamings[i])
			clause[i], known = lit.Not(), lit != unknown
		}
		if known {
			u.circuit.Add(clause...)
		}
	}
}

const unknown sat.Lit = -1

func (u *Unrolling) renamedLeaf(leaf *formula.Expr, binding []formula.Track, done *table.Map) sat.Lit {
	u.meter.Work(1)
	var key [3]int32
	for i, t := range leaf.Tracks {
		key[i] = int32(binding[t])
	}
	lit, ok := done.Get(key[0], key[1], key[2])
	if !ok {
		lit = int32(u.existing(u.formulas.Rename(leaf, binding)))
		done.Put(key[0], key[1], key[2], lit)
	}
	return sat.Lit(lit)
}

// existing returns the literal that n has at the last position, or unknown.
func (u *Unrolling) existing(n *formula.Expr) sat.Lit {
	if n.IsConstant() {
		return sat.True.Is(n.OnPadding)
	}
	if lit, ok := u.atDepth.Get(n.ID, 0, 0); ok {
		return sat.Lit(lit)
	}
	if lit, ok := u.atDepth.Get(u.formulas.Not(n).ID, 0, 0); ok {
		return sat.Lit(lit).Not()
	}
	return unknown
}
