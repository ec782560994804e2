package tableau

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic"
)

// A sighting is an atom, or a duty.
type sighting struct {
	node   *formula.Expr
	isDuty bool
}

// meet walks through conditions depth first. It returns each duty once, and the
// atoms each time that they are met, so that a duty follows those that it reads.
func (e *encoding) meet(conditions []*formula.Expr) (met []sighting) {
	entered, owed := map[*formula.Expr]bool{}, map[*formula.Expr]bool{}
	var visit func(*formula.Expr)
	owe := func(duty *formula.Expr) {
		if !owed[duty] {
			owed[duty] = true
			visit(duty)
			met = append(met, sighting{node: duty, isDuty: true})
		}
	}
	visit = func(n *formula.Expr) {
		e.meter.Work(8)
		if positive, _ := n.Unsigned(); positive.IsAtom() {
			met = append(met, sighting{node: positive})
			return
		}
		if entered[n] {
			return
		}
		entered[n] = true
		if n.Op == formula.OpRunning {
			for _, t := range n.Tracks {
				visit(e.shapes.Running(t))
			}
		}
		switch {
		case n.Op.IsNext():
			owe(n.Args[0])
		case n.Unfolds():
			visit(e.shapes.Unfold(n))
		default:
			for _, arg := range n.Args {
				visit(arg)
			}
		}
	}
	for _, n := range conditions {
		owe(n)
	}
	return met
}

// order puts each duty after the letter bit that was read last before it. Bits go
// in the order in which they are first read, which keeps a subformula together.
// But a comparison of two tracks needs their bits as the layout has them.
func (e *encoding) order(met []sighting) (roles []role) {
	layout := e.space.Layout
	after := make([][]role, len(layout.Bits)) // for a bit that is read: itself, and its duties
	var read []bdd.Level
	last, compares := bdd.Level(-1), false
	for _, s := range met {
		switch {
		case s.isDuty && last < 0:
			roles = append(roles, role{duty: s.node})
		case s.isDuty:
			after[last] = append(after[last], role{duty: s.node})
		default:
			compares = compares || s.node.ReadsOther()
			for _, level := range e.levelsOf(s.node) {
				if after[level] == nil {
					after[level], read = []role{{letterBit: level}}, append(read, level)
				}
				last = level
			}
		}
	}
	if compares {
		slices.Sort(read)
	}
	for _, level := range read {
		roles = append(roles, after[level]...)
	}
	return roles
}

// levelsOf returns the bits that an atom reads, in order. They include the
// padding bits of its tracks, which legality reads.
func (e *encoding) levelsOf(atom *formula.Expr) (levels []bdd.Level) {
	for _, t := range atom.Tracks {
		levels = append(levels, e.space.Layout.Level(symbolic.Bit{Track: t, Field: symbolic.PaddingBit}))
	}
	e.space.BDD.Visit(func(level bdd.Level) { levels = append(levels, level) }, e.compiler.Compile(atom))
	slices.Sort(levels)
	return slices.Compact(levels)
}
