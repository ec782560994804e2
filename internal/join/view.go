package join

import (
	"slices"

	"github.com/symnfh/symnfh/internal/eventlog"
)

// A track is a word that a formula reads: a case, or a view of it.
type track struct {
	owner *variable
	view  *view
}

// A view chooses some events of each case.
type view struct {
	// starts is by case. The view of a case is the places from its start up to the next.
	starts []int32
	// events is by place, and places by event. Both are nil if every event is chosen.
	events, places []int32
}

// newView keeps the events that satisfy a condition on event and, if there are columns,
// of those the first and each that differs in one of them from the one before.
func (q *Query) newView(event *variable, where *condition, changes []*eventlog.Column) *view {
	v := &view{starts: make([]int32, len(q.whole.starts)), events: []int32{}}
	for c := range int32(q.log.Cases()) {
		if from, to := q.whole.span(c); q.words.First[q.words.Of[c]] == c {
			q.meter.Work(int(to-from) + 1)
			event.owner.at = c
			for event.at = from; event.at < to; event.at++ {
				if where.holds() && (changes == nil || len(v.events) == int(v.starts[c]) || differ(changes, v.events[len(v.events)-1], event.at)) {
					v.events = append(v.events, event.at)
				}
			}
		}
		v.starts[c+1] = int32(len(v.events))
	}
	return v
}

func differ(columns []*eventlog.Column, a, b int32) bool {
	return slices.ContainsFunc(columns, func(c *eventlog.Column) bool { return c.At(a) != c.At(b) })
}

// span returns the places of a case's events.
func (v *view) span(c int32) (from, to int32) { return v.starts[c], v.starts[c+1] }

func (v *view) event(place int32) int32 {
	if v.events == nil {
		return place
	}
	return v.events[place]
}

func (v *view) appendEvents(events []int32, c int32) []int32 {
	from, to := v.span(c)
	if v.events != nil {
		return append(events, v.events[from:to]...)
	}
	for e := from; e < to; e++ {
		events = append(events, e)
	}
	return events
}

func (v *view) place(event int32) int32 {
	if v.events == nil {
		return event
	}
	if v.places == nil {
		v.places = make([]int32, v.events[len(v.events)-1]+1)
		for place, e := range v.events {
			v.places[e] = int32(place)
		}
	}
	return v.places[event]
}

func (t track) length() int32 {
	from, to := t.view.span(t.owner.at)
	return to - from
}

// eventAt returns noEvent for a position outside the word.
func (t track) eventAt(position int32) int32 {
	from, to := t.view.span(t.owner.at)
	if position < 0 || position >= to-from {
		return noEvent
	}
	return t.view.event(from + position)
}
