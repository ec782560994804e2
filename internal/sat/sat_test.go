package sat

import (
	"context"
	"errors"
	"math"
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
				outcome := c.Solve(math.MaxInt64, h.lit)
				outcomes[outcome]++
				if (outcome == Satisfiable) != b.Intersects(required, h.node) {
					t.Fatalf("seed %d: outcome %d", seed, outcome)
				}
				inModel := func(level bdd.Level) bool { return c.Value(made[level+1].lit) }
				if outcome == Satisfiable && !b.Eval(b.And(required, h.node), inModel) {
					t.Fatalf("seed %d: the model is none", seed)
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
			found := s.Solve(math.MaxInt64) == Satisfiable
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
		if !s.contradicted || calls == 1 || s.mostLearnts == firstMostLearnts {
			t.Errorf("contradicted %v after %d calls, with room for %d learnt clauses", s.contradicted, calls, s.mostLearnts)
		}
		s, sits := pigeons(m, 12, 12)
		if s.Solve(math.MaxInt64) != Satisfiable || slices.ContainsFunc(sits, func(holes []Lit) bool { return !slices.ContainsFunc(holes, s.Value) }) {
			t.Error("twelve pigeons fit twelve holes")
		}
	})
}

func TestCancellationStopsASearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := limit.Run(ctx, func(m *limit.Meter) Outcome {
		s, _ := pigeons(m, 30, 29)
		cancel()
		return s.Solve(math.MaxInt64)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
