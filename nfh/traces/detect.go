package traces

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/kind"
)

// format returns the format that the options give, or else the name, or else the content.
func (r *reader) format() Format {
	named := r.options.Format
	if named == "" && extension(r.name) != "txt" {
		named = FormatOf(r.name)
	}
	switch named {
	case "":
		r.guessed = true
		return r.contentFormat()
	case CSV, TSV: // what a shell prints is often saved under such a name
		return cmp.Or(r.drawnFormat(r.sample()), named)
	}
	return named
}

// contentFormat takes words last, since over one open field any text is a list of words.
func (r *reader) contentFormat() Format {
	if !r.hasContent() {
		return Words
	}
	if format := r.markupFormat(); format != "" {
		return format
	}
	lines := r.sample()
	if r.isColoured(lines) {
		r.in.DropColours()
		if format := r.contentFormat(); format != Words {
			return format
		}
		panic(r.in.Errorf(text.Invalid, "this looks like a log and not like a list of words: it has a terminal's escape codes; %s", convertIt))
	}
	if other := kind.Of(r.in.Text); other != kind.Unknown && !r.allLetters(strings.Fields(lines[0].text)) {
		panic(r.in.Errorf(text.Invalid, "this is %s, and traces are needed here", other.Description()))
	}
	if format := r.drawnFormat(lines); format != "" {
		return format
	}
	return r.lineFormat(lines)
}

// sampleLine is without the spaces around it, and not empty.
type sampleLine struct {
	start int
	text  string
}

// sample returns the first lines or, on a pipe, those that have arrived.
func (r *reader) sample() (lines []sampleLine) {
	worthWaiting := func() bool { return r.needsNextLine(lines[len(lines)-1].text) && !r.looksLikeRecords(lines) }
	for start, line := range r.firstLines(worthWaiting) {
		lines = append(lines, sampleLine{start: start, text: strings.TrimSpace(line)})
	}
	return lines
}

// needsNextLine reports whether a line is neither a word nor an event, and shows its
// format only together with the next.
func (r *reader) needsNextLine(line string) bool {
	if len(line) > longestHeader || r.allLetters([]string{line}) {
		return false
	}
	p, isPair := cutRecordLine(line)
	isHeader := !strings.ContainsAny(line, ",;\t=") && r.namesCaseAndField(strings.FieldsFunc(line, isPadding))
	return isRuler(line) || isHeader || isPair && p.sign == '=' && !strings.ContainsAny(p.name, " {")
}

// isColoured is false for a table, whose values are kept as they are, and for
// letters that the rule lists.
func (r *reader) isColoured(lines []sampleLine) bool {
	hasColours := func(line sampleLine) bool { return text.HasColours(line.text) && !r.allLetters([]string{line.text}) }
	if r.in.DropsColours() || !slices.ContainsFunc(lines, hasColours) {
		return false
	}
	_, fit := r.fitAsHeader(lines[0], true)
	return fit != wholeHeader || hasColours(lines[0])
}

// drawnFormat finds the formats whose own lines of decoration give them away.
func (r *reader) drawnFormat(lines []sampleLine) Format {
	if len(lines) == 0 {
		return ""
	} else if looksLikeZeek(lines) {
		return Zeek
	}
	if h, fit := r.fitAsHeader(lines[0], true); fit == wholeHeader && h.separator != '|' {
		return ""
	} else if hasRecordTitle(lines) || r.guessed && fit != wholeHeader && r.looksLikeRecords(lines) {
		return Records
	}
	if _, ok := r.findBoxedHeader(); ok {
		return Boxed
	}
	return ""
}

// jsonHasPrefix drops the colours of a file that does not start as JSON does.
func (r *reader) jsonHasPrefix() bool {
	if !r.hasContent() || r.startsAsJSON() {
		return false
	}
	r.in.DropColours()
	if !r.hasContent() || r.startsAsJSON() {
		return false
	}
	for _, line := range r.firstLines(func() bool { return true }) {
		if at := objectIn(strings.TrimSpace(line)); at >= 0 {
			return at > 0
		}
	}
	return false
}

// startsAsJSON is false for a prefix in brackets, such as [web-1].
func (r *reader) startsAsJSON() bool {
	first := r.in.Text[r.nextNonSpace(0)]
	return first == '{' || first == '[' && r.markupFormat() == JSON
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
	hasWantedKey, hasPairs := r.logfmtIn(lines)
	switch {
	case hasWantedKey:
		return Logfmt
	case r.looksLikeRVHyper(lines):
		return RVHyper
	case hasSomeColumns:
		return CSV
	case hasPrefixedJSON(lines):
		return JSONL
	case hasPairs && r.mayBeOtherLog():
		return Logfmt
	}
	r.refuseOtherLog(lines)
	r.noteLikeLog(lines)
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
	if r.namesColumn(h, isFirst) {
		return h, partOfHeader
	}
	return h, noHeader
}

// namesColumn reports whether a line has a name that is hardly a letter. "run" and
// "session" are everyday letters, and so is what --where names.
func (r *reader) namesColumn(h header, isFirst bool) bool {
	for want, c := range h.choices {
		isPlainCase := r.wanted.cases.has(want) && (c.rank < nextChoice || isFirst)
		if c.column != noColumn && (r.wanted.fields.has(want) || isPlainCase) && (len(h.names) > 1 || isFirst && r.wanted.fields.has(want)) {
			return true
		}
	}
	return false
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
