package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// AllPermutations returns the automaton that accepts a zip if d accepts every
// permutation of its words.
func (d *DFA) AllPermutations(m *limit.Meter) *DFA {
	if read := d.TracksRead(); d.hasFewImages(len(read)) {
		return d.allImages(m, read, false)
	}
	// Once d is symmetric in the tracks before j, swapping j with each of them
	// reaches every coset, so k! permutations take k²/2 products at most.
	for j := guard.Track(1); int(j) < d.layout.tracks; j++ {
		m.Round()
		closed := d
		for i := j - 1; i >= 0; i-- {
			tracks := Tracks(d.layout.tracks)
			tracks[i], tracks[j] = j, i
			image := d.Substitute(m, d.layout, tracks)
			if image.Equal(d) {
				break
			}
			closed = closed.Intersect(m, image)
		}
		d = closed
	}
	return d
}

// AllSequences returns the automaton that accepts a zip if d accepts every
// sequence of its words. The permutations and one merge generate the sequences.
func (d *DFA) AllSequences(m *limit.Meter) *DFA {
	if read := d.TracksRead(); d.hasFewImages(len(read)) {
		return d.allImages(m, read, true)
	}
	// Sequences of fewer words go first. Their automata are smaller, and often
	// reject so much that the permutations have little left to tell apart.
	k := d.layout.tracks
	merge := Tracks(k)
	merge[1] = 0
	d = d.Intersect(m, d.Substitute(m, d.layout, make([]guard.Track, k)).AllPermutations(m))
	for {
		m.Round()
		d = d.Intersect(m, d.Substitute(m, d.layout, merge)).AllPermutations(m)
		if d.Intersect(m, d.Substitute(m, d.layout, merge)).Equal(d) {
			return d
		}
	}
}

// symmetric tries a swap and a rotation, which generate the permutations.
func (d *DFA) symmetric(m *limit.Meter) bool {
	swap, rotation := Tracks(d.layout.tracks), append(Tracks(d.layout.tracks)[1:], 0)
	swap[0], swap[1] = 1, 0
	return d.Substitute(m, d.layout, swap).Equal(d) && d.Substitute(m, d.layout, rotation).Equal(d)
}

// hasFewImages reports whether placing the tracks that d reads in every way is
// no more work than the k²/2 products of the general method.
func (d *DFA) hasFewImages(read int) bool {
	return read <= 2 && read < d.layout.tracks || d.layout.tracks == 1
}

// allImages intersects the automata that read the tracks of d on any others.
func (d *DFA) allImages(m *limit.Meter, read []guard.Track, mayRepeat bool) *DFA {
	tracks := Tracks(d.layout.tracks)
	var place func(i int) *DFA
	place = func(i int) *DFA {
		if i == len(read) {
			return d.Substitute(m, d.layout, tracks)
		}
		var all *DFA
		for _, t := range slices.Backward(Tracks(d.layout.tracks)) {
			// A transitive relation, such as equality, is closed after one track's pairs.
			if i == 0 && len(read) == 2 && int(t) == d.layout.tracks-2 && all.symmetric(m) {
				break
			}
			if !mayRepeat && slices.ContainsFunc(read[:i], func(placed guard.Track) bool { return tracks[placed] == t }) {
				continue
			}
			if tracks[read[i]] = t; all == nil {
				all = place(i + 1)
			} else {
				all = all.Intersect(m, place(i+1))
			}
		}
		return all
	}
	return place(0)
}
