package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/kind"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// columnOptions has the flags that say how to read an event log.
type columnOptions struct {
	caseKey, orderKey, columns []string
	where                      string
}

func columnFlags(c *call, f *pflag.FlagSet) {
	f.StringArrayVar(&c.caseKey, "case", nil, "the `COLUMN` that groups a log's events into words; repeat for a key of several (default: found by name)")
	f.StringArrayVar(&c.orderKey, "order", nil, "a `COLUMN` of numbers or timestamps that orders events; repeat to break ties (default: file order)")
	f.StringArrayVar(&c.columns, "column", nil, "read a field from another column, as `FIELD=COLUMN`; repeat for more")
	f.StringVar(&c.where, "where", "", "keep only the events that satisfy `GUARD`, such as 'act != ping'")
}

// traceOptions returns the options for each of some trace files.
func (c *call) traceOptions(paths ...string) ([]traces.Options, error) {
	shared := traces.Options{Encoding: c.encoding, CaseKey: c.caseKey, OrderKey: c.orderKey, Where: c.where, Columns: map[string]string{}}
	for _, pair := range c.columns {
		field, column, _ := strings.Cut(pair, "=")
		if _, again := shared.Columns[field]; again || column == "" {
			return nil, fmt.Errorf("--column takes FIELD=COLUMN, once for each field; got %s", text.Quote(pair))
		}
		shared.Columns[field] = column
	}
	if c.given("where") && c.where == "" {
		return nil, errors.New("--where is given no guard")
	}
	options := make([]traces.Options, len(paths))
	for i, format := range c.formats(paths, slices.Concat(traceFormats, unnamedTraceFormats, []string{"ndjson"})) {
		options[i] = shared
		options[i].Format = traceFormat(format)
	}
	return options, nil
}

// traceFormat takes an extension or the value of --format, and returns "" if that is no format of traces.
func traceFormat(name string) traces.Format {
	if slices.Contains(unnamedTraceFormats, name) {
		return traces.Format(name)
	}
	return traces.FormatOf("." + name)
}

// requireLog refuses the flags that would be ignored, unless some input was a log.
func (c *call) requireLog(anyLog bool) error {
	if !anyLog && (c.given("case") || c.given("order") || c.given("column")) {
		return errors.New("--case, --order and --column are for event logs, and no input is one; --format csv reads any file as one")
	}
	return nil
}

// readTraces reads the operands after the first as one set.
func (c *call) readTraces(property *nfh.NFH) (all traces.Set, err error) {
	paths, err := c.traceFiles()
	if err != nil {
		return all, err
	}
	options, err := c.traceOptions(paths...)
	if err != nil {
		return all, err
	}
	var logs []*traces.Log
	fileOfCase, noted := map[string]string{}, map[string]bool{}
	noteOnce := func(note nfh.Note) { // a folder of like files would repeat it for each
		if !noted[note.Code] {
			noted[note.Code] = true
			c.note(note)
		}
	}
	for i, path := range paths {
		set, err := readTraceFile(path, property, options[i])
		if err != nil {
			return all, err
		}
		for _, note := range set.Notes {
			noteOnce(note)
		}
		if set.IsLog && len(paths) > 1 {
			for j, name := range set.Names {
				if other, repeated := fileOfCase[name]; repeated && other != path && !noted["shared-case"] {
					noteOnce(nfh.Note(text.Notef("shared-case", "case %s is in both %s and %s; each file's cases are separate words", name, other, path)))
				}
				fileOfCase[name], set.Names[j] = path, displayName(path)+":"+name
			}
		}
		logs, all.Names = append(logs, set.Log), append(all.Names, set.Names...)
		all.IsLog, all.Summary = all.IsLog || set.IsLog, all.Summary.Plus(set.Summary)
	}
	c.hasRead(all.Summary)
	all.Log, err = traces.Join(property, logs...)
	if err != nil {
		return all, err
	}
	return all, c.requireLog(all.IsLog)
}

// hasRead keeps a summary for the end of the call.
func (c *call) hasRead(s traces.Summary) { c.whatWasRead.Store(&s) }

func (c *call) sayWhatWasRead() {
	if s := c.whatWasRead.Load(); s != nil && !c.json {
		c.progress.note("read %v", s)
	}
}

type readJSON struct {
	Format      traces.Format `json:"format"`
	Events      int           `json:"events"`
	Cases       int           `json:"cases"`
	CaseColumns []string      `json:"case_columns"`
}

// readJSON is nil if no traces have been read.
func (c *call) readJSON() *readJSON {
	s := c.whatWasRead.Load()
	if s == nil {
		return nil
	}
	return &readJSON{Format: s.Format, Events: s.Events, Cases: s.Cases, CaseColumns: append([]string{}, s.CaseColumns...)}
}

func readTraceFile(path string, property *nfh.NFH, options traces.Options) (traces.Set, error) {
	file, err := open(path)
	if err != nil {
		return traces.Set{}, err
	}
	defer file.Close()
	return traces.Load(displayName(path), file, property, options)
}

// traceFiles replaces each folder with the trace files under it.
func (c *call) traceFiles() ([]string, error) {
	var paths []string
	for _, operand := range c.operands[1:] {
		if info, err := os.Stat(operand); operand == "-" || err != nil || !info.IsDir() {
			paths = append(paths, operand)
			continue
		}
		found, err := c.traceFilesIn(operand)
		if err != nil {
			return nil, err
		}
		paths = append(paths, found...)
	}
	return paths, nil
}

// traceFilesIn goes by extensions. With a trace --format it takes the files that
// have that one or, if there are none, all.
func (c *call) traceFilesIn(folder string) ([]string, error) {
	var found, others []string
	forced := traceFormat(c.format.value)
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, name)
		hidden := name != "." && entry != nil && strings.HasPrefix(entry.Name(), ".")
		switch format := traces.FormatOf(name); {
		case err != nil:
			return fileError("read", path, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden, entry.IsDir():
		case format != "" && (forced == "" || format == forced):
			found = append(found, path)
		case !slices.Contains(automatonFormats, kind.Extension(name)):
			others = append(others, path)
		}
		return nil
	})
	if found == nil && forced != "" {
		found, others = others, nil
	}
	switch {
	case err != nil:
		return nil, err
	case found == nil:
		return nil, fmt.Errorf("%s holds no trace file (.%s), and the empty set is no hyperword", text.Printable(folder), strings.Join(traceFormats, ", ."))
	case others != nil:
		c.note(nfh.Note(text.Notef("skipped-files", "not read as traces: %s", text.List(others, 3))))
	}
	return found, nil
}
