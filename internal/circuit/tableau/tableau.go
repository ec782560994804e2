// Package tableau turns formulas into circuits, with a latch for each subformula that
// one position hands to another (after Burch, Clarke, McMillan, Dill and Hwang).
//
// It knows no temporal operator by name. A fixpoint or a state of an automaton is
// replaced by its one-step expansion. What is asked of the next position becomes an
// obligation: a latch that may be set only where that formula holds. What is asked of
// the previous position becomes a latch that remembers it.
package tableau

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// Tableau holds the latches for the formulas of one table.
type Tableau struct {
	graph    *circuit.Graph
	formulas *formula.Table
	atom     func(*formula.Expr) circuit.Lit
	// infinite says that an eventuality can be put off for ever, unless fairness forbids it.
	infinite bool

	gates    table.Map // from the ID of a formula to its literal
	cellOf   map[cellKey]int
	byLatch  map[circuit.Lit]int
	cells    []Cell
	expanded int // of cells
}

// Cell is a latch with the formula for which it stands.
type Cell struct {
	circuit.Latch
	// Formula is what an obligation asks for, or else the step back that the latch is.
	Formula *formula.Expr
	// postponed means that it is set only by the expansion of Formula, an eventuality.
	postponed bool
}

type cellKey struct {
	formula               *formula.Expr
	obligation, postponed bool
}

// New returns a Tableau for padded formulas on finite words. Atom gives the gates
// for an atom.
func New(g *circuit.Graph, formulas *formula.Table, atom func(*formula.Expr) circuit.Lit) *Tableau {
	return &Tableau{graph: g, formulas: formulas, atom: atom, cellOf: map[cellKey]int{}, byLatch: map[circuit.Lit]int{}}
}

// Now returns the gates that say e by the present letter, the latches that look back,
// and the Next of the obligations.
func (t *Tableau) Now(e *formula.Expr) circuit.Lit {
	l := t.now(e, nil)
	t.expandCells()
	return l
}

// Cell returns the one that has a variable as its latch or its Next.
func (t *Tableau) Cell(variable circuit.Lit) Cell { return t.cells[t.byLatch[variable]] }

// expandCells uses no recursion from one position to the next, as an automaton can have
// very long paths.
func (t *Tableau) expandCells() {
	for ; t.expanded < len(t.cells); t.expanded++ {
		if cell := t.cells[t.expanded]; cell.Obligation {
			demands := t.now(cell.Formula, nil)
			t.cells[t.expanded].Demands = demands
		} else {
			next := t.now(cell.Formula.Args[0], nil)
			t.cells[t.expanded].Next = next
		}
	}
}

// now takes, in expanding, the eventuality of whose expansion e is a part, or nil.
func (t *Tableau) now(e, expanding *formula.Expr) circuit.Lit {
	if expanding != nil && e.Op.IsNext() && e.Args[0] == expanding {
		return t.obligation(expanding, true).Next
	}
	if expanding != nil && e.ID > expanding.ID && (e.Op == formula.OpAnd || e.Op == formula.OpOr) {
		return t.gate(e, expanding) // not remembered, as it may be written elsewhere too
	}
	if known, ok := t.gates.Get(e.ID, 0, 0); ok {
		return circuit.Lit(known)
	}
	l := t.gate(e, nil)
	t.gates.Put(e.ID, 0, 0, int32(l))
	return l
}

func (t *Tableau) gate(e, expanding *formula.Expr) circuit.Lit {
	t.graph.Meter().Work(4)
	switch {
	case e.IsConstant():
		return circuit.True.Is(e.Op == formula.OpTrue)
	case e.IsAtom():
		return t.atom(e)
	case e.Unfolds() && t.infinite && e.Op.IsEventuality():
		return t.now(t.formulas.Unfold(e), e)
	case e.Unfolds():
		return t.now(t.formulas.Unfold(e), nil)
	case e.Op.IsNext() && e.Args[0].IsConstant():
		return t.now(e.Args[0], nil)
	case e.Op.IsNext():
		return t.obligation(e.Args[0], false).Next
	case e.Op.IsPrevious():
		return t.cell(cellKey{formula: e}).Lit
	case e.Op == formula.OpRunning:
		return t.ended(e.Tracks).Not()
	}
	args := make([]circuit.Lit, len(e.Args))
	for i, arg := range e.Args {
		args[i] = t.now(arg, expanding)
	}
	switch e.Op {
	case formula.OpNot:
		return args[0].Not()
	case formula.OpIff:
		return t.graph.Iff(args[0], args[1])
	case formula.OpAnd:
		return t.graph.And(args...)
	case formula.OpOr:
		return t.graph.Or(args...)
	}
	panic(formula.Unexpected(e.Op))
}

func (t *Tableau) ended(tracks []formula.Track) circuit.Lit {
	each := make([]circuit.Lit, len(tracks))
	for i, track := range tracks {
		each[i] = t.now(t.formulas.Atom(formula.Ended(track)), nil)
	}
	return t.graph.And(each...)
}

