package join

// The rows of a large bucket, sorted by their dimensions. A binary search serves the
// equalities and one inequality. What is left is searched by a tree that has the least
// and the greatest value of each dimension under each node. So with two inequalities a
// row is found in logarithmic time, as in McCreight's priority search tree, and a run of
// rows that all match is reported at once.

import (
	"cmp"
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
}

// sort rearranges rows. Those that tie stay in order.
func (s *step) sort(rows []int32) *sortedRows {
	width := len(s.dimensions)
	s.query.meter.Work(len(rows) * (width + bits.Len(uint(len(rows)))))
	r := &sortedRows{step: s, rows: rows, values: make([]int64, 0, len(rows)*width)}
	order := make([]int32, len(rows))
	for i, row := range rows {
		s.bind(row)
		for _, dimension := range s.dimensions {
			r.values = append(r.values, dimension.value())
		}
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int {
		for d := range s.sortedBy {
			if a, b := r.values[int(i)*width+d], r.values[int(j)*width+d]; a != b {
				return cmp.Compare(a, b)
			}
		}
		return int(i - j)
	})
	r.permute(order)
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
	case to-from <= fewRows:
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
		if r.values[from*width+d] < bounds.least {
			from += sort.Search(to-from, func(i int) bool { return r.values[(from+i)*width+d] >= bounds.least })
		}
		if bounds.most != noMost {
			// Windows are mostly narrow, so the end is looked for near the start first.
			reach := 1
			for from+reach < to && r.values[(from+reach)*width+d] <= bounds.most {
				reach *= 2
			}
			to = from + sort.Search(min(reach, to-from), func(i int) bool { return r.values[(from+i)*width+d] > bounds.most })
		}
		if from < to && r.values[from*width+d] == r.values[(to-1)*width+d] {
			constant = max(constant, d+1)
		}
	}
	return from, to
}

func (r *sortedRows) scan(from, to int) bool {
	r.query.meter.Work(to - from)
	for i := from; i < to; i++ {
		for d, value := range r.valuesOf(i) {
			r.zonesOfRow[d] = zoneOf(value)
		}
		passes := r.test.on(r.zonesOfRow)
		if passes == maybe {
			if r.bind(r.rows[i]); r.join.holds() {
				passes = yes
			}
		}
		if passes == yes && !r.visit(r.rows[i:i+1]) {
			return false
		}
	}
	return true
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
