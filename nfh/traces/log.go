package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/text"
)

// eventLog groups rows into words. It keeps numbers and not strings, since a
// log has millions of rows but few distinct letters.
type eventLog struct {
	*reader
	columns

	events   []event
	stamps   []stamp // by event, if there is an order
	caseOf   map[string]int32
	lengths  []int // by case
	letterOf map[string]int32
	spelled  []string
	key      []byte
}

type event struct{ inCase, letter int32 }

func (r *reader) newLog(header []string, headerOffset int) *eventLog {
	l := &eventLog{reader: r, columns: r.findColumns(header), caseOf: map[string]int32{}, letterOf: map[string]int32{}}
	if l.problem != nil {
		panic(r.source.Place(headerOffset, l.problem))
	}
	l.events = make([]event, 0, strings.Count(r.source.Text, "\n")+1)
	return l
}

// mayOmit reports whether a column is read only by propositions.
func (l *eventLog) mayOmit(column int) bool {
	for i, f := range l.letters.Fields {
		if l.fields[i] == column && !f.Prop {
			return false
		}
	}
	return column != l.cases && column != l.order
}

// add takes a row, and a way to find a cell in the file.
func (l *eventLog) add(cells []string, offsetOf func(column int) int) {
	name := cells[l.cases]
	if name == "" {
		l.fail(offsetOf(l.cases), text.Syntax, "this event has no case: %s is empty", text.Quote(l.header[l.cases]))
	}
	e := event{letter: l.letterIn(cells, offsetOf)}
	if n := len(l.events); n > 0 && l.Names[l.events[n-1].inCase] == name {
		e.inCase = l.events[n-1].inCase
	} else if known, ok := l.caseOf[name]; ok {
		e.inCase = known
	} else {
		name, e.inCase = strings.Clone(name), int32(len(l.Names))
		l.caseOf[name], l.Names, l.lengths = e.inCase, append(l.Names, name), append(l.lengths, 0)
	}
	l.lengths[e.inCase]++
	if l.events = append(l.events, e); l.order != noColumn {
		l.stamps = append(l.stamps, stamp{strings.Clone(cells[l.order]), offsetOf(l.order)})
	}
}

func (l *eventLog) letterIn(cells []string, offsetOf func(column int) int) int32 {
	l.key = l.key[:0]
	for _, column := range l.fields {
		l.key = append(append(l.key, cells[column]...), 0xff) // in no text
	}
	letter, seen := l.letterOf[string(l.key)]
	if seen {
		return letter
	}
	parts := make([]alphabet.Part, len(l.fields))
	for i, f := range l.letters.Fields {
		value := cells[l.fields[i]]
		if f.Prop && value == "" {
			value = alphabet.False
		}
		value, err := l.letters.ResolveValue(f, value)
		if err != nil {
			panic(l.source.Place(offsetOf(l.fields[i]), err))
		}
		parts[i] = alphabet.Part{Field: f.Name, Value: value}
	}
	letter = int32(len(l.spelled))
	l.letterOf[string(l.key)], l.spelled = letter, append(l.spelled, l.letters.FormatParts(parts))
	return letter
}

func (l *eventLog) finish() {
	// A counting sort by case, which keeps the order of the file.
	byCase, next := make([]int32, len(l.events)), make([]int, len(l.lengths))
	for c := 1; c < len(next); c++ {
		next[c] = next[c-1] + l.lengths[c-1]
	}
	for i, e := range l.events {
		byCase[next[e.inCase]] = int32(i)
		next[e.inCase]++
	}
	if l.order != noColumn && len(l.events) > 0 {
		byCase = l.sorted(byCase)
	}
	letters := make([]string, len(byCase))
	for i, e := range byCase {
		letters[i] = l.spelled[l.events[e].letter]
	}
	for _, n := range l.lengths {
		l.Words, letters = append(l.Words, slices.Clip(letters[:n])), letters[n:]
	}
}
