// Package eventlog holds a finite set of words as a database holds a table: a
// column of integers for each field, with a row for each event. A log with a time
// on every event has millions of distinct letters, which are never made here. The
// text of a cell is written again when it is asked for.
package eventlog

import (
	"sync"

	"github.com/symnfh/symnfh/internal/alphabet"
)

// Log is a list of cases, each a word. The events are numbered from 0, case after
// case. It is immutable, and safe for concurrent use.
type Log struct {
	// Alphabet is the declared one, whose fields the columns follow.
	Alphabet *alphabet.Alphabet
	// Missing counts, for each field, the cells that were taken as empty.
	Missing []*MissingCells
	// starts has the first event of each case, and then the number of events.
	starts []int32
	// lines is by event, or nil if the events have no lines.
	lines []int32
	// words is set if the log was made from them. Its columns are then made on demand.
	words   *alphabet.Words
	columns []func() *Column

	caseOf   func() []int32
	distinct func() Distinct
}

func newLog(a *alphabet.Alphabet, starts, lines []int32, columns []func() *Column) *Log {
	l := &Log{Alphabet: a, starts: starts, lines: lines, columns: columns}
	l.caseOf, l.distinct = sync.OnceValue(l.findCases), sync.OnceValue(l.findDistinct)
	return l
}

func given(c *Column) func() *Column { return func() *Column { return c } }

// Cases returns the number of cases.
func (l *Log) Cases() int { return len(l.starts) - 1 }

// Events returns the number of events.
func (l *Log) Events() int { return int(l.starts[l.Cases()]) }

// Starts returns the first event of each case, and then the number of events.
func (l *Log) Starts() []int32 { return l.starts }

// CaseOf returns the case of each event.
func (l *Log) CaseOf() []int32 { return l.caseOf() }

func (l *Log) findCases() []int32 {
	cases := make([]int32, l.Events())
	for c := range int32(l.Cases()) {
		for e := l.starts[c]; e < l.starts[c+1]; e++ {
			cases[e] = c
		}
	}
	return cases
}

// Line returns the line of its file on which an event starts, or 0 if it has none.
func (l *Log) Line(event int32) int {
	if l.lines == nil {
		return 0
	}
	return int(l.lines[event])
}

// Column returns that of a field, which the alphabet must have.
func (l *Log) Column(field string) *Column {
	i, _ := l.Alphabet.Index(field)
	return l.columns[i]()
}

// Letter writes an event as in an nfh.Word.
func (l *Log) Letter(event int32) string {
	parts := make([]alphabet.Part, len(l.columns))
	for i, column := range l.columns {
		parts[i] = alphabet.Part{Field: l.Alphabet.Fields[i].Name, Value: column().Text(event)}
	}
	return l.Alphabet.FormatParts(parts)
}

// Word writes a case as an nfh.Word.
func (l *Log) Word(c int) []string {
	word := make([]string, 0, l.starts[c+1]-l.starts[c])
	if l.words != nil {
		for _, letter := range l.words.Words[l.words.Of[c]] {
			word = append(word, l.words.Alphabet.Format(l.words.Letters[letter]))
		}
		return word
	}
	for e := l.starts[c]; e < l.starts[c+1]; e++ {
		word = append(word, l.Letter(e))
	}
	return word
}

// Select returns the log whose case c has the events from events[starts[c]] up to
// events[starts[c+1]]. An event may be left out, moved or repeated.
func (l *Log) Select(starts, events []int32) *Log {
	columns := make([]func() *Column, len(l.columns))
	for i, column := range l.columns {
		columns[i] = given(column().selected(events))
	}
	selected := newLog(l.Alphabet, starts, gather(l.lines, events), columns)
	selected.Missing = l.Missing
	return selected
}

// SelectCases returns the log of some of the cases.
func (l *Log) SelectCases(cases []int32) *Log {
	starts, events := []int32{0}, []int32{}
	for _, c := range cases {
		for e := l.starts[c]; e < l.starts[c+1]; e++ {
			events = append(events, e)
		}
		starts = append(starts, int32(len(events)))
	}
	return l.Select(starts, events)
}

// Sealed is all that a traces.Log has, as an unexported embedded field.
type Sealed struct{ log *Log }

func (s *Sealed) sealed() *Sealed { return s }

// handle is *traces.Log, which this package cannot import.
type handle[T any] interface {
	*T
	sealed() *Sealed
}

// Seal returns l as a traces.Log.
func Seal[T any, P handle[T]](l *Log) P {
	public := P(new(T))
	public.sealed().log = l
	return public
}

// Open returns the inside of a traces.Log, or nil if it has none.
func Open[T any, P handle[T]](public P) *Log {
	if public == nil {
		return nil
	}
	return public.sealed().log
}
