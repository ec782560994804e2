package traces

import (
	"slices"
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
)

// Exports that were joined have a header each, and these need not agree.

// nameSieve rules out nearly every cell as the name of a column, by its first two bytes
// and its last, without their letter case. Every row of a table passes through it.
type nameSieve [256]uint32

func sieveBit(name string) (word byte, bit uint32) {
	return name[0]<<3 | name[min(1, len(name)-1)]%8, 1 << (name[len(name)-1] % 32)
}

func (s *nameSieve) add(name string) {
	if name != "" {
		word, bit := sieveBit(name)
		s[word] |= bit
	}
}

func (s *nameSieve) mayHave(cell string) bool {
	if cell == "" {
		return false
	}
	word, bit := sieveBit(cell)
	return s[word]&bit != 0
}

// useHeader makes h the header of the rows that follow. An error points at h.start.
func (l *eventLog) useHeader(h *header) {
	if problem := l.wanted.problem(h.choices, h.names); problem != nil {
		if l.guessed && l.caseColumns == nil {
			problem.Message += "; if this is no table, --format words reads it as words"
		}
		panic(l.in.Place(h.start, problem))
	}
	h.names = slices.Clone(h.names)
	for column, name := range h.names {
		h.names[column] = strings.Clone(name)
		h.sieve.add(name)
	}
	for name := range l.wanted.byLooseName {
		h.sieve.add(name)
	}
	for want, c := range h.choices {
		l.columns[want] = h.names[c.column]
		if c.second != noColumn {
			l.noteSecondChoice(want, h.names[c.column], h.names[c.second])
		}
	}
	l.groupedBy(l.columns)
}

// isHeaderAgain reports whether the row at the start of the window is a header. If
// it differs from h, it replaces h.
func (l *eventLog) isHeaderAgain(h *header, cells []string) bool {
	names := 0
	for _, cell := range cells {
		if h.sieve.mayHave(cell) {
			names++
		}
	}
	return names >= min(2, len(h.names)) && l.takeHeader(h, cells)
}

func (l *eventLog) takeHeader(h *header, cells []string) bool {
	if slices.Equal(cells, h.names) {
		return true
	}
	// An event may have the name of a column as a value, but hardly that of the case
	// together with another.
	if !slices.ContainsFunc(cells, func(cell string) bool { return h.sieve.mayHave(cell) && l.wanted.mayBeCase(cell) }) {
		return false
	}
	next := l.wanted.header(cells)
	next.separator = h.separator
	if l.allLetters(cells) || !next.isComplete() && !resemblesHeader(*h, next) {
		return false
	}
	if problem := l.wanted.problem(next.choices, next.names); problem != nil {
		l.fail(0, problem.Code, "this is a second header, which differs from the first: %s", problem.Message)
	}
	l.replaceHeader(h, next)
	return true
}

// replaceHeader is for a header that stands at the start of the window.
func (l *eventLog) replaceHeader(h *header, next header) {
	if h.names != nil && !slices.Equal(h.names, next.names) {
		const mostListed = 10
		l.note("second-header", "%s:%d is a header that differs from the one before; the rows under it are read by its columns: %s",
			l.name, l.line(), text.List(next.names, mostListed))
	}
	*h = next
	l.useHeader(h)
}

// resemblesHeader reports whether half of a row's cells name the case or a column of
// h, and none starts with a digit.
func resemblesHeader(h, row header) bool {
	shared := 0
	for column, cell := range row.names {
		if cell != "" && unicode.IsDigit(rune(cell[0])) {
			return false
		}
		isName := func(name string) bool { return cell != "" && loosely(name) == loosely(cell) }
		if column == row.choices[0].column || slices.ContainsFunc(h.names, isName) {
			shared++
		}
	}
	return shared >= max(2, len(row.names)/2)
}
