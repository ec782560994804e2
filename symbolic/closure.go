package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
)

// AllPermutations returns the automaton that accepts a zip if d accepts every
// permutation of its words.
func (d *DFA) AllPermutations(m *limit.Meter) *DFA {
	if read := d.TracksRead(); d.hasFewImages(len(read)) {
		return d.allImages(m, read, false)
	}
	// Once d is symmetric in the tracks before j, swapping j with each of them
	// reaches every coset, so k! permutations take k²/2 products at most.
	for j := formula.Track(1); int(j) < d.layout.tracks; j++ {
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
// sequence of its words.
func (d *DFA) AllSequences(m *limit.Meter) *DFA {
	if read := d.TracksRead(); d.hasFewImages(len(read)) {
		return d.allImages(m, read, true)
	}
	closed, _, _ := schedule.Race(m, d, []schedule.Method[*DFA, *DFA]{
		{Run: schedule.Always((*DFA).sequencesByGenerators)},
		{Run: schedule.Always((*DFA).sequencesByRank)},
	})
	return closed
}

// sequencesByGenerators is a fixpoint over the permutations and one merge, which
// generate the sequences. It takes few products however many tracks there are, but
// those on the way can be far larger than the result.
func (d *DFA) sequencesByGenerators(m *limit.Meter) *DFA {
	k := d.layout.tracks
	merge := Tracks(k)
	merge[1] = 0
	d = d.Intersect(m, d.Substitute(m, d.layout, make([]formula.Track, k)).AllPermutations(m))
	for {
		m.Round()
		d = d.Intersect(m, d.Substitute(m, d.layout, merge)).AllPermutations(m)
		if d.Intersect(m, d.Substitute(m, d.layout, merge)).Equal(d) {
			return d
		}
	}
}

// sequencesByRank closes d under the sequences of one word, then of two, and so on.
// Their automata are small, and often reject so much that the later ones add
// nothing. It takes a product for each way to group the tracks.
func (d *DFA) sequencesByRank(m *limit.Meter) *DFA {
	k := d.layout.tracks
	closed := d.Substitute(m, d.layout.WithTracks(m, 1), make([]formula.Track, k))
	for rank := 2; rank <= k; rank++ {
		m.Round()
		layout := d.layout
		if rank < k {
			layout = layout.WithTracks(m, rank)
		}
		closed = closed.Substitute(m, layout, Tracks(rank-1)).AllPermutations(m)
		eachGrouping(make([]formula.Track, 0, k), k, 0, rank, func(groups []formula.Track) {
			if smaller := closed.Intersect(m, d.Substitute(m, layout, groups)); !smaller.Equal(closed) {
				closed = smaller.AllPermutations(m)
			}
		})
	}
	return closed
}

// eachGrouping extends placed, which has used so many groups, in each way to put
// tracks into exactly the given number of groups.
func eachGrouping(placed []formula.Track, tracks, used, groups int, visit func([]formula.Track)) {
	switch {
	case groups-used > tracks-len(placed):
	case len(placed) == tracks:
		visit(placed)
	default:
		for group := range min(used+1, groups) {
			eachGrouping(append(placed, formula.Track(group)), tracks, max(used, group+1), groups, visit)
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
func (d *DFA) allImages(m *limit.Meter, read []formula.Track, mayRepeat bool) *DFA {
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
			if !mayRepeat && slices.ContainsFunc(read[:i], func(placed formula.Track) bool { return tracks[placed] == t }) {
				continue
			}
			tracks[read[i]] = t
			if all == nil {
				all = place(i + 1)
			} else {
				all = all.Intersect(m, place(i+1))
			}
		}
		return all
	}
	return place(0)
}

// Generators returns a swap, a rotation and a merge of k tracks, in the form that
// Substitute takes. Every sequence of k words is a product of them.
func Generators(k int) [][]formula.Track {
	if k == 1 {
		return nil
	}
	swap, rotation, merge := Tracks(k), append(Tracks(k)[1:], 0), Tracks(k)
	swap[0], swap[1], merge[1] = 1, 0, 0
	return [][]formula.Track{swap, rotation, merge}
}
