package match

// A join is a sweep that splits its boxes on atoms and not on bits. A comparison of
// two tracks halves their ranges of values until it holds of all the pairs or of
// none, which takes n log n steps for n words. It builds no BDD over letters, so it
// costs nothing to start when a column has 100,000 different numbers.

import (
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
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

	keys map[*guard.Expr]*keys
}

// keys say an atom by letter. It holds if the rank of the letter on its first track
// is in the span of the letter on the other.
type keys struct{ rank, from, to []int32 }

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
func (j *join) divide(atom *guard.Expr, position int) (t guard.Track, cut int) {
	isPair := atom.ReadsOther() && atom.Track != atom.Other
	if len(j.box[atom.Track]) == 1 && (!isPair || len(j.box[atom.Other]) == 1) {
		return 0, 0
	}
	k := j.keysOf(atom, isPair)
	rank := j.rangeOf(atom.Track, position, k.rank)
	widest := rank
	if isPair {
		from, to := j.rangeOf(atom.Other, position, k.from), j.rangeOf(atom.Other, position, k.to)
		if from.most <= rank.least && rank.most < to.least || rank.most < from.least || rank.least >= to.most {
			return 0, 0
		}
		widest = slices.MaxFunc([]keyRange{rank, from, to}, func(a, b keyRange) int { return a.width() - b.width() })
	}
	if widest.width() == 0 {
		return 0, 0
	}
	words, middle := j.box[widest.track], widest.least+int32(widest.width()/2)
	j.Meter.Work(len(words))
	for i, word := range words {
		if widest.keys[residual.LetterAt(j.Words, word, position)+1] <= middle {
			words[i], words[cut] = words[cut], word
			cut++
		}
	}
	return widest.track, cut
}

type keyRange struct {
	track       guard.Track
	keys        []int32
	least, most int32
}

func (r keyRange) width() int { return int(r.most) - int(r.least) }

func (j *join) rangeOf(t guard.Track, position int, keys []int32) keyRange {
	j.Meter.Work(1 + len(j.box[t])/2)
	r := keyRange{track: t, keys: keys, least: math.MaxInt32, most: math.MinInt32}
	for _, word := range j.box[t] {
		key := keys[residual.LetterAt(j.Words, word, position)+1]
		r.least, r.most = min(r.least, key), max(r.most, key)
	}
	return r
}

// paddingRank is below all the others, and in no span but that of padding.
const paddingRank = alphabet.NoRank - 1

// keysOf returns tables whose first entry is for padding, and then come the letters.
// An atom on one track has only ranks, which are 1 where it holds.
func (j *join) keysOf(atom *guard.Expr, isPair bool) *keys {
	if j.keys[atom] != nil {
		return j.keys[atom]
	}
	j.Meter.Work(4 * len(j.Words.Letters))
	k := &keys{}
	if isPair {
		j.fillPair(k, atom)
	} else {
		for letter := int32(residual.Padding); int(letter) < len(j.Words.Letters); letter++ {
			j.sample[atom.Track] = letter
			rank := int32(0)
			if j.Machine.Holds(atom, j.sample) {
				rank = 1
			}
			k.rank = append(k.rank, rank)
		}
	}
	if j.keys == nil {
		j.keys = map[*guard.Expr]*keys{}
	}
	j.keys[atom] = k
	return k
}

func (j *join) fillPair(k *keys, atom *guard.Expr) {
	add := func(rank int32, span alphabet.Span) {
		if span.From >= span.To {
			span = alphabet.Span{From: math.MaxInt32, To: paddingRank} // widens no range's reach
		}
		k.rank, k.from, k.to = append(k.rank, rank), append(k.from, span.From), append(k.to, span.To)
	}
	addOnly := func(rank int32) { add(rank, alphabet.Span{From: rank, To: rank + 1}) }
	if atom.IsNumeric() {
		add(paddingRank, alphabet.Span{})
	} else {
		addOnly(paddingRank)
	}
	field, _ := j.Words.Alphabet.Index(atom.Field)
	if atom.Comparison != nil {
		pairing := j.Pairings.Of(atom)
		otherField, _ := j.Words.Alphabet.Index(atom.OtherField)
		for _, code := range j.Words.Letters {
			add(pairing.Ranks[code[field]], pairing.Spans[code[otherField]])
		}
		return
	}
	for letter, code := range j.Words.Letters {
		if atom.Op == guard.OpSameLetter {
			addOnly(int32(letter))
		} else {
			addOnly(code[field])
		}
	}
}
