package traces

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
)

// The commands of RVHyper's standard input.
const (
	sessionStart = "session start"
	sessionEnd   = "session end"
)

var (
	printCommands = []string{"print help", "print specification", "print aps", "print stats"}
	exitCommands  = []string{"exit", "quit"}
)

// rvHyperReader reads a line for each letter, with the true propositions as
// in1,in2;out1. The file is one word, or has one in each session.
type rvHyperReader struct {
	*speller
	inTrace, hasSessions bool
	// blanks counts the blank lines since the last event of a file without sessions.
	// They are events only if another follows.
	blanks int
}

func (r *reader) rvHyper() {
	v := rvHyperReader{speller: r.newSpeller()}
	r.lines(v.read)
	if v.blanks > 1 && v.inTrace { // editors leave one
		v.noteBlanks("after the last event")
	}
	v.finish()
}

func (v *rvHyperReader) read(line string) (more bool) {
	switch command := asCommand(line); {
	case command == sessionStart:
		if v.inTrace && !v.hasSessions {
			v.fail(0, text.Syntax, "the events before this session belong to none")
		} else if v.inTrace {
			v.sink.end()
		}
		v.inTrace, v.hasSessions, v.blanks = true, true, 0
		v.beginTrace(v.name + ":" + strconv.Itoa(v.line()))
	case command == sessionEnd:
		if !v.inTrace || !v.hasSessions {
			v.fail(0, text.Syntax, "no session has started")
		}
		v.inTrace = false
		v.sink.end()
	case slices.Contains(printCommands, command) && (v.hasSessions || !v.inTrace) && !v.isField("print"):
	case v.hasSessions && slices.Contains(exitCommands, line) && !(v.inTrace && v.isField(line)):
		return false
	case line == "":
		if v.inTrace || !v.hasSessions {
			v.blank()
		}
	case v.hasSessions && !v.inTrace:
		v.fail(0, text.Syntax, "this event is outside every session")
	default:
		v.event(line)
	}
	return true
}

// asCommand returns a line of two words in lower case, with one space between them.
func asCommand(line string) string {
	if line == "" || !strings.Contains("sSpP", line[:1]) || strings.ContainsAny(line, ",;") {
		return ""
	}
	return strings.ToLower(strings.Join(strings.Fields(line), " "))
}

func (v *rvHyperReader) blank() {
	if v.hasSessions {
		v.add("")
	} else {
		v.blanks++
	}
}

func (v *rvHyperReader) event(line string) {
	if !v.inTrace {
		if v.blanks > 0 {
			v.noteBlanks("before the first event")
		}
		v.inTrace, v.blanks = true, 0
		v.beginTrace(v.name)
	}
	for ; v.blanks > 0; v.blanks-- {
		v.add("")
	}
	v.add(line)
}

func (v *rvHyperReader) noteBlanks(where string) {
	v.note("blank-lines", "in %s, blank lines %s were skipped; RVHyper reads them as events with nothing true, which a line with only ; is here",
		v.name, where)
}

func (v *rvHyperReader) add(line string) {
	next, seen := v.known[line]
	if !seen {
		var parts []alphabet.Part
		for _, name := range propositionsIn(line) {
			if v.guessed && v.belongsToTable(name) {
				v.fail(0, text.Invalid, "the lines before this one were read as RVHyper's, but it looks like a row of a table; name the format with --format")
			}
			parts = append(parts, alphabet.Part{Field: name, Value: alphabet.True})
		}
		next = v.fromParts(0, parts)
		v.remember(line, next)
	}
	v.take(next)
}

// propositionsIn treats inputs and outputs alike.
func propositionsIn(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return c == ';' || isSeparator(c) })
}

// looksLikeRVHyper reports whether the lines have a session, or are lists of
// propositions. A rule that does not declare its alphabet takes any name for one,
// so then a semicolon must part inputs from outputs.
func (r *reader) looksLikeRVHyper(lines []sampleLine) bool {
	if slices.ContainsFunc(r.letters.Fields, func(f alphabet.Field) bool { return !f.Prop }) {
		return false
	}
	allDeclared, hasSemicolon := true, false
	for _, line := range lines {
		if command := asCommand(line.text); command == sessionStart || slices.Contains(printCommands, command) {
			return true
		}
		if strings.Count(line.text, ";") > 1 || endsLine(line.text) || strings.ContainsAny(line.text, `{}"=`) {
			return false
		}
		hasSemicolon = hasSemicolon || strings.Contains(line.text, ";")
		for _, name := range propositionsIn(line.text) {
			if r.belongsToTable(name) {
				return false
			}
			_, declared := r.letters.Index(name)
			allDeclared = allDeclared && declared
		}
	}
	return hasSemicolon || allDeclared && len(r.letters.Fields) > 0
}

// belongsToTable reports whether a name is a number, a truth value or the header of
// a case, and no proposition of the rule.
func (r *reader) belongsToTable(name string) bool {
	if _, declared := r.letters.Index(name); declared {
		return false
	}
	_, notTruth := r.letters.ResolveValue(alphabet.Prop(name), name)
	isCase := func(m match) bool { return r.wanted.cases.has(m.want) && m.rank < nextChoice }
	return notTruth == nil || strings.Trim(name, "0123456789") == "" || slices.ContainsFunc(r.wanted.matches(name), isCase)
}
