package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/symnfh/symnfh/cmd/symnfh/internal/bench"
	"github.com/symnfh/symnfh/internal/family"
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
	only     string
}

// defaultRunMemory lets the largest default sizes finish on a laptop.
const defaultRunMemory = 4 << 30

func benchFlags(c *call, f *pflag.FlagSet) {
	o := &c.timing
	o.runs = 3
	o.command.allowed = strings.Fields("member check nonempty universal implies equiv complement union intersect minimize complete")
	f.IntSliceVar(&o.sizes, "sizes", nil, "the `SIZES` to run, as in 4,8,12 (default: each family's own)")
	f.StringSliceVar(&o.tools, "tools", []string{"symbolic", "explicit", "mona"}, "the `TOOLS` to run, which may include abc")
	f.Var(&o.command, "command", "run this `COMMAND` with all the files as its operands")
	f.StringVar(&o.only, "only", "", "run only the rows of a table whose name starts with `TEXT`")
	f.Var(&o.runs, "runs", "take the median of `N` runs")
	f.DurationVar(&o.timeout, "run-timeout", 10*time.Second, "the `TIME` that one run may take")
	f.Var(&o.memory, "run-memory", "the `SIZE` that one run may take (default 4G)")
	f.BoolVar(&o.csv, "csv", false, "print CSV")
	f.StringVar(&o.plotPath, "plot", "", "draw time against size into `FILE.svg`")
}

func benchDetails() string {
	return `Without operands it runs every family, which takes minutes ("symnfh gen --help" lists them).
The operand "designs" stands for the families of SMV models, and ABC can state most of those.
A FILE gets nonempty, universal and minimize, unless --command is given. A FOLDER gets implies
on each NAME-lhs.mata and NAME-rhs.mata. A .tsv FILE lists problems for check, in the columns
name, formula, models and verdict. The exit status is 1 if an answer is wrong.
`
}

func benchCommand() command {
	return command{
		name: "bench", operandNames: "[FAMILY | FILE | FOLDER]...", least: 0, most: many,
		summary: "Time the symbolic engine, the explicit engine, MONA and ABC.",
		example: "bench agree revive --sizes 4,8,12 --plot times.svg",
		details: benchDetails,
		flags:   []flagGroup{benchFlags},
		run:     (*call).bench,
	}
}

