package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
)

// searchLayers goes breadth first, and keeps for each subset of Reject a BDD of
// the tuples of states of Accept. So k automata that run side by side need not
// cost the product of their sizes.
func (s *Space) searchLayers(goal Goal) (words [][]alphabet.Code, found bool) {
	x := &layered{Space: s, tracks: goal.Tracks, reject: s.rejecter(goal)}
	if x.reject.Initial == x.reject.Everything {
		return nil, false
	}
	automata := slices.Clone(goal.Accept)
	for _, t := range goal.Tracks {
		automata = append(automata, s.legality(t))
	}
	x.product, x.letters = s.encode(automata), s.BDD.Not(s.AllEnded(goal.Tracks))
	b := x.product.bdd
	reached := map[Subset]bdd.Node{x.reject.Initial: x.product.initial}
	start := front{set: x.reject.Initial, tuples: x.product.initial}
	for layer := []front{start}; len(layer) > 0; layer = x.next(layer, reached) {
		for _, f := range layer {
			x.fronts++
			s.Meter.State(x.fronts)
			if !x.reject.Accepting[f.set] && b.Intersects(f.tuples, x.product.accepting) {
				return x.witness(front{set: f.set, tuples: b.And(f.tuples, x.product.accepting)}), true
			}
		}
		x.layers = append(x.layers, layer)
	}
	return nil, false
}

type layered struct {
	*Space
	tracks  []formula.Track
	reject  *rejecter
	product *encoding
	letters bdd.Node // all but the one of only padding
	layers  [][]front
	fronts  int
}

// A front is the tuples that are first reached with one subset at one depth.
type front struct {
	set    Subset
	tuples bdd.Node
}

// legality accepts the words on t that have no letter after padding. The least
// state is picked for a witness, so that is the one for a word that has ended.
func (s *Space) legality(t formula.Track) *NFA {
	const (
		ended = iota
		running
	)
	padding := s.Ended(t)
	return &NFA{Initial: []State{running}, Accepting: []bool{true, true}, Edges: [][]Edge{
		ended:   {{Guard: padding, To: ended}},
		running: {{Guard: padding, To: ended}, {Guard: s.BDD.Not(padding), To: running}},
	}}
}

func (x *layered) transitions(p part) bdd.Node {
	return x.product.bdd.And(x.product.letters(p.letters), x.product.transitions)
}

// next returns what follows layer and is not in reached, to which it is added.
func (x *layered) next(layer []front, reached map[Subset]bdd.Node) (next []front) {
	b, places := x.product.bdd, map[Subset]int{}
	for _, f := range layer {
		for _, p := range x.reject.split(f.set, x.letters) {
			fresh := b.AndNot(x.product.image(f.tuples, x.transitions(p)), reached[p.to])
			if fresh == bdd.False {
				continue
			}
			if _, placed := places[p.to]; !placed {
				places[p.to], next = len(next), append(next, front{set: p.to})
			}
			here := &next[places[p.to]]
			here.tuples, reached[p.to] = b.Or(here.tuples, fresh), b.Or(reached[p.to], fresh)
		}
	}
	return next
}

// witness walks back through the layers from one of the tuples of last.
func (x *layered) witness(last front) [][]alphabet.Code {
	words := make([][]alphabet.Code, len(x.tracks))
	set := last.set
	_, into := x.product.pick(last.tuples)
	for _, layer := range slices.Backward(x.layers) {
		var letter []bdd.Level
		var steps bdd.Node
		set, steps = x.stepsInto(layer, set, into)
		letter, into = x.product.pick(steps)
		tuple := x.Layout.Decode(letter)
		for i, t := range x.tracks {
			if tuple[t] != nil {
				words[i] = append(words[i], tuple[t])
			}
		}
	}
	for _, word := range words {
		slices.Reverse(word)
	}
	return words
}

// stepsInto finds a front of layer with transitions to set that are within into.
func (x *layered) stepsInto(layer []front, set Subset, into bdd.Node) (from Subset, steps bdd.Node) {
	b := x.product.bdd
	for _, f := range layer {
		for _, p := range x.reject.split(f.set, x.letters) {
			if p.to == set && steps == bdd.False {
				from, steps = f.set, b.And(b.And(into, x.transitions(p)), f.tuples)
			}
		}
	}
	return from, steps
}
