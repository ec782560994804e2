package match

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/symbolic"
)

// Sweep divides a box into smaller ones that the automaton treats alike.
//
// It reads all the tuples of a box together and splits the box only on a bit
// that the automaton asks for, dropping a piece once its verdict is settled. So
// comparing two tracks is a radix join, and words stay together for as long as
// the automaton cannot tell them apart, as they would in a trie.
type Sweep struct {
	Words *alphabet.Words
	// Accepted chooses the boxes to report: the accepted or the rejected ones.
	Accepted bool
	// Report gets disjoint boxes, which it must not keep, until it returns false.
	Report func(Box) bool
	// Skip, if not nil, says which words on SkipTrack are of no more interest.
	Skip      []bool
	SkipTrack formula.Track

	meter   *limit.Meter
	matcher *Matcher
	box     Box
	trail   []narrowing
	stopped bool
}

type narrowing struct {
	track  formula.Track
	before []int32
}

// Run sweeps a box.
func (w Sweep) Run(mt *Matcher, box Box) {
	w.meter, w.matcher, w.box = mt.Meter, mt, box.clone(mt.Meter)
	w.read(mt.Initial, symbolic.None, 0)
}

// read goes on from the middle of a letter, or from its start if at is none.
func (w *Sweep) read(set symbolic.Subset, at symbolic.Fork, position int) {
	mt, mark := w.matcher, len(w.trail)
	defer w.undo(mark)
	for {
		if at == symbolic.None {
			if set == mt.Nothing || set == mt.Everything || w.box.allEnded(w.Words, position) {
				w.stopped = mt.Accepting[set] == w.Accepted && !w.Report(w.box)
				return
			}
			at = mt.root(set)
		}
		steps := 1
		for ; mt.Nodes[at].Level != symbolic.LeafLevel; steps++ {
			b := mt.Nodes[at].Bit
			words := w.box[b.Track]
			if len(words) == 1 {
				at = mt.Child(at, bitOf(w.Words, words[0], position, b))
				continue
			}
			steps += len(words)
			switch cut := divide(w.Words, words, position, b); cut {
			case len(words):
				at = mt.Child(at, 0)
			case 0:
				at = mt.Child(at, 1)
			default:
				w.narrow(b.Track, words[:cut])
				w.read(set, mt.Child(at, 0), position)
				w.box[b.Track] = words[cut:]
				if w.stopped || !w.dropSkipped() {
					return
				}
				at = mt.Child(at, 1)
			}
		}
		mt.Meter.Work(steps)
		set, at, position = mt.step(set, at), symbolic.None, position+1
	}
}

func (w *Sweep) narrow(t formula.Track, words []int32) {
	w.trail, w.box[t] = append(w.trail, narrowing{track: t, before: w.box[t]}), words
}

func (w *Sweep) undo(mark int) {
	for _, n := range slices.Backward(w.trail[mark:]) {
		w.box[n.track] = n.before
	}
	w.trail = w.trail[:mark]
}

// dropSkipped reports whether any word is left on SkipTrack.
func (w *Sweep) dropSkipped() bool {
	if w.Skip == nil {
		return true
	}
	words, kept := w.box[w.SkipTrack], 0
	w.meter.Work(len(words) / 8)
	for i, word := range words {
		if !w.Skip[word] {
			words[i], words[kept] = words[kept], word
			kept++
		}
	}
	w.narrow(w.SkipTrack, words[:kept])
	return kept > 0
}
