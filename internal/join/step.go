package join

// A step finds the values of one variable. It filters the rows by their own conditions,
// once. It puts them into buckets by their case, or by a hash of what must equal
// something bound. A large bucket is sorted when it is first met (see sorted.go).

import (
	"slices"
)

// rowOrder is the order in which a step must give the events of a case.
type rowOrder uint8

const (
	anyOrder rowOrder = iota
	earliestFirst
	latestFirst
)

// fewRows are quicker to try one by one than to sort and search.
const fewRows = 16

type step struct {
	query    *Query
	variable *variable
	// caseOf is set if the rows are the events of all cases, and bind their owner too.
	caseOf []int32
	order  rowOrder
	// sieves and filter read a row alone, and join the row and what is bound.
	sieves       []*sieve
	filter, join *condition
	// visit takes rows that satisfy both, and returns false to stop.
	visit func(rows []int32) (more bool)

	test *test
	aims []func()
	// keys choose the bucket. ranges are the other comparisons that every row must pass,
	// in the order of the dimensions.
	keys, ranges []*test
	// gaps are the comparisons that no row may pass.
	gaps       []*test
	dimensions []*term
	zonesOfRow []zone
	// sortedBy is the number of dimensions that order the rows of a bucket.
	sortedBy int

	// rows has the buckets, which begin at starts. For the events of a bound case, it has
	// those of rowsOf.
	rows, starts []int32
	rowsOf       int32
	isDirect     bool // the one key is the number of the bucket
	// onePerCase means that nothing but that key reads the event, so one of a case will do.
	onePerCase bool
	buckets    bucketing
	// sorted is by bucket, or by the word of a long case.
	sorted []*sortedRows
	// measured has the rows of rowsOf, once they are asked for a second time.
	measured sortedRows
}

func (q *Query) newStep(v *variable, bindsOwner bool, conjuncts []*condition, order rowOrder) *step {
	s := &step{query: q, variable: v, order: order, rowsOf: -1}
	row := rowOf(v, bindsOwner)
	if bindsOwner {
		s.caseOf = q.log.CaseOf()
	}
	filters, joins := partition(conjuncts, func(c *condition) bool { return c.free.within(row.determined) })
	sieved, filters := partition(filters, func(c *condition) bool { return c.sieve != nil })
	for _, c := range sieved {
		s.sieves = append(s.sieves, c.sieve)
	}
	s.filter, s.join = q.and(filters...), q.and(joins...)
	s.test = &test{form: conjunction}
	for _, c := range joins {
		t := q.testOf(c, row, deepestKey)
		s.test.args = append(s.test.args, t)
		if t.isEquality && !s.isOfOneCase() {
			s.keys = append(s.keys, t)
		}
		if t.form == comparison {
			s.ranges = append(s.ranges, t)
		} else if t.form == negation && t.args[0].form == comparison {
			s.gaps = append(s.gaps, t.args[0])
		}
	}
	s.test.each(func(t *test) {
		if t.aim != nil {
			s.aims = append(s.aims, t.aim)
		}
	})
	s.isDirect = len(s.keys) == 1 && s.keys[0].measured.keyCount > 0
	if s.isDirect { // so every row of a bucket passes it
		isKey := func(t *test) bool { return t == s.keys[0] }
		s.test.args, s.ranges = slices.DeleteFunc(s.test.args, isKey), slices.DeleteFunc(s.ranges, isKey)
	}
	s.chooseDimensions()
	return s
}

func rowOf(v *variable, bindsOwner bool) rowVariables {
	row := rowVariables{determined: setOf(v, v.itsCase()), binds: setOf(v)}
	if bindsOwner {
		row.binds = row.determined
	}
	return row
}

func (s *step) isOfOneCase() bool { return s.variable.owner != nil && s.caseOf == nil }

// chooseDimensions puts first those that narrow the rows down most: the equal ones, and
// then those that have two bounds.
func (s *step) chooseDimensions() {
	const ofEquality = 1 << 16 // more than any number of bounds
	weights := map[*term]int{}
	for _, t := range s.ranges {
		weights[t.measured]++
		if t.isEquality {
			weights[t.measured] += ofEquality
		}
	}
	slices.SortStableFunc(s.ranges, func(a, b *test) int { return weights[b.measured] - weights[a.measured] })
	number := func(t *test) {
		if t.measured != nil && !slices.Contains(s.dimensions, t.measured) {
			s.dimensions = append(s.dimensions, t.measured)
		}
		t.dimension = slices.Index(s.dimensions, t.measured)
	}
	for _, t := range s.ranges {
		if number(t); t.isEquality {
			s.sortedBy = len(s.dimensions)
		}
	}
	slices.SortStableFunc(s.ranges, func(a, b *test) int { return a.dimension - b.dimension })
	s.test.each(number)
	s.zonesOfRow = make([]zone, len(s.dimensions))
	if s.order == anyOrder {
		s.sortedBy = len(s.dimensions)
	}
}

