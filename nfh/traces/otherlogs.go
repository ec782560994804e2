package traces

import (
	"slices"
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
)

// Over one open field any text is a list of words, and a log that is read as one
// passes most rules. So text with the marks of a record is refused, unless the user
// or the rule says that it is words.

const convertIt = "convert it to CSV, JSON lines or logfmt, or read it as words with --format words"

// otherLog is a format that no reader takes, known by one of its lines.
type otherLog struct {
	line text.Pattern
	name string
}

var otherLogs = []otherLog{
	{text.NewPattern(`^[\[(]?(#[\w.]+)?\{:\w`), "EDN, or a hash of Ruby"},
	{text.NewPattern(`\{'[^']*': `), "dictionaries as Python prints them"},
	{text.NewPattern(`^@\d+(\s|$)`), "a log of MonPoly"},
	{text.NewPattern(`^\S+ \S+ \S+ \[\d\d/\w{3}/\d{4}:`), "the access log of a web server"},
	{text.NewPattern(`^(<\d{1,3}>(1 \S|\w{3} )|[A-Z][a-z]{2} +\d\d? \d\d:\d\d:\d\d )`), "syslog"},
	{text.NewPattern(`^(?i:INSERT INTO \S.*VALUES)`), "SQL"},
}

// timeAtStart allows brackets, a level, a host or a day's name before the time. A
// number counts if it is seconds since 1970, or a fraction of them, in our century.
var timeAtStart = text.NewPattern(`^((\S+\s+){0,3}\W?(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?:\d\d:\d\d)|\W?(\d\d?:\d\d\b|20\d{6}[T_-]\d{6}|20\d{12}\W+\pL)|\W?1\d{9}(\d{3}){0,3}(\.\d+)?\W.*\pL|\[ *\d+\.\d+\] )`)

// mayBeOtherLog is false where --where may drop any text from words of listed letters.
func (r *reader) mayBeOtherLog() bool { return r.where == nil || r.takesAnyText() }

func (r *reader) refuseOtherLog(lines []sampleLine) {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line sampleLine) bool {
		return len(line.text) > longestHeader || endsLine(line.text) || text.StartsQuote(line.text) && !r.takesAnyText()
	})
	if len(lines) == 0 || !r.mayBeOtherLog() {
		return
	}
	var timed []sampleLine
	var keys []string
	for _, line := range lines {
		if text.StartsQuote(line.text) || r.isLetterWithParts(line.text) || r.allLetters([]string{line.text}) {
			continue
		}
		for _, other := range otherLogs {
			if other.line.MatchString(line.text) {
				r.fail(line.start, text.Invalid, "this looks like %s, which is not read; %s", other.name, convertIt)
			}
		}
		if time := timeAtStart().FindString(line.text); time != "" && !strings.Contains(time[1:], `"`) {
			timed = append(timed, line)
		}
		for i, token := range strings.FieldsFunc(line.text, isSeparator) {
			if key, _, hasColon := strings.Cut(token, ":"); hasColon || i == 0 {
				keys = append(keys, key)
			}
		}
	}
	header := slices.IndexFunc(lines, func(line sampleLine) bool {
		names := unquoteCells(strings.FieldsFunc(line.text, isSeparator), `"'`)
		// Below the first line, "run" and "session" are taken for letters.
		return r.namesCaseAndField(names) && !r.allLetters(names) && (line == lines[0] || r.wanted.choose(names)[0].rank < nextChoice)
	})
	switch {
	case 2*len(timed) > len(lines): // a message may have several lines
		r.fail(timed[0].start, text.Invalid, "this looks like a log with a time at the start of each line, but nothing names its columns; %s", convertIt)
	case header >= 0:
		r.fail(lines[header].start, text.Invalid, "this is a table whose columns only spaces separate, or whose names are in single quotes; %s", convertIt)
	case r.namesCaseAndField(keys):
		r.fail(lines[0].start, text.Invalid, "this looks like YAML, or other pairs of a name and a value, which are not read; %s", convertIt)
	}
}

// refuseSplitLine knows the mark that a container's runtime puts after the time of a line
// which goes on in the next.
func (r *reader) refuseSplitLine(line string) {
	if _, rest, _ := strings.Cut(line, " "); strings.HasPrefix(rest, "stdout P ") || strings.HasPrefix(rest, "stderr P ") {
		r.fail(0, text.Invalid, "the container's runtime has split a long line here, as the P says; join the parts first, as kubectl logs and crictl logs do")
	}
}

