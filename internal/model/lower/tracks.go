// Package lower turns models into circuits. A variable is the position of its value in
// its domain, in binary, with a latch for each bit; a word is its own bits. An assignment
// of one value becomes the next-state function of those latches, and all else a constraint.
package lower

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

// Slice is the part of a model that matters: the variables that are marked in Cone.
type Slice struct {
	Model *model.Model
	Cone  []bool
}

// Equal reports whether two slices are the same part of one model.
func (s Slice) Equal(other Slice) bool {
	return s.Model == other.Model && slices.Equal(s.Cone, other.Cone)
}

// Variables returns those of s.
func (s Slice) Variables() []*model.Var {
	return slices.DeleteFunc(slices.Clone(s.Model.Vars), func(v *model.Var) bool { return !s.Cone[v.Index] })
}

// Rules returns those that the variables of s obey.
func (s Slice) Rules() []model.Rule {
	return slices.DeleteFunc(s.Model.Rules(), func(r model.Rule) bool { return r.Var != nil && !s.Cone[r.Var.Index] })
}

// Tracks are copies of models in one graph.
type Tracks struct {
	*circuit.Graph
	List []*Track

	// symbols numbers the constants of enumerations, alike on every track.
	symbols map[string]int64
	across  *encoder
}

// Track is one copy of a model.
type Track struct {
	Slice
	// Ended says that a finite word is over. It is no part of the model's own circuit.
	Ended circuit.Latch
	// Over is what conditions across the tracks read for the end of the word. It is Ended,
	// unless they read a view.
	Over circuit.Lit

	// latches has those of each variable, lowest bit first, each with a primed input.
	latches [][]circuit.Latch
	encoder *encoder
}

// NewTracks makes the variables of each copy, in the order of their declarations.
func NewTracks(g *circuit.Graph, copies []Slice) *Tracks {
	ts := &Tracks{Graph: g, symbols: map[string]int64{}}
	ts.across = &encoder{Tracks: ts, done: map[*model.Expr]value{}}
	for i, s := range copies {
		t := &Track{Slice: s, latches: make([][]circuit.Latch, len(s.Model.Vars))}
		t.Ended = g.FreeLatch(circuit.Var{Name: "#", Track: i})
		t.Over = t.Ended.Lit
		t.encoder = t.newEncoder(ts, func(*model.Var) bool { return false })
		for _, v := range s.Variables() {
			for bit := range bitsOf(v) {
				t.latches[v.Index] = append(t.latches[v.Index], g.FreeLatch(circuit.Var{Name: v.Name, Bit: bit, Track: i}))
			}
		}
		ts.List = append(ts.List, t)
	}
	return ts
}

func bitsOf(v *model.Var) int {
	return cmp.Or(v.Domain.Word.Width, bits.Len64(uint64(v.Domain.Size()-1)))
}

// Holds returns where a condition across the tracks is true.
func (ts *Tracks) Holds(e *model.Expr) circuit.Lit { return ts.across.holds(e) }

// Spelling returns bits that are all equal in two states exactly if a term on a track is.
func (ts *Tracks) Spelling(e *model.Expr) []circuit.Lit {
	v := ts.across.encode(e)
	bits := append(slices.Clone(v.number), v.isSymbol)
	return slices.Compact(slices.DeleteFunc(bits, func(l circuit.Lit) bool { return l <= circuit.True }))
}

// Holds returns where a condition on a state is true, if it does not fail.
func (t *Track) Holds(e *model.Expr) circuit.Lit { return t.encoder.holds(e) }

// Bits returns the latches of v, lowest bit first.
func (t *Track) Bits(v *model.Var) []circuit.Lit {
	return mapped(t.latches[v.Index], func(l circuit.Latch) circuit.Lit { return l.Lit })
}

// Decode returns the values that the variables of the slice have at a step.
func (t *Track) Decode(values circuit.Values) model.State {
	state := make(model.State, len(t.Model.Vars))
	for _, v := range t.Variables() {
		isSet := func(bit int) bool { return values[t.encoder.Index(t.latches[v.Index][bit].Lit)] }
		if v.Domain.Word.Width > 0 {
			state[v.Index] = decodeWord(v.Domain.Word, isSet)
			continue
		}
		var index int64
		for bit := range t.latches[v.Index] {
			if isSet(bit) {
				index |= 1 << bit
			}
		}
		state[v.Index] = v.Domain.At(index)
	}
	return state
}

// From returns a function that moves conditions on the states of another copy of the
// same slice to t.
func (t *Track) From(other *Track) func(circuit.Lit) circuit.Lit {
	moved := map[circuit.Lit]circuit.Lit{}
	for v, latches := range other.latches {
		for i, l := range latches {
			moved[l.Lit] = t.latches[v][i].Lit
		}
	}
	g := t.encoder.Graph
	return g.Substitution(g, func(v circuit.Var) circuit.Lit { return moved[v.Lit] })
}

func mapped[A, B any](list []A, f func(A) B) []B {
	results := slices.Grow([]B(nil), len(list))
	for _, item := range list {
		results = append(results, f(item))
	}
	return results
}
