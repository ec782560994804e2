package traces

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// rows splits a table as RFC 4180 does, except that spaces around a cell are
// dropped, and that a quote inside a bare cell, as in 5" disk, stands for itself.
// encoding/csv can allow that only by also letting an unclosed quote swallow the
// rows after it, and it does not say which cells were quoted.
type rows struct {
	in        *text.Window
	separator byte

	// The current row has these cells, which start at these offsets, and ends at end.
	cells   []string
	offsets []int
	end     int
	// mayWait means that a quoted cell may go on beyond the text that is held.
	mayWait bool
}

// split reads the row that starts at an offset, where the input must not end. It
// returns false if a quote is not closed, or text follows it.
func (t *rows) split(start int) bool {
	t.cells, t.offsets = t.cells[:0], t.offsets[:0]
	lineEnd := t.lineEnd(start)
	for at := start; ; at++ {
		at = t.skipSpaces(at, lineEnd)
		t.offsets = append(t.offsets, at)
		if held := t.in.Text; at < lineEnd && held[at] == '"' && (t.separator != '\t' || at == start || held[at-1] == '\t') {
			closing := t.quotedCell(at)
			if closing < 0 {
				return false
			} else if closing > lineEnd {
				lineEnd = t.lineEnd(closing)
			}
			at = t.skipSpaces(closing+1, lineEnd)
			if at < lineEnd && t.in.Text[at] != t.separator {
				return false
			}
		} else {
			at = t.bareCell(at, lineEnd)
		}
		if at == lineEnd {
			t.end = min(lineEnd+1, len(t.in.Text))
			return true
		}
	}
}

func (t *rows) lineEnd(from int) int {
	if end := t.in.Index(from, "\n"); end >= 0 {
		return end
	}
	return len(t.in.Text)
}

func (t *rows) skipSpaces(at, lineEnd int) int {
	for held := t.in.Text; at < lineEnd && (held[at] == ' ' || held[at] == '\t') && held[at] != t.separator; {
		at++
	}
	return at
}

// bareCell returns the offset after the cell.
func (t *rows) bareCell(start, lineEnd int) int {
	line, end := t.in.Text[:lineEnd], start
	for end < len(line) && line[end] != t.separator {
		end++
	}
	t.cells = append(t.cells, strings.TrimSpace(line[start:end]))
	return end
}

// quotedCell returns the offset of the closing quote, or -1.
func (t *rows) quotedCell(opening int) int {
	for at := opening + 1; ; at += len(`""`) {
		if !t.mayWait && !strings.Contains(t.in.Text[at:], `"`) {
			return -1
		}
		at = t.in.Index(at, `"`)
		if at < 0 {
			return -1
		}
		if !t.in.Has(at+1) || t.in.Text[at+1] != '"' {
			t.cells = append(t.cells, strings.ReplaceAll(t.in.Text[opening+1:at], `""`, `"`))
			return at
		}
	}
}

// dropEmptyCells shortens the row from its end, to no fewer than least cells.
func (t *rows) dropEmptyCells(least int) {
	for len(t.cells) > least && t.cells[len(t.cells)-1] == "" {
		t.cells = t.cells[:len(t.cells)-1]
	}
}

func (t *rows) isBlank() bool {
	for _, cell := range t.cells {
		if cell != "" {
			return false
		}
	}
	return true
}

// swallowsRows reports whether the row at the start of the window, if tabs
// separate it, is several lines that each look like a row. Many programs write
// such files unquoted.
func (t *rows) swallowsRows(columns int) bool {
	if t.separator != '\t' {
		return false
	}
	first, rest, _ := strings.Cut(strings.TrimSpace(t.in.Text[:t.end]), "\n")
	second, _, _ := strings.Cut(rest, "\n")
	return rest != "" && strings.Count(first, "\t") == columns-1 && strings.Count(second, "\t") == columns-1
}
