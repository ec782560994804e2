package traces

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// A shell can print a row as a record, with a line for each column: sqlite3 -line, psql's
// \x, mysql's \G, and the vertical formats of ClickHouse and Spark. A blank line, a
// ruler or a title stands between two records.

var recordTitle = text.NewPattern(`^([-+─┌├]*(\[ RECORD \d+ \]|-RECORD \d+)[-+─┬┼┐┤]*|\*+ \d+\. row \*+|Row \d+:)$`)

// recordPair is a line of a record.
type recordPair struct {
	name, value string
	// sign stands between them.
	sign rune
}

// cutRecordLine takes a line without its indent, in a frame or not.
func cutRecordLine(line string) (p recordPair, ok bool) {
	if strings.IndexFunc(line, isBar) == 0 {
		line = strings.TrimSpace(strings.TrimFunc(line, isBar))
	}
	if first, _ := utf8.DecodeRuneInString(line); !unicode.IsLetter(first) && !strings.ContainsRune("_@?", first) {
		return p, false
	}
	previous := rune(0)
	for at, c := range line {
		if c == '=' || c == ':' || isBar(c) {
			rest := line[at+utf8.RuneLen(c):]
			next, _ := utf8.DecodeRuneInString(rest)
			isSpaced := rest == "" || unicode.IsSpace(next)
			p = recordPair{name: strings.TrimSpace(line[:at]), sign: c, value: strings.TrimSpace(rest)}
			if c == '=' {
				return p, isSpaced && unicode.IsSpace(previous)
			} else if c != ':' || isSpaced { // a name may have a colon, as in org:resource
				return p, true
			}
		}
		previous = c
	}
	return p, false
}

func hasRecordTitle(lines []sampleLine) bool {
	return slices.ContainsFunc(lines, func(line sampleLine) bool {
		return len(line.text) < longestHeader && recordTitle.MatchString(line.text)
	})
}

// looksLikeRecords reports whether the first lines are pairs with one sign, among
// whose names are the case and a field. With = one of them is enough.
func (r *reader) looksLikeRecords(lines []sampleLine) bool {
	var names []string
	var sign rune
	for _, line := range lines {
		if len(line.text) > longestHeader {
			break
		} else if isRuler(line.text) {
			continue
		}
		p, ok := cutRecordLine(line.text)
		if !ok || sign != 0 && p.sign != sign || r.allLetters([]string{line.text}) {
			break
		}
		names, sign = append(names, p.name), p.sign
	}
	return r.namesCaseAndField(names) || sign == '=' && r.wanted.header(names).found > 0
}

type recordReader struct {
	*keyedLog
	// names are those of the current record, which starts the window.
	names []string
	sign  rune
	// lastIsRead means that the value on the line before is read.
	lastIsRead bool
}

func (r *reader) records() {
	r.in.DropColours()
	l := recordReader{keyedLog: r.newKeyedLog()}
	l.begin()
	at := 0
	for line := r.in.LineFrom(0); line != ""; line = r.in.LineFrom(at) {
		content := strings.TrimSpace(line)
		p, isPair := cutRecordLine(content)
		isPair = isPair && (l.sign == 0 || p.sign == l.sign)
		switch {
		case isPair && (p.value != "" || !recordTitle.MatchString(content)): // "Row 1:" is a title
			l.add(p, at+strings.LastIndex(line, p.value))
		case shortened.MatchString(content):
			r.fail(at, text.Invalid, "the file shows only some of its rows; %s", exportWhole)
		case content == "", isRuler(content), recordTitle.MatchString(content), footer.MatchString(content):
			l.endRecord()
		default:
			l.skipLine(at + strings.Index(line, content))
		}
		at += len(line)
		if len(l.names) == 0 {
			r.in.Skip(at)
			at = 0
		}
	}
	l.endRecord()
	l.finish()
}

func (l *recordReader) add(p recordPair, offset int) {
	l.sign = p.sign
	value := unquoteCells([]string{p.value}, `"`)[0]
	if l.key(&l.root, p.name).matches != nil {
		if slices.Contains(l.names, p.name) {
			l.fail(offset, text.Syntax, "this record has %s twice; a blank line must stand between records", text.Quote(p.name))
		}
		value = l.shownValue(value, offset)
	}
	l.names = append(l.names, p.name)
	l.lastIsRead = l.put(p.name, value, offset)
}

// skipLine takes a line that names no column.
func (l *recordReader) skipLine(offset int) {
	switch {
	case len(l.names) == 0:
		l.skipRecord()
	case l.lastIsRead:
		l.fail(offset, text.Syntax, "this line names no column; if the value of %s goes on here, export the rows as CSV", text.Quote(l.names[len(l.names)-1]))
	default:
		l.note("skipped-lines", "%s:%d names no column, and was taken for the rest of the value above", l.name, l.in.Position(offset).Line)
	}
}

func (l *recordReader) endRecord() {
	if len(l.names) > 0 {
		l.commit()
	}
	l.names = l.names[:0]
	l.begin()
}
