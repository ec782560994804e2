package traces

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/symnfh/symnfh/internal/text"
)

// mostKeys bounds the keys that are remembered although nothing reads them. An
// object that is used as a map can bring new ones with every event.
const mostKeys = 10_000

// keyedLog reads events whose columns are their keys: JSON, logfmt and records.
// Events may leave keys out, so a want gets its column from the first event that
// has one, and a column that none has is known only at the end.
type keyedLog struct {
	*eventLog

	root   logKey
	header []string // the paths of the keys so far
	// isParent is by column, and marks those that have held an object.
	isParent []bool
	// met is by want, and says that some event has had its key, if only as null.
	met []bool
	// hasSecond is by want, and says that another key for it has been noted.
	hasSecond []bool
	cells     []keyedCell // of the current event, by want
	// nearKeys are those of the current event that are nearly wanted.
	nearKeys []*logKey
	// latest is the key that was asked for last.
	latest *logKey

	// skipped counts the records that were no events, and firstSkipped is the line of one.
	skipped, firstSkipped int
	// hint goes after the error that a column is missing.
	hint string
}

type logKey struct {
	path    string
	column  int // in header, or noColumn
	matches []match
	// nearly are the fields whose value it may have in place of their own key.
	nearly []int
	nested map[string]*logKey
	// name is what its parent calls it, and next came after it the last time.
	name         string
	parent, next *logKey
}

type keyedCell struct {
	choice
	offset int
	value  string
	// first is the first byte of the value, which tells the arrays and objects of JSON.
	first byte
}

// compound ranks an array or object below any key that has a value, so that
// {"case": {"id": 1}} is read by case.id.
const compound = 100 * nextChoice

func (r *reader) newKeyedLog() *keyedLog {
	l := &keyedLog{
		met: make([]bool, len(r.wanted.all)), hasSecond: make([]bool, len(r.wanted.all)),
		cells: make([]keyedCell, len(r.wanted.all)),
	}
	l.eventLog = r.newLog(l.placeCell)
	// An event that --where drops may have anything under the other keys.
	l.check = func() {
		l.bind(span{from: 0, to: r.wanted.fields.to})
		l.noteNearKeys()
	}
	l.latest = &l.root
	r.pendingNotes = func() []text.Note { return append(l.unmetNotes(), l.skippedNotes()...) }
	return l
}

func (l *keyedLog) placeCell(want int, cause *text.Error) *text.Error {
	switch w := l.wanted.all[want]; {
	case !l.met[want]:
		missing := w.missing(l.leaves())
		missing.Message += cmp.Or(l.hint, "; if only later events have it, drop this one with --where")
		return l.in.Place(0, missing)
	case l.cells[want].column == noColumn && l.wanted.cases.has(want):
		return l.in.ErrorAt(0, cause.Code, "this event has no %s for its case; --where can drop such events", text.Quote(cmp.Or(l.columns[want], w.name, "case")))
	case l.cells[want].column == noColumn:
		return l.in.ErrorAt(0, cause.Code, "this event has no %s: %s", text.Quote(cmp.Or(l.columns[want], w.name)), cause.Message)
	}
	return l.in.Place(l.cells[want].offset, cause)
}

