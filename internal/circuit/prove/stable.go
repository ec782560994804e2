package prove

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// stableWork, about a third of a second, is the most that the search for stabilizing
// constraints takes. What it has found by then is still true.
const stableWork = 1 << 25

// stabilizing returns conditions that hold at every step from some point on, in a fair
// run of c if there is one (Claessen and Sörensson, 2012). A latch that can only rise, or
// only fall, stops changing in the end. It then has the value that fairness asks of it,
// if any. Each finding may stop other latches, as in a counter that saturates.
func stabilizing(m *limit.Meter, c *circuit.Circuit) (facts []circuit.Lit) {
	u, deadline := cnf.Unroll(m, c), m.Spent()+stableWork
	frame := u.At(0)
	u.Constrain(0)
	u.Constrain(1)
	frame.Require(c.Lemmas...)
	note := func(fact circuit.Lit) {
		facts = append(facts, fact)
		frame.Require(fact)
	}
	// What one model shows to be possible needs no query of its own in the same pass.
	var asked []circuit.Lit
	possible := map[circuit.Lit]bool{}
	canHappen := func(l circuit.Lit) bool {
		if possible[l] || m.Spent() > deadline {
			return true
		}
		outcome := u.Solver.Solve(equalityWork, frame.Lit(l))
		if outcome == sat.Satisfiable {
			m.Work(len(asked))
			for _, other := range asked {
				possible[other] = possible[other] || u.Solver.Value(frame.Lit(other))
			}
		}
		return outcome != sat.Unsatisfiable
	}
	changes := func(l circuit.Latch) []circuit.Lit {
		return []circuit.Lit{c.And(l.Lit, l.Next.Not()), c.And(l.Lit.Not(), l.Next)}
	}
	if c.Weak {
		note(c.And(c.Fairness...))
	}
	changing, stopped := slices.Clone(c.Latches), make([]bool, len(c.Vars))
	for before := -1; before < len(facts); {
		before, asked = len(facts), nil
		clear(possible)
		for _, l := range changing {
			asked = append(asked, changes(l)...)
		}
		frame.Lits(asked)
		changing = slices.DeleteFunc(changing, func(l circuit.Latch) bool {
			if both := changes(l); canHappen(both[0]) && canHappen(both[1]) {
				return false
			}
			stopped[c.Index(l.Lit)] = true
			note(c.Iff(l.Lit, l.Next))
			return true
		})
		for _, fair := range c.Fairness {
			for _, part := range c.Conjuncts(fair) {
				if index, isVar := c.VarIndex(part); isVar && stopped[index] && !slices.Contains(facts, part) {
					note(part)
				}
			}
		}
	}
	return facts
}
