package join

import (
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/eventlog"
)

// A term is an integer that depends on some variables: an event, the key of a text,
// or a number.
type term struct {
	free  variables
	value func() int64
	// explain, if it is set, names the events from which the value comes.
	explain func()

	// variable is set if the term is just that event variable.
	variable *variable
	// needs is set for a first, a last or a count, and for what is read from those. If it
	// fails, there is no such event, or the count is 0.
	needs *condition
	// keyCount is, for a text, a small number that all its keys are below, or else 0.
	keyCount int
	// quantity is set for a number, whose value may be missing.
	*quantity
}

// A quantity says how a term stands for a number: in units of 10^-places.
type quantity struct {
	// name is for messages.
	name    string
	kind    chrono.Kind
	places  int
	largest int64
	// exactly is set if the units are rounded.
	exactly func() decimal.Number
}

const (
	// missing is the value of a number that is not there, which satisfies no comparison.
	missing = eventlog.Missing
	// paddingKey is the text of noEvent, and foreignKey one that the column lacks.
	paddingKey, foreignKey = -1, -2
)

// padding is the event of a track that is known to have ended.
var padding = &term{value: func() int64 { return noEvent }}

// A derivation identifies a term by how it was made. Equal terms are one pointer, so
// that an index knows when two comparisons bound the same thing.
type derivation struct {
	what   string
	from   *term
	column *eventlog.Column
	track  track
	number int
}

func (q *Query) derived(d derivation, build func() *term) *term {
	if q.terms[d] == nil {
		t := build()
		if d.from != nil {
			t.free, t.explain, t.needs = t.free.with(d.from.free...), d.from.explain, d.from.needs
		}
		q.terms[d] = t
	}
	return q.terms[d]
}

// eventOf returns an event variable as a term.
func (q *Query) eventOf(v *variable) *term {
	return q.derived(derivation{what: "event", number: v.id}, func() *term {
		return &term{free: setOf(v), variable: v, value: func() int64 { return int64(v.at) }}
	})
}

// endOf returns the first or the last event of a track.
func (q *Query) endOf(t track, name string, isLast bool) *term {
	return q.derived(derivation{what: name, track: t}, func() *term {
		event := &term{free: setOf(t.owner), value: func() int64 { return int64(t.eventAt(0)) }}
		if isLast {
			event.value = func() int64 { return int64(t.eventAt(t.length() - 1)) }
		}
		event.explain = func() { q.cite(t.owner, name, int32(event.value())) }
		return event
	})
}

// event returns the value of a term that is one. For a variable it makes no call.
func (t *term) event() int32 {
	if t.variable != nil {
		return t.variable.at
	}
	return int32(t.value())
}

// text returns the key of an event's cell.
func (q *Query) text(event *term, c *eventlog.Column) *term {
	return q.derived(derivation{what: "text", from: event, column: c}, func() *term {
		return &term{keyCount: c.KeyCount(), value: func() int64 {
			if e := event.event(); e != noEvent {
				return c.At(e)
			}
			return paddingKey
		}}
	})
}

// textAs returns the key that an event's cell would have in another column.
func (q *Query) textAs(event *term, c, other *eventlog.Column) *term {
	own := q.text(event, c)
	if c == other {
		return own
	}
	return q.derived(derivation{what: "text as", from: own, column: other}, func() *term {
		translate := func(key int64) int64 {
			if translated, ok := other.KeyOf(c.TextOf(key)); ok {
				return translated
			}
			return foreignKey
		}
		q.meter.Work(c.KeyCount())
		byKey := make([]int64, c.KeyCount())
		for key := range byKey {
			byKey[key] = translate(int64(key))
		}
		return &term{keyCount: other.KeyCount(), value: func() int64 {
			switch key := own.value(); {
			case key == paddingKey:
				return paddingKey
			case len(byKey) == 0:
				return translate(key)
			default:
				return byKey[key]
			}
		}}
	})
}

// number returns the value of an event's cell.
func (q *Query) number(event *term, field string) *term {
	c := q.log.Column(field)
	return q.derived(derivation{what: "number", from: event, column: c}, func() *term {
		numbers := c.Numbers()
		t := &term{
			value: func() int64 {
				if e := event.event(); e != noEvent {
					return numbers.Units[e]
				}
				return missing
			},
			quantity: &quantity{name: field, kind: c.Kind(), places: numbers.Places, largest: numbers.Largest},
		}
		if !numbers.IsExact {
			t.exactly = func() decimal.Number { return numbers.Exactly(event.event()) }
		}
		return t
	})
}

// counting is the quantity of what counts events.
func (q *Query) counting() *quantity {
	return &quantity{name: "a count", kind: chrono.Kind{Category: chrono.Number}, largest: int64(q.log.Events())}
}

// rank returns a number that orders the events of a case.
func (q *Query) rank(event *term) *term {
	return q.derived(derivation{what: "rank", from: event}, func() *term {
		return &term{quantity: q.counting(), value: func() int64 {
			if e := event.event(); e != noEvent {
				return int64(e)
			}
			return missing
		}}
	})
}

// position returns that of an event variable in its view, from 0.
func (q *Query) position(v *variable) *term {
	return q.derived(derivation{what: "position", from: q.eventOf(v)}, func() *term {
		caseOf := q.log.CaseOf()
		return &term{quantity: q.counting(), value: func() int64 { return int64(v.view.place(v.at) - v.view.starts[caseOf[v.at]]) }}
	})
}

func (q *Query) length(t track) *term {
	return q.derived(derivation{what: "length", track: t}, func() *term {
		return &term{free: setOf(t.owner), quantity: q.counting(), value: func() int64 { return int64(t.length()) }}
	})
}
