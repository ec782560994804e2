package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/parse"
	"github.com/symnfh/symnfh/internal/text"
)

// mostWatched bounds the values of a column that are kept to explain a constant
// that no event has. Columns of activities or states have far fewer.
const mostWatched = 1000

// filter is the guard of --where or --end. It watches the values that pass, since
// a misspelt constant would silently keep or drop every event. A nil filter has
// no columns and no notes.
type filter struct {
	guard *parse.Filter
	flag  string
	// watched is by column.
	watched []watched
	// compared is by column too, and sums by comparison.
	compared      []filterColumn
	sums          map[*formula.Expr]*filterSum
	rows, refused int
}

type watched struct {
	// met has the constants, and the first values that came.
	met    map[string]bool
	values []string // those that are true in met, in order
}

func newFilter(flag, guard string) (*filter, error) {
	if guard == "" {
		return nil, nil
	}
	parsed, err := parse.NewFilter(text.Source{Name: flag, Text: guard})
	if err != nil {
		return nil, err
	}
	f := &filter{guard: parsed, flag: flag, watched: make([]watched, len(parsed.Columns)), sums: map[*formula.Expr]*filterSum{}}
	for _, column := range parsed.Columns {
		f.compared = append(f.compared, filterColumn{comparedColumn: comparedColumn{name: column}})
	}
	for i, constants := range parsed.Constants {
		f.watched[i].met = map[string]bool{}
		for _, constant := range constants {
			f.watched[i].met[constant] = false
		}
	}
	return f, nil
}

func (f *filter) columns() []string {
	if f == nil {
		return nil
	}
	return f.guard.Columns
}

// holds takes a value for each column. With an error, column is the one at fault.
func (f *filter) holds(values []string) (holds bool, column int, err *text.Error) {
	f.rows++
	for i, value := range values {
		f.watched[i].see(value)
	}
	holds, err = f.guard.Holds(values, func(e *formula.Expr) (bool, *text.Error) { return f.compare(e, values) })
	if err != nil {
		shown := func(value string) bool { return strings.Contains(err.Message, text.Quote(value)) }
		return false, max(slices.IndexFunc(values, shown), 0), text.Errorf(err.Code, "in %s, %s", f.flag, err.Message)
	}
	if !holds {
		f.refused++
	}
	return holds, 0, nil
}

func (w *watched) see(value string) {
	if len(w.met) == 0 {
		return
	}
	if met, isConstant := w.met[value]; !met && (isConstant || len(w.values) < mostWatched) {
		value = strings.Clone(value)
		w.met[value], w.values = true, append(w.values, value)
	}
}

// doubt returns the code and the words for the first constant that may be misspelt.
func (f *filter) doubt() (code, message string) {
	for i, w := range f.watched {
		column := text.QuoteIfNeeded(f.guard.Columns[i])
		for _, constant := range f.guard.Constants[i] {
			like := alphabet.Likeness(constant)
			isLike := func(value string) bool { return value != constant && alphabet.Likeness(value) == like }
			if j := slices.IndexFunc(w.values, isLike); j >= 0 {
				return "look-alike", column + " has " + text.Quote(w.values[j]) + ", which counts as different from " + text.Quote(constant)
			}
			if !w.met[constant] && constant != "" {
				return "unused-constant", text.Quote(constant) + " is in no event's " + column + text.Suggest(constant, w.values)
			}
		}
	}
	return "", ""
}

func (f *filter) notes(file string) []text.Note {
	if f == nil {
		return nil
	}
	if code, message := f.doubt(); code != "" {
		return []text.Note{text.Notef(code, "%s on %s: %s", f.flag, file, message)}
	}
	return nil
}

// hint goes after the error that nothing was kept.
func (f *filter) hint() string {
	if code, message := f.doubt(); code != "" {
		return ": " + message
	}
	return ""
}

// names reports whether value is one of the guard's constants.
func (f *filter) names(value string) bool {
	return slices.ContainsFunc(f.guard.Constants, func(constants []string) bool { return slices.Contains(constants, value) })
}
