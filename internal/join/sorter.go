package join

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
)

// A sorter orders rows of integers, and keeps its memory for the next. It is a radix sort
// from the lowest byte up, which on a few thousand times is five times as quick as
// slices.SortFunc.
type sorter struct{ rows, spare []int32 }

// order returns the numbers of the rows, sorted by the first of their values. Those that
// tie stay in order. It is valid until the next call.
func (s *sorter) order(m *limit.Meter, values []int64, width, sortedBy int) []int32 {
	count := len(values) / max(width, 1)
	s.rows, s.spare = slices.Grow(s.rows[:0], count)[:count], slices.Grow(s.spare[:0], count)[:count]
	for i := range s.rows {
		s.rows[i] = int32(i)
	}
	sortFrom(m, s.rows, s.spare, values, width, sortedBy)
	return s.rows
}

// sortFrom sorts by one value, and then each run of ties by those after it.
func sortFrom(m *limit.Meter, rows, spare []int32, values []int64, width, sortedBy int) {
	if sortedBy == 0 || len(rows) < 2 {
		return
	}
	valueOf := func(row int32) int64 { return values[int(row)*width] }
	if len(rows) <= batchRows {
		m.Work(len(rows) * bits.Len(uint(len(rows))))
		slices.SortStableFunc(rows, func(a, b int32) int { return cmp.Compare(valueOf(a), valueOf(b)) })
	} else {
		radixSort(m, rows, spare[:len(rows)], values, width)
	}
	for from, to := 0, 1; sortedBy > 1 && to <= len(rows); to++ {
		if to == len(rows) || valueOf(rows[to]) != valueOf(rows[from]) {
			sortFrom(m, rows[from:to], spare, values[1:], width, sortedBy-1)
			from = to
		}
	}
}

func radixSort(m *limit.Meter, rows, spare []int32, values []int64, width int) {
	least, most, isSorted := int64(noMost), int64(missing), true
	for _, row := range rows {
		value := values[int(row)*width]
		least, most, isSorted = min(least, value), max(most, value), isSorted && value >= most
	}
	from, to := rows, spare
	for shift := 0; !isSorted && shift < bits.Len64(uint64(most-least)); shift += 8 {
		m.Work(len(rows))
		digit := func(row int32) uint8 { return uint8(uint64(values[int(row)*width]-least) >> shift) }
		var starts [256]int32
		for _, row := range from {
			starts[digit(row)]++
		}
		total := int32(0)
		for d, count := range starts {
			starts[d], total = total, total+count
		}
		for _, row := range from {
			start := &starts[digit(row)]
			to[*start] = row
			*start++
		}
		from, to = to, from
	}
	copy(rows, from)
}
