package prove

// Many a leak shows on most long inputs, while on wide data a solver gets lost before it has
// found a short one. Simulation tries 64 random paths for the price of one.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// Random paths are short at first, since a person must read the one that is found.
const shortestRandomPath, longestRandomPath = 16, 1 << 10

// randomRun looks for a fair run that starts with a random path.
func randomRun(m *limit.Meter, c *circuit.Circuit) (circuit.Run, circuit.Outcome) {
	path := randomPath(m, c, max(leastClosingWork, mergeBudget(c)/2))
	if path == nil {
		return circuit.Run{}, circuit.Undecided
	}
	if run, found := completed(m, c, path, max(leastClosingWork, m.Spent()/4)); found {
		return run, circuit.Found
	}
	return circuit.Run{}, circuit.Undecided
}

// randomPath returns a path that has met all of Fairness for more steps than there are obligations,
// which outlasts any that only count steps. It is nil if none turns up within budget. This suits a
// merged circuit, in which few inputs are tied to others.
func randomPath(m *limit.Meter, c *circuit.Circuit, budget int64) []circuit.Values {
	deadline, u := m.Spent()+budget, cnf.UnrollFromInit(m, c)
	u.Constrain(0)
	if u.Solver.Solve(budget) != sat.Satisfiable {
		return nil
	}
	k, first, isTied := newClasses(m, c), u.At(0).Values(), c.Support(slices.Concat(c.Init, c.Invariants)...)
	obligations := len(slices.DeleteFunc(slices.Clone(c.Latches), func(l circuit.Latch) bool { return !l.Obligation }))
	for length := obligations + shortestRandomPath; m.Spent() < deadline; length = min(length+length/4, longestRandomPath) {
		k.startAt(first)
		for _, l := range c.Latches {
			if !isTied[c.Index(l.Lit)] {
				k.lanes[l.Lit.Node()] = k.random.Uint64()
			}
		}
		var steps [][]uint64
		var validAt []uint64
		var fairSteps [64]int
		flips := make([]uint64, len(k.inputs))
		for k.flipInputs(flips, 0); len(steps) < length && m.Spent() < deadline; {
			valid := k.evaluate()
			m.Work(len(c.Vars)/2 + len(fairSteps))
			steps, validAt = append(steps, mapped(c.Vars, func(v circuit.Var) uint64 { return k.lanesOf(v.Lit) })), append(validAt, valid)
			fair := valid
			for _, l := range c.Fairness {
				fair &= k.lanesOf(l)
			}
			for lane := range fairSteps {
				if valid>>lane&1 == 1 {
					fairSteps[lane] = (fairSteps[lane] + 1) * int(fair>>lane&1)
				}
				if fairSteps[lane] > obligations {
					return pathOfLane(steps, validAt, lane)
				}
			}
			k.advance(flips, valid)
		}
	}
	return nil
}

// pathOfLane leaves out the steps that broke a constraint, at which the lane stayed where it was.
func pathOfLane(steps [][]uint64, validAt []uint64, lane int) (path []circuit.Values) {
	for i, step := range steps {
		if validAt[i]>>lane&1 == 1 {
			path = append(path, mapped(step, func(lanes uint64) bool { return lanes>>lane&1 == 1 }))
		}
	}
	return path
}
