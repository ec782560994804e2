package dynamic

import (
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
)

func with(t *testing.T, variables int, use func(*Manager)) {
	t.Helper()
	if _, err := limit.Run(t.Context(), func(meter *limit.Meter) bool { use(New(meter, variables)); return true }); err != nil {
		t.Error(err)
	}
}

// inRudd rebuilds a function in a manager that rests on rudd, where equal functions
// are equal nodes too.
func inRudd(m *Manager, oracle *bdd.Manager, f bdd.Node) bdd.Node {
	defer m.NewScope().Retain()
	done := map[bdd.Node]bdd.Node{bdd.False: bdd.False, bdd.True: bdd.True}
	var rebuild func(bdd.Node) bdd.Node
	rebuild = func(f bdd.Node) bdd.Node {
		if _, known := done[f]; !known {
			v, low, high := m.Top(f)
			done[f] = oracle.Branch(v, rebuild(low), rebuild(high))
		}
		return done[f]
	}
	return rebuild(f)
}

// checkTable fails unless the table is reduced, ordered and counted right, and the
// groups are whole.
func checkTable(t *testing.T, m *Manager) {
	t.Helper()
	seen := map[node]bool{}
	for v, subtable := range m.unique {
		before := len(seen)
		for _, i := range subtable.buckets {
			for ; i != 0; i = m.nodes[i].next {
				n := m.nodes[i]
				n.next = 0
				if seen[n] || int(n.variable) != v || n.low == n.high || n.low&1 == 1 || m.position[v] >= min(m.top(n.low), m.top(n.high)) {
					t.Fatalf("bad node %d: %+v", i, n)
				}
				seen[n] = true
			}
		}
		if len(seen)-before != int(subtable.count) {
			t.Fatalf("variable %d has %d nodes, and counts %d", v, len(seen)-before, subtable.count)
		}
	}
	if len(seen) != m.used {
		t.Fatalf("%d nodes, counted as %d", len(seen), m.used)
	}
	position := 0
	for _, g := range m.groups {
		for v := g.first; v < g.first+bdd.Level(g.size); v, position = v+1, position+1 {
			if m.Position(v) != position || m.order[position] != v {
				t.Fatalf("the group of %d is torn", v)
			}
		}
	}
}

// twin is one function in both managers.
type twin struct{ ours, rudds bdd.Node }

func randomOperation(m *Manager, oracle *bdd.Manager, random *rand.Rand, f, g, h twin) twin {
	v := bdd.Level(random.IntN(m.Levels()))
	switch random.IntN(7) {
	case 0:
		return twin{m.And(f.ours, g.ours), oracle.And(f.rudds, g.rudds)}
	case 1:
		return twin{m.Or(f.ours, m.Not(g.ours)), oracle.Or(f.rudds, oracle.Not(g.rudds))}
	case 2:
		return twin{m.Iff(f.ours, m.Var(v)), oracle.Iff(f.rudds, oracle.Var(v))}
	case 3:
		return twin{m.Ite(f.ours, g.ours, h.ours), oracle.Ite(f.rudds, g.rudds, h.rudds)}
	case 4:
		return twin{m.Branch(v, f.ours, g.ours), oracle.Branch(v, f.rudds, g.rudds)}
	case 5:
		return twin{m.And(m.Restrict(f.ours, g.ours), g.ours), oracle.And(f.rudds, g.rudds)}
	}
	to := make([]bdd.Level, m.Levels())
	for v := range to {
		to[v] = []bdd.Level{Removed, bdd.Level(random.IntN(len(to))), bdd.Level(v)}[min(random.IntN(8), 2)]
	}
	if random.IntN(2) == 0 {
		h = twin{bdd.True, bdd.True}
	}
	projected := oracle.Exists(func(v bdd.Level) bool { return to[v] == Removed }).Apply(oracle.And(oracle.And(f.rudds, g.rudds), h.rudds))
	renamer := oracle.NewRewriter(func(v bdd.Level, low, high bdd.Node) bdd.Node { return oracle.Branch(to[v], low, high) })
	return twin{m.NewQuantifier(func(v bdd.Level) bdd.Level { return to[v] }).AndWithin(f.ours, g.ours, h.ours), renamer.Apply(projected)}
}

// shuffle moves some groups, and sifts one.
func shuffle(m *Manager, random *rand.Rand) {
	m.collect()
	s := m.newSifter()
	defer s.finish()
	for range 6 {
		s.step(random.IntN(len(m.groups)-1), len(m.groups))
	}
	s.place(m.groups[random.IntN(len(m.groups))])
}

func TestOperationsAgreeWithRuddThroughCollectionsAndReorderings(t *testing.T) {
	with(t, 10, func(m *Manager) {
		oracle, random, scope := bdd.New(m.meter, 10), rand.New(rand.NewPCG(1, 2)), m.NewScope()
		m.Sift([]int{1, 2, 3, 1, 2, 1})
		pool := make([]twin, 24)
		for round := range 2500 {
			pick := func() twin { return pool[random.IntN(len(pool))] }
			f, g := pick(), pick()
			made := randomOperation(m, oracle, random, f, g, pick())
			if inRudd(m, oracle, made.ours) != made.rudds {
				t.Fatalf("round %d: the functions differ", round)
			}
			if m.Intersects(f.ours, g.ours) != oracle.Intersects(f.rudds, g.rudds) || (f.ours == g.ours) != (f.rudds == g.rudds) {
				t.Fatalf("round %d: a comparison differs", round)
			}
			pool[random.IntN(len(pool))] = made
			var roots []bdd.Node
			for _, f := range pool {
				roots = append(roots, f.ours)
			}
			scope.Retain(roots...)
			if round%20 == 0 {
				shuffle(m, random)
				checkTable(t, m)
				if m.used != m.Size(roots...) {
					t.Fatalf("round %d: %d nodes are left for %d", round, m.used, m.Size(roots...))
				}
			}
		}
	})
}

