package system

// Runs that settle a question seldom need many of the model's constants, such as the
// entries of a table, to be unusual. So this method leaves one stretch of them open,
// gives the others their least values, and plays the far smaller game that is left.
// It can find runs, but cannot show that there are none.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// manyConstantBits is the number from which they make a game dear.
const manyConstantBits = 8

// CanNarrow reports whether Narrowed is worth a try.
func (p *Problem) CanNarrow() bool {
	bits := 0
	for _, s := range p.systems[:p.blocks[0].end] {
		bits += len(s.fixed)
	}
	return len(p.blocks) == 2 && bits >= manyConstantBits
}

// Narrowed looks for runs in which most constants have their least values.
func (p *Problem) Narrowed() Answer {
	sp := p.newSpace(false)
	whole, _ := sp.duel() // with two blocks there is nothing to eliminate
	outer := whole.outer
	// The first step is where a formula says which constants it is about.
	starts := sp.And(outer.initial, outer.predecessors(bdd.True))
	if starts == bdd.False {
		return Answer{Outcome: Impossible}
	}
	least := outer.pick(starts, nil)
	// Constants belong together if they are declared together, or lie close in the order.
	declared, scope := sp.declaredConstants(), sp.NewScope()
	for _, stretches := range []int{4, 3, 2} {
		for _, bits := range [][]bdd.Level{declared, slices.Sorted(slices.Values(declared))} {
			for i := range stretches {
				closed := slices.Concat(bits[:i*len(bits)/stretches], bits[(i+1)*len(bits)/stretches:])
				slices.Sort(closed)
				cube, d := sp.Cube(closed, least.at), whole
				d.outer, d.judge = outer.assuming(cube), whole.judge.assuming(cube)
				d.outer.initial = sp.And(starts, cube)
				if answer := sp.play(d); answer.Outcome == Found {
					return answer
				}
				scope.Tidy(nil)
			}
		}
	}
	return Answer{}
}

// declaredConstants returns the fixed bits of the first block, with those of each
// name together, in the order of the declarations.
func (sp *space) declaredConstants() (levels []bdd.Level) {
	var names []string
	named := map[string][]bdd.Level{}
	for t, a := range sp.machines[:sp.blocks[0].end] {
		for _, v := range a.variables() {
			if _, known := named[v.Name]; !known {
				names, named[v.Name] = append(names, v.Name), nil
			}
			if v.Constant() {
				named[v.Name] = append(named[v.Name], sp.places[t].bits[v.Index]...)
			}
		}
	}
	return slices.Concat(mapped(names, func(name string) []bdd.Level { return named[name] })...)
}

// assuming returns s as it steps where some fixed bits have the values of a cube.
func (s *system) assuming(cube bdd.Node) *system {
	narrowed := s.with()
	narrowed.parts = mapped(s.parts, func(part bdd.Node) bdd.Node { return s.Restrict(part, cube) })
	return narrowed
}
