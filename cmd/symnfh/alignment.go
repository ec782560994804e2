package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// alignment shows words letter by letter.
type alignment struct {
	show func(letter string) string
	// If there are fields, a table has a column for each, filled from values.
	fields []string
	values func(letter string) []string
	// mark is a position from 1, or 0.
	mark int
	// mayElide is for words that the user has in a file anyway.
	mayElide bool

	labels []string
	words  []nfh.Word
	length int
}

func (a *alignment) add(label string, word nfh.Word) {
	a.labels, a.words, a.length = append(a.labels, label), append(a.words, word), max(a.length, len(word))
}

// window returns the positions to show, from 0.
func (a *alignment) window() (from, end int) {
	const longestWhole, before, after = 20, 8, 3
	if !a.mayElide || a.length <= longestWhole {
		return 0, a.length
	} else if a.mark == 0 {
		return 0, longestWhole
	}
	return max(a.mark-1-before, 0), min(a.mark+after, a.length)
}

func (a *alignment) cell(word nfh.Word, position int) string {
	switch {
	case position < len(word):
		return a.show(word[position])
	case position == 0 && a.length == 0:
		return "eps"
	}
	return "#"
}

// write puts each word on a line. If the words are few, and are events or too
// wide, it puts each position on one.
func (a *alignment) write(w io.Writer) {
	const screen, mostColumns = 100, 4
	if a.words == nil {
		return
	}
	from, end := a.window()
	across := a.across(from, max(end, 1))
	widths := columnWidths(across)
	total := 0
	for _, width := range widths {
		total += width + 1
	}
	if (total > screen || a.fields != nil && a.mayElide && a.length > 0) && len(a.words) <= mostColumns && (a.mayElide || total > 4*a.length+screen) {
		down := a.down(from, end)
		writeGrid(w, down, columnWidths(down), "  ")
	} else {
		writeGrid(w, across, widths, " ")
	}
}

func (a *alignment) across(from, end int) (grid [][]string) {
	var start []string
	if from > 0 {
		start = []string{fmt.Sprintf("…(%d)", from)}
	}
	for i, word := range a.words {
		row := append([]string{a.labels[i] + ":"}, start...)
		for position := from; position < end; position++ {
			row = append(row, a.cell(word, position))
		}
		if len(word) > end {
			row = append(row, fmt.Sprintf("…(%d)", len(word)-end))
		}
		grid = append(grid, row)
	}
	if a.mark > 0 {
		grid = append(grid, append(make([]string, len(start)+a.mark-from), "^"))
	}
	return grid
}

func (a *alignment) down(from, end int) [][]string {
	grid := [][]string{{"", ""}}
	for _, label := range a.labels {
		grid[0] = slices.Concat(grid[0], []string{label}, make([]string, max(len(a.fields)-1, 0)))
	}
	if a.fields != nil {
		grid = append(grid, append([]string{"", ""}, slices.Repeat(a.fields, len(a.words))...))
	}
	if from > 0 {
		grid = append(grid, []string{"", "…", strconv.Itoa(from) + " earlier"})
	}
	for position := from; position < max(end, a.mark); position++ {
		row := []string{"", strconv.Itoa(position + 1)}
		if position+1 == a.mark {
			row[0] = ">"
		}
		for _, word := range a.words {
			if a.fields != nil && position < len(word) {
				row = append(row, a.values(word[position])...)
			} else {
				row = append(row, slices.Repeat([]string{a.cell(word, position)}, max(len(a.fields), 1))...)
			}
		}
		grid = append(grid, row)
	}
	if end < a.length {
		grid = append(grid, []string{"", "…", strconv.Itoa(a.length-end) + " later"})
	}
	return grid
}

func columnWidths(grid [][]string) (widths []int) {
	for _, row := range grid {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], text.Width(cell))
		}
	}
	return widths
}

func writeGrid(w io.Writer, grid [][]string, widths []int, gap string) {
	for _, row := range grid {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", widths[i]-text.Width(cell)) + gap)
		}
		fmt.Fprintln(w, " ", strings.TrimRight(line.String(), " "))
	}
}