func TestQueriesAgreeWithTruthTablesInAnyOrder(t *testing.T) {
	variables := []bdd.Level{3, 0, 5, 1, 4, 2}
	with(t, 6, func(m *Manager) {
		random := rand.New(rand.NewPCG(3, 4))
		m.Sift(slices.Repeat([]int{1}, 6))
		for range 100 {
			rows, f := random.Uint64()&random.Uint64()|1, bdd.False
			for row := range 64 {
				if rows>>row&1 == 1 {
					f = m.Or(f, m.Cube(variables, func(v bdd.Level) bool { return row>>v&1 == 1 }))
				}
			}
			shuffle(m, random)
			if got := m.Count(f, 6).Int64(); got != int64(bits.OnesCount64(rows)) {
				t.Fatalf("counted %d rows of %x", got, rows)
			}
			values := m.Choose(f, func(bdd.Level) bool { return random.IntN(2) == 0 })
			if !m.Eval(f, func(v bdd.Level) bool { return values[v] }) {
				t.Fatalf("%v is no row of %x", values, rows)
			}
			if support := m.Support(m.Hider(variables[:2]).Apply(f)); slices.Contains(support, 3) || !slices.IsSorted(support) {
				t.Fatalf("the support is %v", support)
			}
			mirror := New(m.meter, 6)
			copied := mirror.Importer(m, func(v bdd.Level) bdd.Level { return 5 - v }).Apply(f)
			for row := range 64 {
				if mirror.Eval(copied, func(v bdd.Level) bool { return row>>(5-v)&1 == 1 }) != (rows>>row&1 == 1) {
					t.Fatalf("the copy of %x differs in row %d", rows, row)
				}
			}
		}
	})
}

// equalHalves says that some variables equal those that come half the table later.
func equalHalves(m *Manager, first, end int) bdd.Node {
	f, scope := bdd.True, m.NewScope()
	for v := first; v < end; v++ {
		f = m.And(f, m.Iff(m.Var(bdd.Level(v)), m.Var(bdd.Level(v+m.Levels()/2))))
		scope.Retain(f)
	}
	return f
}

func TestSiftingRescuesOneOperation(t *testing.T) {
	with(t, 48, func(m *Manager) {
		f, g := equalHalves(m, 0, 12), equalHalves(m, 12, 24)
		m.Sift(slices.Repeat([]int{1}, 48))
		both := m.And(f, g) // 50 million nodes in the first order
		checkTable(t, m)
		if m.Count(both, 48).Int64() != 1<<24 || len(m.nodes) > 1<<20 {
			t.Errorf("%v rows, in a table of %d", m.Count(both, 48), len(m.nodes))
		}
	})
}

func TestSiftingCanBeStoppedAnywhere(t *testing.T) {
	with(t, 20, func(m *Manager) {
		f := equalHalves(m, 0, 10)
		m.Sift(slices.Repeat([]int{2}, 10))
		for budget := int64(1); budget < 1<<17; budget *= 3 {
			m.meter.Try(budget, func() { m.collect(); m.sift() })
			checkTable(t, m)
			if equalHalves(m, 0, 10) != f {
				t.Fatalf("a stop after %d changed the function", budget)
			}
		}
	})
}

func TestALoopRunsInBoundedMemory(t *testing.T) {
	const width, rounds = 40, 1 << 15
	with(t, width, func(m *Manager) {
		var variables []bdd.Level
		for v := range bdd.Level(width) {
			variables = append(variables, v)
		}
		random, round := rand.New(rand.NewPCG(5, 6)), 0
		m.Fixpoint(bdd.False, func(f bdd.Node) bdd.Node {
			round++
			if round == rounds {
				return f
			}
			return m.Cube(variables, func(bdd.Level) bool { return random.IntN(2) == 0 })
		})
		if len(m.nodes) > 2*roomyTable || round != rounds {
			t.Errorf("%d nodes after %d rounds", len(m.nodes), round)
		}
	})
}

func TestANodeThatWasLetGoIsRefused(t *testing.T) {
	_, err := limit.Run(t.Context(), func(meter *limit.Meter) bool {
		m := New(meter, 3)
		var kept, dropped bdd.Node
		older := m.Var(0)
		m.Local(func() bdd.Node {
			kept, dropped = m.Keep(m.And(m.Var(0), m.Var(1))), m.And(m.Var(1), m.Var(2))
			return bdd.True
		})
		if !m.Implies(kept, older) {
			t.Error("a node that is held changed")
		}
		return m.Implies(dropped, older)
	})
	if !errors.Is(err, errDropped) {
		t.Errorf("got %v", err)
	}
}
