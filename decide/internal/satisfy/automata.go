package satisfy

// Automata: a search of the product of one automaton for each instance. It applies
// to every query and always ends. It suits few tracks and automata with many
// states; a condition on every pair of k tracks can give it 2^(k²) states.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/member"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
)

// solver binds the universal variables lazily: it finds words for the fully
// bound instances that it has, tests them by finite membership, and adds only
// a binding that they violate. There are m^k in all, and few are ever needed.
type solver struct {
	*problem
	grounding
	space    *symbolic.Space
	enforced []instance
	matchers []*match.Matcher // by conjunct

	keys     table.Lists[formula.Track]
	compiled []symbolic.Goal // by key
}

func (p *problem) newSolver(g grounding) *solver {
	s := &solver{problem: p, grounding: g, space: symbolic.NewSpace(p.meter, p.layout(g.tracks))}
	s.matchers = make([]*match.Matcher, len(p.conjuncts))
	for _, in := range g.instances {
		bound := query.FirstBinding(in.bound, len(p.conjuncts[in.conjunct].Prefix), g.tracks)
		s.enforced = append(s.enforced, instance{conjunct: in.conjunct, bound: bound})
	}
	return s
}

// solve returns a word for each track, where track t must hold the same word as
// track leader[t], which leads itself.
func (s *solver) solve(leader []formula.Track) query.Solution {
	leaders := slices.Compact(slices.Sorted(slices.Values(leader)))
	for round, started := 1, s.meter.Spent(); ; round++ {
		if round >= firstGuess && round&(round-1) == 0 && len(leaders) == s.tracks {
			if words := s.guessFewWords(round, s.meter.Spent()-started); words != nil {
				return words
			}
		}
		s.meter.Round()
		led, found := s.space.Search(s.goal(leader, leaders))
		if !found {
			return nil
		}
		words := make(query.Solution, s.tracks)
		for t := range words {
			i, _ := slices.BinarySearch(leaders, leader[t])
			words[t] = led[i]
		}
		if len(leaders) == 1 || !s.enforceViolated(alphabet.Collect(s.letters, words)) {
			return words
		}
	}
}

const (
	// firstGuess is the round from which a solver, at each power of two, guesses.
	// Most problems are settled before it.
	firstGuess = 4
	// leastGuessing is the work that a guess always gets, a few milliseconds.
	leastGuessing = 1 << 20
	// leastSiblings like bindings are a pattern; two are often chance.
	leastSiblings = 3
)

// guessFewWords looks for a solution in which all but the first few tracks hold
// one word. That needs few bindings, however many tracks there are. It spends
// about as much as the search for any solution has.
func (s *solver) guessFewWords(most int, spent int64) (words query.Solution) {
	if 2*most > s.tracks {
		return nil
	}
	s.meter.Try(max(spent, leastGuessing), func() {
		guesser, leader := s.newSolver(s.grounding), make([]formula.Track, s.tracks)
		for last := 1; last < most && words == nil; last++ {
			for t := range leader {
				leader[t] = formula.Track(min(t, last))
			}
			words = guesser.solve(leader)
		}
	})
	return words
}

func (s *solver) goal(leader, leaders []formula.Track) symbolic.Goal {
	goal, included := symbolic.Goal{Tracks: leaders}, map[int32]bool{}
	for _, in := range s.enforced {
		c, key := s.conjuncts[in.conjunct], []formula.Track{formula.Track(in.conjunct)}
		for _, t := range in.bound {
			key = append(key, leader[t])
		}
		id, isNew := s.keys.Intern(key)
		if isNew {
			accept, reject := s.space.Demand(c.Body, key[1:], !c.Negated)
			s.compiled = append(s.compiled, symbolic.Goal{Accept: accept, Reject: reject})
		}
		if !included[id] {
			goal.Accept = append(goal.Accept, s.compiled[id].Accept...)
			goal.Reject = append(goal.Reject, s.compiled[id].Reject...)
		}
		included[id] = true
	}
	return goal
}

// enforceViolated adds a binding that the candidate violates, if there is one.
// It prefers a binding to one word, which makes the smallest automaton.
func (s *solver) enforceViolated(candidate *alphabet.Words) bool {
	all := member.EveryWord(candidate)
	for _, universe := range append(slices.Collect(slices.Chunk(all, 1)), all) {
		for _, in := range s.instances {
			if bound := s.violation(in, candidate, universe); bound != nil {
				s.enforce(instance{conjunct: in.conjunct, bound: bound}, len(in.bound))
				return true
			}
		}
	}
	return false
}

// enforce adds a binding whose variables from the given one on are universal.
// If it is the latest of several that differ in one variable, the other tracks
// are likely to follow, so it adds as many more: k bindings take log k rounds.
func (s *solver) enforce(violated instance, firstUniversal int) {
	var siblings []formula.Track
	varied := 0
	for v := firstUniversal; v < len(violated.bound); v++ {
		var tracks []formula.Track
		for _, in := range s.enforced {
			if in.equalsBesides(violated, v) {
				tracks = append(tracks, in.bound[v])
			}
		}
		s.meter.Work(len(s.enforced))
		if len(tracks) > len(siblings) {
			siblings, varied = tracks, v
		}
	}
	s.enforced = append(s.enforced, violated)
	if len(siblings) < leastSiblings {
		return
	}
	for t, more := formula.Track(0), len(siblings); more > 0 && int(t) < s.tracks; t++ {
		if t != violated.bound[varied] && !slices.Contains(siblings, t) {
			bound := slices.Clone(violated.bound)
			bound[varied], more = t, more-1
			s.enforced = append(s.enforced, instance{conjunct: violated.conjunct, bound: bound})
		}
	}
}

func (s *solver) violation(in instance, candidate *alphabet.Words, universe []int32) (bound []formula.Track) {
	c := s.conjuncts[in.conjunct]
	if len(in.bound) == len(c.Prefix) {
		return nil
	}
	return query.SweepForViolation(c, s.matcher(in.conjunct), in.bound, candidate, universe)
}

func (s *solver) matcher(conjunct int) *match.Matcher {
	if s.matchers[conjunct] == nil {
		s.matchers[conjunct] = member.NewMatcher(s.meter, s.conjuncts[conjunct].Rule, s.letters)
	}
	return s.matchers[conjunct]
}
