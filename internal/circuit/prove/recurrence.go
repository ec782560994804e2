package prove

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// recurrenceWork is the budget for showing that some latches do not matter to a loop.
// With all inputs fixed, that is easy or it is not so.
const recurrenceWork = 1 << 20

// obstacles checks a lasso whose loop leads to the state after, which may differ from
// the one at its start. It looks for a recurrent set (Gupta and others, 2008): values
// of some latches, from which the loop's inputs always give a fair round and lead back
// to them. Then the inputs can be repeated forever, and it returns nothing. Otherwise it
// returns latches that have changed, and that the round depends on.
func obstacles(m *limit.Meter, c *circuit.Circuit, run circuit.Run, after circuit.Values) []circuit.Lit {
	var same, changed []circuit.Lit
	for _, l := range c.Latches {
		if i := c.Index(l.Lit); run.Steps[run.Loop][i] == after[i] {
			same = append(same, l.Lit.Is(after[i]))
		} else {
			changed = append(changed, l.Lit.Is(!after[i]))
		}
	}
	if len(changed) == 0 {
		return nil
	}
	u, failures := unrollRound(m, c, run.Steps[run.Loop:])
	s, first, last := u.Solver, u.At(0), u.At(len(run.Steps)-run.Loop)
	for {
		if s.SolveWithClause(recurrenceWork, failures, first.Lits(same)...) != sat.Unsatisfiable {
			break
		}
		needed := inCore(s, same, first.Lits(same))
		if len(needed) == 0 {
			return nil
		}
		for _, l := range needed {
			s.Add(first.Lit(l))
			failures = append(failures, last.Lit(l).Not())
		}
	}
	blamed := changed
	if s.SolveWithClause(recurrenceWork, failures, first.Lits(slices.Concat(same, changed))...) == sat.Unsatisfiable {
		if needed := inCore(s, changed, first.Lits(changed)); len(needed) > 0 {
			blamed = needed
		}
	}
	return mapped(blamed, func(l circuit.Lit) circuit.Lit { return l &^ 1 })
}

// unrollRound puts the inputs of steps to any state. One of failures holds if they break
// a constraint, or are not fair.
func unrollRound(m *limit.Meter, c *circuit.Circuit, steps []circuit.Values) (u *cnf.Unrolling, failures []sat.Lit) {
	u = cnf.Unroll(m, c)
	u.At(0).Require(slices.Concat(c.Invariants, c.Lemmas)...)
	inputs, met := inputsOf(c), slices.Repeat([]sat.Lit{sat.False}, len(c.Fairness))
	for i, values := range steps {
		frame := u.At(i)
		for _, v := range inputs {
			u.Solver.Add(frame.Lit(v.Lit).Is(values[c.Index(v.Lit)]))
		}
		failures = slices.Concat(failures, frame.Lits(c.Constraints), u.At(i+1).Lits(c.Invariants))
		for j, fair := range c.Fairness {
			met[j] = u.Solver.Or(met[j], frame.Lit(fair))
		}
	}
	return u, mapped(append(failures, met...), sat.Lit.Not)
}

// inCore returns those of lits whose assumptions, at the same places, are in the core.
func inCore(s *sat.Circuit, lits []circuit.Lit, assumptions []sat.Lit) (needed []circuit.Lit) {
	core := s.Core()
	slices.Sort(core)
	for i, l := range lits {
		if _, found := slices.BinarySearch(core, assumptions[i]); found {
			needed = append(needed, l)
		}
	}
	return needed
}

// follow simulates c from the first state of run on its inputs, round its loop until the
// state repeats. If that takes more than most steps, it returns the steps of run alone,
// with no loop.
func follow(m *limit.Meter, c *circuit.Circuit, run circuit.Run, most int) (_ circuit.Run, closed bool) {
	var steps []circuit.Values
	seenAt, state := map[string]int{}, make([]byte, len(c.Latches))
	for j, l := range c.Latches {
		state[j] = asByte(run.Steps[0][c.Index(l.Lit)])
	}
	for i := 0; len(steps) <= max(most, len(run.Steps)); i = run.After(i) {
		if i == run.Loop {
			if loop, repeats := seenAt[string(state)]; repeats {
				return circuit.Run{Steps: steps, Loop: loop}, true
			}
			seenAt[string(state)] = len(steps)
		}
		m.Work(c.Nodes() / 4)
		values := slices.Clone(run.Steps[i])
		for j, l := range c.Latches {
			values[c.Index(l.Lit)] = state[j] == 1
		}
		holds := c.Simulate(values)
		for j, l := range c.Latches {
			state[j] = asByte(holds(l.Next))
		}
		steps = append(steps, values)
	}
	return circuit.Run{Steps: steps[:len(run.Steps)], Loop: circuit.NoLoop, Cut: true}, false
}

func asByte(b bool) byte {
	if b {
		return 1
	}
	return 0
}