var partsStart = text.NewPattern(`^\{\s*(\}|("([^"\\]|\\.)*"|[^\s:'"=,}]+)\s*[=,}])`)

func (r *reader) isLetterWithParts(line string) bool {
	return !r.letters.Plain() && partsStart.MatchString(line)
}

func (r *reader) namesCaseAndField(names []string) bool {
	if len(r.letters.Fields) == 0 {
		return false
	}
	choices := r.wanted.choose(names)
	hasColumn := func(c choice) bool { return c.column != noColumn }
	return hasColumn(choices[0]) && slices.ContainsFunc(choices[r.wanted.fields.from:r.wanted.fields.to], hasColumn)
}

// markOfRecord says what a token has that letters seldom do, or returns "".
func markOfRecord(token string) string {
	bracket := strings.IndexAny(token, "([")
	switch {
	case strings.Contains(token, "\x1b"):
		return "a terminal's escape codes"
	case strings.ContainsFunc(token, isBoxDrawing), token == "|", len(token) > 2 && isRuler(token):
		return "the lines of a table, but no header that names the columns"
	case strings.Contains(token, "="):
		return "pairs of name=value"
	case strings.ContainsAny(token, "{}"):
		return "records in braces"
	case bracket > 0 && strings.LastIndexFunc(token[:bracket], text.IsNameRune) >= 0:
		return "names with arguments in brackets"
	case strings.ContainsFunc(token, text.IsNameRune) && leavesBracketOpen(token):
		return "records in brackets"
	}
	return ""
}

func leavesBracketOpen(token string) bool {
	return strings.Count(token, "(")+strings.Count(token, "[") > strings.Count(token, ")")+strings.Count(token, "]")
}

// requireLetter looks at each new token of a file that was taken for words only
// because nothing else fitted its first lines.
func (w *wordReader) requireLetter(token string, at int) {
	if !w.guessed || !w.mayBeOtherLog() || text.StartsQuote(token) || token[0] == '{' && !w.letters.Plain() {
		return
	}
	if w.allLetters([]string{token}) || w.where != nil && w.where.names(token) {
		return
	}
	if mark := markOfRecord(token); mark != "" {
		w.fail(at, text.Invalid, "this looks like a log and not like a list of words: it has %s; %s", mark, convertIt)
	}
	// Sorting can move a header to any line.
	if len(token) <= w.wanted.longestName && slices.ContainsFunc(strings.FieldsFunc(token, isCellSeparator), w.wanted.mayBeCase) {
		line := sampleLine{text: strings.TrimSpace(w.in.LineFrom(0))}
		if _, fit := w.fitAsHeader(line, false); fit == wholeHeader {
			w.fail(0, text.Invalid, "this is the header of a table, and must stand above its rows; --format words reads the file as words")
		}
	}
}

func isCellSeparator(c rune) bool { return strings.ContainsRune(usualSeparators, c) }

var levelAtStart = text.NewPattern(`^\[?(?i:trace|debug|info|warn|warning|error)[\]:]`)

// noteLikeLog is for words that have no mark of a record, but the shape of a log.
func (r *reader) noteLikeLog(lines []sampleLine) {
	hasDigit := func(line sampleLine) bool { return strings.ContainsAny(line.text, "0123456789") }
	if r.takesAnyText() && levelAtStart.MatchString(lines[0].text) && !r.allLetters([]string{lines[0].text}) {
		r.note("format", "%s was read as words, but its first line starts with the level of a log", r.name)
	}
	if !r.takesAnyText() || len(lines) < 2 || strings.ContainsAny(lines[0].text[:1], "{/") {
		return
	}
	for _, separator := range strings.Split(usualSeparators, "") {
		count := strings.Count(lines[0].text, separator)
		// Commas also separate letters, so they count only between a number and a name.
		isUnlike := func(line sampleLine) bool {
			return strings.Count(line.text, separator) < count || separator == "," && !hasDigit(line)
		}
		switch {
		case count == 0 || slices.ContainsFunc(lines[1:], isUnlike):
		case !hasDigit(lines[0]) && hasDigit(lines[1]):
			r.note("format", "%s was read as words, since its first line names no column that is read; --format csv reads it as a table", r.name)
		case strings.Count(lines[1].text, separator) == count && strings.ContainsFunc(lines[0].text, unicode.IsLetter):
			r.note("format", "%s was read as words, but looks like a table without its header", r.name)
		}
	}
}
