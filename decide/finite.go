package decide

import (
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
)

// finiteModel returns a model of at most n words, or nil. Backtracking suits
// large automata and few choices, and folding the reverse.
func (p *problem) finiteModel(n int) (words [][]alphabet.Code) {
	p.meter.Alternate(func() { words = p.byChoosing(n) }, func() { words = p.byFolding(n) })
	return words
}

// byFolding builds the automaton of all models on n tracks. There forall is an
// intersection and exists a union, of n automata each.
func (p *problem) byFolding(n int) [][]alphabet.Code {
	space := symbolic.NewSpace(p.meter, p.layout(n))
	goal := symbolic.Goal{Tracks: symbolic.Tracks(n)}
	for _, c := range p.conjuncts {
		prefix := c.prefix()
		var holds func(bound []guard.Track) *symbolic.DFA
		holds = func(bound []guard.Track) *symbolic.DFA {
			if len(bound) == len(prefix) {
				d := space.Determinize(space.Instance(c.Body, bound))
				if c.negated {
					return d.Complement()
				}
				return d
			}
			join := (*symbolic.DFA).Intersect
			if prefix[len(bound)].Exists {
				join = (*symbolic.DFA).Union
			}
			d := holds(append(bound, 0))
			for _, t := range goal.Tracks[1:] {
				d = join(d, p.meter, holds(append(bound, t)))
			}
			return d
		}
		if prefix[0].Exists {
			goal.Accept = append(goal.Accept, space.Edges(holds(nil)))
			continue
		}
		// The outermost intersection is the largest, so it is left to the search.
		for _, t := range goal.Tracks {
			goal.Accept = append(goal.Accept, space.Edges(holds([]guard.Track{t})))
		}
	}
	words, _ := space.Search(goal)
	return words
}
