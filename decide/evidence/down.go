package evidence

// The layouts in which positions run down the page.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

const (
	columnGap   = "  "
	constantGap = "   "
)

// columns divides the fields, by their index. Without Fields, the whole letter is
// the one that varies.
type columns struct{ constant, varying []int }

func (v *view) columns() (c columns) {
	for field := range max(len(v.Fields), 1) {
		if v.Events && len(v.Fields) > 0 && v.length > 1 && !v.changes(field) {
			c.constant = append(c.constant, field)
		} else {
			c.varying = append(c.varying, field)
		}
	}
	return c
}

// changes looks at whole words, and not only at the positions that are shown.
func (v *view) changes(field int) bool {
	for _, entry := range v.Entries {
		for position := range entry.Word {
			if v.cell(entry.Word, position, field) != v.cell(entry.Word, 0, field) {
				return true
			}
		}
	}
	return false
}

// constants says once what would be in every event of a word. If that is all
// there is to say, no events follow, so it adds their number.
func (v *view) constants(word nfh.Word, c columns) (lines []string) {
	for _, field := range c.constant {
		lines = append(lines, text.Printable(v.Fields[field])+": "+v.cell(word, 0, field))
	}
	if c.varying == nil {
		lines = append(lines, "("+text.Count(len(word), "event")+")")
	}
	return lines
}

func (v *view) heading(c columns) (names []string) {
	if len(v.Fields) == 0 {
		return nil
	}
	for _, field := range c.varying {
		names = append(names, text.Printable(v.Fields[field]))
	}
	return names
}

func (v *view) cells(word nfh.Word, position int, c columns) (cells []string) {
	for _, field := range c.varying {
		cells = append(cells, v.cell(word, position, field))
	}
	return cells
}

// sideBySide gives each word a block of columns.
func (v *view) sideBySide(c columns) []string {
	steps := v.steps(c)
	var blocks [][]string
	for i, entry := range v.Entries {
		grid := [][]string{{entry.label()}}
		if heading := v.heading(c); heading != nil {
			grid = append(grid, heading)
		}
		for _, s := range steps {
			switch {
			case s.remark == "":
				grid = append(grid, v.cells(entry.Word, s.position, c))
			case i == 0:
				grid = append(grid, []string{s.remark})
			default:
				grid = append(grid, nil)
			}
		}
		blocks = append(blocks, slices.Insert(align(grid, columnGap), 1, v.constants(entry.Word, c)...))
	}

	page := make([][]string, len(blocks[0]))
	firstStep := len(page) - len(steps)
	for line := range page {
		page[line] = []string{"", ""}
		if line >= firstStep {
			copy(page[line], steps[line-firstStep].margin)
		}
		for _, block := range blocks {
			page[line] = append(page[line], block[line])
		}
	}
	return align(page, columnGap)
}

// stacked gives each word a line at each position, so that the words share their
// columns.
func (v *view) stacked(c columns) (lines []string) {
	for _, entry := range v.Entries {
		constants := v.constants(entry.Word, c)
		if entry.Source != "" || constants != nil {
			lines = append(lines, breakLine(entry.label(), v.room)...)
		}
		for _, line := range flow(constants, constantGap, v.room-len(indent)) {
			lines = append(lines, indent+line)
		}
	}
	if c.varying == nil {
		return lines
	}
	const margin = 3 // the mark, the number and the name
	var grid [][]string
	if heading := v.heading(c); heading != nil {
		grid = append(grid, slices.Concat(make([]string, margin), heading))
	}
	for _, s := range v.steps(c) {
		if s.remark != "" {
			grid = append(grid, slices.Concat(s.margin, []string{"", s.remark}))
			continue
		}
		for _, entry := range v.Entries {
			name := []string{text.Printable(entry.Name)}
			grid = append(grid, slices.Concat(s.margin, name, v.cells(entry.Word, s.position, c)))
			clear(s.margin)
		}
	}
	return append(lines, inBands(grid, margin, columnGap, v.room)...)
}
