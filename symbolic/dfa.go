package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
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
	return !d.legalOnly && slices.EqualFunc(d.layout.Alphabet.Fields, letters.Fields, func(f, g alphabet.Field) bool {
		return f.Name == g.Name && slices.Equal(f.Values, g.Values)
	})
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
func (d *DFA) sink(accepting bool) State {
	for q, root := range d.roots {
		if root == leaf(State(q)) && d.accepting[q] == accepting {
			return State(q)
		}
	}
	return None
}

// Summary describes d. Its dead state does not count.
func (d *DFA) Summary() Summary {
	summary := Summary{States: len(d.roots), Nodes: len(d.nodes), Deterministic: true}
	if d.sink(false) != None {
		summary.States--
	}
	return summary
}

// TracksRead returns, in order, the tracks on which a transition depends.
func (d *DFA) TracksRead() []formula.Track {
	read := make([]bool, d.layout.tracks)
	for _, n := range d.nodes {
		read[d.layout.Bits[n.level].Track] = true
	}
	return slices.DeleteFunc(formula.FirstTracks(d.layout.tracks), func(t formula.Track) bool { return !read[t] })
}

// Substitute returns the automaton, in the layout to, that reads track i of d
// on tracks[i]. Several tracks may become one.
func (d *DFA) Substitute(m *limit.Meter, to *Layout, tracks []formula.Track) *DFA {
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
		b := d.layout.Bits[n.level]
		b.Track = tracks[b.Track]
		images[i] = built.branch(to.Level(b), image(n.low), image(n.high))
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
	noPadding := &NFA{Initial: []State{0}, Accepting: []bool{true}}
	noPadding.Edges = [][]Edge{{{Guard: s.BDD.Not(s.AllEnded(formula.FirstTracks(d.layout.tracks)))}}}
	d = d.WithoutRevivals(m).Intersect(m, s.Determinize(noPadding))
	d.legalOnly = true
	return d
}

// WithoutRevivals is Legal in normal form: the all-padding letter still loops.
func (d *DFA) WithoutRevivals(m *limit.Meter) *DFA {
	s := NewSpace(m, d.layout)
	for t := range formula.Track(d.layout.tracks) {
		running := &NFA{
			Initial:   []State{0},
			Accepting: []bool{true, true},
			Edges:     [][]Edge{{{Guard: s.BDD.Not(s.Ended(t)), To: 0}, {Guard: s.Ended(t), To: 1}}, {{Guard: s.Ended(t), To: 1}}},
		}
		d = d.Intersect(m, s.Determinize(s.normalize(running, formula.FirstTracks(d.layout.tracks), false)))
	}
	return d
}

// maxListed bounds the transitions of a DFA that is turned into a list.
const maxListed = 20_000_000

// Edges returns d, which must have the layout of s, as a list of transitions.
func (s *Space) Edges(d *DFA) *NFA {
	d.requireListable(s.Meter)
	dead := d.sink(false)
	below := make([][]Edge, len(d.nodes)) // sorted by target
	edgesOf := func(r ref) []Edge {
		if !r.leaf() {
			return below[r]
		} else if r.state() == dead {
			return nil
		}
		return []Edge{{Guard: bdd.True, To: r.state()}}
	}
	for i, n := range d.nodes {
		low, high := edgesOf(n.low), edgesOf(n.high)
		s.Meter.Work(len(low) + len(high))
		for len(low)+len(high) > 0 {
			var e0, e1 Edge
			takeLow := len(high) == 0 || len(low) > 0 && low[0].To <= high[0].To
			if len(low) == 0 || len(high) > 0 && high[0].To <= low[0].To {
				e1, high = high[0], high[1:]
			}
			if takeLow {
				e0, low = low[0], low[1:]
			}
			below[i] = append(below[i], Edge{Guard: s.BDD.Branch(n.level, e0.Guard, e1.Guard), To: max(e0.To, e1.To)})
		}
	}
	a := &NFA{Initial: []State{0}, Accepting: d.accepting, Edges: make([][]Edge, len(d.roots))}
	for q, root := range d.roots {
		a.Edges[q] = edgesOf(root)
	}
	return a.Trim()
}

// SurelyListable reports whether d has so few states that Edges cannot refuse it.
func (d *DFA) SurelyListable() bool {
	n := int64(len(d.roots))
	return n*n <= maxListed
}

// LegalOnly reports whether d came from Legal, and so is not in normal form.
func (d *DFA) LegalOnly() bool { return d.legalOnly }

func (d *DFA) requireListable(m *limit.Meter) {
	if d.SurelyListable() {
		return
	}
	nodeSeenBy, leafSeenBy := make([]State, len(d.nodes)), make([]State, len(d.roots))
	total := int64(0)
	var count func(r ref, by State)
	count = func(r ref, by State) {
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
		count(root, State(q)+1)
		m.Require("listed transitions", total, maxListed)
	}
}
