package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/chrono"
)

// orderColumn has a value for each event that is kept.
type orderColumn struct {
	values chrono.Column
	// atFirst is an error without a message that points at firstCell.
	atFirst   *text.Error
	firstCell string
}

func (c *orderColumn) add(l *eventLog, want int) {
	cell := l.row[want]
	if strings.TrimSpace(cell) == "" {
		panic(l.place(want, text.Errorf(text.Syntax, "this event cannot be ordered: the cell of %s is empty", text.Quote(l.columns[want]))))
	}
	if err := c.values.Add(cell); err != nil {
		panic(l.place(want, text.Errorf(text.Syntax, "%s cannot order events: %v", text.Quote(cell), err)))
	}
	if c.atFirst == nil {
		c.atFirst, c.firstCell = l.place(want, text.Errorf(text.Invalid, "")), strings.Clone(cell)
	}
}

// sorted orders the events of each case by the order columns. Where a column can be
// read in several ways, each must give the same order.
func (r *reader) sorted(byCase [][]int32) [][]int32 {
	readings, first := make([][]chrono.Reading, len(r.order)), make([]chrono.Reading, len(r.order))
	for i, column := range r.order {
		readings[i] = column.values.Readings()
		first[i] = readings[i][0]
	}
	for _, events := range byCase {
		slices.SortFunc(events, comparison(first))
	}
	for i, column := range r.order {
		for _, rival := range readings[i][1:] {
			other := slices.Clone(first)
			other[i] = rival
			isUnsorted := func(events []int32) bool { return !slices.IsSortedFunc(events, comparison(other)) }
			if slices.ContainsFunc(byCase, isUnsorted) {
				column.atFirst.Message = "the order is ambiguous: " + text.Quote(column.firstCell) + " and the values after it can be " +
					first[i].Name + " or " + rival.Name + "; " + rival.Advice
				panic(column.atFirst)
			}
		}
	}
	return byCase
}

// comparison orders events by their numbers. Ties keep the order of the file.
func comparison(readings []chrono.Reading) func(a, b int32) int {
	return func(a, b int32) int {
		for _, reading := range readings {
			if c := reading.Compare(int(a), int(b)); c != 0 {
				return c
			}
		}
		return int(a - b)
	}
}
