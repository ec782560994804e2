package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// Holds reads n on a word for each track, by the definitions. It takes time in
// the size of n times the length of its words, and recurses as deep.
func (t *Table) Holds(n *formula.Expr, words [][]alphabet.Code) bool {
	e := evaluation{Table: t, words: words}
	for _, track := range n.Tracks {
		e.length = max(e.length, len(words[track]))
	}
	if n.Op.IsFixpoint() && n.Op.Step() > 0 {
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

func (e *evaluation) at(n *formula.Expr, position int) bool {
	e.meter.Work(2)
	switch {
	case position == e.length, n.IsConstant():
		return n.OnPadding
	case n.IsAtom():
		return e.AtomHolds(n, e.words, position)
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
func isFlat(n *formula.Expr) bool {
	const mostArgs = 4
	return !n.Temporal && len(n.Args) <= mostArgs && !slices.ContainsFunc(n.Args, func(arg *formula.Expr) bool { return arg.Depth > 1 })
}

// scan reads a fixpoint from the start, in a loop.
func (e *evaluation) scan(n *formula.Expr) bool {
	settles := !n.Op.AtEnd()
	for position := range e.length {
		if e.at(n.Args[1], position) == settles {
			return settles
		}
		if e.at(n.Args[0], position) != settles {
			return !settles
		}
	}
	return n.OnPadding
}

func (e *evaluation) compound(n *formula.Expr, position int) bool {
	switch n.Op {
	case formula.OpNot:
		return !e.at(n.Args[0], position)
	case formula.OpRunning:
		return slices.ContainsFunc(n.Tracks, func(t formula.Track) bool { return position < len(e.words[t]) })
	case formula.OpIff:
		return e.at(n.Args[0], position) == e.at(n.Args[1], position)
	case formula.OpAnd:
		return !slices.ContainsFunc(n.Args, func(arg *formula.Expr) bool { return !e.at(arg, position) })
	case formula.OpOr:
		return slices.ContainsFunc(n.Args, func(arg *formula.Expr) bool { return e.at(arg, position) })
	}
	switch {
	case n.Unfolds():
		return e.at(e.Unfold(n), position)
	case n.Op.Step() == 0:
		panic(formula.Unexpected(n.Op))
	case position+n.Op.Step() < 0:
		return n.Op.AtEnd()
	}
	return e.at(n.Args[0], position+n.Op.Step())
}

// AtomHolds reads an atom at one position of a word for each track.
func (t *Table) AtomHolds(atom *formula.Expr, words [][]alphabet.Code, position int) bool {
	return formula.AtomHolds(atom, letterAt{letters: t.letters, words: words, position: position})
}

// letterAt is a tuple letter of a zip.
type letterAt struct {
	letters  *alphabet.Alphabet
	words    [][]alphabet.Code
	position int
}

func (l letterAt) Ended(t formula.Track) bool { return l.position >= len(l.words[t]) }

func (l letterAt) Value(t formula.Track, field string) string {
	i, _ := l.letters.Index(field)
	return l.letters.Fields[i].Values[l.words[t][l.position][i]]
}

func (l letterAt) SameLetter(t, other formula.Track) bool {
	return slices.Equal(l.words[t][l.position], l.words[other][l.position])
}
