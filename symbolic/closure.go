package symbolic

// Closing a DFA under the permutations, or under all k^k sequences, of its words. Each
// step is a product with an image of the DFA, minimized. The number of steps is
// polynomial in k, but the result can be exponential.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
)

// AllPermutations returns the automaton that accepts a zip if d accepts every
// permutation of its words.
func (d *DFA) AllPermutations(m *limit.Meter) *DFA {
	if narrow := d.Compacted(m); narrow != d {
		return narrow.AllPermutations(m).Widened(m, d.layout)
	} else if d.layout.tracks == 1 || d.symmetric(m) {
		return d
	}
	// Once d is symmetric in the tracks before j, swapping j with each of them
	// reaches every coset, so k! permutations take k²/2 products at most.
	for j := formula.Track(1); int(j) < d.layout.tracks; j++ {
		m.Round()
		closed := d
		for i := j - 1; i >= 0; i-- {
			tracks := formula.FirstTracks(d.layout.tracks)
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
	if narrow := d.Compacted(m); narrow != d {
		return narrow.AllSequences(m).Widened(m, d.layout)
	} else if d.layout.tracks == 1 || d.closed(m) {
		return d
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
	merge := formula.FirstTracks(k)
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
		closed = closed.Substitute(m, layout, formula.FirstTracks(rank-1)).AllPermutations(m)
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
	return !slices.ContainsFunc(Generators(d.layout.tracks)[:2], func(permutation []formula.Track) bool {
		return !d.Substitute(m, d.layout, permutation).Equal(d)
	})
}

func (d *DFA) closed(m *limit.Meter) bool {
	return d.symmetric(m) && d.Intersect(m, d.Substitute(m, d.layout, Generators(d.layout.tracks)[2])).Equal(d)
}

// Compacted returns d on just the tracks that it reads, or on one if there is none.
func (d *DFA) Compacted(m *limit.Meter) *DFA {
	read, renamed := d.TracksRead(), make([]formula.Track, d.layout.tracks)
	if max(len(read), 1) == d.layout.tracks {
		return d
	}
	for i, t := range read {
		renamed[t] = formula.Track(i)
	}
	return d.Substitute(m, d.layout.WithTracks(m, max(len(read), 1)), renamed)
}

// Widened takes a symmetric automaton on j tracks. It returns the one, in a layout with
// at least as many, that accepts a zip if d accepts every j of its words.
//
// If the tracks are cut into j+1 blocks, any j of them miss some block. So the automaton
// for n tracks is a product of j+1 copies of that for about n·j/(j+1), and k tracks take
// O(j² log k) products, none of which reorders a diagram.
func (d *DFA) Widened(m *limit.Meter, to *Layout) *DFA {
	j, order := d.layout.tracks, formula.FirstTracks(to.tracks)
	slices.SortFunc(order, func(t, u formula.Track) int { return to.places[t] - to.places[u] })
	if j == 1 { // a product with a tiny automaton is the quickest kind
		all := d.Substitute(m, to, order[len(order)-1:])
		for _, t := range slices.Backward(order[:len(order)-1]) {
			all = all.Intersect(m, d.Substitute(m, to, []formula.Track{t}))
		}
		return all
	}
	var onFirst func(n int) *DFA
	onFirst = func(n int) *DFA {
		if n == j {
			return d.Substitute(m, to, order[:j])
		}
		block := n / (j + 1)
		part := onFirst(n - block)
		m.Round()
		all := part // which misses the last block
		for i := range j {
			shifted := formula.FirstTracks(to.tracks)
			for place := i * block; place < n-block; place++ {
				shifted[order[place]] = order[place+block]
			}
			all = all.Intersect(m, part.Substitute(m, to, shifted))
		}
		return all
	}
	return onFirst(to.tracks)
}

// Generators returns a swap, a rotation and a merge of k tracks, in the form that
// Substitute takes. Every sequence of k words is a product of them.
func Generators(k int) [][]formula.Track {
	if k == 1 {
		return nil
	}
	swap, rotation, merge := formula.FirstTracks(k), append(formula.FirstTracks(k)[1:], 0), formula.FirstTracks(k)
	swap[0], swap[1], merge[1] = 1, 0, 0
	return [][]formula.Track{swap, rotation, merge}
}
