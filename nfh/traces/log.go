package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/text"
)

// eventLog turns the rows of any kind of log into letters of cases.
type eventLog struct {
	*reader
	// row is the current event, and columns the names that its cells go by in the file.
	row, columns []string
	// place points an error at a cell of row.
	place func(want int, cause *text.Error) *text.Error
	// check, if it is set, looks at the cells of a row that is kept.
	check func()
	// eventLine returns the line on which the current event starts.
	eventLine func() int
	// unfilled are the wants that have been empty, or a word such as NULL, in every event.
	unfilled []int

	// oddCases has the names that differ from their likeness, by that likeness.
	oddCases map[string]string
	// dropped has the cases that have had events, of which --where has kept none.
	dropped map[string]bool
}

func (r *reader) newLog(place func(want int, cause *text.Error) *text.Error) *eventLog {
	r.requireKnownFields()
	r.isLog = true
	n := len(r.wanted.all)
	r.log = &eventLog{
		reader: r, row: make([]string, n), columns: make([]string, n), place: place, eventLine: r.line,
		oddCases: map[string]string{}, dropped: map[string]bool{},
	}
	for want := r.wanted.fields.from; want < n; want++ {
		r.log.unfilled = append(r.log.unfilled, want)
	}
	return r.log
}

// addRow gives the current event to the case that it names.
func (l *eventLog) addRow() {
	name := caseName(l.wanted.cases.cells(l.row))
	isLast := l.end != nil && l.satisfies(l.end, l.wanted.end)
	if !l.isKept() {
		if isLast && l.sink.hasCase(name) {
			l.sink.enterCase(name)
			l.sink.end()
		} else if name != "" && !l.live && !l.sink.hasCase(name) && !l.dropped[name] {
			l.dropped[strings.Clone(name)] = true
		}
		return
	}
	if l.check != nil {
		l.check()
	}
	if name == "" {
		first := l.wanted.cases.from
		panic(l.place(first, text.Errorf(text.Syntax, "this event has no case: %s is empty", text.Quote(l.columns[first]))))
	}
	if l.sink.enterCase(name) {
		l.words++
		delete(l.dropped, name)
		l.doubtCase(name)
	}
	l.addLetter()
	if isLast {
		l.sink.end()
	}
}

// isKept must be asked of every event.
func (l *eventLog) isKept() bool {
	isKept := l.where == nil || l.satisfies(l.where, l.wanted.where)
	if len(l.unfilled) > 0 {
		l.unfilled = slices.DeleteFunc(l.unfilled, func(want int) bool {
			cell := strings.TrimSpace(l.row[want])
			return cell != "" && !chrono.IsMissing(cell) && (isKept || !l.wanted.fields.has(want))
		})
	}
	return isKept
}

// noteEmptyColumns is for the end of the input. Cases agree on such a column, and
// none has a forbidden value there, so a rule about it says little.
func (l *eventLog) noteEmptyColumns() {
	const mostListed = 10
	var names []string
	for _, want := range l.unfilled {
		if name := l.columns[want]; name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	kept := ""
	if l.where != nil {
		kept = " that --where keeps"
	}
	if len(names) == 1 {
		l.note("empty-column", "the column %s is empty in every event of %s%s", text.QuoteIfNeeded(names[0]), l.name, kept)
	} else if len(names) > 1 {
		l.note("empty-column", "the columns %s are empty in every event of %s%s", text.List(names, mostListed), l.name, kept)
	}
}

func (l *eventLog) satisfies(f *filter, columns span) bool {
	holds, column, err := f.holds(columns.cells(l.row))
	if err != nil {
		panic(l.place(columns.from+column, err))
	}
	return holds
}

// addLetter gives the current event to the current word.
func (l *eventLog) addLetter() {
	field, err := l.sink.addCells(l.wanted.fields.cells(l.row), l.eventLine())
	if err != nil {
		panic(l.place(l.wanted.fields.from+field, err))
	}
	for i, column := range l.order {
		column.add(l, l.wanted.order.from+i)
	}
}

// keySeparator stands between the parts of a case's name.
const keySeparator = "/"

// caseName is empty if every part of the key is. Different keys get different names.
func caseName(key []string) string {
	if len(key) == 1 {
		return key[0]
	}
	if !slices.ContainsFunc(key, func(part string) bool { return part != "" }) {
		return ""
	}
	var name strings.Builder
	for i, part := range key {
		if i > 0 {
			name.WriteString(keySeparator)
		}
		if strings.ContainsAny(part, keySeparator+`"`) {
			part = text.Quote(part)
		}
		name.WriteString(part)
	}
	return name.String()
}

// roundedNumber is how a spreadsheet saves a long identifier, without its last digits.
var roundedNumber = text.NewPattern(`^\d[.,]\d{1,5}E\+\d\d$`)

// noValue has what programs write for a missing value, as alphabet.Likeness gives it.
var noValue = []string{"nan", "null", "none", "nil", "undefined", "n/a", "<na>", "#n/a", "#ref!", "#value!", "#name?", "#div/0!", `\n`, "-"}

// doubtCase notes a new case that may be part of another, or several in one.
func (l *eventLog) doubtCase(name string) {
	var likes []string
	for _, part := range l.wanted.cases.cells(l.row) {
		if strings.Contains(part, "E+") && roundedNumber.MatchString(part) {
			l.note("rounded-case", "%s has the case %s, which a spreadsheet may have rounded from several", l.name, text.Quote(part))
		}
		likes = append(likes, alphabet.Likeness(part))
	}
	if len(likes) == 1 && slices.Contains(noValue, likes[0]) {
		l.note("missing-case", "%s has the case %s, which may be all the events that have none; --where can drop them", l.name, text.Quote(name))
	}
	like := caseName(likes)
	other, isKnown := l.oddCases[like]
	if !isKnown && like != name {
		// A stream forgets a case at its end, so it must not keep one name for each.
		if !l.live || len(l.oddCases) < mostWatched {
			l.oddCases[strings.Clone(like)] = strings.Clone(name)
		}
		other, isKnown = like, l.sink.hasCase(like)
	}
	if isKnown && other != name {
		l.note("look-alike-case", "%s has both the cases %s and %s, which count as different", l.name, text.Quote(other), text.Quote(name))
	}
}

// noteDropped says how many cases --where has left without events, unless it is
// plainly meant to choose cases.
func (l *eventLog) noteDropped(cases int) {
	isOfEvents := func(column string) bool {
		return !strings.HasPrefix(column, casePrefix) && !slices.Contains(l.wanted.cases.cells(l.columns), column)
	}
	if cases > 0 && slices.ContainsFunc(l.wanted.where.cells(l.columns), isOfEvents) {
		l.note("dropped-cases", "--where keeps no event of %s in %s; the verdict is about the others", text.Count(cases, "case"), l.name)
	}
}
