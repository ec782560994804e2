package evidence

// Rows of cells as lines of text. Rows may differ in length.

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

const indent = "  "

func widest(lines []string) (width int) {
	for _, line := range lines {
		width = max(width, text.Width(line))
	}
	return width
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

func align(grid [][]string, gap string) []string {
	widths := columnWidths(grid)
	lines := make([]string, len(grid))
	for r, row := range grid {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", widths[i]-text.Width(cell)) + gap)
		}
		lines[r] = strings.TrimRight(line.String(), " ")
	}
	return lines
}

// inBands aligns as many columns as fit the room, and then the next ones below
// them. Each band repeats the first margin columns.
func inBands(grid [][]string, margin int, gap string, room int) (lines []string) {
	// narrowest keeps values legible beside a margin that leaves them no room.
	const narrowest = 10
	widths := columnWidths(grid)
	for _, width := range widths[:margin] {
		room -= width + len(gap)
	}
	room = max(room, narrowest)
	for first := margin; first < len(widths); {
		end, used := first+1, widths[first]
		for end < len(widths) && used+len(gap)+widths[end] <= room {
			used += len(gap) + widths[end]
			end++
		}
		var band [][]string
		for _, row := range grid {
			if len(row) > first {
				band = append(band, bandRows(row[:margin], row[first:min(end, len(row))], room)...)
			}
		}
		if first > margin {
			lines = append(lines, "")
		}
		lines = append(lines, align(band, gap)...)
		first = end
	}
	return lines
}

// bandRows returns one row or, for a cell that is wider than the room and so has
// the band to itself, as many as it takes.
func bandRows(margin, cells []string, room int) (rows [][]string) {
	switch {
	case !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }):
		return nil
	case len(cells) > 1:
		return [][]string{slices.Concat(margin, cells)}
	}
	for _, piece := range breakLine(cells[0], room) {
		rows = append(rows, slices.Concat(margin, []string{piece}))
		margin = make([]string, len(margin))
	}
	return rows
}

// breakLine cuts a line into pieces that fit the room.
func breakLine(line string, room int) (pieces []string) {
	start, used := 0, 0
	for at, r := range line {
		width := text.Width(string(r))
		if used+width > room {
			pieces = append(pieces, line[start:at])
			start, used = at, 0
		}
		used += width
	}
	return append(pieces, line[start:])
}

// flow puts as many items on each line as fit the room.
func flow(items []string, gap string, room int) (lines []string) {
	for _, item := range items {
		last := len(lines) - 1
		if last >= 0 && text.Width(lines[last]+gap+item) <= room {
			lines[last] += gap + item
		} else {
			lines = append(lines, breakLine(item, room)...)
		}
	}
	return lines
}
