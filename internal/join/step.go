package join

// A step finds the values of one variable. It filters the rows by their own conditions,
// once. It puts them into buckets by their case, or by a hash of what must equal
// something bound. A large bucket is sorted when it is first met (see sorted.go).

import (
	"math/bits"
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
	// filter reads a row alone, and join the row and what is bound.
	filter, join *condition
	// visit takes rows that satisfy both, and returns false to stop.
	visit func(rows []int32) (more bool)

	test *test
	aims []func()
	// keys choose the bucket. ranges are the other comparisons that every row must pass,
	// in the order of the dimensions.
	keys, ranges []*test
	dimensions   []*term
	zonesOfRow   []zone
	// sortedBy is the number of dimensions that order the rows of a bucket.
	sortedBy int

	// rows has the buckets, which begin at starts. For the events of a bound case, it has
	// those of rowsOf.
	rows, starts []int32
	rowsOf       int32
	isDirect     bool // the one key is the number of the bucket
	buckets      bucketing
	sorted       map[int32]*sortedRows
}

func (q *Query) newStep(v *variable, bindsOwner bool, conjuncts []*condition, order rowOrder) *step {
	s := &step{query: q, variable: v, order: order, rowsOf: -1, sorted: map[int32]*sortedRows{}}
	row := rowOf(v, bindsOwner)
	if bindsOwner {
		s.caseOf = q.log.CaseOf()
	}
	filters, joins := partition(conjuncts, func(c *condition) bool { return c.free.within(row.determined) })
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

// run visits the rows that satisfy the conditions, and returns false if it was stopped.
func (s *step) run() bool {
	s.query.meter.Work(1 + len(s.aims))
	if s.isOfOneCase() {
		return s.runInCase(s.variable.owner.at)
	}
	if s.starts == nil {
		s.fillBuckets()
	}
	s.aim()
	bucket := s.buckets.of(func(key *test) int64 { return key.possible.least })
	if bucket < 0 {
		return true
	}
	rows := s.rows[s.starts[bucket]:s.starts[bucket+1]]
	switch {
	case len(rows) == 0:
		return true
	case len(s.test.args) == 0:
		return s.visit(rows)
	case len(rows) <= fewRows:
		return s.scan(rows)
	}
	if s.sorted[bucket] == nil {
		s.sorted[bucket] = s.sort(rows)
	}
	return s.sorted[bucket].run()
}

func (s *step) aim() {
	for _, aim := range s.aims {
		aim()
	}
}

func (s *step) scan(rows []int32) bool {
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
	const longCase = 4 * fewRows
	from, to := s.variable.view.span(c)
	if to-from > longCase && s.sorted[c] == nil {
		s.sorted[c] = s.sort(s.appendEvents(nil, c))
	}
	if to-from > longCase {
		s.aim()
		return s.sorted[c].run()
	}
	if s.rowsOf != c {
		s.rows, s.rowsOf = s.appendEvents(s.rows[:0], c), c
	}
	return s.scan(s.rows)
}

// appendEvents adds those of a case that pass the filter.
func (s *step) appendEvents(rows []int32, c int32) []int32 {
	v := s.variable
	from, to := v.view.span(c)
	s.query.meter.Work(int(to-from) + 1)
	v.owner.at = c
	for place := from; place < to; place++ {
		if v.at = v.view.event(place); s.filter.holds() {
			rows = append(rows, v.at)
		}
	}
	if s.order == latestFirst {
		slices.Reverse(rows)
	}
	return rows
}

// fillBuckets is a counting sort.
func (s *step) fillBuckets() {
	var rows []int32
	for _, c := range s.query.words.First {
		s.query.meter.Work(1)
		if s.caseOf != nil {
			rows = s.appendEvents(rows, c)
		} else if s.bind(c); s.filter.holds() {
			rows = append(rows, c)
		}
	}
	s.buckets = s.chooseBuckets(rows)
	s.starts, s.rows = make([]int32, s.buckets.count+1), make([]int32, len(rows))
	bucketOf := func(row int32) int32 {
		s.query.meter.Work(1 + len(s.keys))
		s.bind(row)
		return s.buckets.of(func(key *test) int64 { return key.measured.value() })
	}
	for _, row := range rows {
		if b := bucketOf(row); b >= 0 {
			s.starts[b]++
		}
	}
	for b := range s.buckets.count {
		s.starts[b+1] += s.starts[b]
	}
	for _, row := range slices.Backward(rows) {
		if b := bucketOf(row); b >= 0 {
			s.starts[b]--
			s.rows[s.starts[b]] = row
		}
	}
	s.rows = s.rows[:s.starts[s.buckets.count]]
}

// A bucketing is a hash function on keys.
type bucketing struct {
	count uint64
	keys  []*test
	// If it keeps the order of its one key, a bucket has 2^shift values, from least on.
	keepsOrder bool
	least      int64
	shift      int
}

// chooseBuckets keeps the order of a key if that alone spreads the rows well. Events that
// are near in a log are mostly near in time, so their buckets are then still in the cache.
func (s *step) chooseBuckets(rows []int32) bucketing {
	if s.isDirect {
		return bucketing{count: uint64(s.keys[0].measured.keyCount - foreignKey), keys: s.keys, keepsOrder: true, least: foreignKey}
	}
	b := bucketing{count: 1, keys: s.keys}
	if len(s.keys) > 0 {
		b.count <<= bits.Len(uint(len(rows) / 2))
	}
	for i, key := range s.keys {
		least, most := int64(noMost), int64(noLeast)
		s.query.meter.Work(len(rows))
		for _, row := range rows {
			s.bind(row)
			if value := key.measured.value(); value != missing {
				least, most = min(least, value), max(most, value)
			}
		}
		if span := uint64(most - least); least < most && span >= b.count/2 {
			return bucketing{count: b.count, keys: s.keys[i : i+1], keepsOrder: true, least: least, shift: bits.Len64(span / b.count)}
		}
	}
	return b
}

// of returns -1 for a key that can match no row.
func (b *bucketing) of(valueOf func(key *test) int64) int32 {
	const goldenRatio = 0x9E3779B97F4A7C15 // 2^64 divided by it, as in Fibonacci hashing
	if b.keepsOrder {
		if bucket := uint64(valueOf(b.keys[0])-b.least) >> b.shift; bucket < b.count {
			return int32(bucket)
		}
		return -1
	}
	hash := uint64(0)
	for _, key := range b.keys {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(valueOf(key))) * goldenRatio
	}
	return int32(((hash ^ hash>>32) * goldenRatio >> 32) & (b.count - 1))
}
