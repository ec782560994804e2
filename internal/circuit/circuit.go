// Package circuit is the form in which models, formulas and automata reach the
// provers: an and-inverter graph with latches, constraints and fairness, much as in
// version 1.9 of the AIGER format. Every prover answers one question about it: does
// it have a fair run, and which?
package circuit

import "slices"

// Latch is a bit of the state.
type Latch struct {
	// Lit is a variable, and Next its value after a step. Where the model gives a
	// relation and no function, Next is a Primed input that Constraints read.
	Lit, Next Lit
	// Obligation marks a latch that says that a formula must hold from here on. A
	// state in which it is clear has all the fair runs of one in which it is set.
	Obligation bool
	// Demands is what an Obligation asks of the present step. Constraints say so too. It
	// never reads the negation of the Next of an Obligation.
	Demands Lit
}

// Frozen reports whether l keeps its first value.
func (l Latch) Frozen() bool { return l.Next == l.Lit }

// FreeLatch returns a new latch whose next value only constraints restrict.
func (g *Graph) FreeLatch(v Var) Latch {
	now := g.NewVar(v)
	v.Primed = true
	return Latch{Lit: now, Next: g.NewVar(v)}
}

// Relational returns a latch that FreeLatch made, as it was then.
func (g *Graph) Relational(l Latch) Latch { return Latch{Lit: l.Lit, Next: l.Lit + 2} }

// IsRelational reports whether the Next of l is still the input that FreeLatch gave it.
func (g *Graph) IsRelational(l Latch) bool {
	i, isVar := g.VarIndex(l.Next)
	return isVar && g.Vars[i].Primed && l.Next == g.Relational(l).Next
}

// Circuit is a transition system with fairness. Several may share a Graph. Each
// variable that is not one of its latches is an input, and is free at every step.
//
// A run is an infinite sequence of values for all variables. It is fair if each of
// Fairness holds again and again. A path that cannot go on is no run.
type Circuit struct {
	*Graph
	Latches []Latch
	// Init all hold in the first state, and Invariants in every state. They read no input.
	Init, Invariants []Lit
	// Constraints all hold at every step. They and Fairness may read inputs.
	Constraints, Fairness []Lit

	// Settled reads no input. Every reachable state in which it holds starts a fair run,
	// so a path to one is an answer. False says nothing.
	Settled Lit
	// Finite means that every fair run reaches Settled, so the question is one of
	// reachability.
	Finite bool
	// Weak means that if there is a fair run, there is one on the same inputs in which
	// all of Fairness hold at every step from some point on.
	Weak bool

	// Lemmas are known to hold in every reachable state. A prover may assume them.
	Lemmas []Lit
	// Deep means that some states are known to be thousands of steps from the start.
	Deep bool
	// Wide means that even the steps of one model are known to have no small decision diagram.
	Wide bool
	// Order has some variables, of any track, in an order that is known to suit decision diagrams.
	Order []Var
	// KeepsOrder means that sifting would do more harm than good.
	KeepsOrder bool
}

// Product runs circuits of g side by side. An input of one may be a latch of another.
// Each must be able to go on from its Settled states whatever the others do.
func (g *Graph) Product(factors ...*Circuit) *Circuit {
	p := &Circuit{Graph: g, Settled: True, Weak: true}
	for _, c := range factors {
		p.Latches, p.Init = append(p.Latches, c.Latches...), append(p.Init, c.Init...)
		p.Invariants, p.Constraints = append(p.Invariants, c.Invariants...), append(p.Constraints, c.Constraints...)
		p.Fairness, p.Lemmas, p.Deep = append(p.Fairness, c.Fairness...), append(p.Lemmas, c.Lemmas...), p.Deep || c.Deep
		p.Order, p.Wide = append(p.Order, c.Order...), p.Wide || c.Wide
		p.Settled, p.Weak = g.And(p.Settled, c.Settled), p.Weak && (c.Weak || len(c.Fairness) == 0)
	}
	return p
}

// On returns a copy of c that can be changed, on its own graph or a Fork of that.
func (c *Circuit) On(g *Graph) *Circuit {
	d := *c
	d.Graph, d.Latches = g, slices.Clone(c.Latches)
	for _, list := range []*[]Lit{&d.Init, &d.Invariants, &d.Constraints, &d.Fairness, &d.Lemmas} {
		*list = slices.Clone(*list)
	}
	return &d
}

// Roots returns every literal that c holds.
func (c *Circuit) Roots() []Lit {
	roots := slices.Concat(c.Init, c.Invariants, c.Constraints, c.Fairness, c.Lemmas, []Lit{c.Settled})
	for _, l := range c.Latches {
		roots = append(roots, l.Lit, l.Next)
	}
	return roots
}

// Paused returns c, except that a step at which a condition holds changes nothing.
func (c *Circuit) Paused(when Lit) *Circuit {
	d := c.On(c.Graph)
	for i, l := range d.Constraints {
		d.Constraints[i] = c.Or(when, l)
	}
	for i, l := range d.Latches {
		switch {
		case l.Obligation:
			d.Latches[i].Demands = c.Ite(when, l.Next, l.Demands)
			d.Constraints = append(d.Constraints, c.Implies(c.And(when, l.Lit), l.Next))
		case c.IsRelational(l):
			d.Constraints = append(d.Constraints, c.Implies(when, c.Iff(l.Next, l.Lit)))
		default:
			d.Latches[i].Next = c.Ite(when, l.Lit, l.Next)
		}
	}
	return d
}

// Copies returns the classes of two or more latches that are the same bit of the same
// variable on different tracks, as in a self-composition.
func (c *Circuit) Copies() [][]Latch {
	var classes [][]Latch
	classOf := map[Var]int{}
	for _, l := range c.Latches {
		v := c.Vars[c.Index(l.Lit)]
		if v.Track == NoTrack || v.Name == "" {
			continue
		}
		key := Var{Name: v.Name, Bit: v.Bit}
		if _, known := classOf[key]; !known {
			classOf[key], classes = len(classes), append(classes, nil)
		}
		classes[classOf[key]] = append(classes[classOf[key]], l)
	}
	return slices.DeleteFunc(classes, func(class []Latch) bool { return len(class) < 2 })
}
