package evidence

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Table shows words letter by letter, with equal positions aligned. Where each
// position takes a line, a line that repeats many times is shown once.
type Table struct {
	Entries []Entry
	// Fields name the parts of a letter that get a column each when a position
	// takes a line. A part that a letter lacks is false. Without Fields, and when
	// a word takes a line, letters are shown as they are written.
	Fields []string
	// Events asks for a line for each position, if there are Fields. A field that
	// changes within no word is then shown once, above the events.
	Events bool
	// Mark is a position to point at, from 1. It may be one past the longest word.
	Mark int
	// Loop is the position, from 1, to which all the words return when they end.
	Loop int
	// Elide shows only the positions around Mark, or the first ones, of long words.
	Elide bool
	// Width is the number of columns to fit. Zero means 100, except that a word
	// of short letters stays on one line however long it is.
	Width int

	// abridge leaves out rows that are far from the marks, if there are very many.
	abridge bool
}

// Entry is one word of a [Table].
type Entry struct {
	// Name is short, such as that of a variable. Source may say where the word
	// came from.
	Name, Source string
	Word         nfh.Word
}

const (
	// defaultWidth fits a laptop's terminal and a page of CI output.
	defaultWidth = 100
	// leastWidth leaves room for the margin and a few characters of a value.
	leastWidth = 30
	// mostSideBySide is as many columns of words as the eye can follow.
	mostSideBySide = 4
	// shortLetter is the width, with its space, of a letter that is not worth a line.
	shortLetter = 4

	// longestWhole is as many positions as fit a small screen.
	longestWhole = 20
	// shownBefore is more than shownAfter, as what led to the mark matters most.
	shownBefore = 8
	shownAfter  = 3
)

// String returns the table as indented lines. It takes the first layout that
// fits, and never cuts a value short.
func (t Table) String() string {
	if len(t.Entries) == 0 {
		return ""
	}
	var page strings.Builder
	for _, line := range newView(t).lines() {
		page.WriteString(strings.TrimRight(indent+line, " ") + "\n")
	}
	return page.String()
}

// view is a Table with its measurements.
type view struct {
	Table
	length    int // of the longest word
	from, end int // the positions to show, from 0
	room      int // the width less the indent
	parsed    map[string][]string
}

func roomIn(width int) int { return max(cmp.Or(width, defaultWidth), leastWidth) - len(indent) }

func newView(t Table) *view {
	v := &view{Table: t, parsed: map[string][]string{}}
	v.room = roomIn(t.Width)
	for _, entry := range t.Entries {
		v.length = max(v.length, len(entry.Word))
	}
	if v.Mark < 0 || v.Mark > v.length+1 {
		v.Mark = 0
	}
	if v.Loop < 0 || v.Loop > v.length {
		v.Loop = 0
	}
	switch {
	case !v.Elide || v.length <= longestWhole || v.Loop > 0:
		v.end = v.length
	case v.Mark == 0:
		v.end = longestWhole
	default:
		v.from = max(v.Mark-1-shownBefore, 0)
		v.end = min(v.Mark+shownAfter, v.length)
	}
	return v
}

func (v *view) lines() []string {
	if v.Events && len(v.Fields) > 0 && v.length > 0 {
		return v.down()
	}
	across := v.across()
	wide := widest(across)
	hasShortLetters := !v.Elide && wide <= shortLetter*v.length+v.room
	switch {
	case wide <= v.room, hasShortLetters && v.Width == 0, v.length == 0:
		return across
	case hasShortLetters:
		return v.acrossInBands()
	}
	return v.down()
}

func (v *view) down() []string {
	columns := v.columns()
	if len(v.Entries) <= mostSideBySide {
		if lines := v.sideBySide(columns); widest(lines) <= v.room {
			return lines
		}
	}
	return v.stacked(columns)
}

func (e Entry) label() string {
	if e.Source == "" {
		return text.Printable(e.Name)
	}
	return text.Printable(e.Name + " = " + e.Source)
}

// letter shows a whole letter, or that the word has ended.
func (v *view) letter(word nfh.Word, position int) string {
	switch {
	case position < len(word):
		return text.Printable(word[position])
	case v.length == 0:
		return "eps"
	}
	return "#"
}

// cell shows one of Fields or, if there are none, the whole letter.
func (v *view) cell(word nfh.Word, position, field int) string {
	if len(v.Fields) == 0 || position >= len(word) {
		return v.letter(word, position)
	}
	letter := word[position]
	if v.parsed[letter] == nil {
		v.parsed[letter] = v.values(letter)
	}
	return v.parsed[letter][field]
}

func (v *view) values(letter string) []string {
	values := slices.Repeat([]string{alphabet.False}, len(v.Fields))
	parts, err := alphabet.SplitLetter(letter)
	if err != nil { // as when the one field of a letter stands for it
		clear(values)
		values[0] = showValue(letter)
	}
	for _, part := range parts {
		if i := slices.Index(v.Fields, part.Field); i >= 0 {
			values[i] = showValue(part.Value)
		}
	}
	return values
}

// showValue quotes what would be invisible, or would look like padding.
func showValue(value string) string {
	if value == "" || value == "#" || value != strings.TrimSpace(value) {
		value = text.Quote(value)
	}
	return text.Printable(value)
}
