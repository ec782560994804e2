package traces

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
)

// want is something that is read from a column of a log.
type want struct {
	// name is that of the column. It is empty for the case under its usual names.
	name, purpose string
	// field is the field of the rule that the user means by it, if no flag gave it a column.
	field string
}

// span is some wants that follow each other.
type span struct{ from, to int }

func (s span) of(all []want) []want        { return all[s.from:s.to] }
func (s span) cells(row []string) []string { return row[s.from:s.to] }
func (s span) has(want int) bool           { return s.from <= want && want < s.to }

// wanted says what is read from a log. The readers of all logs turn an event into
// a row, which has one cell for each want.
type wanted struct {
	all                              []want
	cases, order, fields, where, end span
	byLooseName                      map[string][]candidate
	// longestName bounds the bytes of a name that can match, however loosely it is spelt.
	longestName int
}

// candidate is a name that the column of a want may have.
type candidate struct {
	want int
	name string
	rank rank
}

// rank says how well a column fits a want. The lowest is best, and the penalties
// add up.
type rank int

const (
	// indirectly marks a trace's attribute without its "case:", or a nested key.
	indirectly rank = 1 << iota
	// looselySpelt marks a name that differs in letter case, spaces or punctuation.
	looselySpelt
	// nextChoice is the step from one candidate of a want to the next.
	nextChoice
)

// match says that a column can serve a want.
type match struct {
	want int
	rank rank
}

// usualCaseNames are tried a group at a time, in the form that loosely gives.
var usualCaseNames = [][]string{
	{"caseconceptname", "case", "caseid", "casename", "casekey"},
	{"trace", "traceid"},
	{"run", "runid", "session", "sessionid"},
}

// roomForPunctuation is how much longer than a wanted name a column's may be.
const roomForPunctuation = 256

// loosely drops letter case, spaces and punctuation.
func loosely(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-:.", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func (r *reader) newWanted() *wanted {
	w := &wanted{byLooseName: map[string][]candidate{}, longestName: roomForPunctuation}
	renamed := map[string]string{}
	for field, column := range r.options.Columns {
		renamed[text.Normalize(field)] = text.Normalize(column)
	}
	w.cases = w.addAll(keyColumns(r.options.Case, r.options.CaseKey), "the case")
	if len(w.all) == 0 {
		w.addUsualCase()
	}
	w.order = w.addAll(keyColumns(r.options.Order, r.options.OrderKey), "the order")
	w.fields = span{from: len(w.all), to: len(w.all) + len(r.letters.Fields)}
	for _, f := range r.letters.Fields {
		added := w.add(cmp.Or(renamed[f.Name], f.Name), "field "+text.QuoteIfNeeded(f.Name))
		if renamed[f.Name] == "" {
			added.field = f.Name
		}
	}
	w.where = w.addAll(r.where.columns(), "--where")
	w.end = w.addAll(r.end.columns(), "--end")
	// A guard may call a column by the name of the field that reads it.
	for i := w.where.from; i < w.end.to; i++ {
		if column := renamed[w.all[i].name]; column != "" {
			w.allow(i, column, nextChoice)
		} else {
			w.all[i].field = w.all[i].name
		}
	}
	return w
}

func keyColumns(first string, more []string) (columns []string) {
	for _, column := range slices.Concat([]string{first}, more) {
		if column != "" {
			columns = append(columns, text.Normalize(column))
		}
	}
	return columns
}

func (w *wanted) add(name, purpose string) *want {
	w.allow(len(w.all), name, 0)
	w.all = append(w.all, want{name: name, purpose: purpose})
	return &w.all[len(w.all)-1]
}

func (w *wanted) addAll(names []string, purpose string) span {
	from := len(w.all)
	for _, name := range names {
		w.add(name, purpose)
	}
	return span{from: from, to: len(w.all)}
}

func (w *wanted) addUsualCase() {
	w.all, w.cases = []want{{purpose: "the case"}}, span{from: 0, to: 1}
	for group, names := range usualCaseNames {
		for _, name := range names {
			// Without a name no spelling is exact, so "case" is no better than "Case ID".
			w.byLooseName[name] = append(w.byLooseName[name], candidate{want: 0, rank: rank(group) * nextChoice})
		}
	}
}

