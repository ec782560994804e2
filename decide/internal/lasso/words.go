// Package lasso finds infinite words that satisfy formulas. Each is a lasso: a start, and
// then a loop that repeats forever. If any words do, some lassos do.
package lasso

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// Words has a lasso for each track. They have one length, and one loop.
type Words struct {
	Letters [][]alphabet.Code
	// Loop is the index of the letter that follows the last.
	Loop int
}

// shortened returns the same infinite words with the fewest letters.
func (w Words) shortened() Words {
	length, loop := circuit.Shortest(len(w.Letters[0]), w.Loop, func(i, j int) bool {
		return !slices.ContainsFunc(w.Letters, func(word []alphabet.Code) bool { return !slices.Equal(word[i], word[j]) })
	})
	short := Words{Loop: loop}
	for _, word := range w.Letters {
		short.Letters = append(short.Letters, word[:length])
	}
	return short
}

// A Reader evaluates formulas on some words by the definitions, with no tableau. That
// costs the size of the formula times the length of the words.
type Reader struct {
	table  *rewrite.Table
	words  Words
	period int
	// Distinct has the first track of each different word.
	Distinct []formula.Track
	// narrow remembers the parts on at most two tracks, which many bindings share.
	narrow  map[boundPart]truth
	scratch []bool
}

type boundPart struct {
	id     int32
	tracks [2]formula.Track
}

// truth has the value of a formula at each position. Its last period repeats.
type truth []bool

// NewReader returns a Reader for the formulas of table.
func NewReader(table *rewrite.Table, words Words) *Reader {
	r := &Reader{table: table, words: words, period: len(words.Letters[0]) - words.Loop, narrow: map[boundPart]truth{}}
	table.Meter().Work(len(words.Letters) * len(words.Letters[0]))
	for t, word := range alphabet.Collect(table.Letters(), words.Letters).Of {
		if int(word) == len(r.Distinct) {
			r.Distinct = append(r.Distinct, formula.Track(t))
		}
	}
	return r
}

// Holds reads e with each of its tracks t on the word binding[t].
func (r *Reader) Holds(e *formula.Expr, binding []formula.Track) bool {
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) truth) truth {
		key := boundPart{id: e.ID}
		if len(e.Tracks) > len(key.tracks) {
			return r.compute(e, binding, recur)
		}
		for i, t := range e.Tracks {
			key.tracks[i] = binding[t]
		}
		if r.narrow[key] == nil {
			r.narrow[key] = r.compute(e, binding, recur)
		}
		return r.narrow[key]
	})(e)[0]
}

func (r *Reader) at(values truth, position int) bool {
	if position >= len(values) {
		loop := len(values) - r.period
		position = loop + (position-loop)%r.period
	}
	return values[position]
}

func (r *Reader) compute(e *formula.Expr, binding []formula.Track, recur func(*formula.Expr) truth) truth {
	args, length := make([]truth, len(e.Args)), len(r.words.Letters[0])
	for i, arg := range e.Args {
		args[i] = recur(arg)
		length = max(length, len(args[i]))
	}
	if e.Op.Step() < 0 {
		length += r.period // the past of a position is the same only from the next round on
	}
	r.table.Meter().Work(8 + length*(1+len(args))/2)
	values := make(truth, length)
	switch {
	case e.IsAtom():
		atom := e.OnTracks(binding)
		for i := range values {
			values[i] = r.table.AtomHolds(atom, r.words.Letters, i)
		}
	case e.Op.IsFixpoint():
		r.fixpoint(e.Op, args[0], args[1], values)
	default:
		for i := range values {
			values[i] = r.connective(e.Op, args, i)
		}
	}
	for len(values) > len(r.words.Letters[0]) && values[len(values)-1] == values[len(values)-1-r.period] {
		values = values[:len(values)-1]
	}
	return values
}

func (r *Reader) connective(op formula.Op, args []truth, position int) bool {
	switch {
	case op.Step() == 0:
		r.scratch = r.scratch[:0]
		for _, arg := range args {
			r.scratch = append(r.scratch, r.at(arg, position))
		}
		return connects(op, r.scratch)
	case !op.IsNext() && !op.IsPrevious():
		panic(formula.Unexpected(op))
	case position+op.Step() < 0:
		return op.AtEnd()
	}
	return r.at(args[0], position+op.Step())
}

// fixpoint fills values. One that nothing ever settles has the value that it has at the
// end of a finite word. The future needs two passes, as the loop's end leads to its start.
func (r *Reader) fixpoint(op formula.Op, first, second, values truth) {
	value := op.AtEnd()
	visit := func(position int) {
		switch {
		case r.at(second, position) != op.AtEnd():
			value = !op.AtEnd()
		case r.at(first, position) == op.AtEnd():
			value = op.AtEnd()
		}
		values[position] = value
	}
	if op.Step() < 0 {
		for position := range values {
			visit(position)
		}
		return
	}
	for _, first := range []int{len(values) - r.period, 0} {
		for position := len(values) - 1; position >= first; position-- {
			visit(position)
		}
	}
}
