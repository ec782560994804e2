package circuit

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/limit"
)

func withGraph(t *testing.T, test func(*Graph)) {
	t.Helper()
	if _, err := limit.Run(context.Background(), func(m *limit.Meter) bool { test(NewGraph(m)); return true }); err != nil {
		t.Fatal(err)
	}
}

func valuesOf(bits, n int) Values {
	values := make(Values, n)
	for i := range values {
		values[i] = bits>>i&1 == 1
	}
	return values
}

func TestGatesMatchTruthTables(t *testing.T) {
	withGraph(t, func(g *Graph) {
		random := rand.New(rand.NewPCG(1, 2))
		lits := []Lit{False, g.NewVar(Var{}), g.NewVar(Var{}), g.NewVar(Var{})}
		tables := []uint8{0, 0xaa, 0xcc, 0xf0}
		pick := func() (Lit, uint8) {
			i, sign := random.IntN(len(lits)), random.IntN(2)
			return lits[i] ^ Lit(sign), tables[i] ^ uint8(-sign)
		}
		for range 500 {
			a, x := pick()
			b, y := pick()
			c, z := pick()
			lits = append(lits, g.And(a, b, c), g.Or(a, b), g.Xor(a, b), g.Ite(a, b, c))
			tables = append(tables, x&y&z, x|y, x^y, x&y|^x&z)
		}
		for row := range 8 {
			holds := g.Simulate(valuesOf(row, 3))
			for i, l := range lits {
				want := tables[i]>>row&1 == 1
				all := !slices.ContainsFunc(g.Conjuncts(l), func(part Lit) bool { return !holds(part) })
				condition, then, otherwise, isMux := g.Mux(l)
				muxed := holds(condition) && holds(then) || !holds(condition) && holds(otherwise)
				if holds(l) != want || all != want || isMux && muxed != want {
					t.Fatalf("literal %d is wrong in row %d", l, row)
				}
			}
		}
		if fork := g.Fork(g.Meter()); fork.And(lits[1], lits[2]) != g.And(lits[2], lits[1]) {
			t.Error("a fork makes a gate again")
		}
	})
}

func TestArithmeticMatchesIntegers(t *testing.T) {
	withGraph(t, func(g *Graph) {
		var x, y Word
		for range 4 {
			x = append(x, g.NewVar(Var{}))
		}
		for range 3 {
			y = append(y, g.NewVar(Var{}))
		}
		quotient, remainder := g.Divide(x, y)
		results := []Word{g.Add(x, y, 5), g.Subtract(x, y, 5), g.Multiply(x, y, 7), {g.Less(x, y)}, {g.Equal(x, y)}, quotient, remainder}
		for row := range 1 << 7 {
			holds := g.Simulate(valuesOf(row, 7))
			number := func(w Word) (n int64) {
				for i := range 64 {
					if holds(w.Bit(i)) {
						n |= 1 << i
					}
				}
				return n
			}
			a, b, truth := number(x), number(y), map[bool]int64{true: -1}
			wants := []int64{a + b, a - b, a * b, truth[a < b], truth[a == b]}
			if b != 0 {
				wants = append(wants, a/b, a%b)
			}
			for i, want := range wants {
				if got := number(results[i]); got != want {
					t.Errorf("operation %d on %d and %d gives %d, want %d", i, a, b, got, want)
				}
			}
		}
	})
}

func TestRunOfReducedCircuitCompletes(t *testing.T) {
	withGraph(t, func(g *Graph) {
		input, seen, clock := g.FreeLatch(Var{}), g.NewVar(Var{}), g.NewVar(Var{})
		c := &Circuit{
			Graph: g, Init: []Lit{seen.Not(), clock}, Fairness: []Lit{seen},
			Latches: []Latch{input, {Lit: seen, Next: input.Lit}, {Lit: clock, Next: clock.Not()}},
		}
		reduced, complete := c.Reduced()
		if len(reduced.Latches) != 1 || reduced.Latches[0].Lit != seen {
			t.Fatalf("the latches left are %v", reduced.Latches)
		}
		run := Run{Steps: []Values{{true, false, false, false}, {true, false, true, false}}, Loop: 1}
		if reduced.Replay(run) != nil || c.Replay(run) == nil {
			t.Error("the run should be one of the reduced circuit alone")
		}
		if whole := complete(run); c.Replay(whole) != nil || len(whole.Steps) != 3 {
			t.Errorf("the completed run %v: %v", whole, c.Replay(whole))
		}
		if reduced.Replay(Run{Steps: []Values{make(Values, 4)}}) == nil {
			t.Error("an unfair loop was accepted")
		}
	})
}
