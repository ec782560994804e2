package order

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
)

// net is some words that should lie close together.
type net struct {
	members []wordID
	weight  int
}

// arrangingSteps is about a twentieth of a second. A larger circuit keeps the rest of
// the order in which it was given.
const arrangingSteps = 1 << 25

// arrangement is a line of words, with the nets among them.
type arrangement struct {
	line []wordID
	// position, netsOf and opens are by word. Opens is the weight of the nets that begin
	// at a word, less that of those that end there.
	position []int
	netsOf   [][]net
	opens    []int
	bends    []int
}

// arrange orders words, which are numbers below total, so that the weighted spans of the
// nets are short. It moves one word at a time to its best place, as long as that helps.
func arrange(m *limit.Meter, words []wordID, nets []net, total int) []wordID {
	a := arrangement{
		line: slices.Clone(words), position: make([]int, total), netsOf: make([][]net, total),
		opens: make([]int, total), bends: make([]int, len(words)+1),
	}
	a.number()
	for _, n := range nets {
		a.count(n, 1)
		for _, w := range n.members {
			a.netsOf[w] = append(a.netsOf[w], n)
		}
	}
	for steps, moved := 0, true; moved; {
		moved = false
		for _, w := range words {
			effort := 2 * (len(words) + largestTie*len(a.netsOf[w]))
			steps += effort
			if steps > arrangingSteps {
				return a.line
			}
			m.Work(effort / 8)
			moved = a.improve(w) || moved
		}
	}
	return a.line
}

func (a *arrangement) number() {
	for i, w := range a.line {
		a.position[w] = i
	}
}

// ends returns the first and the last position of a net, one word aside.
func (a *arrangement) ends(n net, aside wordID) (first, last int) {
	first = len(a.line)
	for _, w := range n.members {
		if w != aside {
			first, last = min(first, a.position[w]), max(last, a.position[w])
		}
	}
	return first, last
}

// count adds a net to opens, or with a sign of -1 takes it out.
func (a *arrangement) count(n net, sign int) {
	first, last := a.ends(n, noWord)
	a.opens[a.line[first]] += sign * n.weight
	a.opens[a.line[last]] -= sign * n.weight
}

// improve moves w to its best place, and reports whether that is a new one.
func (a *arrangement) improve(w wordID) bool {
	for _, n := range a.netsOf[w] {
		a.count(n, -1)
	}
	from := a.position[w]
	a.line = slices.Delete(a.line, from, from+1)
	a.number()
	// As w passes a word, its own nets shrink or grow by slope, and it enters or leaves others.
	clear(a.bends)
	slope := 0
	for _, n := range a.netsOf[w] {
		first, last := a.ends(n, w)
		slope -= n.weight
		a.bends[first] += n.weight
		a.bends[last+1] += n.weight
	}
	to, cost, least := 0, 0, 0
	for i, passed := range a.line {
		slope += a.bends[i]
		cost += slope + a.opens[passed]
		if cost < least || cost == least && i+1 == from {
			to, least = i+1, cost
		}
	}
	a.line = slices.Insert(a.line, to, w)
	a.number()
	for _, n := range a.netsOf[w] {
		a.count(n, 1)
	}
	return to != from
}
