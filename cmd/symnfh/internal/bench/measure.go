package bench

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// Exit statuses of symnfh.
const (
	exitError   = 2
	exitUnknown = 3
)

// measure runs each tool on one problem.
func (r Runner) measure(ctx context.Context, t trial) (Row, error) {
	r.Starting(t.title())
	t.Tools = map[Tool]Measurement{}
	for _, tool := range r.Tools {
		if !t.applies(tool) {
			continue
		}
		m, err := r.repeat(ctx, tool, &t)
		if err != nil {
			return t.Row, err
		}
		t.Tools[tool] = m
	}
	base := t.Tools[Symbolic]
	for tool, m := range t.Tools {
		if tool != Symbolic && m.Status == OK && base.Status == OK {
			m.Ratio = m.Seconds / base.Seconds
			t.Tools[tool] = m
		}
	}
	return t.Row, nil
}

func (row Row) title() string {
	if row.Size > 0 {
		return row.Problem + " " + strconv.Itoa(row.Size)
	}
	return row.Problem
}

// repeat runs a tool until it has run often enough, or gives up. If the answer
// is not known, the first one given becomes the one to agree with.
func (r Runner) repeat(ctx context.Context, tool Tool, t *trial) (Measurement, error) {
	m := Measurement{Status: Skipped}
	var times []float64
	for len(times) < r.Runs && !t.gaveUp[tool] {
		one, err := r.once(ctx, tool, *t)
		if err != nil {
			return m, err
		}
		if one.Status == OK && t.Answer == "" {
			t.Answer = one.Answer
		}
		if one.Status == OK && one.Answer != t.Answer {
			one.Status = Wrong
		}
		one.Bytes = max(one.Bytes, m.Bytes)
		m = one
		times = append(times, one.Seconds)
		t.gaveUp[tool] = one.Status != OK
	}
	if m.Status == OK {
		slices.Sort(times)
		m.Seconds = (times[len(times)/2] + times[(len(times)-1)/2]) / 2
	}
	return m, nil
}

func (r Runner) commandLine(tool Tool, arguments []string, flags ...string) []string {
	command := append([]string{r.Self, arguments[0], "--max-memory", fmt.Sprint(r.Memory)}, flags...)
	if tool == Explicit {
		command = append(command, "--engine", string(tool))
	}
	return append(command, arguments[1:]...)
}

// solve runs the commands of a pipeline in turn, within one time limit. Their times add up.
func (r Runner) solve(ctx context.Context, tool Tool, t trial) (execution, error) {
	switch tool {
	case MONA:
		return r.execute(ctx, []string{tool.Program(), t.monaFile}, nil)
	case ABC:
		return r.execute(ctx, []string{tool.Program(), "-s", "-c", abcScript(t.miterFile, t.Answer)}, nil)
	}
	var built execution
	if t.construction != nil {
		var err error
		built, err = r.execute(ctx, r.commandLine(tool, t.construction), nil)
		if err != nil || built.cut != "" || built.exit != 0 {
			return built, err
		}
		r.Timeout = max(r.Timeout-built.elapsed, time.Millisecond)
	}
	run, err := r.execute(ctx, r.commandLine(tool, t.arguments, "--json"), built.out)
	run.elapsed, run.peak = run.elapsed+built.elapsed, max(run.peak, built.peak)
	return run, err
}

func (r Runner) once(ctx context.Context, tool Tool, t trial) (Measurement, error) {
	run, err := r.solve(ctx, tool, t)
	m := Measurement{Status: run.cut, Seconds: run.elapsed.Seconds(), Bytes: run.peak}
	switch {
	case ctx.Err() != nil:
		return m, limit.Ended(ctx)
	case err != nil || m.Status != "":
		return m, err
	case tool == MONA && run.exit != 0, tool == ABC && abcAnswer(run.out) == "":
		m.Status = Failed
	case tool == ABC:
		m.Status, m.Answer = OK, abcAnswer(run.out)
	case tool == MONA && t.mona.Confirms(string(run.out)):
		m.Status, m.Answer = OK, t.Answer
	case tool == MONA:
		m.Status = Wrong
	case run.exit == exitError:
		refusal := fmt.Errorf("%s: %s", text.Printable(t.Problem), run.complaint)
		if !t.oneOfMany {
			return m, refusal
		}
		r.Refused(refusal)
		m.Status = Failed
	default:
		m.Status, m.Answer = outcome(run)
	}
	return m, nil
}

// outcome reads what symnfh printed.
func outcome(run execution) (status Status, answer string) {
	if run.exit == exitUnknown {
		if bytes.Contains(slices.Concat(run.out, run.complaint), []byte("memory limit")) {
			return Memory, ""
		}
		return Unknown, ""
	}
	var printed struct {
		Verdict string
		States  *int
	}
	if err := json.Unmarshal(run.out, &printed); err != nil {
		return Failed, ""
	}
	if printed.Verdict == "" && printed.States != nil {
		return OK, text.Count(*printed.States, "state")
	}
	return OK, printed.Verdict
}
