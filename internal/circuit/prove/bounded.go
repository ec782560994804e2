package prove

// Bounded model checking looks for a run of ever more steps in one incremental solver
// (Biere, Cimatti, Clarke and Zhu, 1999), with the linear encoding of loops by Heljanko,
// Junttila and Latvala (2005). It finds short runs of circuits of any width. It proves
// that there is no run only if every path ends.
//
// A model with a wide counter has no short lasso. So the loop at first closes only some
// latches. If its inputs can be repeated forever whatever the others hold, there is a
// fair run. If not, the latches to blame must close too.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

const (
	// mostVariables and mostFrameNodes keep an unrolling to about half a gigabyte.
	mostVariables  = 1 << 20
	mostFrameNodes = 1 << 25
	// leastDepthWork is the least budget for one depth. A hard depth is left for a greater
	// one, where a run is often easier to find than it is to show that none is shorter.
	leastDepthWork = 1 << 22
	// depthGrowth is the part by which the depth grows. A run that fits one depth fits all
	// greater ones, so they need not all be tried.
	depthGrowth = 8
)

type boundedSearch struct {
	meter *limit.Meter
	c     *circuit.Circuit
	u     *cnf.Unrolling
	depth int

	// starts has for each step a literal that makes the loop start there.
	starts []sat.Lit
	inLoop sat.Lit
	// met has for each condition of fairness whether it holds at some step of the loop.
	met []sat.Lit
	// closing are the latches that must return, each to its value in loopState.
	closing   []circuit.Lit
	loopState []sat.Lit
}

func newBoundedSearch(m *limit.Meter, c *circuit.Circuit) *boundedSearch {
	b := &boundedSearch{meter: m, c: c, u: cnf.UnrollFromInit(m, c), inLoop: sat.False}
	b.met = slices.Repeat([]sat.Lit{sat.False}, len(c.Fairness))
	for _, l := range c.Latches {
		if storesInput(c, l) { // only constraints tie it to its past, so they all but surely read it
			b.mustClose(l.Lit)
		}
	}
	return b
}

func equalIf(s *sat.Circuit, condition, x, y sat.Lit) {
	s.Add(condition.Not(), x.Not(), y)
	s.Add(condition.Not(), x, y.Not())
}

func (b *boundedSearch) mustClose(latch circuit.Lit) {
	if b.c.Finite {
		return
	}
	value := b.u.Solver.Var()
	b.closing, b.loopState = append(b.closing, latch), append(b.loopState, value)
	for step, start := range b.starts {
		equalIf(b.u.Solver, start, b.u.At(step).Lit(latch), value)
	}
}

// closeAll asks for a loop in which all latches repeat.
func (b *boundedSearch) closeAll() {
	for _, l := range b.c.Latches {
		if !storesInput(b.c, l) && !l.Frozen() {
			b.mustClose(l.Lit)
		}
	}
}

func storesInput(c *circuit.Circuit, l circuit.Latch) bool {
	index, isVar := c.VarIndex(l.Next)
	return isVar && c.Vars[index].Primed
}

func (b *boundedSearch) addStep() {
	s, frame := b.u.Solver, b.u.At(b.depth)
	b.u.Constrain(b.depth)
	b.depth++
	if b.c.Finite {
		return
	}
	start := s.Var()
	b.starts, b.inLoop = append(b.starts, start), s.Or(b.inLoop, start)
	for i, latch := range b.closing {
		equalIf(s, start, frame.Lit(latch), b.loopState[i])
	}
	for i, fair := range b.c.Fairness {
		b.met[i] = s.Or(b.met[i], s.And(b.inLoop, frame.Lit(fair)))
	}
}

func (b *boundedSearch) isFull() bool {
	return b.u.Solver.Variables() > mostVariables || b.depth*b.c.Nodes() > mostFrameNodes || b.depth >= circuit.LongestLoop
}

// search goes on for about budget. The latches that it has not closed may differ at the
// two ends of the loop that it finds.
func (b *boundedSearch) search(budget int64) (circuit.Run, circuit.Outcome) {
	started := b.meter.Spent()
	for !b.isFull() && b.meter.Spent()-started < budget {
		from := b.depth
		for b.addStep(); b.depth <= from+from/depthGrowth && !b.isFull(); {
			b.addStep()
		}
		spent := b.meter.Spent() - started
		share := min(max(leastDepthWork, spent/2), budget-spent)
		if b.isFull() {
			share = budget - spent
		}
		if run, found := b.findPath(from, share); found {
			return run, circuit.Found
		}
		if run, found := b.findLasso(share); found {
			return run, circuit.Found
		}
		// At each power of two, ask whether there is a path at all.
		if b.u.Solver.Contradicted() || from^b.depth > from && b.u.Solver.Solve(share) == sat.Unsatisfiable {
			return circuit.Run{}, circuit.Impossible
		}
	}
	return circuit.Run{}, circuit.Undecided
}

func (b *boundedSearch) settledFrom(from int) (settled []sat.Lit) {
	for step := from; step < b.depth; step++ {
		settled = append(settled, b.u.At(step).Lit(b.c.Settled))
	}
	return settled
}

// closes returns a literal that asks for a fair loop, in which the closing latches return.
func (b *boundedSearch) closes() sat.Lit {
	s := b.u.Solver
	closes := s.Var()
	for _, l := range append(slices.Clone(b.met), b.inLoop) {
		s.Add(closes.Not(), l)
	}
	for i, latch := range b.closing {
		equalIf(s, closes, b.u.At(b.depth).Lit(latch), b.loopState[i])
	}
	return closes
}

// findPath looks for a path that is settled at a step from the given one on.
func (b *boundedSearch) findPath(from int, budget int64) (circuit.Run, bool) {
	s, settled := b.u.Solver, b.settledFrom(from)
	somewhere := s.Or(settled...)
	switch s.Solve(budget, somewhere) {
	case sat.Satisfiable:
		return circuit.Run{Steps: b.u.Steps(from + 1 + slices.IndexFunc(settled, s.Value)), Loop: circuit.NoLoop}, true
	case sat.Unsatisfiable:
		s.Add(somewhere.Not())
	}
	return circuit.Run{}, false
}

func (b *boundedSearch) findLasso(budget int64) (circuit.Run, bool) {
	if b.c.Finite {
		return circuit.Run{}, false
	}
	s, started := b.u.Solver, b.meter.Spent()
	for closes := b.closes(); ; {
		if s.Solve(budget-(b.meter.Spent()-started), closes) != sat.Satisfiable {
			s.Add(closes.Not())
			return circuit.Run{}, false
		}
		steps := b.u.Steps(b.depth + 1)
		run := circuit.Run{Steps: steps[:b.depth], Loop: slices.IndexFunc(b.starts, s.Value)}
		blamed := obstacles(b.meter, b.c, run, steps[b.depth])
		if len(blamed) == 0 {
			return run, true
		}
		for _, latch := range blamed {
			b.mustClose(latch)
			equalIf(s, closes, b.u.At(b.depth).Lit(latch), b.loopState[len(b.loopState)-1])
		}
	}
}
