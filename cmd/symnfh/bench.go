package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/internal/bench"
	"github.com/symnfh/symnfh/internal/bench/family"
	"github.com/symnfh/symnfh/internal/text"
)

type benchOptions struct {
	sizes    []int
	tools    []string
	runs     count
	timeout  time.Duration
	memory   size
	csv      bool
	plotPath string
	command  choice
}

func benchFlags(c *call, f *pflag.FlagSet) {
	o := &c.timing
	o.runs, o.command.allowed = 3, strings.Fields("member check nonempty universal implies equiv complement union intersect minimize complete")
	f.IntSliceVar(&o.sizes, "sizes", nil, "the `SIZES` to run, as in 4,8,12 (default: each family's own)")
	f.StringSliceVar(&o.tools, "tools", []string{"symbolic", "explicit", "mona"}, "the `TOOLS` to run")
	f.Var(&o.command, "command", "run this `COMMAND` with all the files as its operands")
	f.Var(&o.runs, "runs", "take the median of `N` runs")
	f.DurationVar(&o.timeout, "run-timeout", 10*time.Second, "the `TIME` that one run may take")
	f.Var(&o.memory, "run-memory", "the `SIZE` that one run may take (default 4G)")
	f.BoolVar(&o.csv, "csv", false, "print CSV")
	f.StringVar(&o.plotPath, "plot", "", "draw time against size into `FILE.svg`")
}

func benchDetails() string {
	return `Without operands it runs every family, which takes minutes ("symnfh gen --help" lists them).
A FILE gets nonempty, universal and minimize, unless --command is given. A FOLDER gets implies
on each NAME-lhs.mata and NAME-rhs.mata. The exit status is 1 if an answer is wrong.
`
}

func (c *call) bench() (status, error) {
	runner, err := c.benchRunner()
	if err != nil {
		return 0, err
	}
	report := bench.Report{Tools: runner.Tools}
	if report.Rows, err = c.benchRows(runner); err != nil {
		return 0, err
	}
	if c.timing.plotPath != "" {
		err = c.save(c.timing.plotPath, report.Plot)
	}
	switch {
	case err != nil:
	case c.json:
		err = c.emitJSON(report)
	case c.timing.csv:
		err = c.emit(report.CSV)
	default:
		err = c.emit(report.Table)
	}
	if report.Wrong() > 0 {
		c.progress.note("symnfh: %s", text.Count(report.Wrong(), "wrong answer"))
		return statusNo, err
	}
	return statusYes, err
}

func (c *call) benchRunner() (r bench.Runner, err error) {
	o := c.timing
	r = bench.Runner{Runs: int(o.runs), Timeout: o.timeout, Memory: int64(o.memory), Starting: func(name string) { c.counts.Phase.Store(&name) }}
	if r.Memory == 0 {
		r.Memory = 4 << 30
	}
	for _, name := range o.tools {
		if !slices.Contains(bench.Tools(), bench.Tool(name)) {
			return r, fmt.Errorf("unknown tool %s: there are symbolic, explicit and mona", text.Quote(name))
		}
	}
	asked := slices.DeleteFunc(bench.Tools(), func(t bench.Tool) bool { return !slices.Contains(o.tools, string(t)) })
	switch r.Tools = bench.Available(asked); {
	case r.Runs == 0 || r.Timeout <= 0:
		return r, errors.New("--runs and --run-timeout must be more than 0")
	case c.json && o.csv:
		return r, errors.New("choose one of --json and --csv")
	case slices.Contains(c.operands, "-"):
		return r, errors.New("bench reads its input many times, so it cannot be standard input")
	case len(r.Tools) < len(asked):
		c.progress.note("symnfh: note: mona is not on the PATH, so it is left out")
	}
	if r.Self, err = os.Executable(); err != nil {
		return r, err
	}
	err = c.atExit(func() (cleanup func(), err error) {
		r.Folder, err = os.MkdirTemp("", "symnfh-bench")
		r.Running = new(sync.Mutex)
		return func() { r.Running.Lock(); os.RemoveAll(r.Folder) }, err
	})
	return r, err
}

func (c *call) benchRows(r bench.Runner) (rows []bench.Row, err error) {
	onFiles := func(command string, files ...string) error {
		arguments := []string{command}
		if cmd, _ := commandNamed(command); !cmd.isQuestion {
			arguments = append(arguments, "--summary")
		}
		row, err := r.Command(c.ctx, command+" "+strings.Join(files, " "), "", slices.Concat(arguments, []string{"--"}, files)...)
		rows = append(rows, row)
		return err
	}
	if c.timing.command.value != "" {
		err := onFiles(c.timing.command.value, c.operands...)
		return rows, err
	}
	operands := c.operands
	if len(operands) == 0 {
		operands = family.Names()
	}
	for _, operand := range operands {
		if err := c.checkBenchOperand(operand); err != nil {
			return nil, err
		}
	}
	for _, operand := range operands {
		var more []bench.Row
		f, notFamily := family.Named(operand)
		switch info, missing := os.Stat(operand); {
		case notFamily == nil:
			more, err = r.Family(c.ctx, f, c.benchSizes(f))
		case missing == nil && info.IsDir():
			more, err = r.Inclusions(c.ctx, operand)
		default:
			for _, command := range []string{"nonempty", "universal", "minimize"} {
				if err == nil {
					err = onFiles(command, operand)
				}
			}
		}
		if rows = append(rows, more...); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// checkBenchOperand finds a mistake before minutes are spent on the other operands.
func (c *call) checkBenchOperand(operand string) error {
	f, notFamily := family.Named(operand)
	if notFamily != nil {
		if _, err := os.Stat(operand); err != nil {
			return fmt.Errorf("%w\n%w", fileError("read", operand, err), notFamily)
		}
		return nil
	}
	for _, n := range c.benchSizes(f) {
		if err := f.CheckSize(n); err != nil {
			return err
		}
	}
	return nil
}

// benchSizes drops the sizes that a family cannot take, unless it was asked for by name.
func (c *call) benchSizes(f family.Family) []int {
	if c.timing.sizes == nil {
		return f.Sizes
	}
	return slices.DeleteFunc(slices.Clone(c.timing.sizes), func(n int) bool { return len(c.operands) == 0 && f.CheckSize(n) != nil })
}
