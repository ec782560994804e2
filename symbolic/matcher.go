package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/guard"
	"github.com/symnfh/symnfh/internal/table"
)

// Box is a set of tuples of words: for each track, the indexes of the words
// that it may hold. No track has none.
type Box [][]int32

// Matcher runs an automaton on many tuples of given words at once.
type Matcher struct {
	shapes
	shapeOf []shape // by subset; none until it is needed
	steps   table.Map
}

// NewMatcher returns a Matcher for a, which reads every track of s.
func (s *Space) NewMatcher(a *NFA) *Matcher { return &Matcher{shapes: shapes{subsets: s.subsets(a)}} }

func (mt *Matcher) shape(set subset) shape {
	for int(set) >= len(mt.shapeOf) {
		mt.shapeOf = append(mt.shapeOf, none)
	}
	if mt.shapeOf[set] == none {
		mt.shapeOf[set] = mt.of(set)
	}
	return mt.shapeOf[set]
}

func (mt *Matcher) step(set subset, end shape) subset {
	next, ok := mt.steps.Get(int32(set), int32(end), 0)
	if !ok {
		next = int32(mt.follow(set, end))
		mt.steps.Put(int32(set), int32(end), 0, next)
		if int(next) >= len(mt.shapeOf) {
			mt.meter.State(int(next))
		}
	}
	return subset(next)
}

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
	SkipTrack guard.Track

	matcher *Matcher
	box     Box
	trail   []narrowing
	stopped bool
	deepest int
}

type narrowing struct {
	track  guard.Track
	before []int32
}

// Run sweeps a box, and returns the most letters that it read of any tuple.
func (w Sweep) Run(mt *Matcher, box Box) (deepest int) {
	w.matcher, w.box = mt, make(Box, len(box))
	for t, words := range box {
		mt.meter.Work(len(words)/8 + 1)
		w.box[t] = slices.Clone(words) // splitting reorders them
	}
	w.read(mt.initial, none, 0)
	return w.deepest
}

// read goes on from the middle of a letter, or from its start if at is none.
func (w *Sweep) read(set subset, at shape, position int) {
	mt, mark := w.matcher, len(w.trail)
	defer w.undo(mark)
	for {
		if at == none {
			if set == mt.nothing || set == mt.everything || w.allEnded(position) {
				w.deepest = max(w.deepest, position)
				w.stopped = mt.accepting[set] == w.Accepted && !w.Report(w.box)
				return
			}
			at = mt.shape(set)
		}
		steps := 1
		for ; mt.nodes[at].level != leafLevel; steps++ {
			b := mt.nodes[at].bit
			words := w.box[b.track]
			if len(words) == 1 {
				at = mt.child(at, bitOf(w.Words, words[0], position, b))
				continue
			}
			steps += len(words)
			switch cut := w.divide(words, position, b); cut {
			case len(words):
				at = mt.child(at, 0)
			case 0:
				at = mt.child(at, 1)
			default:
				w.narrow(b.track, words[:cut])
				w.read(set, mt.child(at, 0), position)
				if w.box[b.track] = words[cut:]; w.stopped || !w.dropSkipped() {
					return
				}
				at = mt.child(at, 1)
			}
		}
		mt.meter.Work(steps)
		set, at, position = mt.step(set, at), none, position+1
	}
}

func (w *Sweep) narrow(t guard.Track, words []int32) {
	w.trail, w.box[t] = append(w.trail, narrowing{t, w.box[t]}), words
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
	w.matcher.meter.Work(len(words) / 8)
	for i, word := range words {
		if !w.Skip[word] {
			words[i], words[kept] = words[kept], word
			kept++
		}
	}
	w.narrow(w.SkipTrack, words[:kept])
	return kept > 0
}

func (w *Sweep) allEnded(position int) bool {
	for _, words := range w.box {
		for _, word := range words {
			if len(w.Words.Words[word]) > position {
				return false
			}
		}
	}
	return true
}

// divide moves the words whose bit is clear to the front, and counts them.
func (w *Sweep) divide(words []int32, position int, b bit) int {
	cut := 0
	for i, word := range words {
		words[i], words[cut] = words[cut], word
		cut += 1 - bitOf(w.Words, word, position, b)
	}
	return cut
}

func bitOf(set *alphabet.Words, word int32, position int, b bit) int {
	letters := set.Words[word]
	switch {
	case position >= len(letters):
		return 1 // only the padding bit matters
	case b.field == paddingBit:
		return 0
	}
	return int(set.Letters[letters[position]][b.field] >> b.shift & 1)
}

// Doomed returns the least number of letters of a tuple after which no legal
// continuation is accepted, or false if to its very end one could be.
func (mt *Matcher) Doomed(words *alphabet.Words, tuple []int32) (letters int, ok bool) {
	length := 0
	for _, word := range tuple {
		length = max(length, len(words.Words[word]))
	}
	run := []subset{mt.initial}
	for position := 0; position < length && run[position] != mt.nothing; position++ {
		at := mt.shape(run[position])
		for mt.nodes[at].level != leafLevel {
			b := mt.nodes[at].bit
			at = mt.child(at, bitOf(words, tuple[b.track], position, b))
		}
		run = append(run, mt.step(run[position], at))
	}
	first, end := 0, len(run)
	for first < end {
		middle := (first + end) / 2
		rest := *mt.nfa
		rest.Initial = mt.sets.At(int32(run[middle]))
		goal := Goal{Tracks: Tracks(len(tuple)), Accept: []*NFA{&rest}}
		for t, word := range tuple {
			if len(words.Words[word]) < middle {
				goal.Ended = append(goal.Ended, guard.Track(t))
			}
		}
		if _, hope := mt.Search(goal); hope {
			first = middle + 1
		} else {
			end = middle
		}
	}
	return first, first < len(run)
}
