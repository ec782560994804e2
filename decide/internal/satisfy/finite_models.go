package satisfy

// Finite models: sets of 1, 2, … words. It always applies, and a set of n words
// costs up to n^k copies of a conjunct with k variables.

import (
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic"
)

// byFewWords goes on from the sizes that are ruled out.
func byFewWords(v prover) (Finding, bool) {
	for ; v.ruledOut < v.mostWords; v.ruledOut++ {
		v.meter.Phase("models of " + text.Count(v.ruledOut+1, "word"))
		if words := v.finiteModel(v.ruledOut + 1); words != nil {
			return Finding{Words: words}, true
		}
	}
	return Finding{}, false
}

// finiteModel returns a model of at most n words, or nil. Backtracking suits
// large automata and few choices, and folding the reverse.
func (p *problem) finiteModel(n int) query.Solution {
	if n == 1 {
		return p.solveGrounding(p.onOneTrack())
	}
	words, _, _ := schedule.Race(p.meter, p, []schedule.Method[*problem, query.Solution]{
		{Run: func(p *problem, m *limit.Meter) (query.Solution, bool) { return p.Fork(m).byBacktracking(n), true }},
		{Run: func(p *problem, m *limit.Meter) (query.Solution, bool) { return p.Fork(m).byFolding(n), true }},
	})
	return words
}

// onOneTrack binds every variable to one track. Over a single word the two
// quantifiers are the same.
func (p *problem) onOneTrack() grounding {
	g := grounding{tracks: 1}
	for i, c := range p.conjuncts {
		g.instances = append(g.instances, instance{conjunct: i, bound: make([]formula.Track, len(c.Prefix))})
	}
	return g
}

// byFolding builds the automaton of all models on n tracks. There forall is an
// intersection and exists a union, of n automata each.
func (p *problem) byFolding(n int) [][]alphabet.Code {
	space := symbolic.NewSpace(p.meter, p.layout(n))
	goal := symbolic.Goal{Tracks: formula.FirstTracks(n)}
	for _, c := range p.conjuncts {
		prefix := c.Quantifiers()
		var holds func(bound []formula.Track) *symbolic.DFA
		holds = func(bound []formula.Track) *symbolic.DFA {
			if len(bound) == len(prefix) {
				d := space.Determinize(space.Instance(c.Body, bound))
				if c.Negated {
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
			goal.Accept = append(goal.Accept, space.Edges(holds([]formula.Track{t})))
		}
	}
	words, _ := space.Search(goal)
	return words
}
