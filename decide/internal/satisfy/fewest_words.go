package satisfy

// The fewest Words: branch and bound over the ways to give tracks the same word.
// Tracks not yet placed stay free, so a branch is cut as soon as its merges so far
// have no solution.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
)

// trackPairs is a symmetric relation.
type trackPairs map[[2]formula.Track]bool

type merger struct {
	*problem
	// solve returns a solution in which each track t has the word of leader[t].
	solve  func(leader []formula.Track) query.Solution
	apart  trackPairs // known to have different words
	leader []formula.Track

	best   query.Solution
	fewest int // the distinct words of best
	least  int // no solution has fewer
}

// fewestWords improves on a solution until none has fewer distinct words.
func (p *problem) fewestWords(best query.Solution, solve func([]formula.Track) query.Solution, apart trackPairs) query.Solution {
	p.meter.Phase("shrinking the witness")
	g := merger{problem: p, solve: solve, apart: apart, leader: formula.FirstTracks(len(best)), best: best}
	g.fewest, g.least = g.distinct(best), apart.clique(len(best))
	if g.fewest > 1 && g.least == 1 {
		if oneWord := solve(make([]formula.Track, len(best))); oneWord != nil {
			return oneWord
		}
		g.least = 2
	}
	g.place(0, nil)
	return g.best
}

func (p *problem) distinct(words query.Solution) int {
	return len(alphabet.Collect(p.letters, words).Words)
}

// place gives track t the word of one of leaders, or a word of its own.
func (g *merger) place(t formula.Track, leaders []formula.Track) {
	if int(t) == len(g.leader) {
		return
	}
	for _, candidate := range leaders {
		g.meter.Work(int(t))
		if g.fewest <= max(len(leaders), g.least) {
			break
		}
		if g.mustDiffer(t, candidate) {
			continue
		}
		g.leader[t] = candidate
		words := g.solve(g.leader)
		if words == nil {
			continue
		}
		if n := g.distinct(words); n < g.fewest {
			g.best, g.fewest = words, n
		}
		g.place(t+1, leaders)
	}
	g.leader[t] = t
	if max(len(leaders)+1, g.least) < g.fewest {
		g.place(t+1, append(leaders, t))
	}
}

func (g *merger) mustDiffer(t, leader formula.Track) bool {
	for earlier := range t {
		if g.leader[earlier] == leader && g.apart[[2]formula.Track{earlier, t}] {
			return true
		}
	}
	return false
}

// clique greedily counts tracks of which every two are a pair.
func (pairs trackPairs) clique(tracks int) int {
	var chosen []formula.Track
	for t := range formula.Track(tracks) {
		if !slices.ContainsFunc(chosen, func(other formula.Track) bool { return !pairs[[2]formula.Track{other, t}] }) {
			chosen = append(chosen, t)
		}
	}
	return len(chosen)
}

// solveMerged solves g with only the tracks that lead themselves.
func solveMerged(g grounding, leader []formula.Track, solve func(grounding) query.Solution) query.Solution {
	leaders, to := slices.Compact(slices.Sorted(slices.Values(leader))), make([]formula.Track, g.tracks)
	for t := range to {
		i, _ := slices.BinarySearch(leaders, leader[t])
		to[t] = formula.Track(i)
	}
	led := solve(g.moved(to, len(leaders)))
	if led == nil {
		return nil
	}
	return narrow.Pick(led, to)
}
