package traces

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// boxBars are the upright lines of Unicode's boxes. boxJoints stand for them in a
// border that has the names of the columns in it, as ClickHouse draws it.
const (
	boxBars   = "│┃║┆┊╎"
	boxJoints = "┌┬┐└┴┘"
)

func isBoxDrawing(c rune) bool { return '─' <= c && c <= '╿' }

func isBar(c rune) bool { return c == '|' || isBoxDrawing(c) && strings.ContainsRune(boxBars, c) }

// isRuler reports whether a line without its indent only draws. One with spaces
// next to bars may be a row whose cells are dashes, and is left to isLooseRuler.
func isRuler(line string) bool {
	return isLooseRuler(line) && !(strings.ContainsFunc(line, isBar) && strings.Contains(line, " "))
}

// isLooseRuler is for the line under a header, where Markdown allows | --- | :-: |.
func isLooseRuler(line string) bool {
	const fewestStrokes = 2
	strokes := 0
	for _, c := range line {
		switch {
		case isBar(c), c == '+', c == ':', c == ' ', c == '\t', c == '\n':
		case c == '-', c == '=', isBoxDrawing(c):
			strokes++
		default:
			return false
		}
	}
	return strokes >= fewestStrokes
}

// drawing says how the lines of a boxed table are cut into cells.
type drawing struct {
	// bars are the characters between cells. There are none if spaces align the columns.
	bars string
	// framed means that a bar also stands before the first cell.
	framed bool
	// stops are the screen columns of the header's bars, or else those at which
	// the dashes under each name but the first start.
	stops []int
}

// drawingOf takes a line that may be a header, and the line under it.
func drawingOf(line, next string) (d drawing, ok bool) {
	switch {
	case isLooseRuler(line):
		return d, false
	case isNamedBorder(line):
		d.bars = boxJoints
	case strings.ContainsAny(line, boxBars):
		d.bars = boxBars
	case !isLooseRuler(next):
		return d, false
	case strings.Contains(line, "|"):
		d.bars = "|"
	default:
		return alignedBy(next)
	}
	isStop := func(c rune) bool { return strings.ContainsRune(d.bars, c) }
	d.framed = strings.IndexFunc(strings.TrimSpace(line), isStop) == 0
	column := 0
	for _, c := range line {
		if isStop(c) {
			d.stops = append(d.stops, column)
		}
		column += screenWidth(c)
	}
	return d, true
}

func isNamedBorder(line string) bool {
	line = strings.TrimSpace(line)
	return (strings.HasPrefix(line, "┌─") || strings.HasPrefix(line, "└─")) && !isLooseRuler(line)
}

func alignedBy(ruler string) (d drawing, ok bool) {
	strokes := []rune(strings.TrimRight(ruler, " \n"))
	started := false
	for i, c := range strokes {
		if c != ' ' && started && strokes[i-1] == ' ' {
			d.stops = append(d.stops, i)
		}
		started = started || c != ' '
	}
	return d, d.stops != nil
}

func screenWidth(c rune) int { return text.Width(string(c)) }

// measures are the ways in which shells count the width of what they pad.
var measures = []func(rune) int{screenWidth, func(rune) int { return 1 }, utf8.RuneLen}

// cutHeader also makes d ready for the rows.
func (d *drawing) cutHeader(line string, row *cutRow) {
	if d.bars == "" {
		d.cutAtStops(line, row)
	} else {
		d.cutAtBars(line, row)
	}
	if d.bars == boxJoints {
		d.bars = boxBars
		for i, name := range row.cells {
			row.cells[i] = strings.Trim(name, "─")
		}
	}
}

// cut goes by the bars and, if a value has one too, by where the header has them.
func (d *drawing) cut(line string, columns int, row *cutRow) (ok bool) {
	if d.bars != "" {
		d.cutAtBars(line, row)
		if len(row.cells) == columns {
			return true
		}
	}
	return d.cutAtStops(line, row) && len(row.cells) == columns
}

func (d *drawing) cutAtBars(line string, row *cutRow) {
	row.clear()
	start := 0
	for at, c := range line {
		if isBoxDrawing(c) && strings.ContainsRune(d.bars, c) || c == '|' && d.bars == "|" && !strings.HasSuffix(line[:at], `\`) {
			row.addTrimmed(line, start, at)
			start = at + utf8.RuneLen(c)
		}
	}
	row.addTrimmed(line, start, len(line))
	if d.bars == "|" {
		for i, cell := range row.cells {
			row.cells[i] = strings.ReplaceAll(cell, `\|`, "|")
		}
	}
	d.dropFrame(row)
}

// dropFrame leaves out what is outside the frame, where ClickHouse numbers the rows.
func (d *drawing) dropFrame(row *cutRow) {
	if !d.framed || len(row.cells) < 2 {
		return
	}
	if last := len(row.cells) - 1; row.cells[last] == "" {
		row.cells, row.offsets = row.cells[:last], row.offsets[:last]
	}
	if first := row.cells[0]; first == "" || strings.TrimLeft(first, "0123456789") == "." {
		row.cells, row.offsets = slices.Delete(row.cells, 0, 1), slices.Delete(row.offsets, 0, 1)
	}
}

func (d *drawing) cutAtStops(line string, row *cutRow) (ok bool) {
	return slices.ContainsFunc(measures, func(width func(rune) int) bool { return d.cutMeasured(line, width, row) })
}

func (d *drawing) cutMeasured(line string, width func(rune) int, row *cutRow) (ok bool) {
	row.clear()
	start, column := 0, 0
	for at, c := range line {
		if next := len(row.cells); next < len(d.stops) && column >= d.stops[next] {
			fits := line[max(at-1, 0)] == ' '
			if d.bars != "" {
				fits = strings.ContainsRune(d.bars, c)
			}
			if column > d.stops[next] || !fits {
				return false
			}
			row.addTrimmed(line, start, at)
			start = at
			if d.bars != "" {
				start += utf8.RuneLen(c)
			}
		}
		if isBoxDrawing(c) {
			column++
		} else {
			column += width(c)
		}
	}
	if d.bars != "" && len(row.cells) < len(d.stops) {
		return false
	}
	for ; len(row.cells) <= len(d.stops); start = len(line) {
		row.addTrimmed(line, start, len(line))
	}
	d.dropFrame(row)
	return true
}
