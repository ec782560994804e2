package traces

import (
	"io"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// sink takes what a reader finds. The letters are the encoder's numbers. A name
// may be a slice of the reader's window, and must be cloned to be kept.
type sink interface {
	// beginTrace starts a word whose letters come together.
	beginTrace(name string)
	// enterCase turns to the word of a case, and starts it if it is new.
	enterCase(name string) (isNew bool)
	hasCase(name string) bool
	add(letter int32)
	// addCells takes an event of a log, with a cell for each field. With an error,
	// field is the one at fault.
	addCells(cells []string, line int) (field int, err *text.Error)
	// end says that the current word is complete.
	end()
}

// reader is what the readers of all formats share. They report bad input by
// panicking with a *text.Error.
type reader struct {
	name    string
	source  io.Reader
	charset text.Charset
	options Options
	// live means that nothing may be read ahead, since it may not have been written.
	live bool

	letters    *alphabet.Alphabet
	encoder    *alphabet.Encoder
	spellings  []string // by letter
	where, end *filter  // nil if not given
	wanted     *wanted
	order      []*orderColumn

	in   *text.Window
	sink sink
	// log is set once the input has turned out to be one.
	log *eventLog
	// guessed means that the format was found from the content.
	guessed, isLog bool
	words          int
	// found and caseColumns are for the Summary.
	found       Format
	caseColumns []string
	notes       []text.Note
	// missing counts, for each compared column, the cells such as NA.
	missing []*eventlog.MissingCells
	// pendingNotes returns the doubts that later input may still settle.
	pendingNotes func() []text.Note
}

func newReader(name string, source io.Reader, a *nfh.NFH, options Options) (*reader, error) {
	s, err := rule.Open(a)
	if err != nil {
		return nil, err
	}
	charset, problem := text.CharsetNamed(options.Encoding)
	if problem != nil {
		return nil, problem
	}
	r := &reader{name: name, source: source, charset: charset, options: options}
	r.letters, r.encoder = s.Alphabet, alphabet.NewEncoder(s.Alphabet.Lenient())
	r.where, err = newFilter("--where", options.Where)
	if err != nil {
		return nil, err
	}
	r.end, err = newFilter("--end", options.End)
	if err != nil {
		return nil, err
	}
	r.missing = slices.Concat(r.where.missing(), r.end.missing())
	r.wanted = r.newWanted()
	for range r.wanted.order.of(r.wanted.all) {
		r.order = append(r.order, &orderColumn{cells: eventlog.NewNumberBuilder()})
	}
	return r, nil
}

func (r *reader) readInto(s sink) {
	r.in, r.sink = text.NewWindow(r.name, r.source, r.charset), s
	r.found = r.format()
	switch format := r.found; format {
	case Words:
		r.wordList()
	case RVHyper:
		r.rvHyper()
	case JSON, JSONL:
		if r.jsonHasPrefix() {
			r.found = JSONL
			r.prefixedJSON()
		} else {
			r.json()
		}
	case Logfmt:
		r.logfmt()
	case Zeek:
		r.zeek()
	case Boxed:
		r.boxed()
	case Records:
		r.records()
	case CSV, TSV:
		r.table(format)
	case XES:
		r.xes()
	default:
		panic(r.in.Errorf(text.Invalid, "unknown trace format %s", text.Quote(string(format))))
	}
	if r.words == 0 && r.where != nil && r.where.refused > 0 {
		panic(r.in.Errorf(text.Invalid, "--where keeps no event, and the empty set is no hyperword%s", r.where.hint()))
	} else if r.words == 0 {
		cause := ""
		if i := slices.IndexFunc(r.notes, func(n text.Note) bool { return n.Code == "rows-above-header" }); i >= 0 {
			cause = "; " + r.notes[i].Message
		}
		panic(r.in.Errorf(text.Invalid, "the file holds no word, and the empty set is no hyperword%s", cause))
	}
	if r.log != nil {
		r.log.noteEmptyColumns()
	}
	r.notes = slices.Concat(r.notes, r.where.notes(r.name), r.end.notes(r.name))
}

func (r *reader) fail(offset int, code, format string, args ...any) {
	panic(r.in.ErrorAt(offset, code, format, args...))
}

// note keeps the first note of each code, since one example shows the cause.
func (r *reader) note(code, format string, args ...any) {
	if !slices.ContainsFunc(r.notes, func(n text.Note) bool { return n.Code == code }) {
		r.notes = append(r.notes, text.Notef(code, format, args...))
	}
}

func (r *reader) allNotes() []nfh.Note {
	if r.in == nil {
		return nil
	}
	found := slices.Concat(r.in.Notes(), r.notes)
	if r.pendingNotes != nil {
		found = append(found, r.pendingNotes()...)
	}
	found = append(found, eventlog.MissingNotes(r.missing)...)
	return rule.NotesAs[nfh.Note](found)
}

func (r *reader) beginTrace(name string) {
	r.words++
	r.sink.beginTrace(name)
}

// spelled returns a letter as an nfh.Word has it.
func (r *reader) spelled(letter int32) string {
	for next := int32(len(r.spellings)); next <= letter; next++ {
		r.spellings = append(r.spellings, r.encoder.Spell(next))
	}
	return r.spellings[letter]
}

// lines visits each line without the spaces around it, which starts at offset 0
// of the window, until visit returns false.
func (r *reader) lines(visit func(line string) bool) {
	for line := r.in.LineFrom(0); line != ""; line = r.in.LineFrom(0) {
		content := strings.TrimSpace(line)
		indent := strings.Index(line, content)
		r.in.Skip(indent)
		if !visit(content) {
			return
		}
		r.in.Skip(len(line) - indent)
	}
}

// line returns the number of the line on which the window starts.
func (r *reader) line() int { return r.in.Line() }
