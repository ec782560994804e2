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
const manyConstantBits = 12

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
	constants := slices.Sorted(slices.Values(outer.fixed))
	// The first step is where a formula says which constants it is about.
	starts := sp.And(outer.initial, outer.predecessors(bdd.True))
	if starts == bdd.False {
		return Answer{Outcome: Impossible}
	}
	least := outer.pick(starts, nil)
	for _, stretches := range []int{4, 3, 2} {
		for i := range stretches {
			from, end := i*len(constants)/stretches, (i+1)*len(constants)/stretches
			d := whole
			d.outer = outer.with()
			d.outer.initial = sp.And(starts, sp.Cube(slices.Concat(constants[:from], constants[end:]), least.at))
			if answer := sp.play(d); answer.Outcome == Found {
				return answer
			}
		}
	}
	return Answer{}
}
