package traces

import (
	"strings"
	"unicode/utf8"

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
	quoting
}

// quoting is a way to read quoted cells. The zero one is that of RFC 4180.
type quoting struct {
	// backslashes lets \" stand for a quote, as PHP, MySQL and Spark write it.
	backslashes bool
	// oneLine lets no cell go on in the next line.
	oneLine bool
}

// quotings are tried in this order, so that a row takes in the lines after it only
// if it cannot be read alone.
var quotings = [...]quoting{{oneLine: true}, {oneLine: true, backslashes: true}, {}, {backslashes: true}}

// next reads the row at the start of the window, in the first way that gives it so
// many cells, or else as split does.
func (t *rows) next(columns int) bool {
	if t.splitPlain(columns) {
		return true
	}
	for _, t.quoting = range quotings {
		if t.split(0) {
			if t.dropEmptyCells(columns); len(t.cells) == columns {
				return true
			}
		}
	}
	t.quoting = quoting{}
	isSplit := t.split(0)
	t.dropEmptyCells(columns)
	return isSplit
}

// splitPlain is split for the usual row, in half the time: a line of so many cells, none of
// which has spaces around it or a quote inside its quotes. It returns false for any other.
func (t *rows) splitPlain(columns int) bool {
	line := t.in.Text[:max(strings.IndexByte(t.in.Text, '\n'), 0)]
	if cap(t.cells) < columns || cap(t.offsets) < columns || line == "" {
		return false
	}
	isVisible := func(b byte) bool { return ' ' < b && b < utf8.RuneSelf }
	cells, offsets, at := t.cells[:columns], t.offsets[:columns], 0
	for i := range cells {
		if at > len(line) {
			return false
		}
		length := lengthUpTo(line[at:], t.separator)
		switch cell := line[at : at+length]; {
		case cell == "", cell[0] != '"' && isVisible(cell[0]) && isVisible(cell[length-1]):
			cells[i] = cell
		case cell[0] == '"' && length > 1 && strings.IndexByte(cell[1:], '"') == length-2:
			cells[i] = cell[1 : length-1]
		default:
			return false
		}
		offsets[i], at = at, at+length+1
	}
	t.cells, t.offsets, t.end, t.quoting = cells, offsets, at, quotings[0]
	return at == len(line)+1
}

func lengthUpTo(s string, wanted byte) (length int) {
	for ; length+8 <= len(s); length += 8 {
		if found := text.ChunkAt(s, length).Find(wanted); found != 0 {
			return length + found.First()
		}
	}
	for length < len(s) && s[length] != wanted {
		length++
	}
	return length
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
			closing := t.quotedCell(at, lineEnd)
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
	cell := t.in.Text[start:lineEnd]
	if length := strings.IndexByte(cell, t.separator); length >= 0 {
		cell = cell[:length]
	}
	t.cells = append(t.cells, strings.TrimSpace(cell))
	return start + len(cell)
}

// quotedCell returns the offset of the closing quote, or -1.
func (t *rows) quotedCell(opening, lineEnd int) int {
	hasEscapes := false
	for at := opening + 1; ; hasEscapes = true {
		switch at = t.nextQuote(at, lineEnd); {
		case at < 0:
			return -1
		case t.backslashes && endsInEscape(t.in.Text[opening:at]):
			at++
		case t.in.Has(at+1) && t.in.Text[at+1] == '"':
			at += len(`""`)
		default:
			cell := t.in.Text[opening+1 : at]
			if hasEscapes {
				cell = t.unescaped(cell)
			}
			t.cells = append(t.cells, cell)
			return at
		}
	}
}

func (t *rows) nextQuote(from, lineEnd int) int {
	reach := t.in.Text
	if t.oneLine {
		reach = reach[:lineEnd]
	} else if t.mayWait {
		return t.in.Index(from, `"`)
	}
	if at := strings.IndexByte(reach[from:], '"'); at >= 0 {
		return from + at
	}
	return -1
}

func endsInEscape(s string) bool { return (len(s)-len(strings.TrimRight(s, `\`)))%2 == 1 }

// withoutBackslashes leaves \\ as it is, as a row without \" does.
var withoutBackslashes = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, `""`, `"`)

func (t *rows) unescaped(cell string) string {
	if t.backslashes {
		return withoutBackslashes.Replace(cell)
	}
	return strings.ReplaceAll(cell, `""`, `"`)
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

// swallowedRow returns, of the lines that the row at the start of the window takes
// in, the first that has as many cells as a row. It counts from 1, and is 0 if none
// has. A program that quotes nothing writes such lines after a value with a lone quote.
func (t *rows) swallowedRow(columns int) int {
	if t.oneLine {
		return 0
	}
	lines := strings.Split(strings.TrimSuffix(t.in.Text[:t.end], "\n"), "\n")
	for i, line := range lines[1:] {
		// The line on which a first cell ends always has as many cells as a row.
		beforeQuote, _, _ := strings.Cut(line, `"`)
		if t.isRow(line, columns) && (t.isRow(lines[0], columns) || strings.IndexByte(beforeQuote, t.separator) >= 0) {
			return i + 1
		}
	}
	return 0
}

// isRow allows for a separator at the end of the line.
func (t *rows) isRow(line string, columns int) bool {
	separator := string(t.separator)
	cells := strings.Count(line, separator) + 1
	return line != "" && (cells == columns || cells == columns+1 && strings.HasSuffix(line, separator))
}
