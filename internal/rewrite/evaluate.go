package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// Holds reads n on a word for each track, by the definitions. It takes time in
// the size of n times the length of its words, and recurses as deep.
func (t *Table) Holds(n *Node, words [][]alphabet.Code) bool {
	e := evaluation{Table: t, words: words}
	for _, track := range n.Tracks {
		e.length = max(e.length, len(words[track]))
	}
	if n.Kind == Until || n.Kind == Release {
		return e.scan(n)
	}
	return e.at(n, 0)
}

type evaluation struct {
	*Table
	words  [][]alphabet.Code
	length int
	done   table.Map // by node and position
}

func (e *evaluation) at(n *Node, position int) bool {
	e.meter.Work(2)
	switch {
	case position == e.length, n.Kind <= True:
		return n.OnPadding
	case n.Kind == Atom:
		return formula.AtomHolds(n.Atom, letterAt{letters: e.letters, words: e.words, position: position}) != n.Negated
	}
	if isFlat(n) {
		return e.compound(n, position)
	}
	if value, ok := e.done.Get(n.ID, int32(position), 0); ok {
		return value == 1
	}
	holds, value := e.compound(n, position), int32(0)
	if holds {
		value = 1
	}
	e.done.Put(n.ID, int32(position), 0, value)
	return holds
}

// isFlat reports whether reading n again is quicker than remembering its value.
func isFlat(n *Node) bool {
	const mostArgs = 4
	return !n.Temporal && len(n.Args) <= mostArgs && !slices.ContainsFunc(n.Args, func(arg *Node) bool { return arg.Args != nil })
}

// scan reads an Until or a Release from the start, in a loop.
func (e *evaluation) scan(n *Node) bool {
	isUntil := n.Kind == Until
	for position := range e.length {
		if e.at(n.Args[1], position) == isUntil {
			return isUntil
		}
		if e.at(n.Args[0], position) != isUntil {
			return !isUntil
		}
	}
	return n.OnPadding
}

func (e *evaluation) compound(n *Node, position int) bool {
	switch n.Kind {
	case Running:
		return slices.ContainsFunc(n.Tracks, func(t formula.Track) bool { return position < len(e.words[t]) }) != n.Negated
	case Iff:
		return (e.at(n.Args[0], position) == e.at(n.Args[1], position)) != n.Negated
	case And:
		return !slices.ContainsFunc(n.Args, func(arg *Node) bool { return !e.at(arg, position) })
	case Or:
		return slices.ContainsFunc(n.Args, func(arg *Node) bool { return e.at(arg, position) })
	case Next:
		return e.at(n.Args[0], position+1)
	}
	return e.at(e.Unfold(n), position)
}

// letterAt is a tuple letter of a zip. The zero one is all padding.
type letterAt struct {
	letters  *alphabet.Alphabet
	words    [][]alphabet.Code
	position int
}

func (l letterAt) Ended(t formula.Track) bool { return l.words == nil || l.position >= len(l.words[t]) }

func (l letterAt) Value(t formula.Track, field string) string {
	i, _ := l.letters.Index(field)
	return l.letters.Fields[i].Values[l.words[t][l.position][i]]
}

func (l letterAt) SameLetter(t, other formula.Track) bool {
	return slices.Equal(l.words[t][l.position], l.words[other][l.position])
}
