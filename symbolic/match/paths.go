package match

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// FollowPaths returns a box, within the given one, whose tuples are all accepted
// or all rejected, as asked. It returns nil if there is no such tuple. It gives up,
// and is not ok, if an automaton is too large to complement.
//
// A Sweep never joins what it has split, so a rule about every position ends in
// single tuples. This follows one path of a nondeterministic automaton at a
// time: the box stays whole until the position at which the rule is broken. The
// paths can be exponentially many, and it recurses on each bit that it reads.
func (mt *Matcher) FollowPaths(words *alphabet.Words, box Box, accepted bool) (found Box, ok bool) {
	var a *symbolic.NFA
	if f, isFormula := mt.body.(body.Formula); accepted {
		a = mt.automaton()
	} else if isFormula {
		a = mt.Instance(body.Formula{Expr: formula.Not(f.Expr)}, formula.FirstTracks(mt.Layout.Tracks()))
	} else if d := mt.Determinize(mt.automaton()); d.SurelyListable() {
		a = mt.Edges(d.Complement())
	} else {
		return nil, false
	}
	w := pathWalk{Space: mt.Space, words: words, box: box.clone(mt.Meter), universal: mt.Universal(a)}
	w.nfa = w.widened(a)
	if slices.ContainsFunc(a.Initial, func(q symbolic.State) bool { return w.from(q, 0) }) {
		return w.box, true
	}
	return nil, true
}

type pathWalk struct {
	*symbolic.Space
	nfa       *symbolic.NFA
	universal []bool
	words     *alphabet.Words
	box       Box
}

// widened adds to a guard, where that simplifies it, the letters after which its
// state accepts everything anyway.
func (w *pathWalk) widened(a *symbolic.NFA) *symbolic.NFA {
	a = symbolic.Clone(a)
	for _, edges := range a.Edges {
		settling := bdd.False
		for _, e := range edges {
			if w.universal[e.To] {
				settling = w.BDD.Or(settling, e.Guard)
			}
		}
		for i, e := range edges {
			if wider := w.BDD.Or(e.Guard, settling); !w.universal[e.To] && w.BDD.Size(wider) < w.BDD.Size(e.Guard) {
				edges[i].Guard = wider
			}
		}
	}
	return a
}

// from reports whether q accepts the rest of some tuples, and leaves them in the box.
func (w *pathWalk) from(q symbolic.State, position int) bool {
	for ; ; position++ {
		w.Meter.Work(1)
		if w.universal[q] || w.box.allEnded(w.words, position) {
			return w.nfa.Accepting[q]
		}
		waits := false
		for _, e := range w.nfa.Edges[q] {
			if e.To == q && e.Guard == bdd.True {
				waits = true
			} else if w.along(e.Guard, e.To, position) {
				return true
			}
		}
		if !waits {
			return false
		}
	}
}

// along goes on to a state with the tuples whose letter is one of letters.
func (w *pathWalk) along(letters bdd.Node, to symbolic.State, position int) bool {
	if letters <= bdd.True {
		return letters == bdd.True && w.from(to, position+1)
	}
	level, low, high := w.BDD.Top(letters)
	b := w.Layout.Bits[level]
	words := w.box[b.Track]
	w.Meter.Work(len(words))
	cut := divide(w.words, words, position, b)
	w.box[b.Track] = words[:cut]
	if cut > 0 && w.along(low, to, position) {
		return true
	}
	w.box[b.Track] = words[cut:]
	if cut < len(words) && w.along(high, to, position) {
		return true
	}
	w.box[b.Track] = words
	return false
}
