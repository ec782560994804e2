package traces

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/xmlscan"
)

// casePrefix turns the key of a trace's attribute into the name of its column.
const casePrefix = "case:"

// nameKey is the attribute that names a trace, or the activity of an event.
const nameKey = "concept:name"

// xesLog reads XES (IEEE 1849). Which attribute a field reads is known only at the
// end: a trace's age is the column age only if no event has one, and a default may
// follow the events that need it. So the values of every attribute that could be
// meant are numbered first, with each distinct sequence of events kept once, and
// replay then turns them into rows.
type xesLog struct {
	*reader
	xml *xmlscan.Scanner

	// attributes are those that are kept, in order of first appearance.
	attributes         []*xesAttribute
	ofEvents, ofTraces map[string]*xesAttribute // by key; nil if it is not kept
	header             []string                 // every column, for messages

	traces    []xesTrace
	sequences map[string]string
	// lines has the line of each event.
	lines []int32
}

type xesAttribute struct {
	number  int
	column  string
	ofTrace bool
	matches []match

	values  []xesValue
	byValue map[string]int
	// byDefault is the value of a global.
	byDefault xesValue
}

type xesValue struct {
	text string
	// first is where it first stands.
	first text.Position
	// isCompound marks a list or a container, which has no value of its own.
	isCompound bool
}

// A record has a pair of varints for each attribute that an element has, which are
// one more than its number, and the number of its value. A zero ends it.
type xesTrace struct {
	record string
	events string // their records
	start  text.Position
}

func (r *reader) xes() {
	if !r.hasContent() {
		return
	}
	r.requireWholeFile("XES")
	l := &xesLog{
		reader: r, xml: xmlscan.New(r.in, rule.MaxNesting),
		ofEvents: map[string]*xesAttribute{}, ofTraces: map[string]*xesAttribute{}, sequences: map[string]string{},
	}
	r.requireKnownFields()
	l.allowActivity()
	if !l.xml.Child() {
		panic(r.in.Errorf(text.Syntax, "the file has no <log>"))
	} else if l.xml.Name != "log" {
		r.fail(0, text.Syntax, "this XML is not XES: its root is <%s>, and not <log>", l.xml.Name)
	}
	l.log()
	l.xml.Child() // which checks what follows the root
	l.replay()
}

// allowActivity lets a field that stands for the activity read concept:name. The
// letters of a plain alphabet always do, and the others if no attribute has their name.
func (l *xesLog) allowActivity() {
	for i, w := range l.wanted.all {
		switch name := loosely(w.field); {
		case name == "letter" && l.letters.Plain():
			l.wanted.allow(i, nameKey, -nextChoice)
		case name == "act", name == "activity":
			l.wanted.allow(i, nameKey, nextChoice)
		}
	}
}

func (l *xesLog) log() {
	var events []byte
	for l.xml.Child() {
		switch l.xml.Name {
		case "trace":
			events = l.trace(events[:0])
		case "event":
			if !l.wanted.caseIsNamed() {
				l.fail(0, text.Syntax, "this event is in no trace; name the attribute that groups events with --case")
			}
			start := l.in.Position(0)
			events = l.event(events[:0])
			l.addTrace(xesTrace{record: "\x00", start: start}, events)
		case "global":
			l.global()
		case "ProcessInstance", "Process":
			l.fail(0, text.Syntax, "this is MXML, and not XES")
		case "events", "objects":
			l.fail(0, text.Syntax, "this is an object-centric log (OCEL), and not XES")
		default:
			l.skip()
		}
	}
}

// skip leaves an element that is no column. A trace or an event inside it, which a
// lost closing tag can cause, must not vanish with it.
func (l *xesLog) skip() {
	for l.xml.Child() {
		if l.xml.Name == "trace" || l.xml.Name == "event" {
			l.fail(0, text.Syntax, "XES allows no <%s> here", l.xml.Name)
		}
		l.skip()
	}
}

func (l *xesLog) global() {
	scope, _ := l.xml.Attribute("scope")
	ofTrace := scope.Value == "trace"
	if !ofTrace && scope.Value != "event" && scope.Value != "" {
		l.skip()
		return
	}
	for l.xml.Child() {
		if a, value := l.attribute(ofTrace); a != nil {
			a.byDefault = a.values[value]
		}
	}
}