func (c *call) bench() (status, error) {
	runner, err := c.benchRunner()
	if err != nil {
		return 0, err
	}
	report := bench.Report{Tools: runner.Tools}
	report.Rows, err = c.benchRows(runner)
	if err != nil {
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

func (c *call) benchTools() ([]bench.Tool, error) {
	for _, name := range c.timing.tools {
		if !slices.Contains(bench.Tools(), bench.Tool(name)) {
			return nil, fmt.Errorf("unknown tool %s: there are symbolic, explicit, mona and abc", text.Quote(name))
		}
	}
	onlyTables := len(c.operands) > 0 && !slices.ContainsFunc(c.operands, func(o string) bool { return !isTable(o) })
	if onlyTables && c.timing.command.value == "" {
		return []bench.Tool{bench.Symbolic}, nil
	}
	asked := slices.DeleteFunc(bench.Tools(), func(t bench.Tool) bool { return !slices.Contains(c.timing.tools, string(t)) })
	for _, tool := range asked {
		if tool.IsMissing() {
			c.progress.note("symnfh: note: %s is not on the PATH, so it is left out", tool.Program())
		}
	}
	return slices.DeleteFunc(asked, bench.Tool.IsMissing), nil
}

func isTable(operand string) bool { return strings.EqualFold(filepath.Ext(operand), ".tsv") }

func (c *call) benchRunner() (r bench.Runner, err error) {
	o := c.timing
	switch {
	case o.runs == 0 || o.timeout <= 0:
		return r, errors.New("--runs and --run-timeout must be more than 0")
	case c.json && o.csv:
		return r, errors.New("choose one of --json and --csv")
	case slices.Contains(c.operands, "-"):
		return r, errors.New("bench reads its input many times, so it cannot be standard input")
	case o.only != "" && !slices.ContainsFunc(c.operands, isTable):
		return r, errors.New("--only chooses rows of a .tsv table, and none is given")
	}
	r = bench.Runner{
		Runs:     int(o.runs),
		Timeout:  o.timeout,
		Memory:   cmp.Or(int64(o.memory), defaultRunMemory),
		Starting: func(name string) { c.counts.Phase.Store(&name) },
		Refused:  func(err error) { c.progress.note("symnfh: %v", err) },
		Running:  new(sync.Mutex),
	}
	r.Tools, err = c.benchTools()
	if err != nil {
		return r, err
	}
	r.Self, err = os.Executable()
	if err != nil {
		return r, err
	}
	err = c.atExit(func() (cleanup func(), err error) {
		r.Folder, err = os.MkdirTemp("", "symnfh-bench")
		return func() {
			r.Running.Lock()
			os.RemoveAll(r.Folder)
		}, err
	})
	return r, err
}

// allDesigns is the operand that stands for the families of SMV models.
const allDesigns = "designs"

func isFile(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// A benchJob measures one operand.
type benchJob func() ([]bench.Row, error)

// benchRows checks every operand before minutes are spent on the first.
func (c *call) benchRows(r bench.Runner) ([]bench.Row, error) {
	if c.timing.command.value != "" {
		return c.benchFiles(r, []string{c.timing.command.value}, c.operands)
	}
	operands := c.operands
	if len(operands) == 0 {
		operands = family.Names()
	}
	if slices.Equal(operands, []string{allDesigns}) && !isFile(allDesigns) {
		operands = nil
		for _, f := range family.Designs() {
			operands = append(operands, f.Name)
		}
	}
	var jobs []benchJob
	for _, operand := range operands {
		job, err := c.benchJob(r, operand)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, job)
	}
	var rows []bench.Row
	for _, job := range jobs {
		more, err := job()
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

func (c *call) benchJob(r bench.Runner, operand string) (benchJob, error) {
	f, notFamily := family.Named(operand)
	if notFamily == nil {
		sizes := c.benchSizes(f)
		for _, n := range sizes {
			if err := f.CheckSize(n); err != nil {
				return nil, err
			}
		}
		return func() ([]bench.Row, error) { return r.Family(c.ctx, f, sizes) }, nil
	}
	info, err := os.Stat(operand)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w\n%w", fileError("read", operand, err), notFamily)
	case info.IsDir():
		return func() ([]bench.Row, error) { return r.Inclusions(c.ctx, operand) }, nil
	case isTable(operand):
		instances, err := c.benchInstances(operand)
		return func() ([]bench.Row, error) { return r.Instances(c.ctx, instances) }, err
	}
	commands := []string{"nonempty", "universal", "minimize"}
	return func() ([]bench.Row, error) { return c.benchFiles(r, commands, []string{operand}) }, nil
}

// benchFiles runs each command with all the files as its operands.
func (c *call) benchFiles(r bench.Runner, commands, files []string) ([]bench.Row, error) {
	var rows []bench.Row
	for _, command := range commands {
		arguments := []string{command}
		if cmd, _ := commandNamed(command); !cmd.isQuestion {
			arguments = append(arguments, "--summary")
		}
		arguments = slices.Concat(arguments, []string{"--"}, files)
		row, err := r.Command(c.ctx, command+" "+strings.Join(files, " "), "", arguments...)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func (c *call) benchInstances(path string) ([]bench.Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	defer file.Close()
	instances, err := bench.ReadInstances(path, file)
	if err != nil {
		return nil, err
	}
	instances = slices.DeleteFunc(instances, func(i bench.Instance) bool { return !strings.HasPrefix(i.Name, c.timing.only) })
	if len(instances) == 0 {
		return nil, fmt.Errorf("no name in %s starts with %s", text.Printable(path), text.Quote(c.timing.only))
	}
	return instances, nil
}

// benchSizes drops the sizes that a family cannot take, unless it was asked for by name.
func (c *call) benchSizes(f family.Family) []int {
	if c.timing.sizes == nil {
		return f.Sizes
	}
	if len(c.operands) > 0 {
		return c.timing.sizes
	}
	return slices.DeleteFunc(slices.Clone(c.timing.sizes), func(n int) bool { return f.CheckSize(n) != nil })
}
