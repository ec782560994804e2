package traces

import (
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/jsonscan"
)

// jsonLog reads objects as events, with the column a.b for a nested key.
type jsonLog struct {
	*keyedLog
	json *jsonscan.Scanner
	// started means that an object has been read.
	started bool
}

func (r *reader) newJSONLog(in *jsonscan.Scanner) *jsonLog {
	return &jsonLog{keyedLog: r.newKeyedLog(), json: in}
}

func (l *jsonLog) read() {
	next := l.json.Peek()
	l.json.Release()
	if next != '{' {
		l.fail(0, text.Syntax, "expected a JSON object")
	}
	l.begin()
	l.object(&l.root)
	if !l.started || !l.isEvent() && l.where == nil {
		l.lookForNestedEvents()
	}
	l.started = true
	l.commit()
}

func (l *jsonLog) object(parent *logKey) {
	l.json.Object(func(name string) {
		k := l.key(parent, name)
		cell := keyedCell{first: l.json.Peek(), offset: l.json.At}
		penalty := compound
		switch {
		// Nothing under a long path is wanted, and naming it all would take the square of its depth.
		case cell.first == '{' && len(k.path) <= l.wanted.longestName:
			if k.column != noColumn {
				l.isParent[k.column] = true
			}
			l.object(k)
		case cell.first == '{' || cell.first == '[' || k.matches == nil:
			l.json.Skip()
		default:
			cell.value, _ = l.json.Scalar()
			penalty = 0
		}
		l.offer(k, penalty, cell)
	})
}

// objectIn returns the offset of the first JSON object in a line, or -1.
func objectIn(line string) int {
	for at := 0; ; at++ {
		next := strings.IndexByte(line[at:], '{')
		if next < 0 {
			return -1
		}
		at += next
		if rest := strings.TrimLeft(line[at+1:], " "); strings.HasPrefix(rest, `"`) {
			_, length, closed := text.Unquote(rest)
			if !closed || strings.HasPrefix(strings.TrimLeft(rest[length:], " "), ":") {
				return at
			}
		}
	}
}

// hasPrefixedJSON reports whether the first of the lines that has an object has
// other text before it.
func hasPrefixedJSON(lines []sampleLine) bool {
	for _, line := range lines {
		if at := objectIn(line.text); at >= 0 && !endsLine(line.text) {
			return at > 0
		}
	}
	return false
}

// prefixedJSON reads the objects of lines that start with other text, as docker
// compose, kubectl and syslog put there.
func (r *reader) prefixedJSON() {
	r.in.DropColours()
	l := r.newJSONLog(&jsonscan.Scanner{In: r.in})
	afterObject := false
	for line := r.in.LineFrom(0); line != ""; line = r.in.LineFrom(0) {
		r.refuseSplitLine(line)
		at := objectIn(line)
		if at >= 0 {
			r.in.Skip(at)
			l.read()
			l.json.Release()
		} else {
			if !afterObject && strings.TrimSpace(line) != "" {
				l.skipRecord()
			}
			r.in.Skip(len(line))
		}
		afterObject = at >= 0
	}
	l.finish()
}
