package match

// A join is a sweep that splits its boxes on atoms and not on bits. A comparison of
// two tracks halves their ranges of values until it holds of all the pairs or of
// none, which takes n log n steps for n words. It builds no BDD over letters, so it
// costs nothing to start when a column has 100,000 different numbers.

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// Joiner reads one body on one set of words. If its meter stops a call, it must be
// thrown away.
type Joiner struct {
	Meter    *limit.Meter
	Machine  *residual.Machine
	Pairings *alphabet.Pairings
	// Start is the position from which the words are read.
	Start int

	keys    map[*formula.Expr][]key
	columns map[int][]int32 // by position and word: a letter
}

// Join is Run by a Joiner.
func (w Sweep) Join(j *Joiner, box Box) {
	w.meter, w.box = j.Meter, box.clone(j.Meter)
	run := join{Sweep: &w, Joiner: j, sample: make([]int32, len(box))}
	run.read(j.Machine.Initial, residual.Start, j.Start)
}

type join struct {
	*Sweep
	*Joiner
	sample []int32
}

// read goes on from the middle of a letter, or from its start.
func (j *join) read(q residual.State, at residual.Question, position int) {
	defer j.undo(len(j.trail))
	for {
		if at == residual.Start {
			if q == residual.Nothing || q == residual.Everything || j.box.allEnded(j.Words, position) {
				j.stopped = j.Machine.Accepts(q) == j.Accepted && !j.Report(j.box)
				return
			}
			at = j.Machine.First(q, j.sampleAt(position))
		}
		atom, next := j.Machine.Asks(at)
		if atom == nil {
			q, at, position = next, residual.Start, position+1
			continue
		}
		t, cut := j.divide(atom, position)
		if cut == 0 {
			at = j.Machine.After(q, at, j.sampleAt(position))
			continue
		}
		words := j.box[t]
		j.narrow(t, words[:cut])
		j.read(q, at, position)
		j.box[t] = words[cut:]
		if j.stopped || !j.dropSkipped() {
			return
		}
	}
}

// sampleAt returns the letter of one tuple, which answers for all where they agree.
func (j *join) sampleAt(position int) []int32 {
	j.Meter.Work(1 + len(j.box)/4)
	for t, words := range j.box {
		j.sample[t] = residual.LetterAt(j.Words, words[0], position)
	}
	return j.sample
}

// divide returns a cut of 0 if an atom has one value in the whole box. Otherwise it
// moves some words of a track to the front, and counts them.
func (j *join) divide(atom *formula.Expr, position int) (t formula.Track, cut int) {
	isPair := atom.ReadsOther() && atom.Track != atom.Other
	if len(j.box[atom.Track]) == 1 && (!isPair || len(j.box[atom.Other]) == 1) {
		return 0, 0
	}
	keys, column := j.keysOf(atom, isPair), j.columnAt(position, len(j.box[atom.Track]))
	least, most := j.bounds(j.box[atom.Track], column, keys)
	t, part, width := atom.Track, rank, int(most[rank])-int(least[rank])
	if isPair {
		spansLeast, spansMost := j.bounds(j.box[atom.Other], column, keys)
		always := spansMost[spanFrom] <= least[rank] && most[rank] < spansLeast[spanTo]
		never := most[rank] < spansLeast[spanFrom] || least[rank] >= spansMost[spanTo]
		if always || never {
			return 0, 0
		}
		for _, end := range []int{spanFrom, spanTo} {
			if wider := int(spansMost[end]) - int(spansLeast[end]); wider > width {
				t, part, width, least = atom.Other, end, wider, spansLeast
			}
		}
	}
	if width == 0 {
		return 0, 0
	}
	words, middle := j.box[t], least[part]+int32(width/2)
	j.Meter.Work(len(words) / 2)
	for i, word := range words {
		if keys[column.letter(word)+1][part] <= middle {
			words[i], words[cut] = words[cut], word
			cut++
		}
	}
	return t, cut
}
