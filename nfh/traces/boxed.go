package traces

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// Database shells, data frames and Markdown draw tables for people. Such a table may
// leave out rows, shorten values or wrap them, which must not pass unnoticed.

var (
	// footer matches what shells print under a table.
	footer = text.NewPattern(`^(\(\d+ \pL+( \pL+)?\)$|[\d,]+ (rows?|columns)\b|\(\d+ shown\)|(Time|Elapsed|Run Time): |Empty set)`)
	// saidRows finds the count in a footer.
	saidRows  = text.NewPattern(`^\(?(\d+) rows?\b`)
	shortened = text.NewPattern(`^(only showing top \d+ row|Showed first \d)`)
	// typeName matches what DuckDB and Polars put under a column's name.
	typeName = text.NewPattern(`^(u?int\d*|[iuf]\d+|varchar|str|uuid|double|float|boolean|bool|date|(timestamp|datetime|decimal|enum)\b.*)$`)
)

const exportWhole = "export it as CSV, or have the shell print all rows"

// boxedHeader is the best of the first lines that a box or a ruler marks as a header.
type boxedHeader struct {
	header
	drawing
}

// findBoxedHeader is not ok if there is none, or a header of CSV comes first.
func (r *reader) findBoxedHeader() (best boxedHeader, ok bool) {
	last := ""
	for start, line := range r.firstLines(func() bool { return !r.guessed || r.needsNextLine(last) }) {
		last = strings.TrimSpace(line)
		if len(line) > longestHeader || endsLine(last) {
			continue
		}
		d, isDrawn := drawingOf(line, r.lineUnder(start, line))
		if !isDrawn {
			if h := r.headerAt(start, usualSeparators+rareSeparators); h.isComplete() || h.found > 0 && r.live && len(h.names) > 1 {
				return best, false
			}
			continue
		}
		var row cutRow
		d.cutHeader(line, &row)
		h := r.wanted.header(unquoteCells(row.cells, `"'`))
		h.start = start
		if h.isBetterThan(best.header) && !r.allLetters([]string{line, r.lineUnder(start, line)}) {
			best = boxedHeader{header: h, drawing: d}
		}
		if best.isComplete() {
			break
		}
	}
	return best, best.found > 0 || best.names != nil && r.guessed && r.mayBeOtherLog()
}

// lineUnder returns "" if that line has not arrived, and is not worth waiting for.
func (r *reader) lineUnder(start int, line string) string {
	end := start + len(line)
	if r.live && end == len(r.in.Text) && !r.needsNextLine(strings.TrimSpace(line)) {
		return ""
	}
	return r.in.LineFrom(end)
}

type boxedTable struct {
	*cellTable
	drawing
	// previous is the kind of the line before, and rows counts those since a footer.
	previous boxedLine
	rows     int
	// singleQuotes means that text is written as in SQL. The first row tells.
	singleQuotes, hasRows bool
}

type boxedLine int

const (
	gapLine boxedLine = iota
	topLine
	headerLine
	rulerLine
	rowLine
)

func (r *reader) boxed() {
	r.in.DropColours()
	h, ok := r.findBoxedHeader()
	if !ok {
		panic(r.in.Errorf(text.Syntax, "the file has no header with bars or a ruler that names a column which is read"))
	}
	r.noteRowsAbove(h.header, isBar)
	r.in.Skip(h.start)
	t := boxedTable{cellTable: r.newCellTable(), drawing: h.drawing, previous: topLine}
	for line := r.in.LineFrom(0); line != ""; line = r.in.LineFrom(0) {
		t.previous = t.read(line)
		r.in.Skip(len(line))
	}
	t.finish()
}

func (t *boxedTable) read(line string) boxedLine {
	content := strings.TrimSpace(line)
	switch {
	case content == "", strings.HasPrefix(content, "```"): // a fence of Markdown
		return gapLine
	case t.previous == headerLine && isLooseRuler(content):
		if t.bars == boxBars && !isRuler(content) {
			return headerLine // Polars has dashes between a name and its type
		}
		return rulerLine
	case isRuler(content):
		if t.previous == rulerLine || strings.IndexAny(content, "┌┏╭╔") == 0 {
			return topLine
		}
		return rulerLine
	case t.readFooter(content):
		return gapLine
	case t.readHeader(line):
		return headerLine
	case t.bars != "" && !strings.ContainsAny(line, t.bars) && (t.previous == gapLine || t.framed && t.previous != rowLine):
		t.note("skipped-lines", "%s:%d is outside the table, and was skipped", t.name, t.line())
		return gapLine
	case !t.cut(strings.TrimSuffix(line, "\n"), len(t.header.names), &t.cutRow):
		t.fail(0, text.Syntax, "this line does not fit the %d columns of the table; if a value has several lines, export the table as CSV", len(t.header.names))
	case t.previous == headerLine && t.framed && t.bars == boxBars && t.namesTypes(line):
		return headerLine
	}
	t.readRow()
	return rowLine
}

// namesTypes reports whether the current line stands between a header and its ruler.
func (t *boxedTable) namesTypes(line string) bool {
	if !slices.ContainsFunc(t.cells, typeName.MatchString) {
		return false
	}
	next := strings.TrimSpace(t.in.LineFrom(len(line)))
	return isRuler(next) && (strings.IndexAny(next, "├╞") == 0 || typeName.MatchString(t.cells[t.header.choices[0].column]))
}

