package text

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/symnfh/symnfh/internal/text/show"
)

// Printable escapes the characters that a terminal would act on or hide.
func Printable(s string) string { return show.Printable(s) }

// Width returns the number of terminal columns that s takes.
func Width(s string) int {
	columns := 0
	for _, r := range s {
		switch {
		case r < 0x300:
			columns++
		case unicode.Is(unicode.Mn, r):
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// List joins the first names with commas and counts the rest.
func List(names []string, most int) string {
	shown := make([]string, min(len(names), most))
	for i := range shown {
		shown[i] = QuoteIfNeeded(names[i])
	}
	if len(names) > most {
		return strings.Join(shown, ", ") + " and " + Count(len(names)-most, "other")
	}
	return strings.Join(shown, ", ")
}

// Count writes n with a noun whose plural ends in s.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Suggest returns "; did you mean …?" for the known name nearest to a
// misspelt one, or "" if none is near.
func Suggest(misspelt string, known []string) string {
	const longest = 64 // the distance takes quadratic time
	wrong := []rune(strings.ToLower(misspelt))
	if len(wrong) > longest {
		return ""
	}
	best, bestDistance := "", min(len(wrong)/4+1, len(wrong)-1, 3)+1
	for _, name := range known {
		if name == misspelt || len(name) > 4*longest {
			continue
		}
		if d := editDistance(wrong, []rune(strings.ToLower(name))); d < bestDistance {
			best, bestDistance = name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + Quote(best) + "?"
}

// editDistance counts insertions, deletions, changes and adjacent swaps.
func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	var above, twoAbove []int
	for i := range a {
		twoAbove, above = above, slices.Clone(row)
		row[0] = i + 1
		for j := range b {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, row[j]+1, above[j+1]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], twoAbove[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Likeness is the same for texts that differ only in letter case, character
// width, the spaces around them or a full stop.
func Likeness(s string) string {
	return strings.TrimSuffix(strings.TrimSpace(strings.ToLower(width.Fold.String(s))), ".")
}
