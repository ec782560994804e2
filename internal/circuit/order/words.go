package order

import (
	"cmp"
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
)

type wordID int32

const noWord wordID = -1

// word is the variables of one name, or one variable that has none.
type word struct {
	bits []Bit
	// ofModel means that it has latches on a track, and inTable that all latches of
	// those tracks are frozen.
	ofModel, inTable bool
	// meaning is what gives a latch of the property its value or its sense.
	meaning circuit.Lit
	// assigned means that its next value depends on the state, and carriesData that its
	// value meets that of another word.
	assigned, carriesData bool
	// readers counts the assignments that read it.
	readers int
	// partner leads, in the end, to the leader of the words with which it is interleaved.
	partner wordID
	// indexes choose between it and other words.
	indexes []wordID
}

// findWords numbers the words that c uses, in the order in which they were declared.
func (a *analysis) findWords() {
	c := a.circuit
	a.wordOf = slices.Repeat([]wordID{noWord}, len(c.Vars))
	isNext, moves := make([]bool, len(c.Vars)), map[int]bool{}
	for _, l := range c.Latches {
		if c.IsRelational(l) {
			isNext[c.Index(l.Next)] = true
		}
		moves[c.Vars[c.Index(l.Lit)].Track] = moves[c.Vars[c.Index(l.Lit)].Track] || !l.Frozen()
	}
	named := map[string]wordID{}
	for i, isUsed := range c.Support(c.Roots()...) {
		v := c.Vars[i]
		if !isUsed || isNext[i] {
			continue
		}
		w, known := named[v.Name]
		if !known || v.Name == "" {
			w = wordID(len(a.words))
			named[v.Name], a.words = w, append(a.words, word{partner: w, inTable: true})
		}
		hasMoves, hasLatches := moves[v.Track]
		a.words[w].inTable = a.words[w].inTable && hasLatches && !hasMoves
		a.words[w].add(v)
		a.wordOf[i] = w
	}
	for _, l := range c.Latches {
		i := c.Index(l.Lit)
		word := &a.words[a.wordOf[i]]
		word.ofModel, word.meaning = c.Vars[i].Track != circuit.NoTrack, l.Next
		if c.IsRelational(l) {
			a.wordOf[c.Index(l.Next)], word.meaning = a.wordOf[i], l.Demands
		}
	}
}

func (w *word) add(v circuit.Var) {
	i := slices.IndexFunc(w.bits, func(bit Bit) bool { return bit[0].Bit == v.Bit })
	if i < 0 {
		i, w.bits = len(w.bits), append(w.bits, nil)
	}
	w.bits[i] = append(w.bits[i], v)
	slices.SortStableFunc(w.bits[i], func(u, v circuit.Var) int { return cmp.Compare(u.Track, v.Track) })
}

// leader returns the word that stands for all that are interleaved with w.
func (a *analysis) leader(w wordID) wordID {
	for a.words[w].partner != w {
		a.words[w].partner = a.words[a.words[w].partner].partner
		w = a.words[w].partner
	}
	return w
}

// firstLine is where arranging starts. The words of models are in the order of their
// declarations. The others are in that of a depth-first walk of the property, each just
// above the first word of a model that it depends on.
func (a *analysis) firstLine() []wordID {
	const none = math.MaxInt32
	c, line := a.circuit, []wordID{}
	seen, anchorOf, anchors := make([]bool, c.Nodes()), make([]wordID, c.Nodes()), slices.Repeat([]wordID{noWord}, len(a.words))
	var walk func(circuit.Lit) wordID
	walk = func(l circuit.Lit) wordID {
		if seen[l.Node()] {
			return anchorOf[l.Node()]
		}
		seen[l.Node()], anchorOf[l.Node()] = true, none
		if left, right, isGate := c.Operands(l); isGate {
			anchorOf[l.Node()] = min(walk(left), walk(right))
		} else if i, isVar := c.VarIndex(l); isVar {
			w := a.wordOf[i]
			if a.words[w].ofModel {
				anchors[w] = w
			} else if anchors[w] == noWord {
				anchors[w], line = none, append(line, w)
				anchors[w] = walk(a.words[w].meaning)
			}
			anchorOf[l.Node()] = anchors[w]
		}
		return anchorOf[l.Node()]
	}
	for _, l := range c.Latches {
		walk(l.Lit)
	}
	for _, l := range c.Roots() {
		walk(l)
	}
	for w, word := range a.words {
		if word.ofModel {
			line = append(line, wordID(w))
		}
	}
	slices.SortStableFunc(line, func(v, w wordID) int { return cmp.Compare(anchors[v]%none, anchors[w]%none) })
	return line
}
