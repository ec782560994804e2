package evidence

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// showsOnlyEvents reports whether the words would be cut to a start that may have nothing
// to do with the events that matter.
func (r Report) showsOnlyEvents() bool {
	return r.Names != nil && r.Result.RejectedAt == 0 &&
		slices.ContainsFunc(r.Result.Assignment, func(b decide.Binding) bool { return len(b.Events) > 0 }) &&
		slices.ContainsFunc(r.Result.Assignment, func(b decide.Binding) bool { return len(b.Word) > longestWhole })
}

// writeEvents lists the events that the bindings of the assignment point at.
func (r Report) writeEvents(ctx context.Context, page *strings.Builder) error {
	var grid [][]string
	letters := Table{Entries: []Entry{{}}}
	for _, binding := range r.Result.Assignment {
		for _, e := range binding.Events {
			if e.Position < 1 || e.Position > len(binding.Word) {
				continue
			}
			row := []string{eventLabel(binding, e), "position " + strconv.Itoa(e.Position)}
			if e.Line > 0 {
				row = append(row, "line "+strconv.Itoa(e.Line))
			}
			grid, letters.Entries[0].Word = append(grid, row), append(letters.Entries[0].Word, binding.Word[e.Position-1])
		}
	}
	if grid == nil {
		return nil
	}
	err := letters.spellFor(ctx, r.Property, true)
	fmt.Fprintln(page, "at these events:")
	for i, start := range align(withLetters(grid, letters.Entries[0].Word), "  ") {
		lines := []string{start}
		if r.Width > 0 && text.Width(start) > roomIn(r.Width) {
			lines = flow(strings.Split(strings.Join(grid[i], ", "), " "), " ", roomIn(r.Width)-len(indent))
		}
		fmt.Fprintln(page, indent+strings.Join(lines, "\n"+indent+indent))
	}
	return err
}

func withLetters(grid [][]string, letters nfh.Word) [][]string {
	for i, letter := range letters {
		grid[i] = append(grid[i], text.Printable(letter))
	}
	return grid
}

// eventLabel gives x for a position, e of x for a variable, and last(x) or x@calls as it is.
func eventLabel(binding decide.Binding, e decide.Event) string {
	label := text.QuoteIfNeeded(binding.Variable)
	if strings.HasSuffix(e.Name, ")") || strings.HasPrefix(e.Name, label+"@") {
		label = e.Name
	} else if e.Name != "" {
		label = e.Name + " of " + label
	}
	return text.Printable(label)
}

// linesOf gives " at lines 7, 19" for the events of a binding, or "".
func linesOf(binding decide.Binding) string {
	var lines []string
	for _, e := range binding.Events {
		if e.Line > 0 {
			lines = append(lines, strconv.Itoa(e.Line))
		}
	}
	switch lines = slices.Compact(lines); len(lines) {
	case 0:
		return ""
	case 1:
		return " at line " + lines[0]
	}
	return " at lines " + strings.Join(lines, ", ")
}
