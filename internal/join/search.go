package join

// Quantifiers. Each becomes a search for values that satisfy a condition, and a
// universal one the negation of that.

import "slices"

// A search asks for values of some variables under which a condition holds.
type search struct {
	bound variables
	body  *condition
	// plans are made when it first runs.
	plans []*plan
}

// searchDepth makes a junction evaluate searches after its other parts.
const searchDepth = 2 * rememberEvery

// exists gives each variable the least scope that it can have (miniscoping), so that a
// fact about one case is found once, whatever the rule says of other cases.
func (q *Query) exists(bound variables, body *condition) *condition {
	if body.form == disjunction {
		each := make([]*condition, len(body.args))
		for i, arg := range body.args {
			each[i] = q.existsInConjunction(bound, arg)
		}
		return q.or(each...)
	}
	return q.existsInConjunction(bound, body)
}

func (q *Query) existsInConjunction(bound variables, body *condition) *condition {
	if body == never {
		return never
	}
	rest := body.parts(conjunction)
	var searches []*condition
	for len(bound) > 0 {
		var group variables
		var inside []*condition
		group, inside, rest = connected(bound, rest)
		bound = bound.without(group)
		// There is always a case, but not always an event.
		if inside != nil || group[0].owner != nil {
			searches = append(searches, q.searchFor(group, q.and(inside...)))
		}
	}
	return q.and(slices.Concat(rest, searches)...)
}

// connected returns the first of some variables together with those that conditions link
// to it, and the conditions that read them.
func connected(all variables, conditions []*condition) (group variables, inside, rest []*condition) {
	group, rest = all[:1], conditions
	for size := 0; size < len(group); {
		size = len(group)
		var reading []*condition
		reading, rest = partition(rest, func(c *condition) bool { return c.free.meets(group) })
		inside = append(inside, reading...)
		for _, v := range all {
			if slices.ContainsFunc(reading, func(c *condition) bool { return c.free.has(v) }) {
				group = group.with(v)
			}
		}
	}
	return group, inside, rest
}

func (q *Query) searchFor(bound variables, body *condition) *condition {
	s := &search{bound: bound, body: body}
	c := &condition{form: existence, search: s, free: s.free(), depth: body.depth + searchDepth, isUnusable: body.isUnusable}
	c.holds = remembered(q, c.free, func() bool { return q.find(s, func() {}) })
	c.explain = func() {
		q.find(s, func() {
			for _, v := range bound {
				if v.owner != nil {
					q.cite(v.owner, v.name, v.at)
				}
			}
			q.explain(body)
		})
	}
	return c
}

func (s *search) free() variables {
	return s.body.free.with(s.bound.cases()...).without(s.bound)
}

// find calls found on the first solution, if there is one.
func (q *Query) find(s *search, found func()) bool {
	if s.plans == nil {
		s.plans = q.plan(s.bound, s.body, nil)
	}
	for _, p := range s.plans {
		if p.first(found) {
			return true
		}
	}
	return false
}

// existsAtLeast holds if so many cases satisfy body, counting each that spells a word.
func (q *Query) existsAtLeast(least int, v *variable, body *condition) *condition {
	weights := make([]int, len(q.words.First))
	for _, word := range q.words.Of {
		weights[word]++
	}
	var solutions *enumeration
	count := 0
	c := &condition{free: body.free.without(setOf(v)), depth: body.depth + searchDepth}
	c.holds = remembered(q, c.free, func() bool {
		if solutions == nil {
			solutions = q.enumerate(setOf(v), body, func(_ *step, cases []int32) bool {
				for i := 0; i < len(cases) && count < least; i++ {
					q.meter.Work(1)
					count += weights[q.words.Of[cases[i]]]
				}
				return count < least
			})
		}
		count = 0
		solutions.run()
		return count >= least
	})
	return c
}

// overEvents returns a step for the events of one case that satisfy a condition.
func (q *Query) overEvents(event *variable, body *condition, in rowOrder, visit func(events []int32) bool) (run func() bool) {
	inside, outside := partition(body.parts(conjunction), func(c *condition) bool { return c.free.has(event) })
	s, applies := q.newStep(event, false, inside, in), q.and(outside...)
	s.visit = visit
	return keeping(setOf(event), func() bool { return !applies.holds() || s.run() })
}

// firstOf returns the first or the last event that satisfies a condition.
func (q *Query) firstOf(event *variable, body *condition, name string, isLast bool) *term {
	found, order := int32(noEvent), earliestFirst
	if isLast {
		order = latestFirst
	}
	run := q.overEvents(event, body, order, func(events []int32) bool {
		found = events[0]
		return false
	})
	t := &term{free: body.free.with(event.owner).without(setOf(event)), needs: q.exists(setOf(event), body)}
	t.value = remembered(q, t.free, func() int64 {
		found = noEvent
		run()
		return int64(found)
	})
	t.explain = func() { q.cite(event.owner, name, int32(t.value())) }
	return t
}

// countOf returns the number of events that satisfy a condition.
func (q *Query) countOf(event *variable, body *condition) *term {
	count, cites := 0, false
	run := q.overEvents(event, body, anyOrder, func(events []int32) bool {
		for i := 0; cites && i < len(events) && count+i < mostCounted; i++ {
			q.cite(event.owner, event.name, events[i])
		}
		count += len(events)
		return true
	})
	t := &term{free: body.free.with(event.owner).without(setOf(event)), quantity: q.counting(), needs: q.exists(setOf(event), body)}
	t.value = remembered(q, t.free, func() int64 {
		count, cites = 0, false
		run()
		return int64(count)
	})
	t.explain = func() {
		count, cites = 0, true
		run()
	}
	return t
}
