package traces

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
)

const noColumn = -1

// columns says where in a row each thing is.
type columns struct {
	header       []string
	cases, order int
	fields       []int
	found        int
	problem      *text.Error // the first
}

// usualCaseNames are tried a group at a time, in the form that loosely gives.
var usualCaseNames = [][]string{
	{"caseconceptname", "case", "caseid", "casename", "casekey"},
	{"trace", "traceid"},
	{"run", "runid", "session", "sessionid"},
}

// loosely drops letter case, spaces and punctuation.
func loosely(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-:.", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func (r *reader) findColumns(header []string) columns {
	c := columns{header: header, order: noColumn}
	for _, field := range slices.Sorted(maps.Keys(r.options.Columns)) {
		if _, ok := r.letters.Index(text.Normalize(field)); !ok {
			panic(r.source.Errorf(text.Name, "a column is given for %s, which is no field of the property%s",
				text.Quote(field), cmp.Or(text.Suggest(field, r.letters.Names()), "; it has "+text.List(r.letters.Names(), 20))))
		}
	}
	renamed := map[string]string{}
	for field, column := range r.options.Columns {
		renamed[text.Normalize(field)] = column
	}
	if r.options.Case != "" {
		c.cases = c.named(r.options.Case, "the case")
	} else {
		c.cases = c.usualCase()
	}
	if r.options.Order != "" {
		c.order = c.named(r.options.Order, "the order")
	}
	for _, f := range r.letters.Fields {
		c.fields = append(c.fields, c.named(cmp.Or(renamed[f.Name], f.Name), "field "+text.QuoteIfNeeded(f.Name)))
	}
	return c
}

func (c *columns) named(name, purpose string) int {
	name = text.Normalize(name)
	column := c.only(purpose, func(cell string) bool { return cell == name })
	if loose := loosely(name); column == noColumn {
		column = c.only(purpose, func(cell string) bool { return loosely(cell) == loose })
	}
	if column == noColumn {
		c.complain("no column %s for %s%s", text.Quote(name), purpose, text.Suggest(name, c.header))
	}
	return column
}

func (c *columns) usualCase() int {
	for _, names := range usualCaseNames {
		if column := c.only("the case", func(cell string) bool { return slices.Contains(names, loosely(cell)) }); column != noColumn {
			return column
		}
	}
	c.complain("no column is clearly the case, so name one with --case")
	return noColumn
}

func (c *columns) only(purpose string, matches func(cell string) bool) int {
	first := slices.IndexFunc(c.header, matches)
	if first == noColumn {
		return noColumn
	}
	if second := slices.IndexFunc(c.header[first+1:], matches); second >= 0 {
		c.complain("both %s and %s could be the column for %s", text.Quote(c.header[first]), text.Quote(c.header[first+1+second]), purpose)
	}
	c.found++
	return first
}

func (c *columns) complain(format string, args ...any) {
	if c.problem == nil {
		c.problem = text.Errorf(text.Name, format, args...)
		c.problem.Message += " (the columns are " + text.List(c.header, 100) + ")"
	}
}

// used returns the columns that are read.
func (c *columns) used() []int {
	if c.order == noColumn {
		return append([]int{c.cases}, c.fields...)
	}
	return append([]int{c.cases, c.order}, c.fields...)
}
