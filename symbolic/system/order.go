package system

import (
	"cmp"
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
)

// order returns the variables that some circuits use, from the top down, without the
// primed inputs of their latches. Those of the models keep the order of the graph. A
// latch of the property goes just above the first of them that it depends on.
func order(g *circuit.Graph, whole *circuit.Circuit) []circuit.Var {
	meaning, isNext := map[circuit.Lit]circuit.Lit{}, map[circuit.Lit]bool{}
	for _, l := range whole.Latches {
		meaning[l.Lit] = l.Next
		if g.IsRelational(l) {
			meaning[l.Lit], meaning[l.Next], isNext[l.Next] = l.Demands, l.Demands, true
		}
	}
	const none = math.MaxInt32
	firstRead := make([]int32, g.Nodes()) // zero where it is not known yet
	var first func(circuit.Lit) int32
	first = func(l circuit.Lit) int32 {
		if firstRead[l.Node()] != 0 {
			return firstRead[l.Node()]
		}
		result := int32(none)
		firstRead[l.Node()] = none // for a latch that depends on itself
		if left, right, isGate := g.Operands(l); isGate {
			result = min(first(left), first(right))
		} else if i, isVar := g.VarIndex(l); isVar && g.Vars[i].Track == circuit.NoTrack {
			result = first(meaning[l&^1])
		} else if isVar && g.Vars[i].Name != "" {
			result = int32(l.Node())
		}
		firstRead[l.Node()] = result
		return result
	}
	var used []circuit.Var
	for i, isRead := range g.Support(whole.Roots()...) {
		if isRead && !isNext[g.Vars[i].Lit] {
			used = append(used, g.Vars[i])
			first(g.Vars[i].Lit)
		}
	}
	slices.SortStableFunc(used, func(u, v circuit.Var) int {
		return cmp.Or(cmp.Compare(first(u.Lit)%none, first(v.Lit)%none), cmp.Compare(u.Track, v.Track))
	})
	return used
}
