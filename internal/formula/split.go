package formula

import "slices"

// Conjuncts returns formulas that all hold exactly where e does, each on as few
// tracks as it can find. It looks inside temporal operators, so G (a & b) has
// two, and so has c -> a & b if that makes them narrower. The list must not be
// changed.
func (t *Table) Conjuncts(e *Expr) []*Expr {
	if t.entries[e.ID].conjuncts == nil {
		conjuncts := t.split(e)
		slices.SortFunc(conjuncts, ByID)
		t.entries[e.ID].conjuncts = slices.Compact(conjuncts)
	}
	return t.entries[e.ID].conjuncts
}

// Disjuncts is the dual of Conjuncts.
func (t *Table) Disjuncts(e *Expr) []*Expr { return Map(t.Conjuncts(t.Not(e)), t.Not) }

func (t *Table) split(e *Expr) []*Expr {
	t.meter.Work(1 + len(e.Args))
	switch {
	case e.Op == OpAnd:
		var conjuncts []*Expr
		for _, arg := range e.Args {
			conjuncts = append(conjuncts, t.Conjuncts(arg)...)
		}
		return conjuncts
	case e.Op == OpOr:
		return t.distribute(e)
	case e.Op.Step() > 0:
		// The argument that must hold all along: the first of U, and the last of the others.
		held := len(e.Args) - 1
		if e.Op.IsEventuality() {
			held = 0
		}
		return Map(t.Conjuncts(e.Args[held]), func(conjunct *Expr) *Expr {
			args := slices.Clone(e.Args)
			args[held] = conjunct
			return t.WithArgs(e, args)
		})
	}
	return []*Expr{e}
}

// distribute takes a disjunction over the conjuncts of its widest argument, if
// each then names fewer tracks. Doing so for every argument would be exponential.
func (t *Table) distribute(e *Expr) []*Expr {
	widest := slices.MaxFunc(e.Args, func(a, b *Expr) int { return len(a.Named) - len(b.Named) })
	rest := t.Or(slices.DeleteFunc(slices.Clone(e.Args), func(arg *Expr) bool { return arg == widest })...)
	if len(rest.Named) >= len(e.Named) {
		return []*Expr{e}
	}
	var conjuncts []*Expr
	for _, part := range t.Conjuncts(widest) {
		conjunct := t.Or(rest, part)
		if len(conjunct.Named) >= len(e.Named) {
			return []*Expr{e}
		}
		conjuncts = append(conjuncts, conjunct)
	}
	return conjuncts
}

// JoinPersistent returns conjuncts that say the same, with F (p & G a) and F (p & G b) made
// into F (p & G (a & b)). Then no search has to try the orders in which they can start.
func (t *Table) JoinPersistent(conjuncts []*Expr) (joined []*Expr) {
	var conditions []*Expr
	held := map[*Expr][]*Expr{} // by the condition p
	for _, e := range conjuncts {
		if e.Op != OpUntil || e.Args[0] != t.True {
			joined = append(joined, e)
			continue
		}
		goal := []*Expr{e.Args[1]}
		if e.Args[1].Op == OpAnd {
			goal = e.Args[1].Args
		}
		var always, others []*Expr
		for _, part := range goal {
			if part.Op == OpRelease && part.Args[0] == t.False {
				always = append(always, part.Args[1])
			} else {
				others = append(others, part)
			}
		}
		if always == nil {
			joined = append(joined, e)
			continue
		}
		condition := t.And(others...)
		if held[condition] == nil {
			conditions = append(conditions, condition)
		}
		held[condition] = append(held[condition], always...)
	}
	for _, condition := range conditions {
		joined = append(joined, t.Until(t.True, t.And(condition, t.Release(t.False, t.And(held[condition]...)))))
	}
	return joined
}
