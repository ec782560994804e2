package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/monitor"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// watch is one run of the monitor command.
type watch struct {
	*call
	end, clock string
	all        bool
	mostListed count

	property *nfh.NFH
	monitor  *monitor.Monitor
	stream   *traces.Stream
	failure  error            // that has stopped the stream
	first    *monitor.Finding // without --all, what has stopped it

	// mutex guards what follows, which the report of an early end reads.
	mutex    sync.Mutex
	seen     monitor.Counts
	reported int
	held     bytes.Buffer // reports for a file, which is written whole
	finished bool
	// These are what the stream said before its last read, which may still be waiting.
	streamNotes   []nfh.Note
	streamSummary traces.Summary
}

func monitorCommand() command {
	w := &watch{}
	return command{
		name: "monitor", operandNames: "SPEC [LOG]", least: 1, most: 2,
		summary:    "Watch events as they arrive, until the verdict is certain",
		example:    "monitor policy.nfh events.csv --case id --end act==close",
		flags:      []flagGroup{inputFlags, engineFlag, witnessFlag, w.flags},
		isQuestion: true,
		run:        w.run,
	}
}

func (w *watch) flags(c *call, f *pflag.FlagSet) {
	columnFlags(c, f)
	f.Lookup("order").Hidden = true // it is refused, with the reason
	f.StringVar(&w.end, "end", "", "end a case at the event that satisfies `GUARD` (default: when the input ends)")
	f.StringVar(&w.clock, "clock", "", "the `FIELD` of times that never goes back, so that a deadline is missed once any event is past it")
	f.BoolVar(&w.all, "all", false, "go on after a violation, and report each case when it first takes part in one")
	f.Var(&w.mostListed, "max-listed", "with --all, report at most `N` cases, and count the rest")
}

func (w *watch) run(c *call) (status, error) {
	w.call = c
	path := "-"
	if len(c.operands) > 1 {
		path = c.operands[1]
	}
	if path == "-" && c.operands[0] == "-" {
		return 0, errors.New("standard input cannot hold both the rule and the events")
	}
	if err := w.start(); err != nil {
		return 0, err
	}
	file, err := open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	if err := w.read(path, file); err != nil {
		return 0, err
	}
	if w.first != nil {
		return w.conclude(*w.first)
	}
	if w.seen.Cases == 0 {
		return 0, fmt.Errorf("%s has no event, and the empty set is no hyperword", displayName(path))
	}
	return w.close()
}

func (w *watch) start() error {
	if w.given("end") && w.end == "" {
		return errors.New("--end is given no guard")
	}
	if w.given("clock") && w.clock == "" {
		return errors.New("--clock is given no field")
	}
	properties, err := w.automata(w.operands[0])
	if err != nil {
		return err
	}
	w.property = properties[0]
	w.all = w.all && !inside(w.property).Prefix[0].Exists
	w.monitor, err = monitor.New(w.ctx, w.property, monitor.Options{All: w.all, Clock: w.clock, Batches: true})
	w.note(w.property.Notes()...)
	w.note(w.monitor.Notes()...)
	w.onEarlyEnd(w.reportSeen)
	return err
}

// read takes events until the input ends or, without --all, the verdict is certain.
func (w *watch) read(path string, file *os.File) error {
	options, err := w.traceOptions(path)
	if err != nil {
		return err
	}
	options[0].End = w.end
	info, err := file.Stat()
	source := &input{watch: w, file: file, mayWait: err != nil || !info.Mode().IsRegular()}
	w.stream, err = traces.NewStream(displayName(path), source, w.property, options[0])
	if err != nil {
		return err
	}
	err = w.stream.Each(func(e traces.Event) bool { return w.take(displayName(path), e) })
	if w.failure != nil {
		err, w.failure = w.failure, nil
	}
	if w.first == nil { // what was certain before bad input still is
		w.handle(w.monitor.CatchUp())
	}
	w.askStream()
	w.note(w.stream.Notes()...)
	summary := w.stream.Summary()
	if w.first != nil {
		w.setSeen(w.first.Seen)
		summary.Events, summary.Cases = w.first.Seen.Events, w.first.Seen.Cases
	}
	w.hasRead(summary)
	err = cmp.Or(err, w.failure)
	if err != nil && w.first == nil {
		return err
	}
	return w.requireLog(w.stream.IsLog())
}

// input brings the reports up to date while it waits. It first waits as long as that took
// the last time, so that a busy pipe is read in batches as a file is.
type input struct {
	*watch
	file     *os.File
	mayWait  bool
	patience time.Duration
	// buffer is that of the read under way, which may outlast the call.
	buffer []byte
}

func (in *input) Read(buffer []byte) (int, error) {
	in.askStream()
	if !in.mayWait {
		return in.file.Read(buffer)
	}
	var n int
	done, start := make(chan error, 1), time.Now()
	in.buffer = slices.Grow(in.buffer[:0], len(buffer))[:len(buffer)]
	go func() {
		var err error
		n, err = in.file.Read(in.buffer)
		done <- err
	}()
	select {
	case err := <-done:
		in.patience -= time.Since(start)
		return copy(buffer, in.buffer[:n]), err
	case <-time.After(in.patience):
	}
	start = time.Now()
	if !in.handle(in.monitor.CatchUp()) {
		return 0, os.ErrClosed
	}
	in.patience = time.Since(start)
	err := <-done
	return copy(buffer, in.buffer[:n]), err
}

// askStream keeps what an early end must report. It shows the notes at once, since a
// pipe may never end, but for a missing key, which a later event may have.
func (w *watch) askStream() {
	notes, summary := w.stream.Notes(), w.stream.Summary()
	for _, note := range notes {
		if note.Code != "missing-key" {
			w.note(note)
		}
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.streamNotes, w.streamSummary = notes, summary
}

func (w *watch) take(file string, e traces.Event) (more bool) {
	if w.first != nil || w.failure != nil {
		return false
	}
	findings, err := w.monitor.Take(e)
	if _, isInput := errors.AsType[*nfh.InputError](err); isInput {
		err = fmt.Errorf("%s:%d: %w", file, e.Line, err)
	}
	w.setSeen(w.monitor.Seen())
	return w.handle(findings, err)
}

func (w *watch) setSeen(seen monitor.Counts) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.seen = seen
}

// handle takes the result of a call of the monitor, and says whether to go on.
func (w *watch) handle(findings []monitor.Finding, err error) (more bool) {
	for _, f := range findings {
		if !w.all {
			w.first = &f
			return false
		}
		if failed := w.reportCase(f); failed != nil {
			err = failed
			break
		}
	}
	if err != nil {
		w.failure = err
	}
	return w.failure == nil && w.first == nil
}

func (w *watch) close() (status, error) {
	last, whole, err := w.monitor.Close()
	if !w.handle(last, err) {
		return 0, w.failure
	}
	if w.engineName.value == "explicit" {
		words, _ := w.monitor.Words()
		whole.Result, err = w.engine().Member(w.ctx, w.property, words)
		if err != nil {
			return 0, err
		}
	}
	return w.conclude(whole)
}
