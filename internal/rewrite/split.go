package rewrite

import "slices"

// Conjuncts returns nodes that all hold exactly where n does, each on as few
// tracks as it can find. It looks inside temporal operators, so G (a & b) has
// two, and so has c -> a & b if that makes them narrower. The list must not be
// changed.
func (t *Table) Conjuncts(n *Node) []*Node {
	if n.conjuncts == nil {
		conjuncts := t.split(n)
		slices.SortFunc(conjuncts, byID)
		n.conjuncts = slices.Compact(conjuncts)
	}
	return n.conjuncts
}

// Disjuncts is the dual of Conjuncts.
func (t *Table) Disjuncts(n *Node) []*Node { return mapped(t.Conjuncts(t.Not(n)), t.Not) }

func (t *Table) split(n *Node) []*Node {
	t.meter.Work(1 + len(n.Args))
	switch n.Kind {
	case And:
		var conjuncts []*Node
		for _, arg := range n.Args {
			conjuncts = append(conjuncts, t.Conjuncts(arg)...)
		}
		return conjuncts
	case Next:
		return mapped(t.Conjuncts(n.Args[0]), t.Next)
	case Until:
		return mapped(t.Conjuncts(n.Args[0]), func(hold *Node) *Node { return t.Until(hold, n.Args[1]) })
	case Release:
		return mapped(t.Conjuncts(n.Args[1]), func(hold *Node) *Node { return t.Release(n.Args[0], hold) })
	case Or:
		return t.distribute(n)
	}
	return []*Node{n}
}

// distribute takes a disjunction over the conjuncts of its widest argument, if
// each then names fewer tracks. Doing so for every argument would be exponential.
func (t *Table) distribute(n *Node) []*Node {
	widest := slices.MaxFunc(n.Args, func(a, b *Node) int { return len(a.Named) - len(b.Named) })
	rest := t.Or(slices.DeleteFunc(slices.Clone(n.Args), func(arg *Node) bool { return arg == widest })...)
	if len(rest.Named) >= len(n.Named) {
		return []*Node{n}
	}
	var conjuncts []*Node
	for _, part := range t.Conjuncts(widest) {
		conjunct := t.Or(rest, part)
		if len(conjunct.Named) >= len(n.Named) {
			return []*Node{n}
		}
		conjuncts = append(conjuncts, conjunct)
	}
	return conjuncts
}
