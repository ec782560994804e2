package join

// The rows of a large bucket, sorted by their dimensions. A binary search serves the
// equalities and one inequality. What is left is searched by a tree that has the least
// and the greatest value of each dimension under each node. So with two inequalities a
// row is found in logarithmic time, as in McCreight's priority search tree, and a run of
// rows that all match is reported at once.

import (
	"math/bits"
	"slices"
	"sort"
)

type sortedRows struct {
	*step
	rows []int32
	// values has the dimensions of each row.
	values []int64
	// zones has those of each node of the tree. The root is node 1 and has all rows, and
	// node n has the halves 2n and 2n+1.
	zones []zone
	// hint is where the last search ended.
	hint int
}

// measure appends the dimensions of each row.
func (s *step) measure(values []int64, rows []int32) []int64 {
	s.query.meter.Work(len(rows) * len(s.dimensions))
	values = slices.Grow(values, len(rows)*len(s.dimensions))
	for _, row := range rows {
		s.bind(row)
		for _, dimension := range s.dimensions {
			values = append(values, dimension.value())
		}
	}
	return values
}

// sort rearranges rows. Those that tie stay in order.
func (s *step) sort(rows []int32) *sortedRows {
	r := &sortedRows{step: s, rows: rows, values: s.measure(nil, rows)}
	r.permute(s.query.sorter.order(s.query.meter, r.values, len(s.dimensions), s.sortedBy))
	return r
}

// permute moves row order[i] to place i, a cycle at a time, so that nothing is copied.
func (r *sortedRows) permute(order []int32) {
	for start := range order {
		for i := start; int(order[i]) != i; {
			from := int(order[i])
			order[i] = int32(i)
			if from == start {
				break
			}
			r.rows[i], r.rows[from] = r.rows[from], r.rows[i]
			a, b := r.valuesOf(i), r.valuesOf(from)
			for d := range a {
				a[d], b[d] = b[d], a[d]
			}
			i = from
		}
	}
}

func (r *sortedRows) valuesOf(i int) []int64 {
	width := len(r.dimensions)
	return r.values[i*width : (i+1)*width]
}

func (r *sortedRows) run() bool {
	from, to := r.narrowed()
	switch {
	case from >= to:
		return true
	case len(r.test.args) == 0:
		return r.visit(r.rows[from:to])
	case to-from <= batchRows:
		return r.scan(from, to)
	}
	if r.zones == nil {
		r.zones = make([]zone, len(r.dimensions)<<(bits.Len(uint(len(r.rows)/fewRows))+1))
		r.summarize(1, 0, len(r.rows))
	}
	return r.descend(1, 0, len(r.rows), from, to)
}

// narrowed goes on to the next dimension only where the one before has a single value.
func (r *sortedRows) narrowed() (from, to int) {
	width, constant := len(r.dimensions), 0
	to = len(r.rows)
	r.query.meter.Work(len(r.ranges) * bits.Len(uint(to)))
	for _, t := range r.ranges {
		d, bounds := t.dimension, t.possible
		if d > constant || d >= r.sortedBy || from >= to {
			break
		}
		// A window mostly starts a little after the one before, and is narrow.
		if from <= r.hint && r.hint < to && r.values[r.hint*width+d] < bounds.least {
			from = r.gallop(d, r.hint, to, bounds.least-1)
		} else if r.values[from*width+d] < bounds.least {
			from = r.firstAbove(d, from, to, bounds.least-1)
		}
		if bounds.most != noMost {
			to = r.gallop(d, from, to, bounds.most)
		}
		if from < to && r.values[from*width+d] == r.values[(to-1)*width+d] {
			constant = max(constant, d+1)
		}
	}
	r.hint = from
	return from, to
}

// firstAbove finds where a dimension that ascends passes a value.
func (r *sortedRows) firstAbove(dimension, from, to int, value int64) int {
	values, width := r.values, len(r.dimensions)
	return from + sort.Search(to-from, func(i int) bool { return values[(from+i)*width+dimension] > value })
}

