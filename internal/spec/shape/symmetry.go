package shape

import (
	"slices"

	"github.com/symnfh/symnfh/internal/spec/guard"
)

// mostClassesTried bounds the swaps that are tried for one track. A swap costs a
// pass over the node, and a chain of k tracks has k classes that look alike.
const mostClassesTried = 4

// Interchangeable divides tracks into classes, such that permuting the words
// within a class never changes n. If a tuple satisfies n, then so does the one
// with each class sorted. The classes keep the order of tracks.
//
// It finds the swaps that give the very same node, which may not be all.
func (t *Table) Interchangeable(n *Node, tracks []guard.Track) (classes [][]guard.Track) {
	mentions := map[guard.Track]int{}
	Walk([]*Node{n}, func(part *Node) {
		t.meter.Work(4)
		if part.Kind == Atom {
			for _, track := range part.Tracks {
				mentions[track]++
			}
		}
	})
	for _, track := range tracks {
		joined, tried := false, 0
		for i, class := range slices.Backward(classes) {
			if mentions[class[0]] != mentions[track] {
				continue
			}
			joined, tried = t.swapped(n, class[0], track) == n, tried+1
			if joined {
				classes[i] = append(class, track)
			}
			if joined || tried == mostClassesTried {
				break
			}
		}
		if !joined {
			classes = append(classes, []guard.Track{track})
		}
	}
	return classes
}

func (t *Table) swapped(n *Node, a, b guard.Track) *Node {
	return t.renamed(n, func(track guard.Track) guard.Track {
		switch track {
		case a:
			return b
		case b:
			return a
		}
		return track
	})
}