// obligation returns the latch for e. On infinite words an eventuality has a second one
// for when it is put off, or fairness would forbid G X F a.
func (t *Tableau) obligation(e *formula.Expr, postponed bool) Cell {
	return t.cell(cellKey{formula: e, obligation: true, postponed: postponed})
}

func (t *Tableau) cell(key cellKey) Cell {
	i, known := t.cellOf[key]
	if !known {
		latch := t.graph.FreeLatch(circuit.Var{Track: circuit.NoTrack})
		latch.Obligation, i = key.obligation, len(t.cells)
		t.byLatch[latch.Lit], t.byLatch[latch.Next] = i, i
		t.cellOf[key], t.cells = i, append(t.cells, Cell{Latch: latch, Formula: key.formula, postponed: key.postponed})
	}
	return t.cells[i]
}

// Infinite returns the circuit that has a fair run on the infinite words that satisfy e.
func Infinite(g *circuit.Graph, formulas *formula.Table, atom func(*formula.Expr) circuit.Lit, e *formula.Expr) *circuit.Circuit {
	t := New(g, formulas, atom)
	t.infinite = true
	c := t.circuit(e)
	for _, cell := range t.cells {
		if cell.postponed {
			c.Fairness = append(c.Fairness, cell.Lit.Not())
		}
	}
	c.Weak = isWeak(e)
	return c
}

// Finite returns the circuit that has a fair run on the finite words that satisfy the
// padded formula e, when padding follows them for ever.
func (t *Tableau) Finite(e *formula.Expr, tracks []formula.Track) *circuit.Circuit {
	c := t.circuit(e)
	accepting := []circuit.Lit{t.ended(tracks)}
	for _, cell := range t.cells {
		if cell.Obligation && !cell.Formula.OnPadding {
			accepting = append(accepting, cell.Lit.Not())
		}
	}
	c.Fairness, c.Weak = []circuit.Lit{t.graph.And(accepting...)}, true
	return c
}

// circuit starts with the obligations that make up e. It is Settled when none is left.
func (t *Tableau) circuit(e *formula.Expr) *circuit.Circuit {
	conjuncts, first := []*formula.Expr{e}, map[circuit.Lit]bool{}
	if e.Op == formula.OpAnd {
		conjuncts = t.formulas.JoinPersistent(e.Args)
	}
	others := slices.DeleteFunc(conjuncts, func(part *formula.Expr) bool {
		recurs := part.Unfolds() && part.Op.Step() >= 0
		if recurs {
			first[t.obligation(part, t.infinite && part.Op.IsEventuality()).Lit] = true
		}
		return recurs
	})
	if rest := t.formulas.And(others...); rest != t.formulas.True {
		first[t.obligation(rest, false).Lit] = true
	}
	t.expandCells()

	g, c := t.graph, &circuit.Circuit{Graph: t.graph}
	var discharged []circuit.Lit
	for _, cell := range t.cells {
		c.Latches = append(c.Latches, cell.Latch)
		if !cell.Obligation {
			c.Init = append(c.Init, cell.Lit.Is(cell.Formula.Op.AtEnd()))
			continue
		}
		c.Init, discharged = append(c.Init, cell.Lit.Is(first[cell.Lit])), append(discharged, cell.Lit.Not())
	}
	c.Constraints, c.Settled = t.constraints(), g.And(discharged...)
	return c
}

// constraints has one for each conjunct that some obligation demands. Who demands it is
// handed down through the conjunctions, so that a chain of n R costs n and not n².
func (t *Tableau) constraints() (constraints []circuit.Lit) {
	g := t.graph
	var demands []circuit.Lit
	demanders := make([]circuit.Lit, 2*g.Nodes()) // by literal
	for _, cell := range t.cells {
		if cell.Obligation {
			demands, demanders[cell.Demands] = append(demands, cell.Demands), g.Or(demanders[cell.Demands], cell.Lit)
		}
	}
	g.Meter().Work(len(demanders) / 2)
	for gate := circuit.Lit(len(demanders) - 2); gate > circuit.True; gate -= 2 {
		if left, right, splits := g.Conjunction(gate); splits {
			demanders[left], demanders[right] = g.Or(demanders[left], demanders[gate]), g.Or(demanders[right], demanders[gate])
		}
	}
	for _, part := range g.Conjuncts(demands...) {
		constraints = append(constraints, g.Implies(demanders[part], part))
	}
	return constraints
}

// isWeak reports whether no eventuality lies under a fixpoint that may go on for ever,
// as in a Boolean combination of safety and co-safety. Nothing can then be asked for
// again and again.
func isWeak(e *formula.Expr) bool {
	weak, hasEventuality := true, map[*formula.Expr]bool{}
	formula.Walk([]*formula.Expr{e}, func(f *formula.Expr) {
		inside := slices.ContainsFunc(f.Args, func(arg *formula.Expr) bool { return hasEventuality[arg] })
		isEndless := f.Op.IsFixpoint() && f.Op.Step() > 0 && !f.Op.IsEventuality()
		weak, hasEventuality[f] = weak && !(isEndless && inside), inside || f.Op.IsEventuality()
	})
	return weak
}
