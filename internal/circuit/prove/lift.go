package prove

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// lifter widens one state to a cube of states that take the same step (Chockler and
// others, 2011). With all variables assumed, the step cannot fail, and the core says
// which latches that needs.
type lifter struct {
	c       *circuit.Circuit
	step    *cnf.Unrolling
	isLatch []bool
	// failures has a literal for each constraint, which holds if the step breaks it.
	failures []sat.Lit
}

func newLifter(m *limit.Meter, c *circuit.Circuit) *lifter {
	step := cnf.Unroll(m, c)
	kept := append(step.At(0).Lits(c.Constraints), step.At(1).Lits(c.Invariants)...)
	return &lifter{c: c, step: step, isLatch: latchMarks(c), failures: mapped(kept, sat.Lit.Not)}
}

// lift takes the step that holds describes, which meets now and leads into next. It
// returns the cube, and the inputs that are true. Latches that prefer puts first are kept
// rather than others.
func (l *lifter) lift(holds func(circuit.Lit) bool, now, next []circuit.Lit, prefer func([]circuit.Lit) []circuit.Lit) (states cube, trueInputs []circuit.Lit) {
	s, frame := l.step.Solver, l.step.At(0)
	failures := append(mapped(append(frame.Lits(now), l.step.At(1).Lits(next)...), sat.Lit.Not), l.failures...)
	s.Refocus()
	s.Include(failures...)
	var inputs, latches []circuit.Lit
	for i, v := range l.c.Vars {
		switch lit, isEncoded := frame.Encoded(v.Lit); {
		case !isEncoded || !s.InFocus(lit):
		case l.isLatch[i]:
			latches = append(latches, v.Lit.Is(holds(v.Lit)))
		default:
			inputs = append(inputs, v.Lit.Is(holds(v.Lit)))
		}
	}
	states = prefer(latches)
	assumptions := frame.Lits(append(inputs, states...))
	if s.SolveWithClause(sat.Unlimited, failures, assumptions...) == sat.Unsatisfiable {
		states = inCore(s, states, assumptions[len(inputs):])
	}
	return states, slices.DeleteFunc(inputs, circuit.Lit.Negated)
}
