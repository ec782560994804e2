package bdd

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/symnfh/symnfh/internal/limit"
)

// withRandom calls use many times with two random functions of six variables.
func withRandom(t *testing.T, use func(m *Manager, random *rand.Rand, f, g Node)) {
	t.Helper()
	_, err := limit.Run(t.Context(), func(meter *limit.Meter) bool {
		m, random := NewStepwise(meter, 6), rand.New(rand.NewPCG(5, 6))
		for range 200 {
			use(m, random, fromTable(m, random.Uint64()&random.Uint64()), fromTable(m, random.Uint64()))
		}
		return true
	})
	if err != nil {
		t.Error(err)
	}
}

func fromTable(m *Manager, table uint64) Node {
	f := False
	for row := range 64 {
		if table>>row&1 == 1 {
			f = m.Or(f, m.Cube([]Level{0, 1, 2, 3, 4, 5}, func(l Level) bool { return row>>l&1 == 1 }))
		}
	}
	return f
}

func TestAQuantifierIsConjunctionThenProjectionThenRenaming(t *testing.T) {
	withRandom(t, func(m *Manager, random *rand.Rand, f, g Node) {
		var to [6]Level
		for l := range to {
			to[l] = []Level{Level(l), Removed, Level(random.IntN(6))}[random.IntN(3)]
		}
		projected := m.Exists(func(l Level) bool { return to[l] == Removed }).Apply(m.And(f, g))
		want := m.NewRewriter(func(l Level, low, high Node) Node { return m.Branch(to[l], low, high) }).Apply(projected)
		if m.NewQuantifier(func(l Level) Level { return to[l] }).And(f, g) != want {
			t.Fatalf("%x and %x under %v", truthTable(m, f), truthTable(m, g), to)
		}
	})
}

func TestRestrictCountAndChoose(t *testing.T) {
	withRandom(t, func(m *Manager, random *rand.Rand, f, care Node) {
		if m.And(m.Restrict(f, care), care) != m.And(f, care) {
			t.Fatal("Restrict changed a value that is cared for")
		}
		if got, want := m.Count(f, 6).Int64(), bits.OnesCount64(truthTable(m, f)); got != int64(want) {
			t.Fatalf("counted %d of %d", got, want)
		}
		values := m.Choose(f, func(Level) bool { return random.IntN(2) == 0 })
		if !m.Eval(f, func(l Level) bool { return values[l] }) {
			t.Fatal("the choice does not satisfy the function")
		}
	})
}

func TestCasesPartitionTheChosenVariables(t *testing.T) {
	withRandom(t, func(m *Manager, random *rand.Rand, f, _ Node) {
		chosen := make([]bool, 6)
		for l := range chosen {
			chosen[l] = random.IntN(2) == 0
		}
		forget := m.Exists(func(l Level) bool { return chosen[l] })
		keep := m.Exists(func(l Level) bool { return !chosen[l] })
		covered, rebuilt, seen := False, False, map[Node]bool{}
		for _, c := range m.Cases(f, chosen) {
			if seen[c.Left] || m.Intersects(covered, c.Guard) || forget.Apply(c.Left) != c.Left || keep.Apply(c.Guard) != c.Guard {
				t.Fatalf("a bad case of %x by %v", truthTable(m, f), chosen)
			}
			seen[c.Left], covered, rebuilt = true, m.Or(covered, c.Guard), m.Or(rebuilt, m.And(c.Guard, c.Left))
		}
		if covered != True || rebuilt != f {
			t.Fatalf("the cases of %x by %v do not add up", truthTable(m, f), chosen)
		}
	})
}

func TestACollectionKeepsOlderNodesAndRootsAndDropsTheRest(t *testing.T) {
	rounds := 0
	withRandom(t, func(m *Manager, random *rand.Rand, f, g Node) {
		rounds++
		if rounds > 8 {
			return
		}
		older, scope, before := truthTable(m, f), m.NewScope(), len(m.mirror)
		both, list := m.And(f, g), []Node{m.Or(f, g)}
		wantBoth, wantEither := truthTable(m, both), truthTable(m, list[0])
		fromTable(m, random.Uint64())
		scope.Collect(list, &both, &both)
		if len(m.mirror) > before+m.Size(both, list[0]) {
			t.Error("garbage is left")
		}
		if f != fromTable(m, older) || both != fromTable(m, wantBoth) || list[0] != fromTable(m, wantEither) {
			t.Error("a function changed")
		}
	})
}
