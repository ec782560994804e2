package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// Accepts reports whether d accepts the zip of a word for each track.
func (d *DFA) Accepts(m *limit.Meter, words [][]alphabet.Code) bool {
	q, longest := State(0), 0
	for _, word := range words {
		longest = max(longest, len(word))
	}
	for position := range longest {
		r := d.roots[q]
		for !r.leaf() {
			m.Work(1)
			n := d.nodes[r]
			b := d.layout.Bits[n.level]
			word := words[b.Track]
			set := position >= len(word)
			if b.Field != PaddingBit {
				set = !set && word[position][b.Field]>>b.Shift&1 == 1
			}
			r = n.low
			if set {
				r = n.high
			}
		}
		q = r.state()
	}
	return d.accepting[q]
}

// SomeZip returns a word for each track such that d accepts their zip, or nil.
func (d *DFA) SomeZip(m *limit.Meter) [][]alphabet.Code {
	if !slices.Contains(d.accepting, true) {
		return nil
	}
	if words := d.someZipWithoutPadding(m); words != nil {
		return words
	}
	s := NewSpace(m, d.layout)
	words, _ := s.Search(Goal{Tracks: formula.FirstTracks(d.layout.tracks), Accept: []*NFA{s.Edges(d)}})
	return words
}

// someZipWithoutPadding visits each node once. A search that allows for padding has to
// list the transitions, and those can be as many as the pairs of states.
func (d *DFA) someZipWithoutPadding(m *limit.Meter) [][]alphabet.Code {
	type arrival struct {
		state State
		from  int // an earlier arrival
		set   []bdd.Level
	}
	arrivals := []arrival{{}}
	seenNode, seenState := make([]bool, len(d.nodes)), make([]bool, len(d.roots))
	seenState[0] = true
	var visit func(r ref, from int, set []bdd.Level)
	visit = func(r ref, from int, set []bdd.Level) {
		m.Work(1)
		if r.leaf() && !seenState[r.state()] {
			seenState[r.state()], arrivals = true, append(arrivals, arrival{r.state(), from, slices.Clone(set)})
		} else if !r.leaf() && !seenNode[r] {
			seenNode[r] = true
			n := d.nodes[r]
			visit(n.low, from, set)
			if d.layout.Bits[n.level].Field != PaddingBit {
				visit(n.high, from, append(set, n.level))
			}
		}
	}
	last := 0
	for !d.accepting[arrivals[last].state] {
		visit(d.roots[arrivals[last].state], last, nil)
		last++
		if last == len(arrivals) {
			return nil
		}
	}
	words := make([][]alphabet.Code, d.layout.tracks)
	for ; last > 0; last = arrivals[last].from {
		for t, code := range d.layout.Decode(arrivals[last].set) {
			words[t] = append(words[t], code)
		}
	}
	for _, word := range words {
		slices.Reverse(word)
	}
	return words
}

// Implies reports whether other, which has the same layout, accepts every legal zip that d does.
func (d *DFA) Implies(m *limit.Meter, other *DFA) bool {
	return d.Equal(other) || d.Intersect(m, other.Complement()).SomeZip(m) == nil
}
