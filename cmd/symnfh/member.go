package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

type logOptions struct {
	caseColumn, orderColumn string
	columns                 []string
	all                     bool
	mostListed              count
}

func logFlags(c *call, f *pflag.FlagSet) {
	c.log.mostListed = 100
	f.StringVar(&c.log.caseColumn, "case", "", "the `COLUMN` that groups a log's events into words (default: found by name)")
	f.StringVar(&c.log.orderColumn, "order", "", "a `COLUMN` of numbers or timestamps that orders events (default: file order)")
	f.StringArrayVar(&c.log.columns, "column", nil, "read a field from another column, as `FIELD=COLUMN`; repeat for more")
	f.BoolVar(&c.log.all, "all", false, "count and list the violating assignments of the leading forall variables")
	f.Var(&c.log.mostListed, "max-listed", "with --all, list at most `N`")
}

func memberCommand() command {
	return command{
		name: "member", operandNames: "SPEC TRACES...", least: 2, most: many,
		summary:    "Is this finite set of words accepted?",
		example:    "member policy.nfh events.csv --case id --order time",
		flags:      []flagGroup{inputFlags, engineFlag, witnessFlag, logFlags},
		isQuestion: true,
		run:        (*call).member,
	}
}

func (c *call) member() (status, error) {
	property, err := c.automata(c.operands[0])
	if err != nil {
		return 0, err
	}
	c.note(property[0].Notes()...)
	set, err := c.readTraces(property[0])
	if err != nil {
		return 0, err
	}
	a := answer{property: property[0], letters: inside(property[0]).Alphabet, sources: set.Names}
	c.noteLikelyTypos(a.letters, set.Words)
	if a.Result, err = c.engine().Member(c.ctx, property[0], set.Words); err != nil {
		return 0, err
	}
	return c.report(a)
}

// noteLikelyTypos covers the names that no declaration checks.
func (c *call) noteLikelyTypos(letters *alphabet.Alphabet, words nfh.Hyperword) {
	if field, value, other := alphabet.LookAlikes(letters, words); field != "" {
		c.progress.note("symnfh: note: field %s has both %s and %s, which count as different", text.QuoteIfNeeded(field), text.Quote(value), text.Quote(other))
	}
	if unused := alphabet.NeverTrue(letters, words); unused != nil {
		hint := ""
		if name := unused[0]; len(name) > 1 && strings.Trim(name[:1], "GFX") == "" {
			hint = "; if " + text.QuoteIfNeeded(name) + " starts with an operator, put a space after that"
		}
		c.progress.note("symnfh: note: true in no trace: %s%s", text.List(unused, 5), hint)
	}
}

func (c *call) readTraces(property *nfh.NFH) (all traces.Set, err error) {
	options := traces.Options{Case: c.log.caseColumn, Order: c.log.orderColumn, Columns: map[string]string{}}
	for _, pair := range c.log.columns {
		field, column, _ := strings.Cut(pair, "=")
		if _, again := options.Columns[field]; again || column == "" {
			return all, fmt.Errorf("--column takes FIELD=COLUMN, once for each field; got %s", text.Quote(pair))
		}
		options.Columns[field] = column
	}
	paths, err := c.traceFiles()
	if err != nil {
		return all, err
	}
	fileOfCase, warned, anyLog := map[string]string{}, false, false
	for i, format := range c.formats(paths, append(traceFormats, "ndjson")) {
		options.Format = traces.FormatOf("." + format)
		set, err := readTraceFile(paths[i], property, options)
		if err != nil {
			return all, err
		}
		isLog := slices.Contains([]traces.Format{traces.CSV, traces.TSV, traces.JSONL}, options.Format)
		for j, name := range set.Names {
			if !isLog || len(paths) == 1 {
				break
			}
			if other, repeated := fileOfCase[name]; repeated && !warned {
				c.progress.note("symnfh: note: case %s is in both %s and %s; each file's cases are separate words", name, other, paths[i])
				warned = true
			}
			fileOfCase[name], set.Names[j] = paths[i], displayName(paths[i])+":"+name
		}
		all.Words, all.Names, anyLog = append(all.Words, set.Words...), append(all.Names, set.Names...), anyLog || isLog
	}
	if !anyLog && (c.given("case") || c.given("order") || c.given("column")) {
		return all, fmt.Errorf("--case, --order and --column are for event logs, and no input is one; --format csv reads any file as one")
	}
	return all, nil
}

func readTraceFile(path string, property *nfh.NFH, options traces.Options) (traces.Set, error) {
	file, err := open(path)
	if err != nil {
		return traces.Set{}, err
	}
	defer file.Close()
	return traces.Read(displayName(path), file, property, options)
}

// traceFiles replaces each folder with the trace files under it. With a trace
// --format that means the files with that extension or, if there are none, all.
func (c *call) traceFiles() ([]string, error) {
	var paths []string
	for _, operand := range c.operands[1:] {
		if info, err := os.Stat(operand); operand == "-" || err != nil || !info.IsDir() {
			paths = append(paths, operand)
			continue
		}
		var found, others []string
		forced := traces.FormatOf("." + c.format.value)
		err := fs.WalkDir(os.DirFS(operand), ".", func(name string, entry fs.DirEntry, err error) error {
			path, hidden := filepath.Join(operand, name), name != "." && entry != nil && strings.HasPrefix(entry.Name(), ".")
			switch format := traces.FormatOf(name); {
			case err != nil:
				return fileError("read", path, err)
			case hidden && entry.IsDir():
				return fs.SkipDir
			case hidden, entry.IsDir():
			case format != "" && (forced == "" || format == forced):
				found = append(found, path)
			case !slices.Contains(automatonFormats, extension(name)):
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
			return nil, fmt.Errorf("%s holds no trace file (.%s), and the empty set is no hyperword", text.Printable(operand), strings.Join(traceFormats, ", ."))
		case others != nil:
			c.progress.note("symnfh: note: not read as traces: %s", text.List(others, 3))
		}
		paths = append(paths, found...)
	}
	return paths, nil
}