// leaves returns the columns that a user can choose from.
func (l *keyedLog) leaves() (paths []string) {
	for column, path := range l.header {
		if !l.isParent[column] {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return paths
}

// begin starts a record, which must stand at the start of the window.
func (l *keyedLog) begin() {
	l.nearKeys = l.nearKeys[:0]
	for want := range l.cells {
		l.cells[want] = keyedCell{choice: noChoice}
	}
}

// put gives the record a key that is not nested.
func (l *keyedLog) put(name, value string, offset int) (isRead bool) {
	key := l.key(&l.root, name)
	l.offer(key, 0, keyedCell{value: value, offset: offset})
	return key.matches != nil
}

func (l *keyedLog) offer(key *logKey, penalty rank, cell keyedCell) {
	if key.nearly != nil && cell.first != '{' && cell.first != 'n' {
		l.nearKeys = append(l.nearKeys, key)
	}
	for _, m := range key.matches {
		best := &l.cells[m.want]
		if best.column == key.column && best.value != cell.value {
			l.note("repeated-key", "%s:%d has the key %s twice in one event; the last value counts", l.name, l.line(), text.Quote(key.path))
		}
		if best.offer(key.column, m.rank+penalty) {
			cell.choice = best.choice
			*best = cell
		}
	}
}

// isEvent is false for a record with neither a case nor a field, such as the line
// that a program logs when it starts.
func (l *keyedLog) isEvent() bool {
	isThere := func(cell keyedCell) bool { return cell.column != noColumn }
	return slices.ContainsFunc(l.cells[:l.wanted.cases.to], isThere) ||
		slices.ContainsFunc(l.cells[l.wanted.fields.from:l.wanted.fields.to], isThere)
}

func (l *keyedLog) commit() {
	for want, cell := range l.cells {
		l.row[want] = cell.value
		l.met[want] = l.met[want] || cell.column != noColumn
	}
	l.bind(span{from: l.wanted.where.from, to: l.wanted.end.to})
	if l.isEvent() {
		l.addRow()
	} else if l.isKept() {
		l.skipRecord()
	}
}

func (l *keyedLog) skipRecord() {
	if l.skipped == 0 {
		l.firstSkipped = l.line()
	}
	l.skipped++
}

// skippedNotes has no count in a stream, so that it stays the same note.
func (l *keyedLog) skippedNotes() []text.Note {
	const code, reason = "skipped-lines", "neither the case nor a field of the rule"
	switch {
	case l.skipped == 0:
		return nil
	case l.live:
		return []text.Note{text.Notef(code, "%s:%d has %s; such records are skipped", l.name, l.firstSkipped, reason)}
	}
	return []text.Note{text.Notef(code, "skipped %s of %s with %s, from line %d on", text.Count(l.skipped, "record"), l.name, reason, l.firstSkipped)}
}

// key needs no hashing while the events have their keys in one order.
func (l *keyedLog) key(parent *logKey, name string) *logKey {
	key := l.latest.next
	if key == nil || key.parent != parent || key.name != name {
		key = l.findKey(parent, name)
	}
	if key.column != noColumn { // or else it is not remembered
		l.latest.next, l.latest = key, key
	}
	return key
}

func (l *keyedLog) findKey(parent *logKey, name string) *logKey {
	if key := parent.nested[name]; key != nil {
		return key
	}
	name = strings.Clone(name)
	key := &logKey{path: name, name: name, parent: parent, column: noColumn}
	if parent != &l.root {
		key.path = parent.path + "." + name
	}
	key.matches = l.wanted.matches(key.path)
	for i, m := range key.matches {
		if parent != &l.root && m.rank&looselySpelt != 0 {
			key.matches[i].rank += indirectly
		}
	}
	for want := l.wanted.fields.from; key.matches == nil && want < l.wanted.fields.to; want++ {
		if isNear(key.path, l.wanted.all[want].name) {
			key.nearly = append(key.nearly, want)
		}
	}
	if key.matches != nil {
		key.column = slices.Index(l.header, key.path) // "a.b" may also be written flat
	} else if len(l.header) >= mostKeys {
		return key
	}
	if key.column == noColumn {
		key.column = len(l.header)
		l.header, l.isParent = append(l.header, key.path), append(l.isParent, false)
	}
	if parent.nested == nil {
		parent.nested = map[string]*logKey{}
	}
	parent.nested[name] = key
	return key
}

// isNear reports whether a key is the wanted one in another place, as span.who is for who, or
// has a plain value where the wanted one would be nested.
func isNear(path, wanted string) bool {
	before, isAtEnd := strings.CutSuffix(path, wanted)
	last, _ := utf8.DecodeLastRuneInString(before)
	return strings.HasPrefix(wanted, path+".") || isAtEnd && before != "" && !text.IsNameRune(last) && last != '-'
}

func (l *keyedLog) noteNearKeys() {
	for _, key := range l.nearKeys {
		for _, want := range key.nearly {
			if l.cells[want].column == noColumn {
				l.note("value-elsewhere", "%s:%d has no %s, which is read as empty, but it has %s; give all events the same key",
					l.name, l.line(), text.Quote(l.wanted.all[want].name), text.Quote(key.path))
			}
		}
	}
}

func (l *keyedLog) bind(wants span) {
	for want := wants.from; want < wants.to; want++ {
		if cell := &l.cells[want]; cell.column != noColumn {
			l.bindCell(want, cell)
		}
	}
}

// bindCell checks that the event has a plain value for a want, under the key that
// the other events have. A key that it spells otherwise must not count as left out.
func (l *keyedLog) bindCell(want int, cell *keyedCell) {
	path, bound := l.header[cell.column], l.columns[want]
	switch {
	case cell.rival != noColumn:
		panic(l.in.Place(0, l.wanted.all[want].ambiguous(path, l.header[cell.rival], l.leaves())))
	case cell.first == '[':
		l.fail(cell.offset, text.Syntax, "the value of %s must be a string, a number, true or false", path)
	case cell.first == '{':
		l.fail(cell.offset, text.Syntax, "the value of %s must be a string, a number, true or false; name a key inside it as %s.KEY", path, path)
	case bound == "":
		l.columns[want] = path
		l.groupedBy(l.columns)
	case path != bound:
		l.fail(0, text.Name, "this event has %s, and others have %s", text.Quote(path), text.Quote(bound))
	}
	if cell.second != noColumn && !l.isParent[cell.second] && !l.hasSecond[want] {
		l.hasSecond[want] = true
		l.noteSecondChoice(want, path, l.header[cell.second])
	}
}

func (l *keyedLog) unmetNotes() []text.Note {
	if want := slices.Index(l.met, false); want >= 0 && len(l.header) > 0 {
		w := l.wanted.all[want]
		return []text.Note{text.Notef("missing-key", "no event so far has the key %s for %s%s",
			text.Quote(w.name), w.purpose, text.Suggest(w.name, l.leaves()))}
	}
	return nil
}

func (l *keyedLog) finish() {
	l.pendingNotes = l.skippedNotes
	if l.header == nil && l.skipped == 0 {
		return // the file is empty
	}
	if want := slices.Index(l.met, false); want >= 0 {
		err := l.wanted.all[want].missing(l.leaves())
		if l.hint == "" && l.guessed && l.found != JSON && l.found != JSONL {
			l.hint = "; the file was taken for " + formatDescriptions[l.found] + ", and --format words reads it as words"
		}
		panic(l.in.Errorf(err.Code, "%s%s", err.Message, l.hint))
	}
	l.noteDropped(len(l.dropped))
}
