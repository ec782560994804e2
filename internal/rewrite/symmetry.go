package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

// mostClassesTried bounds the swaps that are tried for one track. A swap costs a
// pass over the node, and a chain of k tracks has k classes that look alike.
const mostClassesTried = 4

// Interchangeable divides tracks into classes, such that permuting the words
// within a class never changes n. If a tuple satisfies n, then so does the one
// with each class sorted. The classes keep the order of tracks.
//
// It finds the swaps that give the very same node, which may not be all.
func (t *Table) Interchangeable(n *formula.Expr, tracks []formula.Track) (classes [][]formula.Track) {
	mentions := map[formula.Track]int{}
	formula.Walk([]*formula.Expr{n}, func(part *formula.Expr) {
		t.meter.Work(4)
		if part.IsAtom() {
			for _, track := range part.Tracks {
				mentions[track]++
			}
		}
	})
	alike := map[int][]formula.Track{}
	for _, track := range tracks {
		alike[mentions[track]] = append(alike[mentions[track]], track)
	}
	for _, track := range tracks {
		if group := alike[mentions[track]]; group[0] == track {
			classes = append(classes, t.classesWithin(n, group)...)
		}
	}
	slices.SortFunc(classes, func(a, b []formula.Track) int { return int(a[0] - b[0]) })
	return classes
}

// classesWithin takes tracks that n mentions equally often.
func (t *Table) classesWithin(n *formula.Expr, group []formula.Track) (classes [][]formula.Track) {
	// One swap and one rotation generate all the permutations.
	if len(group) > 2 && t.Swapped(n, group[0], group[1]) == n && t.rotated(n, group) == n {
		return [][]formula.Track{group}
	}
	for _, track := range group {
		recent := classes[max(len(classes)-mostClassesTried, 0):]
		i := len(recent) - 1
		for i >= 0 && t.Swapped(n, recent[i][0], track) != n {
			i--
		}
		if i >= 0 {
			recent[i] = append(recent[i], track)
		} else {
			classes = append(classes, []formula.Track{track})
		}
	}
	return classes
}

func (t *Table) rotated(n *formula.Expr, group []formula.Track) *formula.Expr {
	to := formula.FirstTracks(int(slices.Max(group)) + 1)
	for i, track := range group {
		to[track] = group[(i+1)%len(group)]
	}
	return t.Rename(n, to)
}