func (s *step) bind(row int32) {
	s.variable.at = row
	if s.caseOf != nil {
		s.variable.owner.at = s.caseOf[row]
	}
}

func (s *step) caseOfRow(row int32) int32 {
	if s.caseOf == nil {
		return row
	}
	return s.caseOf[row]
}

// run visits the rows that satisfy the conditions, and returns false if it was stopped.
func (s *step) run() bool {
	s.query.meter.Work(1 + len(s.aims))
	if s.isOfOneCase() {
		return s.runInCase(s.variable.owner.at)
	}
	rows, sorted := s.lookUp()
	if sorted == nil {
		return s.scan(rows)
	}
	return sorted.run()
}

// lookUp returns the bucket for what is bound and, if it is worth sorting, the same sorted.
func (s *step) lookUp() ([]int32, *sortedRows) {
	if s.starts == nil {
		s.fillBuckets()
	}
	s.aim()
	bucket := s.buckets.of(func(key *test) int64 { return key.possible.least })
	if bucket < 0 {
		return nil, nil
	}
	rows := s.rows[s.starts[bucket]:s.starts[bucket+1]]
	if len(rows) <= fewRows || len(s.test.args) == 0 {
		return rows, nil
	}
	if s.sorted == nil {
		s.sorted = make([]*sortedRows, s.buckets.count)
	}
	if s.sorted[bucket] == nil {
		s.sorted[bucket] = s.sort(rows)
	}
	return rows, s.sorted[bucket]
}

// candidates returns the rows that run would try.
func (s *step) candidates() []int32 {
	s.query.meter.Work(1 + len(s.aims))
	rows, sorted := s.lookUp()
	if sorted == nil {
		return rows
	}
	from, to := sorted.narrowed()
	return rows[from:max(from, to)]
}

func (s *step) aim() {
	for _, aim := range s.aims {
		aim()
	}
}

func (s *step) scan(rows []int32) bool {
	if len(s.test.args) == 0 {
		return len(rows) == 0 || s.visit(rows)
	}
	s.query.meter.Work(len(rows))
	for i, row := range rows {
		if s.bind(row); s.join.holds() && !s.visit(rows[i:i+1]) {
			return false
		}
	}
	return true
}

// runInCase keeps the rows of a long case for good, and those of a short one until the next.
func (s *step) runInCase(c int32) bool {
	// leastMeasured rows make up for aiming the tests.
	const longCase, leastMeasured = batchRows, 4
	if from, to := s.variable.view.span(c); to-from > longCase {
		if s.sorted == nil {
			s.sorted = make([]*sortedRows, len(s.query.words.First))
		}
		sorted := &s.sorted[s.query.words.Of[c]]
		if *sorted == nil {
			*sorted = s.sort(s.appendEvents(nil, c))
		}
		s.aim()
		return (*sorted).run()
	}
	if s.rowsOf != c {
		s.rows, s.rowsOf, s.measured.rows = s.appendEvents(s.rows[:0], c), c, nil
		return s.scan(s.rows)
	}
	if len(s.rows) < leastMeasured || len(s.ranges)+len(s.gaps) == 0 {
		return s.scan(s.rows)
	}
	if s.measured.rows == nil {
		s.measured = sortedRows{step: s, rows: s.rows, values: s.measure(s.measured.values[:0], s.rows)}
	}
	s.aim()
	return s.measured.scan(0, len(s.rows))
}

// appendEvents adds those of a case that pass the sieves and the filter.
func (s *step) appendEvents(rows []int32, c int32) []int32 {
	v, start := s.variable, len(rows)
	rows = v.view.appendEvents(rows, c)
	s.query.meter.Work(len(rows) - start + 1)
	for _, sieve := range s.sieves {
		rows = rows[:start+len(sieve.apply(rows[start:]))]
	}
	v.owner.at = c
	if s.filter != always {
		events := rows[start:]
		rows = rows[:start]
		for _, v.at = range events {
			if s.filter.holds() {
				rows = append(rows, v.at)
			}
		}
	}
	if s.order == latestFirst {
		slices.Reverse(rows)
	}
	return rows
}
