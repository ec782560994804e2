// Package bench times the engines, MONA and ABC on the same problems, each run as a
// whole process, and checks their answers.
package bench

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/text"
)

// Tool is something that is timed.
type Tool string

// The tools. Symbolic is the one that the others are compared with.
const (
	Symbolic Tool = "symbolic"
	Explicit Tool = "explicit"
	MONA     Tool = "mona"
	ABC      Tool = "abc"
)

// Tools returns all of them.
func Tools() []Tool { return []Tool{Symbolic, Explicit, MONA, ABC} }

// Program returns the name of the binary of a tool that is not symnfh, or "".
func (t Tool) Program() string { return map[Tool]string{MONA: "mona", ABC: "berkeley-abc"}[t] }

// IsMissing reports whether t needs a program that is not on the PATH.
func (t Tool) IsMissing() bool {
	_, err := exec.LookPath(t.Program())
	return t.Program() != "" && err != nil
}

// Status is how the runs of one tool on one problem ended.
type Status string

// The statuses.
const (
	OK      Status = "ok"
	Wrong   Status = "wrong"
	Timeout Status = "timeout"
	Memory  Status = "memory"
	Unknown Status = "unknown" // symnfh stopped at another limit, or found no proof
	Failed  Status = "failed"
	Skipped Status = "skipped" // it did not finish a smaller size
)

// Measurement has the median time and the greatest memory of the runs.
type Measurement struct {
	Status  Status  `json:"status"`
	Answer  string  `json:"answer,omitempty"`
	Seconds float64 `json:"seconds,omitempty"`
	Bytes   int64   `json:"peak_bytes,omitempty"`
	// Ratio is Seconds over those of Symbolic.
	Ratio float64 `json:"ratio,omitempty"`
}

// Row is one problem.
type Row struct {
	Problem string               `json:"problem"`
	Size    int                  `json:"size,omitempty"`
	Answer  string               `json:"answer"`
	Tools   map[Tool]Measurement `json:"tools"`
	// Recorded has the times that a table gives for other tools.
	Recorded map[string]Recording `json:"recorded,omitempty"`
}

// Runner says how to run.
type Runner struct {
	// Self is the symnfh binary, and Folder is for generated files.
	Self, Folder string
	Tools        []Tool
	Runs         int
	Timeout      time.Duration
	Memory       int64
	// Starting is told the name of each problem.
	Starting func(string)
	// Refused is told why symnfh refused a row of a table.
	Refused func(error)
	// Running is held while a process runs, so that a caller can wait for its end.
	Running *sync.Mutex
}

// A trial is a problem as command lines.
type trial struct {
	Row
	arguments []string
	// construction, if not nil, are the arguments of a command whose output is the input.
	construction []string
	monaFile     string
	mona         *family.Statement
	isDesign     bool
	miterFile    string
	gaveUp       map[Tool]bool
	// oneOfMany means that an error in its files must not cost the other results.
	oneOfMany bool
}

// applies reports whether a tool can take the problem at all.
func (t trial) applies(tool Tool) bool {
	switch tool {
	case MONA:
		return t.mona != nil
	case ABC:
		return t.miterFile != ""
	case Explicit:
		return !t.isDesign && !slices.Contains([]string{"canonical", "learn", "monitor"}, t.arguments[0])
	}
	return true
}

// Family runs sizes in rising order.
func (r Runner) Family(ctx context.Context, f family.Family, sizes []int) ([]Row, error) {
	var rows []Row
	gaveUp := map[Tool]bool{}
	for _, n := range slices.Sorted(slices.Values(sizes)) {
		p, err := f.Make(n, 1)
		if err != nil {
			return nil, err
		}
		t, err := r.prepare(ctx, p)
		if err != nil {
			return nil, err
		}
		t.Problem, t.Size, t.gaveUp = f.Name, n, gaveUp
		row, err := r.measure(ctx, t)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// prepare writes the files of a problem.
func (r Runner) prepare(ctx context.Context, p family.Problem) (t trial, err error) {
	t = trial{Row: Row{Answer: p.Answer()}, mona: p.MONA, isDesign: p.Design}
	var paths []string
	for _, file := range p.Files {
		path, err := file.Save(r.Folder)
		if err != nil {
			return t, err
		}
		paths = append(paths, path)
	}
	stages := p.Stages(paths)
	t.arguments = stages[len(stages)-1]
	if len(stages) > 1 {
		t.construction = stages[0]
	}
	if p.States > 0 {
		t.arguments = append(t.arguments, "--summary")
	}
	if p.MONA != nil {
		t.monaFile, err = p.MONA.Save(r.Folder)
	}
	if p.Safety != nil && slices.Contains(r.Tools, ABC) {
		t.miterFile, err = saveMiter(ctx, r.Folder, paths[1], p.Safety)
	}
	return t, err
}

// Command runs a command of symnfh on a user's files. If the answer is "", the
// engines are checked against each other.
func (r Runner) Command(ctx context.Context, name, answer string, arguments ...string) (Row, error) {
	t := trial{Row: Row{Problem: name, Answer: answer}, arguments: arguments, gaveUp: map[Tool]bool{}}
	return r.measure(ctx, t)
}

// Inclusions runs implies on each NAME-lhs.mata and NAME-rhs.mata in a folder.
// A name that starts with true or false gives the answer.
func (r Runner) Inclusions(ctx context.Context, folder string) ([]Row, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var rows []Row
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), "-lhs.mata"); ok {
			known, _, _ := strings.Cut(name, "-")
			stem := filepath.Join(folder, name)
			answer := map[string]string{"true": "yes", "false": "no"}[known]
			row, err := r.Command(ctx, name, answer, "implies", "--", stem+"-lhs.mata", stem+"-rhs.mata")
			if err != nil {
				return nil, err
			}
			rows = append(rows, row)
		}
	}
	if rows == nil {
		return nil, text.Errorf(text.Invalid, "%s has no pair NAME-lhs.mata and NAME-rhs.mata", folder)
	}
	return rows, nil
}
