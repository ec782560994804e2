package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// cellTable is what the tables share that are not CSV. Their readers cut the row
// at the start of the window into cells, and say whether it is a header or an event.
type cellTable struct {
	*eventLog
	header header
	cutRow
}

// cutRow is some cells, with the offsets at which they start.
type cutRow struct {
	cells   []string
	offsets []int
}

func (c *cutRow) clear() { c.cells, c.offsets = c.cells[:0], c.offsets[:0] }

func (c *cutRow) add(cell string, offset int) {
	c.cells, c.offsets = append(c.cells, cell), append(c.offsets, offset)
}

// addTrimmed adds a part of a line without its padding.
func (c *cutRow) addTrimmed(line string, from, to int) {
	cell := strings.TrimSpace(line[from:to])
	c.add(cell, from+strings.Index(line[from:to], cell))
}

func (r *reader) newCellTable() *cellTable {
	t := &cellTable{}
	t.eventLog = r.newLog(func(want int, cause *text.Error) *text.Error {
		return r.in.Place(t.offsets[t.header.choices[want].column], cause)
	})
	return t
}

func (t *cellTable) takeAsHeader() { t.replaceHeader(&t.header, t.wanted.header(t.cells)) }

func (t *cellTable) takeAsEvent() {
	if len(t.cells) != len(t.header.names) {
		t.fail(0, text.Syntax, "this row has %s, and the header has %d", text.Count(len(t.cells), "cell"), len(t.header.names))
	}
	for want, c := range t.header.choices {
		t.row[want] = t.cells[c.column]
	}
	t.addRow()
}

func (t *cellTable) reads(column int) bool {
	return slices.ContainsFunc(t.header.choices, func(c choice) bool { return c.column == column })
}

func (t *cellTable) finish() { t.noteDropped(len(t.dropped)) }
