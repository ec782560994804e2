package evidence

// Which positions get a row, when they run down the page.

import (
	"slices"
	"strconv"
)

const (
	// leastFolded is the fewest repeats of a row that are worth a remark in their place.
	leastFolded = 3
	// mostSteps is the rows of a large screen. Of runs with more, only the start, the
	// end, and what is near the mark and the loop are shown.
	mostSteps = 60
)

// A step is a position, or a remark that stands between two.
type step struct {
	margin   []string // the mark and the number
	position int
	remark   string
}

func remark(words string) step { return step{margin: []string{"", "…"}, remark: words} }

func (v *view) steps(c columns) (steps []step) {
	if c.varying == nil {
		return nil
	}
	if v.from > 0 {
		steps = append(steps, remark(strconv.Itoa(v.from)+" earlier"))
	}
	for position, end := v.from, max(v.end, v.Mark); position < end; position++ {
		steps = append(steps, step{margin: []string{v.markAt(position), strconv.Itoa(position + 1)}, position: position})
		last := position
		for last+1 < end && v.markAt(last+1) == "" && v.sameRow(position, last+1, c) {
			last++
		}
		if last-position >= leastFolded {
			folded := remark("same to " + strconv.Itoa(last+1))
			folded.position = position + 1
			steps, position = append(steps, folded), last
		}
	}
	if v.abridge && len(steps) > mostSteps {
		steps = v.abridged(steps)
	}
	if v.end < v.length {
		steps = append(steps, remark(strconv.Itoa(v.length-v.end)+" later"))
	}
	if v.Loop > 0 {
		steps = append(steps, remark("back to "+strconv.Itoa(v.Loop)))
	}
	return steps
}

func (v *view) markAt(position int) string {
	switch {
	case position+1 == v.Mark && v.Mark == v.Loop:
		return "loop >"
	case position+1 == v.Mark:
		return ">"
	case position+1 == v.Loop:
		return "loop"
	}
	return ""
}

func (v *view) sameRow(i, j int, c columns) bool {
	for _, entry := range v.Entries {
		if slices.ContainsFunc(c.varying, func(field int) bool { return v.cell(entry.Word, i, field) != v.cell(entry.Word, j, field) }) {
			return false
		}
	}
	return true
}

// abridged keeps the steps near the ends and the marks, and counts the positions between.
func (v *view) abridged(steps []step) (kept []step) {
	shown := make([]bool, len(steps))
	show := func(from, end int) {
		for i := max(from, 0); i < min(end, len(steps)); i++ {
			shown[i] = true
		}
	}
	show(0, shownBefore)
	show(len(steps)-shownAfter, len(steps))
	for i, s := range steps {
		if s.margin[0] != "" {
			show(i-shownBefore, i+1+shownAfter)
		}
	}
	for i := 1; i < len(steps); i++ {
		if steps[i].remark != "" { // it goes with the row that it repeats
			shown[i] = shown[i-1]
		}
	}
	for i := 0; i < len(steps); {
		if shown[i] {
			kept, i = append(kept, steps[i]), i+1
			continue
		}
		next := i + slices.Index(shown[i:], true)
		kept, i = append(kept, remark(strconv.Itoa(steps[next].position-steps[i].position)+" more")), next
	}
	return kept
}
