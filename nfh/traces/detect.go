package traces

import (
	"slices"
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/kind"
)

// format returns the format that the options give, or else the name, or else the
// content. Words come last, since over one open field any text is a list of words,
// and a log that is read as one would pass most rules.
func (r *reader) format() Format {
	if r.options.Format != "" {
		return r.options.Format
	}
	if named := FormatOf(r.name); named != "" && extension(r.name) != "txt" {
		return named
	}
	r.guessed = true
	if !r.hasContent() {
		return Words
	}
	if format := r.markupFormat(); format != "" {
		return format
	}
	var lines []sampleLine
	for start, line := range r.firstLines(func() bool { return false }) {
		lines = append(lines, sampleLine{start: start, text: strings.TrimSpace(line)})
	}
	if other := kind.Of(r.in.Text); other != kind.Unknown && !r.allLetters(strings.Fields(lines[0].text)) {
		panic(r.in.Errorf(text.Invalid, "this is %s, and traces are needed here", other.Description()))
	}
	return r.lineFormat(lines)
}

type sampleLine struct {
	start int
	text  string
}

// hasContent reads up to the first character that is no space, if there is one.
func (r *reader) hasContent() bool { return r.nextNonSpace(0) >= 0 }

func (r *reader) nextNonSpace(from int) int {
	for ; r.in.Has(from); from = len(r.in.Text) {
		if at := strings.IndexFunc(r.in.Text[from:], func(c rune) bool { return !unicode.IsSpace(c) }); at >= 0 {
			return from + at
		}
	}
	return -1
}

var (
	xmlStart    = text.NewPattern(`^<(\?xml|!|(\w+:)?log[\s>/]|html>|([\w:.-]+>\s*<)*[\w:.-]+\s+[\w:.-]+\s*=\s*["']|([\w:.-]+>(\r?\n\s*)?<)+[\w:.-]+>[^<]*</)`)
	objectStart = text.NewPattern(`^\x1e?\{\s*"([^"\\]|\\.)*"\s*:`)
	arrayStart  = text.NewPattern(`^\[\s*[\[\]{"]`)
)

// markupFormat finds the formats that their first characters give away. Such a
// file may be a single line of any length.
func (r *reader) markupFormat() Format {
	start := r.nextNonSpace(0)
	if first := r.in.Text[start]; first == '{' || first == '[' {
		r.nextNonSpace(start + 1) // the bracket may have a line to itself
	}
	switch content := r.in.Text[start:]; {
	case xmlStart.MatchString(content):
		return XES
	case objectStart.MatchString(content):
		return JSONL
	case arrayStart.MatchString(content):
		return JSON
	}
	return ""
}

func (r *reader) lineFormat(lines []sampleLine) Format {
	if declaredSeparator(lines[0].text) != "" {
		return CSV
	}
	hasSomeColumns := false
	for i, line := range lines {
		switch h, fit := r.fitAsHeader(line, i == 0); {
		case fit == wholeHeader:
			if r.allLetters(h.names) {
				r.note("format", "%s was read as a table; --format words reads it as words", r.name)
			}
			return CSV
		case fit == partOfHeader:
			hasSomeColumns = true
		case objectStart.MatchString(line.text):
			return JSONL // under a banner, which its reader will point at
		}
	}
	switch {
	case r.looksLikeRVHyper(lines):
		return RVHyper
	case hasSomeColumns:
		return CSV
	}
	r.refuseOtherLog(lines[0])
	if r.takesAnyText() && looksLikeTable(lines) {
		r.note("format", "%s was read as words, since its first line names no column that is read; --format csv reads it as a table", r.name)
	}
	return Words
}

// headerFit says how much of a header a line is.
type headerFit int

const (
	noHeader headerFit = iota
	partOfHeader
	wholeHeader
)

// longestHeader spares a long word the search for columns. It leaves 256 bytes for
// the name of each field that an alphabet can have.
const longestHeader = 1 << 20

func (r *reader) fitAsHeader(line sampleLine, isFirst bool) (header, headerFit) {
	if len(line.text) > longestHeader || endsLine(line.text) {
		return header{}, noHeader
	}
	h := r.headerAt(line.start, usualSeparators+rareSeparators)
	if h.found == 0 || r.allLetters(h.names) && !h.isComplete() || strings.HasPrefix(line.text, "{") {
		return h, noHeader
	} else if h.isComplete() {
		return h, wholeHeader
	}
	// "run" and "session" are also everyday letters, and so is what --where names.
	for want, c := range h.choices {
		isPlainCase := r.wanted.cases.has(want) && (c.rank < nextChoice || isFirst)
		if c.column != noColumn && (r.wanted.fields.has(want) || isPlainCase) && (len(h.names) > 1 || isFirst && r.wanted.fields.has(want)) {
			return h, partOfHeader
		}
	}
	return h, noHeader
}

// takesAnyText reports whether every name is a letter.
func (r *reader) takesAnyText() bool {
	fields := r.letters.Fields
	return len(fields) == 1 && !fields[0].Prop && (fields[0].Open || r.letters.Inferred)
}

// allLetters reports whether the rule itself names each of the cells as a letter,
// or as letters with spaces between them.
func (r *reader) allLetters(cells []string) bool {
	if len(r.letters.Fields) != 1 || r.letters.Fields[0].Prop {
		return false
	}
	for _, cell := range cells {
		for token := range strings.FieldsFuncSeq(cell, isSeparator) {
			f := r.letters.Fields[0]
			if _, listed := f.Index(token); !listed && !f.HasEachRune(token) {
				return false
			}
		}
	}
	return true
}

// refuseOtherLog stops at the logs that no reader takes, and that would pass as words.
func (r *reader) refuseOtherLog(first sampleLine) {
	if !r.takesAnyText() || len(first.text) > longestHeader || endsLine(first.text) || first.text[0] == '{' {
		return
	}
	tokens := strings.Fields(first.text)
	var keys []string
	for _, token := range tokens {
		if key, _, isPair := strings.Cut(token, "="); isPair {
			keys = append(keys, key)
		}
	}
	namesCaseAndField := func(names []string) bool {
		choices := r.wanted.choose(names)
		return choices[0].column != noColumn && choices[r.wanted.fields.from].column != noColumn
	}
	const advice = "save it as CSV or JSON lines, or read it as words with --format words"
	if namesCaseAndField(tokens) && !r.allLetters(tokens) {
		r.fail(first.start, text.Invalid, "this is a table whose columns only spaces separate; %s", advice)
	} else if namesCaseAndField(keys) {
		r.fail(first.start, text.Invalid, "this is a log of key=value pairs; %s", advice)
	}
}

// looksLikeTable reports whether a separator splits all lines alike, into a first
// one without digits and others that each have some.
func looksLikeTable(lines []sampleLine) bool {
	hasDigit := func(line sampleLine) bool { return strings.ContainsAny(line.text, "0123456789") }
	if len(lines) < 2 || hasDigit(lines[0]) || strings.ContainsAny(lines[0].text[:1], "{/") {
		return false
	}
	for _, separator := range strings.Split(usualSeparators, "") {
		count := strings.Count(lines[0].text, separator)
		isUnlike := func(line sampleLine) bool { return !hasDigit(line) || strings.Count(line.text, separator) < count }
		if count > 0 && !slices.ContainsFunc(lines[1:], isUnlike) {
			return true
		}
	}
	return false
}
