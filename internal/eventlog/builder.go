package eventlog

import (
	"errors"
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/text"
)

// Builder takes events in the order of a file, however their cases interleave.
type Builder struct {
	letters *alphabet.Alphabet
	columns []*ColumnBuilder
	// cases is empty until they interleave.
	cases, lines deltas
	lastCase     int32
	// lengths is by case.
	lengths       []int32
	isInterleaved bool
	hasLines      bool
	keys          []int64 // of the event that is being added
}

// NewBuilder returns a Builder for letters of a.
func NewBuilder(a *alphabet.Alphabet) *Builder {
	b := &Builder{letters: a, keys: make([]int64, len(a.Fields))}
	for _, f := range a.Fields {
		b.columns = append(b.columns, newColumnBuilder(a, f))
	}
	return b
}

// NewCase starts an empty case, and returns its number.
func (b *Builder) NewCase() int32 {
	b.lengths = append(b.lengths, 0)
	return int32(len(b.lengths) - 1)
}

// Add appends an event to a case. It has a cell for each field, and its line is 0 if
// it has none. With an error nothing is added, and field is the one at fault.
func (b *Builder) Add(c int32, cells []string, line int) (field int, err *text.Error) {
	if b.lines.count == math.MaxInt32 || line > math.MaxInt32 {
		return 0, text.Errorf(text.Size, "the log passes the limit of %d events or lines", math.MaxInt32)
	}
	for i, column := range b.columns {
		key, err := column.keyFor(cells[i])
		if err != nil {
			return i, column.explain(cells[i], err)
		}
		b.keys[i] = key
	}
	for i, column := range b.columns {
		column.add(b.keys[i])
	}
	if c < b.lastCase && !b.isInterleaved {
		b.isInterleaved = true
		for earlier, length := range b.lengths {
			for range length {
				b.cases.add(int64(earlier))
			}
		}
	}
	if b.isInterleaved {
		b.cases.add(int64(c))
	}
	b.lastCase, b.hasLines = c, b.hasLines || line > 0
	b.lines.add(int64(line))
	b.lengths[c]++
	return 0, nil
}

func (b *ColumnBuilder) explain(cell string, cause error) *text.Error {
	if err, ok := errors.AsType[*text.Error](cause); ok {
		return err
	}
	return alphabet.Unreadable(b.field.Name, cell, b.reader.Kind(), cause)
}

// Places returns the number that each event has in the Log, in the order in which
// they came. It is nil if that is the same order.
func (b *Builder) Places() []int32 {
	if !b.isInterleaved {
		return nil
	}
	next, places := startsOf(b.lengths), make([]int32, b.cases.count)
	for i, c := range b.cases.all() {
		places[i] = next[c]
		next[c]++
	}
	return places
}

func startsOf(lengths []int32) []int32 {
	starts := make([]int32, len(lengths)+1)
	for c, length := range lengths {
		starts[c+1] = starts[c] + length
	}
	return starts
}

// An Ambiguity is a numeric field whose cells can be read in two ways.
type Ambiguity struct {
	// Line is that of a cell which shows it, or 0.
	Line  int
	Cause *text.Error
}

// Log returns the events so far, in time linear in their number. More may be added
// afterwards, but not while the Log is in use.
func (b *Builder) Log() (*Log, *Ambiguity) {
	places := b.Places()
	columns := make([]func() *Column, len(b.columns))
	for i, column := range b.columns {
		columns[i] = given(column.Column(places))
	}
	var lines []int32
	if b.hasLines {
		lines = spread[int32](&b.lines, places)
	}
	l := newLog(b.letters, startsOf(b.lengths), lines, columns)
	for i, f := range b.letters.Fields {
		if found := l.ambiguity(f.Name, columns[i]()); found != nil {
			return nil, found
		}
		l.Missing = append(l.Missing, new(b.columns[i].missing))
	}
	return l, nil
}

func (l *Log) ambiguity(field string, c *Column) *Ambiguity {
	for i := 1; i < len(c.readings); i++ {
		first, rival := c.readings[0], c.readings[i]
		for key := range int64(c.KeyCount()) {
			if key == first.empty || first.of(key) == rival.of(key) {
				continue
			}
			found := &Ambiguity{Cause: text.Errorf(text.Invalid, "%s is compared, and its values, such as %s, %s",
				text.QuoteIfNeeded(field), text.Quote(c.TextOf(key)), chrono.Ambiguity(first.Reading, rival.Reading))}
			for e := int32(0); found.Line == 0 && int(e) < len(l.lines); e++ {
				if c.At(e) == key {
					found.Line = l.Line(e)
				}
			}
			return found
		}
	}
	return nil
}

// Join returns the cases of some logs, one after the other, as letters of a. Each
// must have its fields. One log over a is returned as it is.
func Join(a *alphabet.Alphabet, logs ...*Log) (*Log, *text.Error) {
	if len(logs) == 0 || slices.Contains(logs, nil) {
		return nil, text.Errorf(text.Invalid, "there is no log, or one is nil or was never read")
	}
	if len(logs) == 1 && logs[0].Alphabet == a {
		return logs[0], nil
	}
	b := NewBuilder(a)
	for _, l := range logs {
		if err := b.addLog(l); err != nil {
			return nil, err
		}
	}
	joined, ambiguity := b.Log()
	if ambiguity != nil {
		return nil, ambiguity.Cause
	}
	return joined, nil
}

func (b *Builder) addLog(l *Log) *text.Error {
	var columns []*Column
	for _, name := range b.letters.Names() {
		if !slices.Contains(l.Alphabet.Names(), name) {
			return text.Errorf(text.Alphabet, "the log was read for another rule, and has no field %s", text.Quote(name))
		}
		columns = append(columns, l.Column(name))
	}
	cells := make([]string, len(columns))
	for c := range l.Cases() {
		added := b.NewCase()
		for e := l.starts[c]; e < l.starts[c+1]; e++ {
			for i, column := range columns {
				cells[i] = column.Text(e)
			}
			if _, err := b.Add(added, cells, l.Line(e)); err != nil {
				return err
			}
		}
	}
	return nil
}
