package bdd

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/symnfh/symnfh/internal/limit"
)

func with(t *testing.T, levels int, use func(*Manager)) {
	t.Helper()
	if _, err := limit.Run(t.Context(), func(meter *limit.Meter) bool { use(New(meter, levels)); return true }); err != nil {
		t.Error(err)
	}
}

// truthTable has one bit for each assignment to six variables.
func truthTable(m *Manager, f Node) (bits uint64) {
	for row := range 64 {
		if m.Eval(f, func(l Level) bool { return row>>l&1 == 1 }) {
			bits |= 1 << row
		}
	}
	return bits
}

// churn makes enough nodes, and enough garbage, to run both collectors.
func churn(m *Manager, random *rand.Rand) {
	for range 3 {
		f := False
		for range 150 {
			cube := True
			for range 8 {
				cube = m.Branch(Level(random.IntN(int(m.levels))), cube, False)
			}
			f = m.Or(f, cube)
		}
		runtime.GC()
	}
}

func TestOperationsAgreeWithTruthTables(t *testing.T) {
	agreeWithTruthTables(t, 6)
	agreeWithTruthTables(t, tallest+3) // half the variables are split on, and half left to rudd
}

func agreeWithTruthTables(t *testing.T, levels int) {
	with(t, levels, func(m *Manager) {
		random := rand.New(rand.NewPCG(1, 2))
		pool := []Node{False, True}
		for l := range Level(6) {
			pool = append(pool, m.Var(l))
		}
		nodeOf := map[uint64]Node{}
		for range 3000 {
			f, g, h := pool[random.IntN(len(pool))], pool[random.IntN(len(pool))], pool[random.IntN(len(pool))]
			a, b, c := truthTable(m, f), truthTable(m, g), truthTable(m, h)
			results := []Node{m.And(f, g), m.Or(f, g), m.AndNot(f, g), m.Not(f), m.Iff(f, g), m.Ite(f, g, h)}
			for i, want := range []uint64{a & b, a | b, a &^ b, ^a, ^(a ^ b), a&b | c&^a} {
				if known, ok := nodeOf[want]; truthTable(m, results[i]) != want || ok && known != results[i] {
					t.Fatalf("operation %d on %x, %x, %x", i, a, b, c)
				}
				nodeOf[want] = results[i]
			}
			if m.Intersects(f, g) != (a&b != 0) || m.Implies(f, g) != (a&^b == 0) {
				t.Fatalf("queries on %x, %x", a, b)
			}
			pool = append(pool, results[random.IntN(len(results))])
		}
	})
}

func TestAResultReturnedPastTheReferenceCountKeepsItsMeaning(t *testing.T) {
	with(t, 16, func(m *Manager) {
		var f Node
		for range 1100 {
			clear(m.cache.entries) // so that each one reaches rudd
			f = m.And(m.Var(0), m.Var(1))
		}
		churn(m, rand.New(rand.NewPCG(3, 4)))
		clear(m.cache.entries)
		if again := m.And(m.Var(1), m.Var(0)); again != f || truthTable(m, f) != 0x8888888888888888 {
			t.Errorf("node %d now means %x, and the conjunction is node %d", f, truthTable(m, f), again)
		}
	})
}

// The race detector checks the other half of this.
func TestManagersAreIndependentOfFinalizersAndOfEachOther(t *testing.T) {
	var group sync.WaitGroup
	for seed := range uint64(2) {
		group.Go(func() {
			with(t, 16, func(m *Manager) {
				f := m.Iff(m.Var(0), m.Var(1))
				churn(m, rand.New(rand.NewPCG(seed, 0)))
				if got := truthTable(m, m.Not(f)); got != 0x6666666666666666 {
					t.Errorf("exclusive or is %x", got)
				}
			})
		})
	}
	group.Wait()
}

func TestDifferenceWithFalseOnTheLeft(t *testing.T) {
	with(t, 2, func(m *Manager) {
		if m.AndNot(False, m.Var(0)) != False || m.AndNot(m.Var(0), m.Var(1)) != m.And(m.Var(0), m.Not(m.Var(1))) {
			t.Error("wrong difference")
		}
	})
}

func TestLimitsAndCancellationStopBetweenOperations(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	for resource, c := range map[string]struct {
		ctx    context.Context
		midway func()
	}{
		limit.Cancellation: {cancelled, cancel},
		limit.Memory:       {limit.With(t.Context(), limit.Settings{Memory: 16 << 20}), func() {}},
	} {
		_, err := limit.Run(c.ctx, func(meter *limit.Meter) Node {
			m, equal := New(meter, 80), True
			c.midway()
			for l := range Level(40) { // 2^40 nodes in this order
				equal = m.And(equal, m.Iff(m.Var(l), m.Var(l+40)))
			}
			return equal
		})
		if e, ok := errors.AsType[*limit.Error](err); !ok || e.Resource != resource {
			t.Errorf("%s: got %v", resource, err)
		}
	}
}

func TestSubstitutionSwapsAndMerges(t *testing.T) {
	with(t, 2, func(m *Manager) {
		x, y := m.Var(0), m.Var(1)
		swap := m.NewRewriter(func(l Level, low, high Node) Node { return m.Branch(1-l, low, high) })
		merge := m.NewRewriter(func(_ Level, low, high Node) Node { return m.Branch(0, low, high) })
		if swap.Apply(m.AndNot(x, y)) != m.AndNot(y, x) || merge.Apply(m.AndNot(x, y)) != False || merge.Apply(m.Or(x, y)) != x {
			t.Error("wrong substitution")
		}
	})
}

func TestExistsOverNoVariableAndPickStopsAtTheFirst(t *testing.T) {
	with(t, 200, func(m *Manager) {
		odd := False // 2^199 solutions
		for l := Level(199); l >= 0; l-- {
			odd = m.Branch(l, odd, m.Not(odd))
		}
		if m.Exists(func(Level) bool { return false }).Apply(odd) != odd || m.Exists(func(l Level) bool { return l == 7 }).Apply(odd) != True {
			t.Error("wrong quantification")
		}
		if set, ok := m.Pick(odd, func(l Level) bool { return l > 5 }); !ok || !slices.Equal(set, []Level{5}) {
			t.Errorf("picked %v, %v", set, ok)
		}
		if _, ok := m.Pick(odd, func(Level) bool { return true }); ok {
			t.Error("picked a forbidden assignment")
		}
	})
}

// In one call of rudd this does not finish: its cache thrashes.
func TestOperationsOnATallParity(t *testing.T) {
	const levels = 3000
	with(t, levels, func(m *Manager) {
		parity := False
		for level := Level(levels - 1); level >= 0; level-- {
			parity = m.Iff(m.Var(level), parity)
		}
		if size := m.Size(parity); size != 2*levels-1 || m.Or(parity, m.Not(parity)) != True {
			t.Errorf("the parity has %d nodes", size)
		}
	})
}
