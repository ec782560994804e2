package eventlog

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// MissingCells counts the words such as NA in a compared column, which are empty values.
type MissingCells struct {
	column, first string
	count         int
}

// Add counts a cell.
func (m *MissingCells) Add(column, cell string) {
	if m.count == 0 {
		m.column, m.first = column, strings.Clone(cell)
	}
	m.count++
}

// MissingNotes returns one note about all the columns, or none. Of two counts for
// one column it gives the first.
func MissingNotes(columns []*MissingCells) []text.Note {
	var counts []string
	isCounted := map[string]bool{}
	for _, m := range columns {
		if m.count > 0 && !isCounted[m.column] {
			isCounted[m.column] = true
			counts = append(counts, text.QuoteIfNeeded(m.column)+" has "+text.Count(m.count, "value")+" like "+text.Quote(m.first))
		}
	}
	if counts == nil {
		return nil
	}
	return []text.Note{text.Notef("missing-values", "%s; these count as empty, and satisfy no comparison", strings.Join(counts, ", and "))}
}
