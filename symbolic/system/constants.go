package system

// Runs that settle a question seldom need many of the model's constants, such as the
// entries of a table, to be unusual. So this method leaves one stretch of them open,
// gives the others their least values, and plays the far smaller game that is left.
// It can find runs, but cannot show that there are none.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// manyConstantBits is the number from which they make a game dear.
const manyConstantBits = 8

// HasManyConstants reports whether FixedConstants is worth a try.
func (a *Alternation) HasManyConstants() bool {
	return len(a.Blocks) == 2 && len(a.constants()) >= manyConstantBits
}

// constants returns the frozen latches of the first block, with those of each name
// together, in the order of the declarations.
func (a *Alternation) constants() (latches []circuit.Lit) {
	c, rank := a.Blocks[0], map[string]int{}
	nameOf := func(l circuit.Lit) string { return c.Vars[c.Index(l)].Name }
	for _, l := range c.Latches {
		if _, known := rank[nameOf(l.Lit)]; !known {
			rank[nameOf(l.Lit)] = len(rank)
		}
		if l.Frozen() {
			latches = append(latches, l.Lit)
		}
	}
	slices.SortStableFunc(latches, func(x, y circuit.Lit) int { return rank[nameOf(x)] - rank[nameOf(y)] })
	return latches
}

// FixedConstants looks for runs in which most constants have their least values.
func FixedConstants(m *limit.Meter, a *Alternation) circuit.Answer {
	k, whole, _ := a.encode(m) // with two blocks there is nothing to eliminate
	outer := whole.outer
	// The first step is where a formula says which constants it is about.
	starts := k.And(outer.initial, outer.predecessors(bdd.True))
	if starts == bdd.False {
		return circuit.Answer{Outcome: circuit.Impossible}
	}
	declared := mapped(a.constants(), k.level)
	least, scope := outer.least(starts, declared), k.NewScope()
	// Constants belong together if they are declared together, or lie close in the order.
	for _, stretches := range []int{4, 3, 2} {
		for _, bits := range [][]bdd.Level{declared, slices.Sorted(slices.Values(declared))} {
			for i := range stretches {
				closed := slices.Concat(bits[:i*len(bits)/stretches], bits[(i+1)*len(bits)/stretches:])
				slices.Sort(closed)
				cube, d := k.Cube(closed, least.at), whole
				d.outer, d.property = outer.assuming(cube), whole.property.assuming(cube)
				d.outer.initial = k.And(starts, cube)
				if answer := k.play(d); answer.Outcome == circuit.Found {
					return answer
				}
				scope.Retain()
			}
		}
	}
	return circuit.Answer{}
}

// least returns the state of a set in which some bits are clear, as many of the first as can
// be. So it does not depend on the order of the diagrams.
func (s *system) least(set bdd.Node, bits []bdd.Level) state {
	scope := s.NewScope()
	for _, bit := range bits {
		if cleared := s.AndNot(set, s.Var(bit)); cleared != bdd.False {
			set = cleared
		}
		scope.Retain(set)
	}
	return s.pick(set, nil)
}

// assuming returns s as it steps where some fixed bits have the values of a cube.
func (s *system) assuming(cube bdd.Node) *system {
	narrowed := s.with()
	narrowed.parts = mapped(s.parts, func(part bdd.Node) bdd.Node { return s.Restrict(part, cube) })
	return narrowed
}
