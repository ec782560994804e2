// Package traces reads finite sets of words: lists of words, JSON, event logs
// and RVHyper's traces.
package traces

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Format is a kind of trace file, named by its usual extension.
type Format string

// The formats. CSV, TSV and JSONL are event logs.
const (
	Words   Format = "words"
	JSON    Format = "json"
	CSV     Format = "csv"
	TSV     Format = "tsv"
	JSONL   Format = "jsonl"
	RVHyper Format = "tr"
)

// FormatOf returns the format that a file's name shows, before any .gz, or "".
func FormatOf(name string) Format {
	extension := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")), ".")
	switch format := Format(extension); format {
	case Words, JSON, CSV, TSV, JSONL, RVHyper:
		return format
	case "txt":
		return Words
	case "ndjson":
		return JSONL
	}
	return ""
}

// Options say how to read a file. All but Format are for event logs.
type Options struct {
	// Format is by default what the name shows, and otherwise Words.
	Format Format
	// Case is the column that groups events into words. By default it is found
	// under its usual names.
	Case string
	// Order is a column of numbers or timestamps that orders the events of a
	// case. By default they stay in the order of the file.
	Order string
	// Columns gives the column of each field that does not share its name.
	Columns map[string]string
}

// Set is the words of a file, in order and with any repetition.
type Set struct {
	Words nfh.Hyperword
	// Names says where each word came from: its file and line, or its case.
	Names []string
}

// Read returns the words in r, as letters of a. It accepts the usual encodings
// and gzip. Bad input, and a file with no word, give an [*nfh.InputError] that
// has the given name for its file.
func Read(name string, r io.Reader, a *nfh.NFH, options Options) (set Set, err error) {
	s, err := spec.Open(a)
	if err != nil {
		return Set{}, err
	}
	source, err := text.Read(name, r)
	if err != nil {
		return Set{}, err
	}
	defer text.Catch(&err)
	in := &reader{source: source, letters: s.Alphabet, options: options}
	if options.Format == "" {
		in.options.Format = FormatOf(name)
	}
	switch format := in.options.Format; {
	case strings.TrimSpace(source.Text) == "":
	case format == Words, format == "":
		in.words()
	case format == JSON:
		in.json()
	case format == CSV, format == TSV:
		in.table()
	case format == JSONL:
		in.jsonLines()
	case format == RVHyper:
		in.rvHyper()
	default:
		return Set{}, source.Errorf(text.Invalid, "unknown trace format %s", text.Quote(string(format)))
	}
	if len(in.Words) == 0 {
		return Set{}, source.Errorf(text.Invalid, "the file holds no word, and the empty set is no hyperword")
	}
	return in.Set, nil
}

type reader struct {
	Set
	source  text.Source
	letters *alphabet.Alphabet
	options Options
}

func (r *reader) fail(offset int, code, format string, args ...any) {
	panic(r.source.ErrorAt(offset, code, format, args...))
}

func (r *reader) add(name string, word nfh.Word) {
	r.Names, r.Words = append(r.Names, name), append(r.Words, word)
}

// letter checks parts against the alphabet and writes them in the usual way.
func (r *reader) letter(offset int, parts []alphabet.Part) string {
	parts, err := r.letters.Resolve(parts)
	if err != nil {
		panic(r.source.Place(offset, err))
	}
	return r.letters.FormatParts(parts)
}

// namedLetter is letter for one that is a single string.
func (r *reader) namedLetter(offset int, name string) string {
	parts, err := r.letters.Parse(name)
	if err != nil {
		panic(r.source.Place(offset, err))
	}
	return r.letters.FormatParts(parts)
}

// lines visits the lines that are not blank, without the spaces around them.
func (r *reader) lines(visit func(line string, number, offset int)) {
	number, offset := 0, 0
	for line := range strings.Lines(r.source.Text) {
		number++
		if content := strings.TrimSpace(line); content != "" {
			visit(content, number, offset+strings.Index(line, content[:1]))
		}
		offset += len(line)
	}
}
