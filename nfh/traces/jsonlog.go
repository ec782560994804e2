package traces

import (
	"cmp"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces/internal/jsonscan"
)

// mostKeys bounds the keys that are remembered although nothing reads them. An
// object that is used as a map can bring new ones with every event.
const mostKeys = 10_000

// jsonLog reads events whose columns are their keys, with a.b for a nested one.
// Events may leave keys out, so a want gets its column from the first event that
// has one, and a column that none has is known only at the end.
type jsonLog struct {
	*eventLog
	json *jsonscan.Scanner

	root   jsonKey
	header []string // the paths of the keys so far
	// isParent is by column, and marks those that have held an object.
	isParent []bool
	// met is by want, and says that some event has had its key, if only as null.
	met   []bool
	cells []jsonCell // of the current event, by want
}

type jsonKey struct {
	path    string
	column  int // in header, or noColumn
	matches []match
	nested  map[string]*jsonKey
}

type jsonCell struct {
	choice
	offset int
	value  string
	// first is the first byte of the value, which tells null, arrays and objects.
	first byte
}

// compound ranks an array or object below any key that has a value, so that
// {"case": {"id": 1}} is read by case.id.
const compound = 100 * nextChoice

func (r *reader) newJSONLog(in *jsonscan.Scanner) *jsonLog {
	l := &jsonLog{json: in, met: make([]bool, len(r.wanted.all)), cells: make([]jsonCell, len(r.wanted.all))}
	l.eventLog = r.newLog(l.placeCell)
	// An event that --where drops may have anything under the other keys.
	l.check = func() { l.bind(span{from: 0, to: r.wanted.fields.to}) }
	r.pendingNotes = l.unmetNotes
	return l
}

func (l *jsonLog) placeCell(want int, cause *text.Error) *text.Error {
	switch w := l.wanted.all[want]; {
	case !l.met[want]:
		missing := w.missing(l.leaves())
		missing.Message += "; if only later events have it, drop this one with --where"
		return l.in.Place(0, missing)
	case l.cells[want].column == noColumn:
		return l.in.ErrorAt(0, cause.Code, "this event has no %s: %s", text.Quote(cmp.Or(l.columns[want], w.name, "case")), cause.Message)
	}
	return l.in.Place(l.cells[want].offset, cause)
}

// leaves returns the columns that a user can choose from.
func (l *jsonLog) leaves() (paths []string) {
	for column, path := range l.header {
		if !l.isParent[column] {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return paths
}

func (l *jsonLog) read() {
	next := l.json.Peek()
	l.json.Release()
	if next != '{' {
		l.fail(0, text.Syntax, "expected a JSON object")
	}
	for want := range l.cells {
		l.cells[want] = jsonCell{choice: noChoice}
	}
	l.object(&l.root)
	for want, cell := range l.cells {
		l.row[want] = cell.value
		l.met[want] = l.met[want] || cell.column != noColumn
	}
	l.bind(span{from: l.wanted.where.from, to: l.wanted.end.to})
	l.addRow()
}

func (l *jsonLog) object(parent *jsonKey) {
	l.json.Object(func(name string) {
		key := l.key(parent, name)
		cell := jsonCell{first: l.json.Peek(), offset: l.json.At}
		penalty := compound
		switch {
		case cell.first == '{' && key.column != noColumn:
			l.isParent[key.column] = true
			l.object(key)
		case cell.first == '{':
			l.object(key)
		case cell.first == '[' || key.matches == nil:
			l.json.Skip()
		default:
			cell.value, _ = l.json.Scalar()
			penalty = 0
		}
		for _, m := range key.matches {
			l.offer(m.want, key, m.rank+penalty, cell)
		}
	})
}

func (l *jsonLog) offer(want int, key *jsonKey, r rank, cell jsonCell) {
	best := &l.cells[want]
	if best.column == key.column && best.value != cell.value {
		l.note("repeated-key", "%s:%d has the key %s twice in one event; the last value counts", l.name, l.line(), text.Quote(key.path))
	}
	if best.offer(key.column, r) {
		cell.choice = best.choice
		*best = cell
	}
}

func (l *jsonLog) key(parent *jsonKey, name string) *jsonKey {
	if key := parent.nested[name]; key != nil {
		return key
	}
	name = strings.Clone(name)
	key := &jsonKey{path: name, column: noColumn}
	if parent != &l.root {
		key.path = parent.path + "." + name
	}
	key.matches = l.wanted.matches(key.path)
	for i, m := range key.matches {
		if parent != &l.root && m.rank&looselySpelt != 0 {
			key.matches[i].rank += indirectly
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
		parent.nested = map[string]*jsonKey{}
	}
	parent.nested[name] = key
	return key
}

func (l *jsonLog) bind(wants span) {
	for want := wants.from; want < wants.to; want++ {
		if cell := &l.cells[want]; cell.column != noColumn {
			l.bindCell(want, cell)
		}
	}
}

// bindCell checks that the event has a plain value for a want, under the key that
// the other events have. A key that it spells otherwise must not count as left out.
func (l *jsonLog) bindCell(want int, cell *jsonCell) {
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
}

func (l *jsonLog) unmetNotes() []text.Note {
	if want := slices.Index(l.met, false); want >= 0 && len(l.header) > 0 {
		w := l.wanted.all[want]
		return []text.Note{text.Notef("missing-key", "no event so far has the key %s for %s%s",
			text.Quote(w.name), w.purpose, text.Suggest(w.name, l.leaves()))}
	}
	return nil
}

func (l *jsonLog) finish() {
	l.pendingNotes = nil
	if want := slices.Index(l.met, false); want >= 0 {
		err := l.wanted.all[want].missing(l.leaves())
		panic(l.in.Errorf(err.Code, "%s", err.Message))
	}
	l.noteDropped(len(l.dropped))
}
