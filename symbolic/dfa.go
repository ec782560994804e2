package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// DFA is a minimal complete deterministic automaton that starts in state 0. Its
// transitions share one diagram: with 2^k successors for each of 2^k states,
// that takes k·2^k nodes where a list takes 4^k edges.
//
// A DFA is immutable and needs no Space. States and nodes are numbered in an
// order that the language and the layout determine.
type DFA struct {
	layout    *Layout
	nodes     diagram
	roots     []ref
	accepting []bool
	// legalOnly marks the result of Legal, which is not in normal form.
	legalOnly bool
}

// Layout returns the variable order of d.
func (d *DFA) Layout() *Layout { return d.layout }

// InNormalFormOver reports whether d is in normal form, and codes letters as
// the given alphabet does.
func (d *DFA) InNormalFormOver(letters *alphabet.Alphabet) bool {
	return !d.legalOnly && slices.EqualFunc(d.layout.alphabet.Fields, letters.Fields, func(f, g alphabet.Field) bool {
		return f.Name == g.Name && slices.Equal(f.Values, g.Values)
	})
}

// AcceptsSomeZip reports whether d accepts a legal word.
func (d *DFA) AcceptsSomeZip(m *limit.Meter) bool {
	s := NewSpace(m, d.layout)
	_, found := s.Search(Goal{Tracks: Tracks(d.layout.tracks), Accept: []*NFA{s.Edges(d)}})
	return found
}

// Complement returns the automaton that accepts the zips that d rejects.
func (d *DFA) Complement() *DFA {
	c := *d
	c.accepting = make([]bool, len(d.accepting))
	for q, accepts := range d.accepting {
		c.accepting[q] = !accepts
	}
	return &c
}

// Equal reports whether two automata with one layout accept the same words,
// legal or not.
func (d *DFA) Equal(other *DFA) bool {
	return slices.Equal(d.accepting, other.accepting) && slices.Equal(d.roots, other.roots) && slices.Equal(d.nodes, other.nodes)
}

// sink returns the state that accepts, or rejects, whatever follows; or none.
func (d *DFA) sink(accepting bool) state {
	for q, root := range d.roots {
		if root == leaf(state(q)) && d.accepting[q] == accepting {
			return state(q)
		}
	}
	return none
}

// Summary describes d. Its dead state does not count.
func (d *DFA) Summary() Summary {
	summary := Summary{States: len(d.roots), Nodes: len(d.nodes), Deterministic: true}
	if d.sink(false) != none {
		summary.States--
	}
	return summary
}

// TracksRead returns, in order, the tracks on which a transition depends.
func (d *DFA) TracksRead() []guard.Track {
	read := make([]bool, d.layout.tracks)
	for _, n := range d.nodes {
		read[d.layout.bits[n.level].track] = true
	}
	return slices.DeleteFunc(Tracks(d.layout.tracks), func(t guard.Track) bool { return !read[t] })
}

// Substitute returns the automaton, in the layout to, that reads track i of d
// on tracks[i]. Several tracks may become one.
func (d *DFA) Substitute(m *limit.Meter, to *Layout, tracks []guard.Track) *DFA {
	built := uniqueDiagram{meter: m}
	built.unique.Grow(len(d.nodes))
	images := make([]ref, len(d.nodes))
	image := func(r ref) ref {
		if r.leaf() {
			return r
		}
		return images[r]
	}
	for i, n := range d.nodes {
		m.Work(1)
		b := d.layout.bits[n.level]
		b.track = tracks[b.track]
		images[i] = built.branch(to.level(b), image(n.low), image(n.high))
	}
	result := &DFA{layout: to, nodes: built.diagram, roots: make([]ref, len(d.roots)), accepting: d.accepting}
	for q, root := range d.roots {
		result.roots[q] = image(root)
	}
	return result.quotient(m, nil).minimize(m, true)
}

// Legal returns the automaton for exactly the legal words that d accepts. It
// takes the product with the 2^k sets of ended tracks.
func (d *DFA) Legal(m *limit.Meter) *DFA {
	s := NewSpace(m, d.layout)
	noPadding := &NFA{Initial: []state{0}, Accepting: []bool{true}}
	noPadding.Edges = [][]edge{{{Guard: s.bdd.Not(s.allEnded(Tracks(d.layout.tracks)))}}}
	d = d.WithoutRevivals(m).Intersect(m, s.Determinize(noPadding))
	d.legalOnly = true
	return d
}

// WithoutRevivals is Legal in normal form: the all-padding letter still loops.
func (d *DFA) WithoutRevivals(m *limit.Meter) *DFA {
	s := NewSpace(m, d.layout)
	for t := range guard.Track(d.layout.tracks) {
		running := &NFA{
			Initial:   []state{0},
			Accepting: []bool{true, true},
			Edges:     [][]edge{{{Guard: s.bdd.Not(s.ended(t)), To: 0}, {Guard: s.ended(t), To: 1}}, {{Guard: s.ended(t), To: 1}}},
		}
		d = d.Intersect(m, s.Determinize(s.normalize(running, Tracks(d.layout.tracks), false)))
	}
	return d
}

// maxListed bounds the transitions of a DFA that is turned into a list.
const maxListed = 20_000_000

// Edges returns d, which must have the layout of s, as a list of transitions.
func (s *Space) Edges(d *DFA) *NFA {
	d.requireListable(s.meter)
	dead := d.sink(false)
	below := make([][]edge, len(d.nodes)) // sorted by target
	edgesOf := func(r ref) []edge {
		if !r.leaf() {
			return below[r]
		} else if r.state() == dead {
			return nil
		}
		return []edge{{Guard: bdd.True, To: r.state()}}
	}
	for i, n := range d.nodes {
		low, high := edgesOf(n.low), edgesOf(n.high)
		s.meter.Work(len(low) + len(high))
		for len(low)+len(high) > 0 {
			var e0, e1 edge
			takeLow := len(high) == 0 || len(low) > 0 && low[0].To <= high[0].To
			if len(low) == 0 || len(high) > 0 && high[0].To <= low[0].To {
				e1, high = high[0], high[1:]
			}
			if takeLow {
				e0, low = low[0], low[1:]
			}
			below[i] = append(below[i], edge{Guard: s.bdd.Branch(n.level, e0.Guard, e1.Guard), To: max(e0.To, e1.To)})
		}
	}
	a := &NFA{Initial: []state{0}, Accepting: d.accepting, Edges: make([][]edge, len(d.roots))}
	for q, root := range d.roots {
		a.Edges[q] = edgesOf(root)
	}
	return a.Trim()
}

func (d *DFA) requireListable(m *limit.Meter) {
	if n := int64(len(d.roots)); n*n <= maxListed {
		return
	}
	nodeSeenBy, leafSeenBy := make([]state, len(d.nodes)), make([]state, len(d.roots))
	total := int64(0)
	var count func(r ref, by state)
	count = func(r ref, by state) {
		if r.leaf() && leafSeenBy[r.state()] != by {
			leafSeenBy[r.state()] = by
			total++
		} else if !r.leaf() && nodeSeenBy[r] != by {
			nodeSeenBy[r] = by
			m.Work(1)
			count(d.nodes[r].low, by)
			count(d.nodes[r].high, by)
		}
	}
	for q, root := range d.roots {
		count(root, state(q)+1)
		m.Require("listed transitions", total, maxListed)
	}
}
