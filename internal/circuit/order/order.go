// Package order chooses the first order of a circuit's variables for decision diagrams.
//
// It works on words: the variables of one name, on all tracks. Words that one gate or
// latch reads lie close together. Wide words whose values meet are interleaved by
// significance. An index lies above the words that it chooses from, and a word that
// steers most of the circuit lies on top. All this takes a few passes over the gates.
package order

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// Bit is one bit of a word, with its copies in the order of their tracks. They are kept
// side by side, which makes comparing them cheap.
type Bit []circuit.Var

// Of returns the variables that c uses, from the top down, without the primed inputs of
// its latches.
func Of(m *limit.Meter, c *circuit.Circuit) []Bit {
	a := newAnalysis(m, c)
	selectors, others := a.selectors()
	// The words of a group are arranged among themselves, and then the groups.
	nets := a.nets(others, func(w wordID) wordID { return w })
	members, leaders := make([][]wordID, len(a.words)), []wordID{}
	if slices.ContainsFunc(others, func(w wordID) bool { return a.leader(w) != w }) {
		others = arrange(m, others, nets, len(a.words))
	}
	for _, w := range others {
		leader := a.leader(w)
		if members[leader] == nil {
			leaders = append(leaders, leader)
		}
		members[leader] = append(members[leader], w)
	}
	var groups [][]wordID
	for _, w := range selectors {
		groups = append(groups, []wordID{w})
	}
	for _, leader := range arrange(m, leaders, a.nets(others, a.leader), len(a.words)) {
		groups = append(groups, members[leader])
	}
	var bits []Bit
	for _, group := range a.withIndexesRaised(a.withTablesLast(groups)) {
		bits = append(bits, a.interleaved(group)...)
	}
	return following(c.Order, bits)
}

// following puts the bits that a known order names in that order, in the places that they have.
func following(known []circuit.Var, bits []Bit) []Bit {
	rankOf := map[circuit.Var]int{}
	key := func(v circuit.Var) circuit.Var { return circuit.Var{Name: v.Name, Bit: v.Bit} }
	for i, v := range slices.Backward(known) {
		rankOf[key(v)] = i + 1
	}
	isFree := func(bit Bit) bool { return bit[0].Name == "" || rankOf[key(bit[0])] == 0 }
	ranked := slices.DeleteFunc(slices.Clone(bits), isFree)
	slices.SortFunc(ranked, func(x, y Bit) int { return cmp.Compare(rankOf[key(x[0])], rankOf[key(y[0])]) })
	for i, bit := range bits {
		if !isFree(bit) {
			bits[i], ranked = ranked[0], ranked[1:]
		}
	}
	return bits
}

// selectors divides the words into those that go on top, most read first, and the others.
// A selector is read by most assignments, and is a narrow input or carries no data. Or it is
// a few bits that many read, such as a token or the feedback of a shift register: on top they
// multiply a diagram by little, and among the others they would draw their readers together.
func (a *analysis) selectors() (selectors, others []wordID) {
	const fewReaders, manyReaders = 2, 8
	for _, w := range a.firstLine() {
		word := a.words[w]
		isNarrowInput := !word.assigned && len(word.bits) < wideBits
		steers := (isNarrowInput || !word.carriesData) && word.readers > max(a.assignments/2, fewReaders)
		if steers || len(word.bits) < wideBits && word.readers > max(a.assignments/4, manyReaders) {
			selectors = append(selectors, w)
		} else {
			others = append(others, w)
		}
	}
	slices.SortStableFunc(selectors, func(v, w wordID) int { return cmp.Compare(a.words[w].readers, a.words[v].readers) })
	return selectors, others
}

// nets returns the ties among some words, each of which is stood for by another.
func (a *analysis) nets(among []wordID, standIn func(wordID) wordID) (nets []net) {
	isAmong := make([]bool, len(a.words))
	for _, w := range among {
		isAmong[w] = true
	}
	for set, weight := range a.weights {
		if weight == 0 {
			continue
		}
		var members []wordID
		for _, w := range a.sets.members(setID(set)) {
			if isAmong[w] && !slices.Contains(members, standIn(w)) {
				members = append(members, standIn(w))
			}
		}
		if len(members) > 1 {
			nets = append(nets, net{members: members, weight: weight * largestTie / len(members)})
		}
	}
	return nets
}

// withTablesLast moves down the words of any model that has only constants. A set of
// states is then a list of conditions on those, which an image only recombines.
func (a *analysis) withTablesLast(groups [][]wordID) [][]wordID {
	var upper, lower [][]wordID
	for _, group := range groups {
		if slices.ContainsFunc(group, func(w wordID) bool { return !a.words[w].inTable }) {
			upper = append(upper, group)
		} else {
			lower = append(lower, group)
		}
	}
	return append(upper, lower...)
}

// withIndexesRaised moves each index up to the first group that it chooses from. Below
// them, a diagram would have to remember all their values.
func (a *analysis) withIndexesRaised(groups [][]wordID) (raised [][]wordID) {
	placed := make([]bool, len(a.words))
	var place func(w wordID)
	placeIndexes := func(w wordID) {
		for _, index := range a.words[w].indexes {
			place(index)
		}
	}
	place = func(w wordID) {
		if !placed[w] {
			placed[w] = true
			placeIndexes(w)
			raised = append(raised, []wordID{w})
		}
	}
	for _, group := range groups {
		if len(group) == 1 {
			place(group[0])
			continue
		}
		for _, w := range group {
			placeIndexes(w)
		}
		group = slices.DeleteFunc(group, func(w wordID) bool { return placed[w] })
		for _, w := range group {
			placed[w] = true
		}
		raised = append(raised, group)
	}
	return raised
}

// interleaved returns the bits of a group, the most significant first.
func (a *analysis) interleaved(group []wordID) (bits []Bit) {
	for _, w := range group {
		bits = append(bits, a.words[w].bits...)
	}
	slices.SortStableFunc(bits, func(x, y Bit) int { return cmp.Compare(y[0].Bit, x[0].Bit) })
	return bits
}
