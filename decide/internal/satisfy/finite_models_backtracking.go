package satisfy

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/symbolic/match"
)

// backtracker looks for a finite model by backtracking. Where a candidate leaves
// some words without partners, it tries each track for them, and one new track.
// Its instances are those that still have a forall variable next.
type backtracker struct{ *solver }

// byBacktracking returns a model of at most n words, or nil.
func (p *problem) byBacktracking(n int) [][]alphabet.Code {
	var unbound []instance
	for i := range p.conjuncts {
		unbound = append(unbound, instance{conjunct: i})
	}
	return backtracker{p.newSolver(grounding{tracks: n})}.bind(unbound, 0)
}

// bind gives tracks to the exists variables that come next in pending, with so
// many tracks in use.
func (c backtracker) bind(pending []instance, used int) [][]alphabet.Code {
	if len(pending) == 0 {
		return c.improve(max(used, 1))
	}
	in := pending[0]
	switch rest := c.conjuncts[in.conjunct].Quantifiers()[len(in.bound):]; {
	case len(rest) == 0:
		c.enforced = append(c.enforced, in)
		defer func() { c.enforced = c.enforced[:len(c.enforced)-1] }()
	case !rest[0].Exists:
		c.instances = append(c.instances, in)
		defer func() { c.instances = c.instances[:len(c.instances)-1] }()
	default:
		for t := range min(used+1, c.tracks) {
			chosen := instance{in.conjunct, append(slices.Clip(in.bound), formula.Track(t))}
			if words := c.bind(append([]instance{chosen}, pending[1:]...), max(used, t+1)); words != nil {
				return words
			}
		}
		return nil
	}
	return c.bind(pending[1:], used)
}

func (c backtracker) improve(used int) [][]alphabet.Code {
	c.meter.Round()
	tracks := formula.FirstTracks(used)
	words, found := c.space.Search(c.goal(tracks, tracks))
	if !found {
		return nil
	}
	candidate := alphabet.Collect(c.letters, words)
	// Newest first, so that no words are given partners twice.
	for _, in := range slices.Backward(c.instances) {
		e := member.NewEvaluation(c.meter, c.conjuncts[in.conjunct].Prefix, candidate, c.matcher(in.conjunct))
		box, bound := e.WholeBox(), slices.Clone(in.bound)
		for v, t := range in.bound {
			box[v] = []int32{candidate.Of[t]}
		}
		if !e.Settle(box, len(in.bound), func(violating match.Box) bool {
			bound = append(bound, query.EarliestTracks(candidate, violating[len(bound):e.BlockEnd(len(bound))])...)
			return false
		}) {
			return c.bind([]instance{{in.conjunct, bound}}, used)
		}
	}
	return words
}