// gallop is firstAbove in time logarithmic in the distance from the start.
func (r *sortedRows) gallop(dimension, from, to int, value int64) int {
	reach := 1
	for ; from+reach <= to && r.values[(from+reach-1)*len(r.dimensions)+dimension] <= value; reach *= 2 {
		from += reach
	}
	return r.firstAbove(dimension, from, min(from+reach-1, to), value)
}

// batchRows are compared at once, with a bit of a word for each.
const batchRows = 64

// scan runs the ranges and the gaps over a batch of rows without a branch, and reads the
// whole test only on the rows that are left, and only if it says more.
func (r *sortedRows) scan(from, to int) bool {
	for ; from < to; from += batchRows {
		count, isExact := min(to-from, batchRows), len(r.ranges)+len(r.gaps) == len(r.test.args)
		r.query.meter.Work(1 + count/8)
		left := ^uint64(0) >> (batchRows - count)
		for _, t := range r.ranges {
			left, isExact = r.within(t.possible, t.dimension, from, left), isExact && t.sure == t.possible
		}
		for _, t := range r.gaps {
			left, isExact = left&^r.within(t.sure, t.dimension, from, left), isExact && t.sure == t.possible
		}
		for left != 0 {
			first, length := bits.TrailingZeros64(left), 1
			if isExact {
				length = bits.TrailingZeros64(^(left >> first))
			}
			left &= ^uint64(0) << (first + length)
			if (isExact || r.passes(from+first)) && !r.visit(r.rows[from+first:from+first+length]) {
				return false
			}
		}
	}
	return true
}

// within returns those of a batch of rows whose dimension lies in an interval.
func (r *sortedRows) within(i interval, dimension, from int, batch uint64) uint64 {
	if batch == 0 || i.least > i.most {
		return 0
	}
	width, first, span := len(r.dimensions), bits.TrailingZeros64(batch), uint64(i.most-i.least)
	values, outside := r.values[from*width+dimension:], uint64(0)
	for row := bits.Len64(batch) - 1; row >= first; row-- {
		_, borrow := bits.Sub64(span, uint64(values[row*width]-i.least), 0)
		outside = 2*outside + borrow
	}
	return batch &^ (outside << first)
}

func (r *sortedRows) passes(row int) bool {
	r.query.meter.Work(1)
	for d, value := range r.valuesOf(row) {
		r.zonesOfRow[d] = zoneOf(value)
	}
	if passes := r.test.on(r.zonesOfRow); passes != maybe {
		return passes == yes
	}
	r.bind(r.rows[row])
	return r.join.holds()
}

func (r *sortedRows) zonesOf(node int) []zone {
	width := len(r.dimensions)
	return r.zones[node*width : (node+1)*width]
}

func (r *sortedRows) summarize(node, from, to int) {
	zones := r.zonesOf(node)
	if to-from > fewRows {
		middle := (from + to) / 2
		r.summarize(2*node, from, middle)
		r.summarize(2*node+1, middle, to)
		for d := range zones {
			zones[d] = r.zonesOf(2 * node)[d].with(r.zonesOf(2*node + 1)[d])
		}
		return
	}
	r.query.meter.Work(to - from)
	for d := range zones {
		zones[d] = zoneOf(r.valuesOf(from)[d])
		for i := from + 1; i < to; i++ {
			zones[d] = zones[d].with(zoneOf(r.valuesOf(i)[d]))
		}
	}
}

// descend searches the rows from one place to another, of those under a node.
func (r *sortedRows) descend(node, nodeFrom, nodeTo, from, to int) bool {
	from, to = max(from, nodeFrom), min(to, nodeTo)
	if from >= to {
		return true
	}
	r.query.meter.Work(2)
	switch passes := r.test.on(r.zonesOf(node)); {
	case passes == no:
		return true
	case passes == yes:
		return r.visit(r.rows[from:to])
	case nodeTo-nodeFrom <= fewRows:
		return r.scan(from, to)
	}
	middle := (nodeFrom + nodeTo) / 2
	return r.descend(2*node, nodeFrom, middle, from, to) && r.descend(2*node+1, middle, nodeTo, from, to)
}
