package traces

import (
	"io"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Event is the next letter of a case, or the end of a case.
type Event struct {
	// Case names the word, as [Set.Names] does.
	Case string
	// End means that the case is complete, and that there is no letter here. A
	// case that ends without having had a letter is the empty word.
	End bool
	// Letter is written as in an [nfh.Word], and has been checked against the alphabet.
	// In a field that the rule compares, a word such as NA comes as the empty value.
	Letter string
	// Values are the parts of the letter: one for each field and proposition, in
	// the order of their declaration. The next event overwrites them.
	Values []string
	// Line is where in the input the event starts, counted from 1.
	Line int
}

// Stream reads events as they arrive: it never waits for more than the end of an
// event's line. It keeps some thousands of letters and the names of the open cases.
//
// A line of a word list and a session of RVHyper end by themselves. A case of a
// log ends only where [Options.End] holds, even if [Options.Where] drops that
// event. No end is sent for the cases that are open when the input ends.
type Stream struct {
	reader *reader
	relay  *relay // nil until Each is called
}

// NewStream checks the options, and reads nothing yet. XES, JSON arrays and an
// order are refused, since they need the whole file.
func NewStream(name string, r io.Reader, a *nfh.NFH, options Options) (*Stream, error) {
	in, err := newReader(name, r, a, options)
	if err != nil {
		return nil, err
	}
	if len(in.order) > 0 {
		return nil, text.Errorf(text.Invalid, "events are taken as they arrive, so no column can order them; member takes --order")
	}
	in.live = true
	return &Stream{reader: in}, nil
}

// Each calls visit for every event, until it returns false or the input ends. The
// errors are those of [Read]. It can be called once.
func (s *Stream) Each(visit func(Event) bool) (err error) {
	if s == nil || s.reader == nil || s.relay != nil || visit == nil {
		return text.Errorf(text.Invalid, "Each needs a new Stream and a function")
	}
	s.relay = &relay{reader: s.reader, visit: visit, open: map[string]string{}}
	for _, f := range s.reader.letters.Fields {
		var column *comparedColumn
		if f.Open && f.Numeric {
			column = &comparedColumn{name: f.Name}
			s.reader.missing = append(s.reader.missing, &column.missing)
		}
		s.relay.compared = append(s.relay.compared, column)
	}
	defer text.Catch(&err)
	defer func() {
		if cause := recover(); cause != nil && cause != (stopped{}) {
			panic(cause)
		}
	}()
	s.reader.readInto(s.relay)
	return nil
}

// IsLog reports whether the input has turned out to be an event log.
func (s *Stream) IsLog() bool { return s != nil && s.reader != nil && s.reader.isLog }

// Notes returns the doubts about what has been read so far. Call it from the
// function that Each calls, or after Each.
func (s *Stream) Notes() []nfh.Note {
	if s == nil || s.reader == nil {
		return nil
	}
	return s.reader.allNotes()
}

// Summary says what has been read so far. Call it as you would Notes.
func (s *Stream) Summary() Summary {
	if s == nil || s.relay == nil {
		return Summary{}
	}
	return s.reader.summary(s.relay.events)
}

// stopped unwinds the reader when the visitor has seen enough.
type stopped struct{}

// relay is the sink of a Stream.
type relay struct {
	reader  *reader
	visit   func(Event) bool
	open    map[string]string // gives the copy of a name that may be kept
	current string
	ended   bool
	values  []string
	parts   []alphabet.Part
	events  int
	// compared is by field, and nil unless that is open and numeric.
	compared []*comparedColumn
}

func (r *relay) beginTrace(name string) { r.current, r.ended = name, false }

func (r *relay) enterCase(name string) (isNew bool) {
	kept, known := r.open[name]
	if !known {
		kept = strings.Clone(name)
		r.open[kept] = kept
	}
	r.beginTrace(kept)
	return !known
}

func (r *relay) hasCase(name string) bool {
	_, known := r.open[name]
	return known
}

func (r *relay) add(letter int32) {
	r.events++
	encoder := r.reader.encoder
	r.ended, r.values = false, r.values[:0]
	for field, value := range encoder.Codes()[letter] {
		r.values = append(r.values, encoder.FieldValues(field)[value])
	}
	r.send(Event{Letter: r.reader.spelled(letter), Values: r.values})
}

func (r *relay) addCells(cells []string, _ int) (field int, err *text.Error) {
	r.values = append(r.values[:0], cells...)
	for i, column := range r.compared {
		if column == nil {
			continue
		}
		r.values[i], err = column.checked(cells[i])
		if err != nil {
			return i, err
		}
	}
	if len(r.reader.encoder.Codes()) >= mostKeptLetters {
		return r.addUnnumbered()
	}
	letter, field, err := r.reader.encoder.Values(r.values)
	if err == nil {
		r.add(letter)
	}
	return field, err
}

// mostKeptLetters are numbered and spelled once. A log with more has a time or a name in
// each, so that none comes again.
const mostKeptLetters = 1 << 14

func (r *relay) addUnnumbered() (field int, err *text.Error) {
	letters := r.reader.letters
	r.parts = r.parts[:0]
	for i, f := range letters.Fields {
		f.Numeric = f.Numeric && r.compared[i] == nil // or else it has been read
		r.values[i], err = letters.ResolveCell(f, r.values[i])
		if err != nil {
			return i, err
		}
		r.values[i] = strings.Clone(r.values[i]) // a visitor may keep it
		r.parts = append(r.parts, alphabet.Part{Field: f.Name, Value: r.values[i]})
	}
	r.events, r.ended = r.events+1, false
	r.send(Event{Letter: letters.FormatParts(r.parts), Values: r.values})
	return 0, nil
}

func (r *relay) end() {
	if !r.ended {
		r.ended = true
		delete(r.open, r.current)
		r.send(Event{End: true})
	}
}

func (r *relay) send(e Event) {
	e.Case, e.Line = r.current, r.reader.line()
	if !r.visit(e) {
		panic(stopped{})
	}
}

// requireWholeFile refuses, in a Stream, a format that has no events to give
// before its end.
func (r *reader) requireWholeFile(format string) {
	if r.live {
		panic(r.in.Errorf(text.Invalid, "this is %s, which is not read as it arrives; use member, or give a table or JSON lines", format))
	}
}
