package sat

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
)

func metered(t *testing.T, test func(*limit.Meter)) {
	t.Helper()
	if _, err := limit.Run(t.Context(), func(m *limit.Meter) bool { test(m); return true }); err != nil {
		t.Fatal(err)
	}
}

// A twin is one function in a circuit and as a BDD.
type twin struct {
	lit  Lit
	node bdd.Node
}

func TestCircuitsAgreeWithBDDs(t *testing.T) {
	const inputs = 10
	outcomes := map[Outcome]int{}
	for seed := range uint64(150) {
		metered(t, func(m *limit.Meter) {
			r, c, b := rand.New(rand.NewPCG(seed, 1)), NewCircuit(m), bdd.New(m, inputs)
			made := []twin{{True, bdd.True}}
			for level := range bdd.Level(inputs) {
				made = append(made, twin{c.Var(), b.Var(level)})
			}
			pick := func() twin {
				f := made[r.IntN(len(made))]
				if r.IntN(2) == 0 {
					return twin{f.lit.Not(), b.Not(f.node)}
				}
				return f
			}
			required := bdd.True
			for range 20 {
				f, g, h := pick(), pick(), pick()
				made = append(made,
					twin{c.And(f.lit, g.lit), b.And(f.node, g.node)},
					twin{c.Or(f.lit, g.lit, h.lit), b.Or(f.node, b.Or(g.node, h.node))},
					twin{c.Iff(g.lit, h.lit), b.Iff(g.node, h.node)},
					twin{c.Ite(f.lit, g.lit, h.lit), b.Ite(f.node, g.node, h.node)})
				f, g, h = pick(), pick(), pick()
				c.Add(f.lit, g.lit)
				required = b.And(required, b.Or(f.node, g.node))
				if seed%2 == 0 && r.IntN(2) == 0 {
					c.Refocus()
				}
				f, g, also := pick(), pick(), pick()
				outcome := c.SolveWithClause(Unlimited, []Lit{f.lit, g.lit}, also.lit, h.lit)
				given, asked := b.And(required, b.Or(f.node, g.node)), b.And(also.node, h.node)
				outcomes[outcome]++
				if (outcome == Satisfiable) != b.Intersects(given, asked) {
					t.Fatalf("seed %d: outcome %d", seed, outcome)
				}
				inModel := func(level bdd.Level) bool { return c.Value(made[level+1].lit) }
				isWrong := func(f twin) bool { return c.Value(f.lit) != b.Eval(f.node, inModel) }
				if outcome == Satisfiable && (!b.Eval(b.And(given, asked), inModel) || slices.ContainsFunc(made, isWrong)) {
					t.Fatalf("seed %d: the model is none", seed)
				}
				for _, assumed := range []twin{also, h} {
					if slices.Contains(c.Core(), assumed.lit) {
						given = b.And(given, assumed.node)
					}
				}
				if outcome == Unsatisfiable && given != bdd.False {
					t.Fatalf("seed %d: the core is none", seed)
				}
			}
		})
	}
	if outcomes[Satisfiable] < 500 || outcomes[Unsatisfiable] < 500 {
		t.Errorf("the outcomes are lopsided: %v", outcomes)
	}
}

// Near 4.26 clauses for each variable, random problems need many conflicts.
func TestHardRandomClausesAgreeWithBDDs(t *testing.T) {
	const variables, clauses = 22, 94
	for seed := range uint64(40) {
		metered(t, func(m *limit.Meter) {
			r, s, b, all := rand.New(rand.NewPCG(seed, 2)), New(m), bdd.New(m, variables), bdd.True
			var lits []Lit
			for range variables {
				lits = append(lits, s.Var())
			}
			for range clauses {
				var clause []Lit
				either := bdd.False
				for range 3 {
					v, sign := r.IntN(variables), r.IntN(2) == 0
					literal := b.Var(bdd.Level(v))
					if !sign {
						literal = b.Not(literal)
					}
					clause, either = append(clause, lits[v].Is(sign)), b.Or(either, literal)
				}
				s.Add(clause...)
				all = b.And(all, either)
			}
			found := s.Solve(Unlimited) == Satisfiable
			if found != (all != bdd.False) || found && !b.Eval(all, func(l bdd.Level) bool { return s.Value(lits[l]) }) {
				t.Fatalf("seed %d: satisfiable is %v", seed, found)
			}
		})
	}
}

func pigeons(m *limit.Meter, count, holes int) (*Solver, [][]Lit) {
	s, sits := New(m), make([][]Lit, count)
	for pigeon := range sits {
		for hole := range holes {
			sits[pigeon] = append(sits[pigeon], s.Var())
			for _, other := range sits[:pigeon] {
				s.Add(other[hole].Not(), sits[pigeon][hole].Not())
			}
		}
		s.Add(sits[pigeon]...)
	}
	return s, sits
}

func TestALongProofGoesOnAcrossBudgetsAndCleanUps(t *testing.T) {
	metered(t, func(m *limit.Meter) {
		s, _ := pigeons(m, 8, 7)
		calls := 1
		for ; s.Solve(200_000) == Undecided; calls++ {
		}
		if !s.contradicted || calls == 1 || s.cleanUps == 0 {
			t.Errorf("contradicted %v after %d calls, and %d clean-ups", s.contradicted, calls, s.cleanUps)
		}
		s, sits := pigeons(m, 12, 12)
		if s.Solve(Unlimited) != Satisfiable || slices.ContainsFunc(sits, func(holes []Lit) bool { return !slices.ContainsFunc(holes, s.Value) }) {
			t.Error("twelve pigeons fit twelve holes")
		}
	})
}

func TestCancellationStopsASearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := limit.Run(ctx, func(m *limit.Meter) Outcome {
		s, _ := pigeons(m, 30, 29)
		cancel()
		return s.Solve(Unlimited)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestACoreLeavesOutWhatPlaysNoPart(t *testing.T) {
	metered(t, func(m *limit.Meter) {
		c := NewCircuit(m)
		x, y, z := c.Var(), c.Var(), c.Var()
		differ := c.Iff(x, z).Not()
		outcome := c.Solve(Unlimited, x, y, differ, z)
		if core := slices.Sorted(slices.Values(c.Core())); outcome != Unsatisfiable || !slices.Equal(core, []Lit{x, z, differ}) {
			t.Errorf("outcome %d with the core %v", outcome, core)
		}
	})
}

func TestAFocusedQueryCostsOnlyItsCone(t *testing.T) {
	metered(t, func(m *limit.Meter) {
		c := NewCircuit(m)
		var gates []Lit
		for range 10_000 {
			gates = append(gates, c.Iff(c.Var(), c.Var()))
		}
		c.Refocus()
		before := m.Spent()
		for _, gate := range gates {
			c.Refocus()
			if c.Solve(Unlimited, gate) != Satisfiable {
				t.Fatal("two variables can agree")
			}
		}
		if each := (m.Spent() - before) / int64(len(gates)); each > 100 {
			t.Errorf("a query costs %d", each)
		}
	})
}

func BenchmarkPigeons(b *testing.B) {
	for b.Loop() {
		work, err := limit.Run(b.Context(), func(m *limit.Meter) int64 {
			s, _ := pigeons(m, 9, 8)
			s.Solve(Unlimited)
			return m.Spent()
		})
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(work), "work/op")
	}
}
