package system

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/model"
)

// placement says where the bits of one copy of a model are.
type placement struct {
	// bits has the levels of each variable, lowest bit first.
	bits [][]bdd.Level
	// ended is the bit that says that a finite word is over.
	ended bdd.Level
}

// levelCounter hands out levels from the top down. A bit takes two, so that its
// next value lies just below it.
type levelCounter struct{ used bdd.Level }

func (c *levelCounter) bit() bdd.Level {
	c.used += 2
	return c.used - 2
}

func (c *levelCounter) bits(n int) []bdd.Level {
	levels := make([]bdd.Level, n)
	for i := range levels {
		levels[i] = c.bit()
	}
	return levels
}

func bitsOf(v *model.Var) int { return bits.Len64(uint64(v.Domain.Size() - 1)) }

// slice is the part of a model that matters: the variables that are marked in cone.
type slice struct {
	model *model.Model
	cone  []bool
}

func (s slice) variables() (variables []*model.Var) {
	for _, v := range s.model.Vars {
		if s.cone[v.Index] {
			variables = append(variables, v)
		}
	}
	return variables
}

// place interleaves copies of models bit by bit, so that comparing a variable
// between two of them is cheap. It calls beforeGroup ahead of each group.
func (c *levelCounter) place(order order, copies []slice, beforeGroup func(int)) []placement {
	type copied struct {
		variable *model.Var
		levels   []bdd.Level
	}
	places, named := make([]placement, len(copies)), map[string][]copied{}
	for i, s := range copies {
		places[i] = placement{bits: make([][]bdd.Level, len(s.model.Vars)), ended: c.bit()}
		for _, v := range s.variables() {
			places[i].bits[v.Index] = make([]bdd.Level, bitsOf(v))
			named[v.Name] = append(named[v.Name], copied{variable: v, levels: places[i].bits[v.Index]})
		}
	}
	for i, group := range order {
		beforeGroup(i)
		var members []copied
		width := 0
		for _, name := range group {
			members = append(members, named[name]...)
		}
		for _, member := range members {
			width = max(width, len(member.levels))
		}
		for bit := width - 1; bit >= 0; bit-- {
			for _, member := range members {
				if bit < len(member.levels) {
					member.levels[bit] = c.bit()
				}
			}
		}
	}
	return places
}

// renaming takes the levels of p, in either state, to those of another placement
// of the same slice.
func (p placement) renaming(to placement) func(bdd.Level) bdd.Level {
	names := map[bdd.Level]bdd.Level{p.ended: to.ended}
	for v, levels := range p.bits {
		for i, level := range levels {
			names[level] = to.bits[v][i]
		}
	}
	return func(level bdd.Level) bdd.Level { return names[level&^1] + level&1 }
}

// decode returns the values of the variables of s in x.
func (p placement) decode(s slice, x state) model.State {
	values := make(model.State, len(s.model.Vars))
	for _, v := range s.variables() {
		var index int64
		for i, level := range p.bits[v.Index] {
			if x[level] {
				index |= 1 << i
			}
		}
		values[v.Index] = v.Domain.At(index)
	}
	return values
}
