package traces

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// rowCount is what database shells print after the last row.
var rowCount = text.NewPattern(`^\(\d+ rows?( affected)?\)$`)

// table reads the rows under the header as events.
func (r *reader) table(format Format) {
	if !r.hasContent() {
		return
	}
	t := &rows{in: r.in, mayWait: true}
	var h header
	events := r.newLog(func(want int, cause *text.Error) *text.Error {
		return r.in.Place(t.offsets[h.choices[want].column], cause)
	})
	h = events.readHeader(format)
	t.separator = h.separator
	for ; r.in.Has(0); r.in.Skip(t.end) {
		if !t.next(len(h.names)) {
			r.fail(0, text.Syntax, "a quote in this row is not closed, or text follows it")
		}
		switch {
		case t.isBlank(), len(t.cells) == 1 && len(h.names) > 1 && rowCount.MatchString(t.cells[0]):
		case events.isHeaderAgain(&h, t.cells):
		case len(t.cells) == len(h.names)+1 && r.words == 0:
			r.fail(0, text.Syntax, "this row has %s, and the header has %d; if the first is the name of the row, as R writes it, put a name for it in the header",
				text.Count(len(t.cells), "cell"), len(h.names))
		case len(t.cells) != len(h.names):
			r.fail(0, text.Syntax, "this row has %s, and the header has %d", text.Count(len(t.cells), "cell"), len(h.names))
		default:
			r.doubtQuotes(t, len(h.names))
			for want, c := range h.choices {
				events.row[want] = t.cells[c.column]
			}
			events.addRow()
		}
	}
	events.noteDropped(len(events.dropped))
}

// doubtQuotes speaks up if a quoted cell has lines that look like rows. That is valid,
// so it is a note, except between tabs, where few programs quote at all.
func (r *reader) doubtQuotes(t *rows, columns int) {
	const advice = "if it belongs to the value, quote the cell and double it"
	switch swallowed := t.swallowedRow(columns); {
	case swallowed == 0:
	case t.separator == '\t' && swallowed == 1 && t.isRow(strings.TrimSuffix(r.in.LineFrom(0), "\n"), columns):
		r.fail(0, text.Syntax, "a quote in this row is closed rows later; %s", advice)
	default:
		r.note("swallowed-rows", "a quote at %s:%d takes in line %d, which looks like a row and is not read as one; %s",
			r.name, r.line(), r.line()+swallowed, advice)
	}
}
