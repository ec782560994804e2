package join

// Questions about one case, for a caller that knows which cases have changed.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

// bindAll gives one case to all the leading variables.
func (q *Query) bindAll(c int32) {
	for _, v := range q.leading {
		v.at = q.words.First[q.words.Of[c]]
	}
}

// SettlesAlone reports whether a case settles the leading variables if all of them have it.
func (q *Query) SettlesAlone(c int32) bool {
	q.bindAll(c)
	return q.goal.holds()
}

// TuplesWith returns at most so many tuples that settle the leading variables and have a
// case. Each other word is given as its first case. One with the case twice may be repeated.
func (q *Query) TuplesWith(c int32, most int) [][]int32 {
	if len(q.leading) == 1 {
		if q.SettlesAlone(c) {
			return [][]int32{{c}}
		}
		return nil
	}
	if q.prober == nil {
		q.prober = q.newProber()
	}
	p := q.prober
	p.own, p.most, p.tuples = c, most, nil
	for i := 0; i < len(p.roles) && len(p.tuples) < most; i++ {
		q.bindAll(c)
		p.roles[i].run()
	}
	return p.tuples
}

type prober struct {
	*Query
	// roles has, for each leading variable, the search for the others.
	roles  []*enumeration
	own    int32
	most   int
	tuples [][]int32
}

func (q *Query) newProber() *prober {
	p := &prober{Query: q}
	for _, v := range q.leading {
		p.roles = append(p.roles, q.enumerate(q.leading.without(setOf(v)), q.goal, p.add))
	}
	return p
}

func (p *prober) add(last *step, cases []int32) (more bool) {
	for _, c := range cases[:min(len(cases), p.most-len(p.tuples))] {
		p.meter.Work(len(p.leading))
		last.variable.itsCase().at = c
		tuple := make([]int32, len(p.leading))
		for i, v := range p.leading {
			tuple[i] = v.at
			if p.words.Of[v.at] == p.words.Of[p.own] {
				tuple[i] = p.own
			}
		}
		p.tuples = append(p.tuples, tuple)
	}
	return len(p.tuples) < p.most
}

// AppendEventsOn adds the events of a case that a track of a leading variable can stand
// for. A first or a last must depend on that case alone.
func (q *Query) AppendEventsOn(events []int32, t formula.Track, c int32) []int32 {
	q.bindAll(c)
	switch source := q.rule.Source(t); {
	case source == nil, source.Kind == rule.Viewed:
	case source.Kind == rule.Bound:
		t = source.Of
	default:
		event := int32(q.reader.atStart.event(t).value())
		return slices.DeleteFunc(append(events, event), func(e int32) bool { return e == noEvent })
	}
	word := q.reader.track(t)
	for position := range word.length() {
		events = append(events, word.eventAt(position))
	}
	return events
}
