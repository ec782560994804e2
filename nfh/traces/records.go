package traces

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
)

// A shell can print a row as a record, with a line for each column: sqlite3 -line, psql's
// \x, mysql's \G, and the vertical formats of ClickHouse and Spark. A blank line, a
// ruler or a title stands between two records.

var (
	recordTitle = text.NewPattern(`^([-+─┌├]*(\[ RECORD \d+ \]|-RECORD \d+)[-+─┬┼┐┤]*|\*+ \d+\. row \*+|Row \d+:)$`)
	// recordLine has the name, the sign after it and the value.
	recordLine = text.NewPattern(`^([\pL_@?][^=:|│]*?|[\pL_]\S*?)\s*( =(?: |$)|:(?: |$)|[|│] ?)(.*)$`)
)

// recordPair is a line of a record.
type recordPair struct {
	name, sign, value string
}

// cutRecordLine takes a line without its indent, in a frame or not.
func cutRecordLine(line string) (p recordPair, ok bool) {
	if strings.IndexFunc(line, isBar) == 0 {
		line = strings.TrimSpace(strings.TrimFunc(line, isBar))
	}
	parts := recordLine().FindStringSubmatch(line)
	if parts == nil {
		return p, false
	}
	return recordPair{name: parts[1], sign: strings.TrimSpace(parts[2]), value: strings.TrimSpace(parts[3])}, true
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
	sign := ""
	for _, line := range lines {
		if len(line.text) > longestHeader {
			break
		} else if isRuler(line.text) {
			continue
		}
		p, ok := cutRecordLine(line.text)
		if !ok || sign != "" && p.sign != sign || r.allLetters([]string{line.text}) {
			break
		}
		names, sign = append(names, p.name), p.sign
	}
	return r.namesCaseAndField(names) || sign == "=" && r.wanted.header(names).found > 0
}

type recordReader struct {
	*keyedLog
	// names are those of the current record, which starts the window.
	names []string
	sign  string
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
		switch {
		case shortened.MatchString(content):
			r.fail(at, text.Invalid, "the file shows only some of its rows; %s", exportWhole)
		case content == "", isRuler(content), recordTitle.MatchString(content), l.isFooter(content):
			l.endRecord()
		default:
			l.read(content, at+strings.Index(line, content))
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

// isFooter tells psql's "Time: 3 ms" from the value of a column Time.
func (l *recordReader) isFooter(content string) bool {
	p, isPair := cutRecordLine(content)
	return footer.MatchString(content) && (!isPair || p.sign != l.sign && l.sign != "")
}

func (l *recordReader) read(content string, offset int) {
	p, ok := cutRecordLine(content)
	switch {
	case ok && (l.sign == "" || p.sign == l.sign):
	case len(l.names) == 0:
		l.skipRecord()
		return
	case l.lastIsRead:
		l.fail(offset, text.Syntax, "this line names no column; if the value of %s goes on here, export the rows as CSV", text.Quote(l.names[len(l.names)-1]))
	default:
		l.note("skipped-lines", "%s:%d names no column, and was taken for the rest of the value above", l.name, l.in.Position(offset).Line)
		return
	}
	l.sign = p.sign
	value := unquoteCells([]string{p.value}, `"`)[0]
	if l.wanted.matches(p.name) != nil {
		if slices.Contains(l.names, p.name) {
			l.fail(offset, text.Syntax, "this record has %s twice; a blank line must stand between records", text.Quote(p.name))
		}
		value = l.shownValue(value)
	}
	l.names = append(l.names, p.name)
	l.lastIsRead = l.put(p.name, value, offset+strings.LastIndex(content, p.value))
}

func (l *recordReader) endRecord() {
	if len(l.names) > 0 {
		l.commit()
	}
	l.names = l.names[:0]
	l.begin()
}
