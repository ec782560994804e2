package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/kind"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/rules"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/nfh/traces"
)

var (
	automatonFormats = kind.Extensions
	traceFormats     = []string{"words", "txt", "json", "csv", "tsv", "jsonl", "xes", "tr", "logfmt"}
	// unnamedTraceFormats have no extension of their own.
	unnamedTraceFormats = []string{"zeek", "boxed", "records"}
)

// inputOptions has the flags of every command that reads files.
type inputOptions struct {
	format   choice
	encoding string
	columnOptions
}

func inputFlags(c *call, f *pflag.FlagSet) {
	c.format.allowed = automatonFormats
	if c.name == "member" || c.name == "monitor" {
		c.format.allowed = slices.Concat(automatonFormats, traceFormats, unnamedTraceFormats)
	}
	f.Var(&c.format, "format", "read input as `FORMAT`, whatever its extension or content: "+strings.Join(c.format.allowed, ", "))
	f.StringVar(&c.encoding, "encoding", "", "the encoding of input that is not UTF-8: a `NAME` such as windows-1251 or gbk")
}

func displayName(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

// fileError leaves out the name of the system call.
func fileError(verb, path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, text.Printable(path), err)
}

func open(path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, fileError("read", path, errors.New("it is a folder"))
	}
	return file, nil
}

// formats gives --format to the paths whose extension says nothing or, if there
// are none, to all. So it can name the format of - beside a file of another.
// A path that is left without a format is read for what its content shows.
func (c *call) formats(paths, known []string) []string {
	formats := make([]string, len(paths))
	for i, path := range paths {
		if slices.Contains(known, kind.Extension(path)) && kind.Extension(path) != "txt" {
			formats[i] = kind.Extension(path)
		}
	}
	overrideAll := !slices.Contains(formats, "")
	for i := range formats {
		if slices.Contains(known, c.format.value) && (overrideAll || formats[i] == "") {
			formats[i] = c.format.value
		}
	}
	return formats
}

// operand is a file that holds an automaton or an SMV model.
type operand struct {
	name      string
	automaton *nfh.NFH
	model     *smv.Model
}

// automata reads files, of which none may be an SMV model.
func (c *call) automata(paths ...string) ([]*nfh.NFH, error) {
	operands, err := c.operandsOrModels(paths...)
	if err != nil {
		return nil, err
	}
	automata := make([]*nfh.NFH, len(paths))
	for i, o := range operands {
		if o.model != nil {
			return nil, fmt.Errorf("%s is an SMV model, which only check and info read", o.name)
		}
		automata[i] = o.automaton
	}
	return automata, nil
}

// operandsOrModels reads files side by side. One that is named twice is read once.
func (c *call) operandsOrModels(paths ...string) ([]operand, error) {
	operands, errs := make([]operand, len(paths)), make([]error, len(paths))
	var reading sync.WaitGroup
	slots := make(chan struct{}, 4) // few enough for any limit on open files
	for i, format := range c.formats(paths, automatonFormats) {
		if slices.Index(paths, paths[i]) < i {
			continue
		}
		slots <- struct{}{}
		reading.Go(func() {
			operands[i], errs[i] = c.readOperand(paths[i], format)
			<-slots
		})
	}
	reading.Wait()
	for i, path := range paths {
		operands[i] = operands[slices.Index(paths, path)]
	}
	return operands, cmp.Or(errs...)
}

// readText reads a whole file, in the encoding that --encoding names if it is not UTF-8.
func (c *call) readText(path string) (text.Source, error) {
	charset, problem := text.CharsetNamed(c.encoding)
	if problem != nil {
		return text.Source{}, problem
	}
	file, err := open(path)
	if err != nil {
		return text.Source{}, err
	}
	defer file.Close()
	return text.ReadAs(displayName(path), file, charset)
}

func (c *call) readOperand(path, format string) (o operand, err error) {
	source, err := c.readText(path)
	if err != nil {
		return o, err
	}
	o.name = text.Printable(source.Name)
	if kind.Given(format, source.Text) == kind.SMV {
		o.model, err = smv.Read(source.Name, source.Reader())
	} else {
		o.automaton, err = rules.ReadAs(format, source.Name, source.Reader())
	}
	if err != nil && kind.Given(format, source.Text) == kind.Unknown {
		err = cmp.Or(c.misplacedLog(path, source), err)
	}
	return o, err
}

// misplacedLog returns nil unless a file that is no rule looks like a log.
func (c *call) misplacedLog(path string, source text.Source) error {
	name := text.Printable(source.Name)
	takesLog := c.name == "member" || c.name == "monitor"
	if last := c.operands[len(c.operands)-1]; takesLog && last != path && isRule(last) {
		return fmt.Errorf("the operands are swapped: the rule comes first, as in symnfh %s %s %s", c.name, text.Printable(last), text.Printable(path))
	}
	format := traces.FormatOf(path)
	hasLogName := format != "" && kind.Extension(path) != "txt" || kind.Extension(path) == "log"
	switch {
	case !hasLogName && !kind.IsLog(source.Text):
		return nil
	case takesLog:
		return fmt.Errorf("%s looks like a log, and the rule comes first: symnfh %s %s", name, c.name, c.operandNames)
	}
	return fmt.Errorf("%s looks like a log, which %s does not read; a log is checked with member: symnfh member SPEC %s", name, c.name, text.Printable(path))
}

// isRule reads only the start of a file, and never a pipe.
func isRule(path string) bool {
	const sampleSize = 64 << 10
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	} else if slices.Contains(automatonFormats, kind.Extension(path)) {
		return true
	}
	file, err := open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := text.Read(path, io.LimitReader(file, sampleSize)) // the cut may damage its end
	return kind.Of(start.Text) != kind.Unknown
}

// inside opens an NFH that this program read or built, which cannot fail.
func inside(a *nfh.NFH) *rule.Rule {
	s, _ := rule.Open(a)
	return s
}
