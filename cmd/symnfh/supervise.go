package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/symnfh/symnfh/cmd/symnfh/internal/machine"
	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// call is one run of a command.
type call struct {
	command
	options
	inputOptions
	genOptions
	log      logOptions
	learning learnOptions
	timing   benchOptions
	to       choice

	operands []string
	given    func(flag string) bool

	ctx       context.Context
	started   time.Time
	counts    limit.Stats
	methods   schedule.Log
	queries   atomic.Pointer[queryCounts]
	method    atomic.Pointer[string]
	lastWords atomic.Pointer[earlyReport]
	// whatWasRead is set by the commands that read traces.
	whatWasRead atomic.Pointer[traces.Summary]
	progress    progress
	notebook    notebook
	stdout      standardOutput
	// printing is set once the result starts to appear on standard output.
	printing atomic.Bool

	// files guards what follows. The supervisor takes it for good when the call
	// ends, so that an abandoned command can change no file.
	files    sync.Mutex
	cleanups []func()
	saved    []fs.FileInfo
}

type outcome struct {
	status status
	err    error
	// reported means that the command has said by itself why it ends early, and
	// has chosen the status.
	reported bool
}

// supervise runs the command in a goroutine, and abandons it at a limit or a
// signal. The library stops by itself, but not inside one BDD operation, a read
// or a write.
func (c *call) supervise() status {
	c.started, c.stdout.call = time.Now(), c
	memory := cmp.Or(int64(c.maxMemory), machine.Memory()/2)
	ctx, cancel := context.WithCancel(nfh.WithLimits(context.Background(), nfh.Limits{States: int(c.maxStates), Memory: memory}))
	c.ctx = schedule.Observe(limit.Observe(decide.WithMethod(ctx, c.methodName.value), &c.counts), &c.methods)
	heap := watchHeap(memory)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	var deadline <-chan time.Time
	if c.timeout > 0 {
		deadline = time.After(c.timeout)
	}
	done := make(chan outcome, 1)
	go func() {
		s, err := c.run(c)
		done <- outcome{status: s, err: err}
	}()

	var end outcome
	for ticks, waiting := time.Tick(10*time.Millisecond), true; waiting; {
		waiting = false
		select {
		case end = <-done:
		case <-deadline:
			end.err = &nfh.LimitError{Resource: limit.Time}
		case s := <-signals:
			end.status = statusSignal + status(s.(syscall.Signal))
		case <-ticks:
			end.err = heap.check()
			waiting = end.err == nil
			c.progress.update(&c.counts, time.Since(c.started))
		}
	}
	end = c.hearLastWords(end, signals)
	c.files.Lock()
	cancel()
	c.progress.stop()
	for _, cleanup := range c.cleanups {
		cleanup()
	}
	return c.conclude(end)
}

// atExit runs start, and has the function that it returns called however the call ends.
func (c *call) atExit(start func() (cleanup func(), err error)) error {
	c.files.Lock()
	defer c.files.Unlock()
	cleanup, err := start()
	if err == nil {
		c.cleanups = append(c.cleanups, cleanup)
	}
	return err
}

// earlyReport prints what is known when a call ends early, and returns the status
// of that verdict.
type earlyReport func(reason string) (status, error)

// onEarlyEnd has report called if a signal or a limit ends the call, in place of
// the usual "unknown". It may use emit and emitJSON. It runs beside the command,
// which has not been cancelled yet, so the two need a lock for what they share.
func (c *call) onEarlyEnd(report earlyReport) { c.lastWords.Store(&report) }

func (c *call) hearLastWords(end outcome, signals <-chan os.Signal) outcome {
	// patience is long for printing a report, and short for whoever waits on a blocked one.
	const patience = 2 * time.Second
	report, reason := c.lastWords.Load(), "interrupted"
	reached, isLimit := errors.AsType[*nfh.LimitError](end.err)
	if report == nil || !isLimit && end.status <= statusSignal {
		return end
	}
	if isLimit {
		reason = c.explain(reached)
	}
	done := make(chan outcome, 1)
	go func() {
		s, err := (*report)(reason)
		done <- outcome{status: s, err: err}
	}()
	select {
	case said := <-done:
		if said.err == nil && isLimit {
			end.status, end.reported = said.status, true
		}
	case <-signals:
	case <-time.After(patience):
	}
	return end
}

func (c *call) conclude(end outcome) status {
	reached, isLimit := errors.AsType[*nfh.LimitError](end.err)
	switch {
	case end.status > statusSignal:
		complain(errors.New("interrupted"))
		c.sayWhatWasRead()
		return end.status
	case isLimit && !end.reported:
		end.status = statusUnknown
		c.reportLimit(c.explain(reached))
	case end.err != nil && !isLimit:
		return complain(end.err)
	}
	if c.stats && !c.json {
		fmt.Fprintln(os.Stderr, c.statistics())
	}
	c.sayWhatWasRead()
	return end.status
}

func (c *call) explain(reached *nfh.LimitError) string {
	switch reached.Resource {
	case limit.Time:
		return fmt.Sprintf("%v (--timeout %v)", reached, c.timeout)
	case limit.Memory:
		return reached.Error() + " (--max-memory)"
	case limit.States:
		return reached.Error() + " (--max-states)"
	}
	return reached.Error()
}

// reportLimit leaves any -o file as it was.
func (c *call) reportLimit(reason string) {
	switch canPrint := !c.printing.Swap(true); {
	case canPrint && c.json:
		_ = c.writeObject(os.Stdout, questionJSON{Verdict: "unknown", Reason: reason}) // the status tells anyway
	case canPrint && c.isQuestion:
		fmt.Printf("%s\n%s\n", colouredVerdict("unknown", isTerminal(os.Stdout)), reason)
		if isTerminal(os.Stdout) {
			return
		}
	}
	complain(errors.New(reason))
}

// heapWatch enforces the memory limit on the whole process.
type heapWatch struct {
	most int64
	// relaxed puts off the first collection, so that most calls end without one.
	relaxed bool
}

func watchHeap(most int64) *heapWatch {
	if most > 0 {
		debug.SetMemoryLimit(most - most/8) // so that garbage is collected before it counts
	}
	w := &heapWatch{most: most, relaxed: os.Getenv("GOGC") == ""}
	if w.relaxed {
		debug.SetGCPercent(800)
	}
	return w
}

func (w *heapWatch) check() error {
	samples := []metrics.Sample{
		{Name: "/gc/cycles/total:gc-cycles"},
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	if w.relaxed && samples[0].Value.Uint64() > 0 {
		w.relaxed = false
		debug.SetGCPercent(100)
	}
	if held := int64(samples[1].Value.Uint64() - samples[2].Value.Uint64()); w.most > 0 && held > w.most {
		return &nfh.LimitError{Resource: limit.Memory, Asked: held, Limit: w.most}
	}
	return nil
}
