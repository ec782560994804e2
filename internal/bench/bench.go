// Package bench times the engines and MONA on the same problems, each run as a
// whole process, and checks their answers.
package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/symnfh/symnfh/internal/bench/family"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// Tool is something that is timed.
type Tool string

// The tools. Symbolic is the one that the others are compared with.
const (
	Symbolic Tool = "symbolic"
	Explicit Tool = "explicit"
	MONA     Tool = "mona"
)

// Tools returns all of them.
func Tools() []Tool { return []Tool{Symbolic, Explicit, MONA} }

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
	// Running is held while a process runs, so that a caller can wait for its end.
	Running *sync.Mutex
}

// Available drops MONA from tools if it is not on the PATH.
func Available(tools []Tool) []Tool {
	if _, err := exec.LookPath(string(MONA)); err != nil {
		return slices.DeleteFunc(slices.Clone(tools), func(t Tool) bool { return t == MONA })
	}
	return tools
}

// A trial is a problem as command lines.
type trial struct {
	Row
	arguments []string
	monaFile  string
	mona      *family.Statement
	gaveUp    map[Tool]bool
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
		t := trial{Row: Row{Problem: f.Name, Size: n, Answer: p.Answer()}, arguments: []string{p.Command}, gaveUp: gaveUp}
		if p.States > 0 {
			t.arguments = append(t.arguments, "--summary")
		}
		for _, file := range p.Files {
			path, err := file.Save(r.Folder)
			if err != nil {
				return nil, err
			}
			t.arguments = append(t.arguments, path)
		}
		if p.MONA != nil {
			if t.monaFile, err = p.MONA.Save(r.Folder); err != nil {
				return nil, err
			}
			t.mona = p.MONA
		}
		row, err := r.measure(ctx, t)
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Command runs a command of symnfh on a user's files. If the answer is "", the
// engines are checked against each other.
func (r Runner) Command(ctx context.Context, name, answer string, arguments ...string) (Row, error) {
	return r.measure(ctx, trial{Row: Row{Problem: name, Answer: answer}, arguments: arguments, gaveUp: map[Tool]bool{}})
}

func (r Runner) measure(ctx context.Context, t trial) (Row, error) {
	if t.Tools = map[Tool]Measurement{}; t.Size > 0 {
		r.Starting(t.Problem + " " + strconv.Itoa(t.Size))
	} else {
		r.Starting(t.Problem)
	}
	for _, tool := range r.Tools {
		if tool == MONA && t.monaFile == "" {
			continue
		}
		m := Measurement{Status: Skipped}
		var times []float64
		for run := 0; run < r.Runs && !t.gaveUp[tool]; run++ {
			one, err := r.once(ctx, tool, t)
			if err != nil {
				return t.Row, err
			}
			if one.Status == OK && t.Answer == "" {
				t.Answer = one.Answer
			} else if one.Status == OK && one.Answer != t.Answer {
				one.Status = Wrong
			}
			one.Bytes, times = max(one.Bytes, m.Bytes), append(times, one.Seconds)
			m, t.gaveUp[tool] = one, one.Status != OK
		}
		if slices.Sort(times); m.Status == OK {
			m.Seconds = (times[len(times)/2] + times[(len(times)-1)/2]) / 2
		}
		t.Tools[tool] = m
	}
	for tool, m := range t.Tools {
		if base := t.Tools[Symbolic]; tool != Symbolic && m.Status == OK && base.Status == OK {
			m.Ratio = m.Seconds / base.Seconds
			t.Tools[tool] = m
		}
	}
	return t.Row, nil
}

func (r Runner) once(ctx context.Context, tool Tool, t trial) (Measurement, error) {
	command := []string{string(MONA), t.monaFile}
	if tool != MONA {
		command = slices.Concat([]string{r.Self, t.arguments[0], "--json", "--engine", string(tool), "--max-memory", fmt.Sprint(r.Memory)}, t.arguments[1:])
	}
	run, err := r.execute(ctx, command)
	m := Measurement{Status: run.cut, Seconds: run.elapsed.Seconds(), Bytes: run.peak}
	var printed struct {
		Verdict, Reason string
		States          *int
	}
	switch {
	case ctx.Err() != nil:
		return m, limit.Ended(ctx)
	case err != nil || m.Status != "":
	case tool == MONA && run.exit != 0:
		m.Status = Failed
	case tool == MONA && t.mona.Confirms(string(run.out)):
		m.Status, m.Answer = OK, t.Answer
	case tool == MONA:
		m.Status = Wrong
	case run.exit == 2:
		err = fmt.Errorf("%s: %s", text.Printable(t.Problem), run.complaint)
	case run.exit == 3 && bytes.Contains(slices.Concat(run.out, run.complaint), []byte("memory limit")):
		m.Status = Memory
	case run.exit == 3:
		m.Status = Unknown
	case json.Unmarshal(run.out, &printed) != nil:
		m.Status = Failed
	case printed.States != nil:
		m.Status, m.Answer = OK, text.Count(*printed.States, "state")
	default:
		m.Status, m.Answer = OK, printed.Verdict
	}
	return m, err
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
			row, err := r.Command(ctx, name, map[string]string{"true": "yes", "false": "no"}[known], "implies", "--", stem+"-lhs.mata", stem+"-rhs.mata")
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