// trace returns the buffer that it was given for the records of events.
func (l *xesLog) trace(events []byte) []byte {
	t := xesTrace{start: l.in.Position(0)}
	var record []byte
	for l.xml.Child() {
		if l.xml.Name == "event" {
			events = l.event(events)
		} else {
			record = l.appendAttribute(record, true)
		}
	}
	t.record = string(append(record, 0))
	l.addTrace(t, events)
	return events
}

func (l *xesLog) addTrace(t xesTrace, events []byte) {
	kept, seen := l.sequences[string(events)]
	if !seen {
		kept = string(events)
		l.sequences[kept] = kept
	}
	t.events = kept
	l.traces = append(l.traces, t)
}

func (l *xesLog) event(records []byte) []byte {
	l.lines = append(l.lines, int32(l.line()))
	for l.xml.Child() {
		records = l.appendAttribute(records, false)
	}
	return append(records, 0)
}

func (l *xesLog) appendAttribute(record []byte, ofTrace bool) []byte {
	a, value := l.attribute(ofTrace)
	if a == nil {
		return record
	}
	return binary.AppendUvarint(binary.AppendUvarint(record, uint64(a.number+1)), uint64(value))
}

// attribute reads the current element, without the attributes nested in it. It
// returns nil for one that is not kept.
func (l *xesLog) attribute(ofTrace bool) (a *xesAttribute, number int) {
	key, hasKey := l.xml.Attribute("key")
	if l.xml.Name == "trace" || l.xml.Name == "event" {
		l.fail(0, text.Syntax, "XES allows no <%s> here", l.xml.Name)
	} else if !hasKey && len(l.xml.Attributes) > 0 && isAttributeType(l.xml.Name) {
		l.fail(0, text.Syntax, "this attribute has no key")
	} else if !hasKey && strings.EqualFold(l.xml.Name, "event") {
		l.fail(0, text.Syntax, "XES writes <event> in lower case")
	}
	if hasKey {
		a = l.attributeWithKey(key.Value, ofTrace)
	}
	if a != nil {
		number = l.value(a)
	}
	l.skip()
	return a, number
}

func isAttributeType(name string) bool {
	switch name {
	case "string", "date", "int", "float", "boolean", "id":
		return true
	}
	return false
}

func (l *xesLog) value(a *xesAttribute) (number int) {
	value, hasValue := l.xml.Attribute("value")
	isCompound := l.xml.Name == "list" || l.xml.Name == "container"
	if !hasValue && !isCompound {
		l.fail(0, text.Syntax, "the attribute %s has no value", text.Quote(a.column))
	} else if isCompound {
		value.Value = "\x00" // in no text
	}
	number, seen := a.byValue[value.Value]
	if !seen {
		number = len(a.values)
		kept := strings.Clone(value.Value)
		a.byValue[kept] = number
		a.values = append(a.values, xesValue{text: kept, first: l.in.Position(value.Offset), isCompound: isCompound})
	}
	return number
}

func (l *xesLog) attributeWithKey(key string, ofTrace bool) *xesAttribute {
	byKey := l.ofEvents
	if ofTrace {
		byKey = l.ofTraces
	}
	if a, seen := byKey[key]; seen {
		return a
	}
	key = strings.Clone(key)
	column, matches := key, l.wanted.matches(key)
	if ofTrace {
		column, matches = casePrefix+key, l.traceMatches(key, matches)
	}
	// The traces are the cases, whatever else has the name of one.
	matches = slices.DeleteFunc(matches, func(m match) bool { return l.wanted.all[m.want].name == "" })
	var a *xesAttribute
	if len(matches) > 0 || ofTrace && key == nameKey {
		a = &xesAttribute{number: len(l.attributes), column: column, ofTrace: ofTrace, matches: matches, byValue: map[string]int{}}
		l.attributes = append(l.attributes, a)
	}
	if a != nil || len(l.header) < mostKeys {
		byKey[key], l.header = a, append(l.header, column)
	}
	return a
}

// traceMatches takes the matches of a trace's key without its prefix.
func (l *xesLog) traceMatches(key string, bare []match) []match {
	matches := l.wanted.matches(casePrefix + key)
	for _, m := range bare {
		// The name of a trace is never the activity of its events.
		if key != nameKey || l.wanted.all[m.want].name == nameKey {
			matches = append(matches, match{want: m.want, rank: m.rank + indirectly})
		}
	}
	return matches
}

func (l *xesLog) traceName(number int, current []xesValue) string {
	if a := l.ofTraces[nameKey]; a != nil {
		if name := current[a.number]; name != a.byDefault && name.text != "" && !name.isCompound {
			return name.text
		}
	}
	return "trace " + strconv.Itoa(number+1)
}
