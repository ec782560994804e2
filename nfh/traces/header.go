package traces

import (
	"iter"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// ruler is what database shells and Markdown draw under the header.
var ruler = text.NewPattern(`^[ |:+]*--[-+|:,;\s]*--[-+|:,;\s]*$`)

// readHeader finds the header of a table, and leaves the input at the first row.
func (l *eventLog) readHeader(format Format) header {
	h := l.findHeader(format)
	l.useHeader(&h)
	l.noteRowsAbove(h, func(c rune) bool { return c == rune(h.separator) })
	l.found = CSV
	if h.separator == '\t' {
		l.found = TSV
	}
	l.in.Skip(h.end)
	if first := l.in.LineFrom(0); ruler.MatchString(first) {
		l.in.Skip(len(first))
	}
	return h
}

// noteRowsAbove tells a title, which has one cell, from what may be events:
// sorting a file moves its header down.
func (r *reader) noteRowsAbove(h header, isSeparator func(rune) bool) {
	var rowsAt []int
	start := 0
	for line := range strings.Lines(r.in.Text[:h.start]) {
		cells := strings.FieldsFunc(line, isSeparator)
		cells = slices.DeleteFunc(cells, func(cell string) bool { return strings.Trim(cell, "\" \t\n") == "" })
		if len(cells) >= min(2, len(h.names)) && declaredSeparator(line) == "" && !ruler.MatchString(line) && !isLooseRuler(line) {
			rowsAt = append(rowsAt, start)
		}
		start += len(line)
	}
	if rowsAt != nil {
		r.note("rows-above-header", "%s has %s above the header on line %d, from line %d on; rows there are not read, so move the header up if they are events",
			r.name, text.Count(len(rowsAt), "row"), r.in.Position(h.start).Line, r.in.Position(rowsAt[0]).Line)
	}
}

// header is a line, read as the header of a table.
type header struct {
	start, end int
	separator  byte
	names      []string
	choices    []choice
	// found counts the wants that have a column.
	found int
	sieve nameSieve
}

// header reads some cells as the names of columns.
func (w *wanted) header(names []string) header {
	h := header{names: names, choices: w.choose(names)}
	for _, c := range h.choices {
		if c.column != noColumn {
			h.found++
		}
	}
	return h
}

func (h header) isComplete() bool { return h.names != nil && h.found == len(h.choices) }

func (h header) isBetterThan(other header) bool {
	return other.names == nil || h.found > other.found || h.found == other.found && len(other.names) == 1 && len(h.names) > 1
}

const (
	usualSeparators = ",;\t|"
	// rareSeparators count only where they give every column, since names have them too.
	rareSeparators = ":^~\x01\x1f"
)

// findHeader takes the line with the most of the wanted columns among the first,
// since a title may stand above the header.
func (r *reader) findHeader(format Format) header {
	separators := usualSeparators + rareSeparators
	if format == TSV {
		separators = "\t" + separators
	}
	var best header
	// On a pipe, a line that names some of the columns is not waited past.
	for start, line := range r.firstLines(func() bool { return best.found == 0 }) {
		if declared := declaredSeparator(line); declared != "" {
			separators = declared
		} else if h := r.headerAt(start, separators); h.names != nil && h.isBetterThan(best) {
			best = h
		}
		if best.isComplete() {
			break
		}
	}
	if best.names == nil {
		panic(r.in.Errorf(text.Syntax, "the file has no header row"))
	}
	return best
}

// headerAt reads a line with the separator that finds the most columns. The
// header has no names if none can split it.
func (r *reader) headerAt(start int, separators string) (best header) {
	for _, separator := range []byte(separators) {
		t := rows{in: r.in, separator: separator, mayWait: !r.live}
		if !t.split(start) || t.isBlank() {
			continue
		}
		t.dropEmptyCells(1)
		h := r.wanted.header(t.cells)
		h.start, h.end, h.separator = start, t.end, separator
		isUnlikely := len(separators) > 1 && !h.isComplete() && strings.IndexByte(rareSeparators, separator) >= 0
		if h.isBetterThan(best) && !isUnlikely {
			best = h
		}
	}
	return best
}

// declaredSeparator reads the line sep=; that tells a spreadsheet the separator.
func declaredSeparator(line string) string {
	const key = "sep="
	line = strings.Trim(line, "\" \n")
	if len(line) <= len(key) || !strings.EqualFold(line[:len(key)], key) {
		return ""
	}
	separator, rest := line[len(key):len(key)+1], line[len(key)+1:]
	if separator[0] >= 0x80 || separator == `"` || strings.Trim(rest, ",;\t") != "" {
		return ""
	}
	return separator
}

// mostFirstLines is how far down a header is looked for. Reports put a title, a
// date and their filters above it.
const mostFirstLines = 20

// firstLines gives the first lines that are not blank, with their offsets. On a
// pipe it waits for a line only if worthWaiting says so.
func (r *reader) firstLines(worthWaiting func() bool) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for start, seen := 0, 0; seen < mostFirstLines; {
			if r.live && seen > 0 && start == len(r.in.Text) && !worthWaiting() {
				return
			}
			line := r.in.LineFrom(start)
			if line == "" {
				return
			}
			if strings.TrimSpace(line) != "" {
				seen++
				if !yield(start, line) {
					return
				}
			}
			start += len(line)
		}
	}
}