func (w *wanted) allow(want int, name string, r rank) {
	w.longestName = max(w.longestName, len(name)+roomForPunctuation)
	w.byLooseName[loosely(name)] = append(w.byLooseName[loosely(name)], candidate{want: want, name: name, rank: r})
}

// caseIsNamed reports whether the user chose the columns of the case.
func (w *wanted) caseIsNamed() bool { return w.all[0].name != "" }

// mayBeCase reports whether a column can serve the case.
func (w *wanted) mayBeCase(column string) bool {
	return len(column) <= w.longestName && slices.ContainsFunc(w.byLooseName[loosely(column)], func(c candidate) bool { return w.cases.has(c.want) })
}

// matches returns the wants that a column can serve.
func (w *wanted) matches(column string) []match {
	var matches []match
	for _, c := range w.byLooseName[loosely(column)] {
		m := match{want: c.want, rank: c.rank}
		if c.name != column {
			m.rank += looselySpelt
		}
		matches = append(matches, m)
	}
	return matches
}

const noColumn = -1

// choice is the best column for a want so far.
type choice struct {
	rank rank
	// column is noColumn if none fits, and so is rival unless another fits as well.
	column, rival int
	// second is a column that fits less well, or noColumn.
	second int
}

var noChoice = choice{column: noColumn, rival: noColumn, second: noColumn}

// offer reports whether the column is now the best.
func (c *choice) offer(column int, r rank) bool {
	switch {
	case column == c.column:
		c.rank = min(c.rank, r)
	case c.column == noColumn, r < c.rank:
		*c = choice{rank: r, column: column, rival: noColumn, second: c.column}
	case r == c.rank && c.rival == noColumn:
		c.rival = column
	case r > c.rank && c.second == noColumn:
		c.second = column
	}
	return c.column == column
}

// noteSecondChoice says that one column was preferred to another.
func (r *reader) noteSecondChoice(want int, chosen, other string) {
	w := r.wanted.all[want]
	if w.name == "" {
		r.note("other-case", "%s is grouped by %s, but %s could be the case too; --case chooses", r.name, text.Quote(chosen), text.Quote(other))
		return
	}
	wayOut := ""
	if r.wanted.fields.has(want) && w.field != "" {
		wayOut = "; --column " + w.field + "=" + other + " reads that"
	}
	r.note("hidden-column", "in %s, %s is read for %s and hides %s%s", r.name, text.Quote(chosen), w.purpose, text.Quote(other), wayOut)
}

// choose finds the column of each want in a header.
func (w *wanted) choose(header []string) []choice {
	choices := slices.Repeat([]choice{noChoice}, len(w.all))
	for column, name := range header {
		for _, m := range w.matches(name) {
			choices[m.want].offer(column, m.rank)
		}
	}
	return choices
}

// problem returns the error for the first want that has not just one column.
func (w *wanted) problem(choices []choice, header []string) *text.Error {
	for i, c := range choices {
		if c.column == noColumn {
			return w.all[i].missing(header)
		} else if c.rival != noColumn {
			return w.all[i].ambiguous(header[c.column], header[c.rival], header)
		}
	}
	return nil
}

func (w want) missing(header []string) *text.Error {
	if w.name == "" {
		return columnError(header, "no column is clearly the case, so name one with --case")
	}
	return columnError(header, "no column %s for %s%s", text.Quote(w.name), w.purpose, text.Suggest(w.name, header))
}

func (w want) ambiguous(first, second string, header []string) *text.Error {
	return columnError(header, "both %s and %s could be the column for %s", text.Quote(first), text.Quote(second), w.purpose)
}

func columnError(header []string, format string, args ...any) *text.Error {
	const mostListed = 100
	err := text.Errorf(text.Name, format, args...)
	if len(header) > 0 {
		err.Message += " (the columns are " + text.List(header, mostListed) + ")"
	}
	return err
}

// requireKnownFields checks the fields to which the options give columns.
func (r *reader) requireKnownFields() {
	const mostListed = 20
	for _, field := range slices.Sorted(maps.Keys(r.options.Columns)) {
		if _, ok := r.letters.Index(text.Normalize(field)); !ok {
			hint := cmp.Or(text.Suggest(field, r.letters.Names()), "; it has "+text.List(r.letters.Names(), mostListed))
			panic(r.in.Errorf(text.Name, "a column is given for %s, which is no field of the property%s", text.Quote(field), hint))
		}
	}
}