// readFooter refuses a table that has fewer rows than it says.
func (t *boxedTable) readFooter(content string) (isFooter bool) {
	if len(t.header.names) > 1 {
		content = strings.TrimSpace(strings.TrimFunc(content, isBar))
	}
	mayBeRow := strings.ContainsFunc(content, isBar) || t.bars == "" && t.previous != gapLine && !strings.HasPrefix(content, "(")
	if shortened.MatchString(content) {
		t.fail(0, text.Invalid, "the table shows only some of its rows; %s", exportWhole)
	} else if mayBeRow || !footer.MatchString(content) {
		return false
	}
	if said := saidRows().FindStringSubmatch(content); said != nil {
		if count, err := strconv.Atoi(said[1]); err == nil && count > t.rows {
			t.fail(0, text.Invalid, "the table has %s, and shows only %d; %s", text.Count(count, "row"), t.rows, exportWhole)
		}
		t.rows = 0
	}
	return true
}

// readHeader takes the first header, and those of tables that follow, whose columns
// may have other widths.
func (t *boxedTable) readHeader(line string) (isHeader bool) {
	mustBe := t.previous == topLine && (t.bars == "" || strings.ContainsFunc(line, isBar)) || isNamedBorder(line)
	if !mustBe && !slices.ContainsFunc(strings.FieldsFunc(line, isPadding), t.header.sieve.mayHave) {
		return false
	}
	d, isDrawn := drawingOf(line, t.lineUnder(0, line))
	if !isDrawn {
		d = t.drawing // a header may be repeated without its ruler
	}
	d.cutHeader(line, &t.cutRow)
	unquoteCells(t.cells, `"'`)
	if mustBe {
		t.takeAsHeader()
	} else if !t.isHeaderAgain(&t.header, t.cells) {
		return false
	}
	t.drawing = d
	return true
}

func isPadding(c rune) bool { return c == ' ' || c == '\n' || c == '"' || isBar(c) }

func (t *boxedTable) readRow() {
	isOther := func(marks ...string) func(string) bool {
		return func(cell string) bool { return cell != "" && !slices.Contains(marks, cell) }
	}
	if !slices.ContainsFunc(t.cells, isOther()) {
		t.rows++
		return
	} else if !slices.ContainsFunc(t.cells, isOther("·", "…", "⋮", "...")) {
		t.fail(0, text.Invalid, "the table leaves out rows here; %s", exportWhole)
	}
	if t.continuesRow() {
		return
	}
	if t.bars == "" && t.previous == rowLine && !slices.ContainsFunc(t.cells[1:], isOther()) {
		t.note("cut-value", "%s:%d fills only the first column, and may be the rest of a value above; export the table as CSV", t.name, t.line())
	}
	t.rows++
	t.readValues()
	t.takeAsEvent()
}

// continuesRow reports whether the line has no case, and only the rest of some value
// that is not read.
func (t *boxedTable) continuesRow() bool {
	hasValue := func(c choice) bool { return t.cells[c.column] != "" }
	if t.previous != rowLine || slices.ContainsFunc(t.header.choices[:t.wanted.cases.to], hasValue) {
		return false
	}
	if want := slices.IndexFunc(t.header.choices, hasValue); want >= 0 {
		const doubt = "this row has no case, or the value of %s goes on here from the line above; export the table as CSV"
		if t.where == nil {
			t.fail(t.offsets[t.header.choices[want].column], text.Syntax, doubt, text.Quote(t.columns[want]))
		}
		t.note("cut-value", "%s:%d: "+doubt, t.name, t.line(), text.Quote(t.columns[want]))
		return false
	}
	t.rows++ // it may be a row of empty values, which a footer counts
	t.note("skipped-lines", "%s:%d has nothing in the columns that are read, and was taken for the rest of the row above", t.name, t.line())
	return true
}

func (t *boxedTable) readValues() {
	if !t.hasRows {
		isLiteral := func(cell string) bool { return cell == "NULL" || strings.Trim(cell, "0123456789+-.e") == "" }
		isBare := func(cell string) bool { return !isLiteral(cell) && !strings.HasPrefix(cell, "'") }
		t.hasRows, t.singleQuotes = true, !slices.ContainsFunc(t.cells, isBare)
	}
	if t.singleQuotes {
		unquoteCells(t.cells, `'`)
	} else {
		unquoteCells(t.cells, `"`)
	}
	for _, c := range t.header.choices {
		t.cells[c.column] = t.shownValue(t.cells[c.column], 0)
	}
}

// shownValue reads a value as a shell shows it, and notes one that it has shortened.
func (r *reader) shownValue(cell string, offset int) string {
	if strings.HasSuffix(cell, "…") || strings.HasSuffix(cell, "...") {
		r.note("cut-value", "%s:%d has the value %s, which may have been shortened to fit; export the table as CSV",
			r.name, r.in.Position(offset).Line, text.Quote(cell))
	}
	if cell == "ᴺᵁᴸᴸ" { // ClickHouse
		return "NULL"
	}
	return cell
}

// unquoteCells changes the cells that are one string in some of the quotes, with any
// inner quote doubled.
func unquoteCells(cells []string, quotes string) []string {
	for i, cell := range cells {
		if len(cell) < 2 || cell[0] != cell[len(cell)-1] || strings.IndexByte(quotes, cell[0]) < 0 {
			continue
		}
		quote, inner := cell[:1], cell[1:len(cell)-1]
		if !strings.Contains(strings.ReplaceAll(inner, quote+quote, ""), quote) {
			cells[i] = strings.ReplaceAll(inner, quote+quote, quote)
		}
	}
	return cells
}
