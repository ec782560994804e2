package join

import (
	"slices"

	"github.com/symnfh/symnfh/internal/eventlog"
)

// form is what a plan can see of a condition.
type form uint8

const (
	opaque form = iota
	conjunction
	disjunction
	negation   // of an opaque condition, a comparison or a search
	equality   // of two keys
	comparison // of a sum with 0
	existence
	// restated is a condition that is best evaluated as it stands, but whose argument
	// says the same in a form that can be joined.
	restated
)

// A condition is a formula of first-order logic over cases and events, in negation
// normal form, together with the function that evaluates it.
type condition struct {
	form  form
	free  variables
	holds func() bool
	args  []*condition
	// terms are those that an atom reads: for an equality, its two sides.
	terms  []*term
	sum    *sum
	search *search
	// sieve is set if the condition only looks an event variable's cell up in a table.
	sieve *sieve
	// explain, if it is set, names the events that give the condition its present value.
	explain func()

	negated *condition
	depth   int
	// isUnusable marks a part of a restatement that could not be made, and all that has it.
	isUnusable bool
}

var always, never = constants()

func constants() (always, never *condition) {
	always, never = &condition{holds: func() bool { return true }}, &condition{holds: func() bool { return false }}
	always.negated, never.negated = never, always
	return always, never
}

func constant(value bool) *condition {
	if value {
		return always
	}
	return never
}

func unusable() *condition { return &condition{isUnusable: true} }

func atom(f form, holds func() bool, terms ...*term) *condition {
	c := &condition{form: f, holds: holds, terms: terms}
	for _, t := range terms {
		c.free = c.free.with(t.free...)
	}
	if len(c.free) == 0 {
		return constant(holds())
	}
	return c
}

func equal(a, b *term) *condition {
	if a == b {
		return always
	}
	return atom(equality, func() bool { return a.value() == b.value() }, a, b)
}

func isMissing(event *term) *condition {
	if event.variable != nil && !event.variable.mayBeMissing {
		return never
	}
	return atom(opaque, func() bool { return event.value() == noEvent }, event)
}

// isAmong holds if an event has one of some values in a column.
func (q *Query) isAmong(event *term, column *eventlog.Column, values []string) *condition {
	var keys []int64
	for _, value := range values {
		if key, ok := column.KeyOf(value); ok {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	text := q.text(event, column)
	holds := func() bool {
		_, found := slices.BinarySearch(keys, text.value())
		return found
	}
	switch len(keys) {
	case 0:
		return never
	case 1:
		holds = func() bool { return text.value() == keys[0] }
	}
	c := atom(opaque, holds, text)
	if event.variable != nil && column.KeyCount() > 0 {
		c.sieve = &sieve{column: column, keys: keys}
	}
	return q.implying(c, event.needs)
}

// implying returns c, which must imply a search or nil. If the search relates cases, a plan
// can then find them by its keys.
func (q *Query) implying(c, search *condition) *condition {
	if search == nil || len(search.free.cases()) < 2 || c.free == nil {
		return c
	}
	return &condition{form: restated, free: c.free, holds: c.holds, args: []*condition{q.and(search, c)}, depth: search.depth, explain: func() { q.explain(c) }}
}

func (q *Query) not(c *condition) *condition {
	if c.negated != nil {
		return c.negated
	}
	holds := c.holds
	n := &condition{form: negation, free: c.free, args: []*condition{c}, depth: c.depth, isUnusable: c.isUnusable, holds: func() bool { return !holds() }}
	if c.sieve != nil {
		n.sieve = &sieve{column: c.sieve.column, keys: c.sieve.keys, drops: !c.sieve.drops}
	}
	switch c.form {
	case conjunction:
		n = q.or(q.notEach(c.args)...)
	case disjunction:
		n = q.and(q.notEach(c.args)...)
	case restated:
		n.form, n.args, n.explain = restated, q.notEach(c.args), c.explain
	}
	c.negated = n
	if n.negated == nil {
		n.negated = c
	}
	return n
}

func (q *Query) notEach(conditions []*condition) []*condition {
	negations := make([]*condition, len(conditions))
	for i, c := range conditions {
		negations[i] = q.not(c)
	}
	return negations
}

func (q *Query) and(args ...*condition) *condition { return q.junction(conjunction, args) }
func (q *Query) or(args ...*condition) *condition  { return q.junction(disjunction, args) }

func (q *Query) choice(condition, then, otherwise *condition) *condition {
	return q.or(q.and(condition, then), q.and(q.not(condition), otherwise))
}

// rememberEvery so many levels, junctions remember their value. Without that, n
// definitions that each use the last one twice would take 2^n steps.
const rememberEvery = 4

func (q *Query) junction(f form, args []*condition) *condition {
	deciding := f == disjunction
	c, isIn := &condition{form: f}, map[*condition]bool{}
	var free []*variable
	for _, arg := range args {
		for _, part := range arg.parts(f) {
			q.meter.Work(1 + len(part.free))
			if part == constant(deciding) {
				return part
			} else if part != constant(!deciding) && !isIn[part] {
				isIn[part], c.args, free = true, append(c.args, part), append(free, part.free...)
				c.depth, c.isUnusable = max(c.depth, part.depth+1), c.isUnusable || part.isUnusable
			}
		}
	}
	switch len(c.args) {
	case 0:
		return constant(!deciding)
	case 1:
		return c.args[0]
	}
	// The shallow parts are the cheap ones.
	slices.SortStableFunc(c.args, func(a, b *condition) int { return a.depth - b.depth })
	c.free = setOf(free...)
	c.holds = func() bool {
		for _, arg := range c.args {
			if arg.holds() == deciding {
				return deciding
			}
		}
		return !deciding
	}
	if c.depth%rememberEvery == 0 {
		c.holds = remembered(q, c.free, c.holds)
	}
	return c
}

// parts returns the arguments of a junction of the given form, and else c alone.
func (c *condition) parts(f form) []*condition {
	if c.form == f {
		return c.args
	}
	return []*condition{c}
}

// partition returns the conditions that pass a test, and the others.
func partition(conditions []*condition, passes func(*condition) bool) (passed, others []*condition) {
	for _, c := range conditions {
		if passes(c) {
			passed = append(passed, c)
		} else {
			others = append(others, c)
		}
	}
	return passed, others
}
