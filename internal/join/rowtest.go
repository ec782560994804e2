package join

// Once the other variables are bound, a comparison asks that some term of a row, a
// dimension, lie in an interval. A test is a condition in this form. It can be read on
// the least and the greatest value that many rows have, in three-valued logic, and so
// accept or refuse them all at once (as a database does with zone maps).

import "slices"

type truth uint8

// And is the minimum of these, and or the maximum.
const (
	no truth = iota
	maybe
	yes
)

type test struct {
	// form is opaque for a test that only has a value, and comparison for an interval.
	form  form
	args  []*test
	value truth

	// measured is the term of a row, and dimension its place in the step's list.
	measured  *term
	dimension int
	// The test holds in sure, and fails outside possible. They differ if sums are rounded.
	sure, possible interval
	isEquality     bool
	// aim, if it is set, reads the variables that are bound.
	aim func()
}

// A zone has the extremes of one dimension among some rows. Least leaves out the missing
// values, which would hide it.
type zone struct {
	least, most int64
	hasMissing  bool
}

func zoneOf(value int64) zone {
	if value == missing {
		return zone{least: noMost, most: missing, hasMissing: true}
	}
	return zone{least: value, most: value}
}

func (z zone) with(other zone) zone {
	return zone{least: min(z.least, other.least), most: max(z.most, other.most), hasMissing: z.hasMissing || other.hasMissing}
}

func (t *test) on(zones []zone) truth {
	switch t.form {
	case comparison:
		z := &zones[t.dimension]
		if z.most < t.possible.least || z.least > t.possible.most {
			return no
		} else if t.sure.least <= z.least && z.most <= t.sure.most && !z.hasMissing {
			return yes
		}
		return maybe
	case negation:
		return yes - t.args[0].on(zones)
	case conjunction:
		value := yes
		for i := 0; i < len(t.args) && value != no; i++ {
			value = min(value, t.args[i].on(zones))
		}
		return value
	case disjunction:
		value := no
		for i := 0; i < len(t.args) && value != yes; i++ {
			value = max(value, t.args[i].on(zones))
		}
		return value
	}
	return t.value
}

func (t *test) each(visit func(*test)) {
	visit(t)
	for _, arg := range t.args {
		arg.each(visit)
	}
}

// testOf returns a test for the rows of a step, which is maybe where it cannot see.
func (q *Query) testOf(c *condition, row rowVariables, depth int) *test {
	t := &test{value: maybe}
	switch {
	case row.isOuter(c.free):
		t.aim = func() { t.value = truthOf(c.holds()) }
	case row.isInner(c.free):
		t.form, t.sure, t.possible = comparison, interval{int64(yes), int64(yes)}, interval{int64(yes), int64(yes)}
		t.measured = &term{free: c.free, value: func() int64 { return int64(truthOf(c.holds())) }}
	case depth == 0:
	case c.form == restated:
		return q.testOf(c.args[0], row, depth)
	case c.form == conjunction, c.form == disjunction, c.form == negation:
		t.form = c.form
		for _, arg := range c.args {
			t.args = append(t.args, q.testOf(arg, row, depth-1))
		}
	default:
		if separated := q.atomTest(c, row); separated != nil {
			return separated
		}
	}
	return t
}

// rowVariables are those that a row determines, and binds are those of them that it sets.
// They differ by the case of an event, if that is bound already.
type rowVariables struct{ determined, binds variables }

func (r rowVariables) isOuter(free variables) bool { return !free.meets(r.binds) }
func (r rowVariables) isInner(free variables) bool {
	return free.meets(r.binds) && free.within(r.determined)
}

// atomTest returns nil unless c is an atom each of whose terms reads only the row, or
// nothing of it.
func (q *Query) atomTest(c *condition, row rowVariables) *test {
	if c.form != equality && c.form != comparison ||
		slices.ContainsFunc(c.terms, func(t *term) bool { return !row.isOuter(t.free) && !row.isInner(t.free) }) {
		return nil
	}
	t := &test{form: comparison, isEquality: true}
	if c.form == equality {
		outer := c.terms[0]
		t.measured = c.terms[1]
		if row.isInner(outer.free) {
			outer, t.measured = t.measured, outer
		}
		t.aim = func() {
			key := outer.value()
			t.sure, t.possible = interval{key, key}, interval{key, key}
		}
		return t
	}
	var inner, outer []addend
	for _, a := range c.sum.addends {
		if row.isInner(a.free) {
			inner = append(inner, a)
		} else {
			outer = append(outer, a)
		}
	}
	if inner == nil {
		return nil
	}
	measured, slack := inner[0], c.sum.slack
	if len(inner) > 1 {
		measured = addend{term: &term{value: func() int64 { return total(inner, 0) }}, sign: 1}
	}
	t.measured, t.isEquality = measured.term, slack == 0 && c.sum.holdsIn == interval{}
	t.aim = func() {
		rest := total(outer, c.sum.constant)
		if rest == missing {
			t.sure, t.possible = nothing, nothing
			return
		}
		exact := c.sum.holdsIn.moved(-rest, -rest)
		if measured.sign < 0 {
			exact = exact.mirrored()
		}
		t.sure, t.possible = exact.moved(slack, -slack), exact.moved(-slack, slack)
	}
	return t
}
