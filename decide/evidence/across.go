package evidence

// The layouts in which a word runs along a line.

import (
	"fmt"
	"slices"
)

func (v *view) across() []string { return align(v.acrossGrid(), " ") }

// acrossInBands continues the words further down where the room ends.
func (v *view) acrossInBands() []string {
	const labels = 1
	return inBands(v.acrossGrid(), labels, " ", v.room)
}

func (v *view) acrossGrid() (grid [][]string) {
	var skipped []string
	if v.from > 0 {
		skipped = []string{fmt.Sprintf("…(%d)", v.from)}
	}
	for _, entry := range v.Entries {
		row := slices.Concat([]string{entry.label() + ":"}, skipped)
		for position := v.from; position < max(v.end, 1); position++ {
			row = append(row, v.letter(entry.Word, position))
		}
		if len(entry.Word) > v.end {
			row = append(row, fmt.Sprintf("…(%d)", len(entry.Word)-v.end))
		}
		grid = append(grid, row)
	}
	pointer := func(label string, position int) []string {
		row := make([]string, len(skipped)+position-v.from, len(skipped)+position-v.from+1)
		row[0] = label
		return append(row, "^")
	}
	if v.Mark > 0 {
		grid = append(grid, pointer("", v.Mark))
	}
	if v.Loop > 0 {
		grid = append(grid, pointer("loop:", v.Loop))
	}
	return grid
}
