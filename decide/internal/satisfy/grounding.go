package satisfy

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/table"
)

// An instance is a conjunct with its first variables bound to tracks. Any that
// remain are universal, and range over all the tracks.
type instance struct {
	conjunct int
	bound    []formula.Track
}

// equalsBesides reports whether two instances differ at most in one variable.
func (in instance) equalsBesides(other instance, variable int) bool {
	return in.conjunct == other.conjunct &&
		slices.Equal(in.bound[:variable], other.bound[:variable]) &&
		slices.Equal(in.bound[variable+1:], other.bound[variable+1:])
}

// grounding asks for a word on each track such that all instances hold.
type grounding struct {
	tracks    int
	instances []instance
}

// moved returns g with the word of each track t on to[t], among so many tracks.
func (g grounding) moved(to []formula.Track, tracks int) grounding {
	result := grounding{tracks: tracks}
	for _, in := range g.instances {
		result.instances = append(result.instances, instance{conjunct: in.conjunct, bound: narrow.Pick(to, in.bound)})
	}
	return result
}

// untilLastExists drops the trailing universal variables, which a solver binds
// by itself.
func untilLastExists(prefix rule.Prefix) rule.Prefix {
	return prefix[:strings.LastIndexByte(prefix.String(), 'E')+1]
}

// skolemize returns a grounding that any model can be made to satisfy, so that
// if it has no solution there is no model.
//
// A model has words for the leading exists variables, and at least one word.
// Whichever of its words the forall variables take, it has partners for the
// exists variables after them. Each round gives those partners tracks, for all
// the tracks that the earlier rounds made. For ∃*∀* one round is exact.
func (p *problem) skolemize(rounds int) grounding {
	var g grounding
	var choices table.Lists[formula.Track] // a conjunct and its tracks so far, numbered as the next track
	spare := 0
	partner := func(conjunct int, bound []formula.Track) formula.Track {
		p.meter.Work(len(bound))
		id, _ := choices.Intern(append([]formula.Track{formula.Track(conjunct)}, bound...))
		return formula.Track(int(id) + spare)
	}
	for i, c := range p.conjuncts {
		var bound []formula.Track
		for range c.Quantifiers().Leading(true) {
			bound = append(bound, partner(i, bound))
		}
	}
	if choices.Len() == 0 {
		spare = 1
	}
	for range rounds {
		known := formula.Track(choices.Len() + spare)
		g.instances = nil
		for i, c := range p.conjuncts {
			prefix := untilLastExists(c.Quantifiers())
			var bind func(bound []formula.Track)
			bind = func(bound []formula.Track) {
				switch {
				case len(bound) == len(prefix):
					p.meter.Work(instanceCost)
					g.instances = append(g.instances, instance{conjunct: i, bound: slices.Clone(bound)})
				case prefix[len(bound)].Exists:
					bind(append(bound, partner(i, bound)))
				default:
					for t := range known {
						bind(append(bound, t))
					}
				}
			}
			bind(nil)
		}
	}
	g.tracks = choices.Len() + spare
	return g
}

// instanceCost is charged in advance, so that a budget stops a round with far
// too many instances before it takes their memory.
const instanceCost = 10_000
