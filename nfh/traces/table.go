package traces

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// rows reads a table from some offset of the file on.
type rows struct {
	*reader
	in          *csv.Reader
	base, start int // the offsets of the table and of the current row
}

func (r *reader) rows(base int, separator rune) *rows {
	in := csv.NewReader(strings.NewReader(r.source.Text[base:]))
	in.Comma, in.FieldsPerRecord, in.ReuseRecord, in.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return &rows{reader: r, in: in, base: base}
}

// next returns the next row that is not blank, without spaces around its cells.
func (t *rows) next() ([]string, error) {
	for {
		for t.start = t.base + int(t.in.InputOffset()); strings.HasPrefix(t.source.Text[t.start:], "\n"); {
			t.start++
		}
		cells, err := t.in.Read()
		if errors.Is(err, csv.ErrBareQuote) || errors.Is(err, csv.ErrQuote) {
			cells, err = t.lenientRow(err)
			t.trim(cells, func(int) bool { return false })
		} else {
			t.trim(cells, func(column int) bool { return t.source.Text[t.offsetOf(column)] == '"' })
		}
		if err != nil || slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			return cells, err
		}
	}
}

func (t *rows) trim(cells []string, isQuoted func(column int) bool) {
	for i, cell := range cells {
		if trimmed := strings.TrimSpace(cell); len(trimmed) < len(cell) && !isQuoted(i) {
			cells[i] = trimmed
		}
	}
}

// lenientRow rereads a one-line row that has a quote inside a bare cell, as in
// 5" disk. Reading the whole file that way would let an unclosed quote swallow
// the rows after it.
func (t *rows) lenientRow(cause error) ([]string, error) {
	line := strings.TrimSuffix(t.source.Text[t.start:t.base+int(t.in.InputOffset())], "\n")
	if !errors.Is(cause, csv.ErrBareQuote) || strings.Contains(line, "\n") {
		return nil, cause
	}
	in := csv.NewReader(strings.NewReader(line))
	in.Comma, in.TrimLeadingSpace, in.LazyQuotes = t.in.Comma, t.in.TrimLeadingSpace, true
	return in.Read()
}

// swallowsRows reports whether the current row, if tabs separate it, is several
// lines that each look like a row. Many programs write such files unquoted.
func (t *rows) swallowsRows(columns int) bool {
	if t.in.Comma != '\t' {
		return false
	}
	first, rest, _ := strings.Cut(strings.TrimSpace(t.source.Text[t.start:t.base+int(t.in.InputOffset())]), "\n")
	second, _, _ := strings.Cut(rest, "\n")
	return rest != "" && strings.Count(first, "\t") == columns-1 && strings.Count(second, "\t") == columns-1
}

// offsetOf finds a cell of the current row.
func (t *rows) offsetOf(column int) int {
	at, inQuotes, separator := t.start, false, string(t.in.Comma)
	for end := t.base + int(t.in.InputOffset()) - 1; at < end && (column > 0 || t.source.Text[at] == ' '); at++ {
		if t.source.Text[at] == '"' {
			inQuotes = !inQuotes
		} else if !inQuotes && strings.HasPrefix(t.source.Text[at:], separator) {
			column--
		}
	}
	return at
}

func (r *reader) table() {
	t, header := r.findHeader()
	events := r.newLog(header, t.start)
	offsetOf := t.offsetOf
	for {
		cells, err := t.next()
		for len(cells) > len(header) && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		switch {
		case errors.Is(err, io.EOF):
			events.finish()
			return
		case err != nil:
			r.fail(t.start, text.Syntax, "a quote in this row is not closed, or text follows it")
		case len(cells) != len(header):
			r.fail(t.start, text.Syntax, "this row has %s, and the header has %d", text.Count(len(cells), "cell"), len(header))
		case t.swallowsRows(len(header)):
			r.fail(t.start, text.Syntax, "a quote in this row is closed rows later; if it belongs to the value, quote the cell and double it")
		case !slices.Equal(cells, header): // files that were concatenated repeat it
			events.add(cells, offsetOf)
		}
	}
}

// findHeader tries each separator on the first lines, since a title may stand
// above the header. It takes the row with the most of the wanted columns.
func (r *reader) findHeader() (*rows, []string) {
	separators, offset := ",;\t|", 0
	if r.options.Format == TSV {
		separators = "\t,;|"
	}
	var best *rows
	var bestColumns columns
	const mostTitleLines = 20
	seen := 0
	for line := range strings.Lines(r.source.Text) {
		start, content := offset, strings.Trim(line, "\" \n")
		if offset += len(line); strings.TrimSpace(content) == "" {
			continue
		} else if seen++; seen > mostTitleLines {
			break
		} else if len(content) >= 5 && strings.EqualFold(content[:4], "sep=") && content[4] < 0x80 && strings.Trim(content[5:], ",;\t") == "" {
			separators = content[4:5]
			continue
		}
		for _, separator := range separators {
			t := r.rows(start, separator)
			cells, err := t.next()
			if err != nil {
				continue
			}
			for len(cells) > 1 && cells[len(cells)-1] == "" {
				cells = cells[:len(cells)-1]
			}
			c := r.findColumns(slices.Clone(cells))
			if best == nil || c.found > bestColumns.found || c.found == bestColumns.found && len(bestColumns.header) == 1 && len(c.header) > 1 {
				best, bestColumns = t, c
			}
		}
		if best != nil && bestColumns.problem == nil {
			break
		}
	}
	if best == nil {
		panic(r.source.Errorf(text.Syntax, "the file has no header row"))
	}
	return best, bestColumns.header
}
