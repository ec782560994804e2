package eventlog

import (
	"math"
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/text"
)

// Growing holds the events of a stream, numbered as they arrive. Unlike a Builder it reads
// each number when it comes, so that a Log of a few events costs nothing for the others.
type Growing struct {
	letters *alphabet.Alphabet
	columns []*growingColumn
	lines   []int32
	keys    []int32 // of the event that is being added
	bytes   int64
}

type growingColumn struct {
	alphabet.Field
	// values has the empty one first, and numbers those of the others if the field is numeric.
	values  Dictionary
	numbers []decimal.Number
	keys    []int32 // by event
	reader  chrono.Column
	missing MissingCells
}

const emptyKey = 0

// NewGrowing returns a Growing for letters of a.
func NewGrowing(a *alphabet.Alphabet) *Growing {
	g := &Growing{letters: a, keys: make([]int32, len(a.Fields))}
	for _, f := range a.Fields {
		c := &growingColumn{Field: f}
		c.values.Add("")
		g.columns = append(g.columns, c)
	}
	return g
}

// Add takes an event, which has a cell for each field, unless there is an error. If rising
// names a numeric field, then that must have a value, and not less than in the last event.
func (g *Growing) Add(cells []string, line int, rising string) (event int32, err *text.Error) {
	if len(g.lines) == math.MaxInt32 || line > math.MaxInt32 {
		return 0, text.Errorf(text.Size, "the log passes the limit of %d events or lines", math.MaxInt32)
	}
	for i, c := range g.columns {
		g.keys[i], err = g.keyFor(c, cells[i])
		if err == nil && c.Name == rising {
			err = c.requireRise(g.keys[i])
		}
		if err != nil {
			return 0, err
		}
	}
	for i, c := range g.columns {
		c.keys = append(c.keys, g.keys[i])
	}
	const bytesPerCell = 6 // in a list that has room to grow
	g.lines, g.bytes = append(g.lines, int32(max(line, 0))), g.bytes+int64(bytesPerCell*(len(cells)+1))
	return int32(len(g.lines) - 1), nil
}

func (g *Growing) keyFor(c *growingColumn, cell string) (key int32, err *text.Error) {
	const bytesPerValue, bytesPerNumber = 32, 56
	switch {
	case c.IsMissing(cell):
		c.missing.Add(c.Name, cell)
		return emptyKey, nil
	case c.Open:
		cell = text.Normalize(cell)
	default:
		cell, err = g.letters.ResolveCell(c.Field, cell)
	}
	key, isKnown := c.values.Find(cell)
	if isKnown || err != nil {
		return key, err
	}
	if c.Numeric {
		before := c.reader.Kind()
		number, cause := c.reader.Next(cell)
		if cause != nil {
			return 0, alphabet.Unreadable(c.Name, cell, before, cause)
		}
		c.numbers, g.bytes = append(c.numbers, number), g.bytes+bytesPerNumber
	}
	g.bytes += int64(bytesPerValue + len(cell))
	return c.values.Add(cell), nil
}

func (c *growingColumn) number(key int64) decimal.Number { return c.numbers[key-1] }

func (c *growingColumn) requireRise(key int32) *text.Error {
	if key == emptyKey {
		return text.Errorf(text.Invalid, "%s is the clock, and this event has no value for it", text.QuoteIfNeeded(c.Name))
	}
	if len(c.keys) == 0 {
		return nil
	}
	last := c.keys[len(c.keys)-1]
	if c.number(int64(key)).Compare(c.number(int64(last))) < 0 {
		return text.Errorf(text.Invalid, "%s is the clock, and goes back from %s to %s",
			text.QuoteIfNeeded(c.Name), text.Quote(c.values.At(last)), text.Quote(c.values.At(key)))
	}
	return nil
}

// Bytes estimates what g keeps.
func (g *Growing) Bytes() int64 { return g.bytes }

// Kinds returns the number of numeric fields that have shown whether they hold times.
func (g *Growing) Kinds() (count int) {
	for _, c := range g.columns {
		if len(c.numbers) > 0 {
			count++
		}
	}
	return count
}

// MissingNotes counts the cells such as NA.
func (g *Growing) MissingNotes() []text.Note {
	var missing []*MissingCells
	for _, c := range g.columns {
		missing = append(missing, &c.missing)
	}
	return MissingNotes(missing)
}

// Letter writes an event as in an nfh.Word.
func (g *Growing) Letter(event int32) string {
	parts := make([]alphabet.Part, len(g.columns))
	for i, c := range g.columns {
		parts[i] = alphabet.Part{Field: c.Name, Value: c.values.At(c.keys[event])}
	}
	return g.letters.FormatParts(parts)
}

// Line returns that of an event.
func (g *Growing) Line(event int32) int { return int(g.lines[event]) }

// Select is as that of a Log. The result is of no use once another event has been added.
func (g *Growing) Select(starts, events []int32) *Log {
	columns := make([]func() *Column, len(g.columns))
	for i, c := range g.columns {
		columns[i] = given(c.selected(events))
	}
	return newLog(g.letters, starts, gather(g.lines, events), columns)
}

func (c *growingColumn) selected(events []int32) *Column {
	selected := &Column{Keys: Keys{ints: gather(c.keys, events)}, kind: c.reader.Kind()}
	selected.values, selected.isSparse = &c.values, c.values.Len() > 2*len(events)+fewValues
	selected.readings = []reading{{Reading: chrono.Reading{At: func(i int) decimal.Number { return c.numbers[i] }}, empty: emptyKey}}
	selected.numbers = sync.OnceValue(func() *Numbers { return c.numbersOf(selected) })
	return selected
}

// numbersOf is Column.read in time that does not depend on the size of the dictionary.
func (c *growingColumn) numbersOf(selected *Column) *Numbers {
	n := &Numbers{Units: slices.Repeat([]int64{Missing}, selected.length()), IsExact: true, column: selected, value: c.number}
	wholeDigits := math.MinInt32
	for _, key := range selected.ints {
		if key != emptyKey {
			value := c.number(int64(key))
			n.Places, wholeDigits = max(n.Places, value.Places()), max(wholeDigits, value.WholeDigits())
		}
	}
	n.fit(wholeDigits)
	for e, key := range selected.ints {
		if key != emptyKey {
			units := c.number(int64(key)).Truncated(n.Places)
			n.Units[e], n.Largest = units, max(n.Largest, units, -units)
		}
	}
	return n
}

// WithProposition returns l over a, which has one more field at the end: a proposition
// that is true of the events where truths has 1.
func (l *Log) WithProposition(a *alphabet.Alphabet, truths []uint8) *Log {
	c := &Column{Keys: Keys{bytes: truths}, spelling: spelling{values: new(Dictionary)}}
	c.values.Add(alphabet.False)
	c.values.Add(alphabet.True)
	return newLog(a, l.starts, l.lines, append(slices.Clip(l.columns), given(c)))
}
