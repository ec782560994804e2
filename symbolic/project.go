package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
)

// Project returns an automaton over the tracks in rest. It accepts a zip if a
// accepts it together with some word of model on track t. The model reads t
// alone, and a reads nothing but t and rest.
func (s *Space) Project(a, model *NFA, t formula.Track, rest []formula.Track) *NFA {
	// No later search sees this track, so it must be kept legal here.
	legal := s.ending(model, []formula.Track{t}, true)
	forget := s.BDD.Exists(func(l bdd.Level) bool { return s.Layout.Bits[l].Track == t })
	projected := s.MapGuards(s.product(a, legal), forget.Apply)

	// The forgotten word may outlast the others.
	padding := s.AllEnded(rest)
	onPadding := s.MapGuards(Clone(projected), func(g bdd.Node) bdd.Node { return s.BDD.And(g, padding) })
	projected.Accepting = onPadding.Productive()
	return s.normalize(projected, rest, true)
}

// Factor returns a, which reads only tracks, for use in a product with automata
// over other tracks. On a legal word, a is done once its tracks have ended, so
// only accepting states keep their loops. The result is not in normal form.
func (s *Space) Factor(a *NFA, tracks []formula.Track) *NFA {
	if s.Layout.tracks == 1 || !slices.Contains(a.Accepting, false) {
		return a
	}
	return s.ending(a, tracks, false)
}

// ModelFactor is Factor for a model on track t, which also forgets in which
// accepting state its word ended.
func (s *Space) ModelFactor(model *NFA, t formula.Track) *NFA {
	first := slices.Index(model.Accepting, true)
	severalAccept := slices.Contains(model.Accepting[first+1:], true)
	if s.Layout.tracks > 1 && severalAccept {
		return s.ending(model, []formula.Track{t}, true)
	}
	return s.Factor(model, []formula.Track{t})
}

// ending lets only accepting states read the padding of tracks: in a loop or,
// if apart, on the way to a state that reads nothing else.
func (s *Space) ending(a *NFA, tracks []formula.Track, apart bool) *NFA {
	padding := s.AllEnded(tracks)
	a = Clone(a)
	a.Accepting = slices.Clone(a.Accepting)
	for q, edges := range a.Edges {
		s.Meter.Work(len(edges))
		if apart || !a.Accepting[q] {
			for i, e := range edges {
				edges[i].Guard = s.BDD.Without(e.Guard, padding)
			}
			a.Edges[q] = slices.DeleteFunc(edges, func(e Edge) bool { return e.Guard == bdd.False })
		}
	}
	if apart {
		end := a.AddState(true)
		for q, accepting := range a.Accepting {
			if accepting {
				a.AddEdge(State(q), end, padding)
			}
		}
	}
	return a
}

// Restrict returns model, which reads t alone, without the letters outside own.
func (s *Space) Restrict(model *NFA, t formula.Track, own *formula.Expr) *NFA {
	letters := s.NewCompiler([]formula.Track{t}).Compile(own)
	if letters == bdd.True {
		return model
	}
	return s.MapGuards(Clone(model), func(g bdd.Node) bdd.Node { return s.BDD.And(g, letters) }).Trim()
}

// FieldsRead reports for each field whether some automaton depends on it on track t.
func (s *Space) FieldsRead(t formula.Track, automata []*NFA) []bool {
	read := make([]bool, len(s.Layout.fields))
	for _, a := range automata {
		s.visitLevels(a, func(level bdd.Level) {
			if b := s.Layout.Bits[level]; b.Track == t && b.Field != PaddingBit {
				read[b.Field] = true
			}
		})
	}
	return read
}

// visitLevels reports the variable of each node in the guards of a.
func (s *Space) visitLevels(a *NFA, report func(bdd.Level)) {
	var guards []bdd.Node
	for _, edges := range a.Edges {
		s.Meter.Work(len(edges))
		for _, e := range edges {
			guards = append(guards, e.Guard)
		}
	}
	s.BDD.Visit(report, guards...)
}

// Abstract returns the words that agree with some word of model, which reads t
// alone, on the fields that are read. A model often needs most of its states
// only for the other fields.
func (s *Space) Abstract(model *NFA, t formula.Track, read []bool) *NFA {
	if !slices.Contains(read, false) {
		return model
	}
	forget := s.BDD.Exists(func(l bdd.Level) bool {
		b := s.Layout.Bits[l]
		return b.Field != PaddingBit && !read[b.Field]
	})
	before := s.Meter.Spent()
	return s.Smaller(s.normalize(s.MapGuards(Clone(model), forget.Apply), []formula.Track{t}, true), before)
}

// Smaller returns an automaton or, if that has no more states, its minimal DFA. The work
// on it began when the meter had spent before.
func (s *Space) Smaller(smallest *NFA, before int64) *NFA {
	// The subset construction may shrink it further, or explode. Where it does not
	// explode it takes a few times the work that made the automaton, or of setting out.
	const (
		patience   = 16
		settingOut = 1000
	)
	s.Meter.Try(patience*(s.Meter.Spent()-before+settingOut), func() {
		if d := s.Determinize(smallest); len(d.roots) <= len(smallest.Edges) {
			smallest = s.Edges(d)
		}
	})
	return smallest
}

// Spelling returns the automaton for the words on track t that agree with word
// on the fields that are read.
func (s *Space) Spelling(word []alphabet.Code, t formula.Track, read []bool) *NFA {
	chain := &NFA{Initial: []State{0}}
	chain.AddState(len(word) == 0)
	for i, letter := range word {
		letters := s.BDD.Not(s.Ended(t))
		for field, value := range slices.Backward(letter) {
			if read[field] {
				letters = s.BDD.And(s.In(t, field, []int32{value}), letters)
			}
		}
		to := chain.AddState(i == len(word)-1)
		chain.AddEdge(State(i), to, letters)
	}
	return s.normalize(chain, []formula.Track{t}, false)
}
