package bounded

import (
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/spec/shape"
)

// NewSkeleton returns an Unrolling for words of any length. It reads the letters
// up to the position depth, from 0, and leaves opaque the temporal parts that
// are left there. So if it has no solution there are no such words, but a
// solution need not be real.
func NewSkeleton(m *limit.Meter, shapes *shape.Table, tracks, depth int) *Unrolling {
	u := New(m, shapes, tracks, depth)
	u.open = true
	return u
}

// opaque returns a free literal for a temporal node, or a junction of such if the
// node splits: G (a & b) must meet G a.
func (u *Unrolling) opaque(n *shape.Node) sat.Lit {
	if conjuncts := u.shapes.Conjuncts(n); len(conjuncts) > 1 {
		return u.circuit.And(u.all(conjuncts, u.length)...)
	}
	if disjuncts := u.shapes.Disjuncts(n); len(disjuncts) > 1 {
		return u.circuit.Or(u.all(disjuncts, u.length)...)
	}
	if n.Kind == shape.Next && n.OnPadding {
		return u.value(u.shapes.Not(n), u.length).Not()
	}
	free := u.circuit.Var()
	u.circuit.Add(u.letters.anyRunning(n.Tracks, u.length), free.Is(n.OnPadding))
	u.leaves = append(u.leaves, n)
	return free
}

// Leaves returns, for each opaque part and each atom at the last position of a
// skeleton, that or its negation: whichever holds in the last solution.
func (u *Unrolling) Leaves() []*shape.Node {
	chosen := make([]*shape.Node, len(u.leaves))
	for i, leaf := range u.leaves {
		chosen[i] = leaf
		if !u.circuit.Value(u.value(leaf, u.length)) {
			chosen[i] = u.shapes.Not(leaf)
		}
	}
	return chosen
}

// Forbid tells a skeleton that no words satisfy all of leaves. It does nothing
// if one of them is new to it.
func (u *Unrolling) Forbid(leaves []*shape.Node) {
	clause := make([]sat.Lit, len(leaves))
	for i, leaf := range leaves {
		lit, known := u.values.Get(leaf.ID, int32(u.length), 0)
		if known {
			clause[i] = sat.Lit(lit).Not()
			continue
		}
		lit, known = u.values.Get(u.shapes.Not(leaf).ID, int32(u.length), 0)
		if !known {
			return
		}
		clause[i] = sat.Lit(lit)
	}
	u.circuit.Add(clause...)
}
