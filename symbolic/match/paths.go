package match

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/body"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/symbolic"
)

// PassCost is the work of reading every bit of every word on every track.
func (mt *Matcher) PassCost(words *alphabet.Words) int64 {
	const least = 1 << 20
	letters := 0
	for _, word := range words.Words {
		letters += len(word) + 1
	}
	return max(int64(letters)*int64(len(mt.Layout.Bits)), least)
}

// CanFollow reports whether the words are short enough for FollowPaths, which
// recurses on each bit that it reads.
func (mt *Matcher) CanFollow(words *alphabet.Words) bool {
	const deepest = 1 << 20
	return !slices.ContainsFunc(words.Words, func(word []int32) bool { return len(word) > deepest/len(mt.Layout.Bits) })
}

// FollowPaths returns a box, within the given one, whose tuples are all accepted
// or all rejected, as asked. It returns nil if there is no such tuple.
//
// A Sweep never joins what it has split, so a rule about every position ends in
// single tuples. This follows one path of a nondeterministic automaton at a
// time: the box stays whole until the position at which the rule is broken. It
// must run under a budget, since the paths can be exponentially many.
func (mt *Matcher) FollowPaths(words *alphabet.Words, box Box, accepted bool) Box {
	var a *symbolic.NFA
	if f, isFormula := mt.body.(body.Formula); accepted {
		a = mt.automaton()
	} else if isFormula {
		a = mt.Instance(body.Formula{Expr: guard.Not(f.Expr)}, symbolic.Tracks(mt.Layout.Tracks()))
	} else if d := mt.Determinize(mt.automaton()); d.SurelyListable() {
		a = mt.Edges(d.Complement())
	} else {
		mt.Meter.GiveUp()
	}
	w := pathWalk{Space: mt.Space, words: words, box: box.clone(mt.Meter), universal: mt.Universal(a)}
	w.nfa = w.widened(a)
	if slices.ContainsFunc(a.Initial, func(q symbolic.State) bool { return w.from(q, 0) }) {
		return w.box
	}
	return nil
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
		if w.Meter.Work(1); w.universal[q] || w.box.allEnded(w.words, position) {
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
	if w.box[b.Track] = words[:cut]; cut > 0 && w.along(low, to, position) {
		return true
	}
	if w.box[b.Track] = words[cut:]; cut < len(words) && w.along(high, to, position) {
		return true
	}
	w.box[b.Track] = words
	return false
}
