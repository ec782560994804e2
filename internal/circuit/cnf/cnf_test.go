package cnf

import (
	"math/rand/v2"
	"testing"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

func metered(t *testing.T, test func(*limit.Meter)) {
	t.Helper()
	if _, err := limit.Run(t.Context(), func(m *limit.Meter) bool { test(m); return true }); err != nil {
		t.Fatal(err)
	}
}

func TestAFrameOfAGrowingGraphMatchesTruthTables(t *testing.T) {
	const inputs = 5
	for seed := range uint64(200) {
		metered(t, func(m *limit.Meter) {
			r, g := rand.New(rand.NewPCG(seed, 1)), circuit.NewGraph(m)
			lits := []circuit.Lit{circuit.True}
			for range inputs {
				lits = append(lits, g.NewVar(circuit.Var{}))
			}
			pick := func() circuit.Lit { return lits[r.IntN(len(lits))].Is(r.IntN(2) == 0) }
			frame, required := NewEncoder(m, sat.NewCircuit(m), g).Frame(nil), circuit.True
			for range 8 {
				lits = append(lits, g.And(pick(), pick(), pick()), g.Xor(pick(), pick()), g.Ite(pick(), pick(), pick()))
				more, asked := g.Or(pick(), pick(), pick()), pick()
				frame.Require(more)
				required = g.And(required, more)
				both, possible := g.And(required, asked), false
				for row := range 1 << inputs {
					values := make(circuit.Values, inputs)
					for i := range values {
						values[i] = row>>i&1 == 1
					}
					possible = possible || g.Simulate(values)(both)
				}
				found := frame.Solver.Solve(sat.Unlimited, frame.Lit(asked)) == sat.Satisfiable
				if found != possible || found && !g.Simulate(frame.Values())(both) {
					t.Fatalf("seed %d: found is %v, and possible is %v", seed, found, possible)
				}
			}
		})
	}
}

func TestAnUnrolledCounterCounts(t *testing.T) {
	metered(t, func(m *limit.Meter) {
		g := circuit.NewGraph(m)
		c, carry, full := &circuit.Circuit{Graph: g}, g.NewVar(circuit.Var{}), circuit.True
		for range 3 {
			bit := g.NewVar(circuit.Var{})
			c.Latches, c.Init = append(c.Latches, circuit.Latch{Lit: bit, Next: g.Xor(bit, carry)}), append(c.Init, bit.Not())
			carry, full = g.And(carry, bit), g.And(full, bit)
		}
		c.Settled = full
		u := UnrollFromInit(m, c)
		for step := range 8 {
			if found := u.Solver.Solve(sat.Unlimited, u.At(step).Lit(full)) == sat.Satisfiable; found != (step == 7) {
				t.Fatalf("after %d steps, full is %v", step, found)
			}
		}
		if err := c.Replay(circuit.Run{Steps: u.Steps(8), Loop: circuit.NoLoop}); err != nil {
			t.Error(err)
		}
	})
}
