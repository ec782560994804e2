package traces

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/text"
)

// orderColumn has a value for each event that is kept.
type orderColumn struct {
	cells *eventlog.ColumnBuilder
	// atFirst is an error without a message that points at firstCell.
	atFirst   *text.Error
	firstCell string
}

func (c *orderColumn) add(l *eventLog, want int) {
	cell := l.row[want]
	if strings.TrimSpace(cell) == "" {
		panic(l.place(want, text.Errorf(text.Syntax, "this event cannot be ordered: the cell of %s is empty", text.Quote(l.columns[want]))))
	}
	err := c.cells.Add(cell)
	if chrono.IsMissing(cell) {
		err = chrono.ErrNoTime
	}
	if err != nil {
		panic(l.place(want, text.Errorf(text.Syntax, "%s cannot order events: %v", text.Quote(cell), err)))
	}
	if c.atFirst == nil {
		c.atFirst, c.firstCell = l.place(want, text.Errorf(text.Invalid, "")), strings.Clone(cell)
	}
}

// ordering is a reading of each order column.
type ordering []*eventlog.Numbers

func (o ordering) compareValues(a, b int32) int {
	for _, numbers := range o {
		if c := numbers.Compare(a, b); c != 0 {
			return c
		}
	}
	return 0
}

// compare lets ties keep the order of the file.
func (o ordering) compare(a, b int32) int { return cmp.Or(o.compareValues(a, b), int(a-b)) }

// sorted orders the events of each case by the order columns, whose cells belong at
// the given places of the log. Where a column can be read in several ways, each must
// give the same order.
func (r *reader) sorted(log *eventlog.Log, places []int32, names []string) *eventlog.Log {
	columns, first := make([]*eventlog.Column, len(r.order)), make(ordering, len(r.order))
	for i, c := range r.order {
		columns[i] = c.cells.Column(places)
		first[i] = columns[i].Numbers()
	}
	events, byCase, starts := make([]int32, log.Events()), make([][]int32, log.Cases()), log.Starts()
	for e := range events {
		events[e] = int32(e)
	}
	for c := range byCase {
		byCase[c] = events[starts[c]:starts[c+1]]
		slices.SortFunc(byCase[c], first.compare)
	}
	for i, c := range r.order {
		for _, rival := range columns[i].Readings()[1:] {
			other := slices.Clone(first)
			other[i] = rival
			if slices.ContainsFunc(byCase, func(events []int32) bool { return !slices.IsSortedFunc(events, other.compare) }) {
				c.atFirst.Message = "the order is ambiguous: " + text.Quote(c.firstCell) + " and the values after it " +
					chrono.Ambiguity(first[i].Reading, rival.Reading)
				panic(c.atFirst)
			}
		}
		if !columns[i].Kind().IsTime() && columns[i].KeyCount() > 0 {
			r.noteRoundedTie(columns[i], first, byCase, names)
		}
	}
	if slices.IsSorted(events) {
		return log
	}
	return log.Select(starts, events)
}

// noteRoundedTie looks for two events that only the file orders, because some program
// has dropped the digits that told them apart.
func (r *reader) noteRoundedTie(column *eventlog.Column, by ordering, byCase [][]int32, names []string) {
	for c, events := range byCase {
		for i := 1; i < len(events); i++ {
			if cell := column.Text(events[i]); by.compareValues(events[i-1], events[i]) == 0 && looksRounded(cell) {
				r.note("rounded-order", "%s has two events of case %s at %s, which a spreadsheet or the like may have rounded from different values; "+
					"they stay in the order of the file", r.name, text.Quote(names[c]), text.Quote(cell))
				return
			}
		}
	}
}

// looksRounded reports whether a number with an exponent leaves out whole digits, or
// has more of them than the float64 that printed it.
func looksRounded(cell string) bool {
	const floatDigits = 16
	at := strings.IndexAny(cell, "eE")
	n, ok := decimal.Parse(strings.Replace(cell, ",", ".", 1))
	if at < 0 || !ok {
		return false
	}
	written := len(strings.TrimLeft(cell[:at], "+-"))
	if strings.ContainsAny(cell, ".,") {
		written--
	} else if !strings.Contains(cell, "E+") { // 1e3 is how people write a round number
		return false
	}
	return n.WholeDigits() > min(written, floatDigits)
}
