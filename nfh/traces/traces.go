// Package traces reads finite sets of words: lists of words, JSON, event logs,
// XES and RVHyper's traces. [Read] and [Load] return a whole file, and a [Stream]
// its events as they arrive.
package traces

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Format is a kind of trace file, named by its usual extension if it has one.
type Format string

// The formats. All but Words and RVHyper are event logs, and JSON can be either.
const (
	Words   Format = "words"
	JSON    Format = "json"
	CSV     Format = "csv"
	TSV     Format = "tsv"
	JSONL   Format = "jsonl"
	RVHyper Format = "tr"
	XES     Format = "xes"
	// Logfmt has an event on each line, as pairs of key=value.
	Logfmt Format = "logfmt"
	// Zeek is a table whose columns a line #fields names.
	Zeek Format = "zeek"
	// Boxed is a table as database shells and Markdown draw it.
	Boxed Format = "boxed"
	// Records has a line for each column of an event, as shells print a row.
	Records Format = "records"
)

// FormatOf returns the format that a file's name shows, before any .gz, or "".
// It gives Words for .txt, although [Read] goes by the content of such a file.
func FormatOf(name string) Format {
	switch format := Format(extension(name)); format {
	case Words, JSON, CSV, TSV, JSONL, RVHyper, XES, Logfmt:
		return format
	case "txt":
		return Words
	case "ndjson":
		return JSONL
	}
	return ""
}

func extension(name string) string {
	return strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), ".")
}

// Options say how to read a file. Those that name columns are for event logs.
type Options struct {
	// Format is by default what the name shows, and otherwise what the content does.
	Format Format
	// Encoding is a name such as windows-1251 or GBK. By default the file is UTF-8,
	// or what its byte-order mark or XML declaration says, or else Windows-1252.
	Encoding string
	// Case is the column that groups events into words. By default it is found
	// under its usual names. CaseKey adds columns, for a key of several.
	Case    string
	CaseKey []string
	// Order is a column of numbers or timestamps that orders the events of a case.
	// By default they stay in the order of the file. OrderKey adds columns, each of
	// which breaks the ties of those before it.
	Order    string
	OrderKey []string
	// Columns gives the column of each field that does not share its name.
	Columns map[string]string
	// Where is a guard over columns, such as `act != ping`. Only the events that
	// satisfy it are kept, and a case of a log that keeps none is left out.
	Where string
	// End is a guard that holds of the last event of a case. It is for a [Stream].
	End string
}

// Set is the words of a file, in order and with any repetition.
type Set struct {
	// Words that are equal share their memory, so copy one before changing it.
	// [Load] leaves them out.
	Words nfh.Hyperword
	// Log has the same words as columns.
	Log *Log
	// Names says where each word came from: its file and line, or its case.
	Names []string
	// IsLog means that the file was an event log, so that Names are cases.
	IsLog bool
	// Summary says what was read.
	Summary Summary
	// Notes are reasons to doubt that the file was read as its author meant.
	Notes []nfh.Note
}

// Log holds words compactly, as a column of integers for each field, and knows the
// line of each event. decide.MemberOfLog takes it. It is immutable.
type Log struct {
	//lint:ignore U1000 the package eventlog reaches it through its method
	columns
}

//lint:ignore U1000 it is the name of that field
type columns = eventlog.Sealed

// Word returns the word that [Set.Names] has at an index, or nil if there is none.
func (l *Log) Word(index int) nfh.Word {
	log := eventlog.Open(l)
	if log == nil || index < 0 || index >= log.Cases() {
		return nil
	}
	return log.Word(index)
}

// Join returns the words of some logs, one after the other, as letters of a.
func Join(a *nfh.NFH, logs ...*Log) (*Log, error) {
	s, err := rule.Open(a)
	if err != nil {
		return nil, err
	}
	parts := make([]*eventlog.Log, len(logs))
	for i, l := range logs {
		parts[i] = eventlog.Open(l)
	}
	joined, problem := eventlog.Join(s.Alphabet, parts...)
	if problem != nil {
		return nil, problem
	}
	return eventlog.Seal[Log](joined), nil
}

// Read returns the words in r, as letters of a. It accepts the usual encodings
// and gzip. Bad input, and a file with no word, give an [*nfh.InputError] that has
// the given name for its file.
func Read(name string, r io.Reader, a *nfh.NFH, options Options) (set Set, err error) {
	set, err = Load(name, r, a, options)
	if err == nil {
		set.Words = eventlog.Spell[nfh.Word](eventlog.Open(set.Log))
	}
	return set, err
}

// Load is [Read] without [Set.Words]. It makes no string for an event, so it is far
// quicker on a log whose events all differ, as they do if they have times. It reads
// in one pass, and keeps 1 to 8 bytes for each event and field.
func Load(name string, r io.Reader, a *nfh.NFH, options Options) (set Set, err error) {
	if options.End != "" {
		return Set{}, text.Errorf(text.Invalid, "End is for a Stream; in a whole file a case ends with its last event")
	}
	in, err := newReader(name, r, a, options)
	if err != nil {
		return Set{}, err
	}
	defer text.Catch(&err)
	c := in.newCollector()
	in.readInto(c)
	log := in.collected(c)
	in.missing = append(in.missing, log.Missing...)
	return Set{Log: eventlog.Seal[Log](log), Names: c.names, IsLog: in.isLog, Summary: in.summary(log.Events()), Notes: in.allNotes()}, nil
}
