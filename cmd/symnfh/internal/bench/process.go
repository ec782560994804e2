package bench

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"time"

	"github.com/symnfh/symnfh/cmd/symnfh/internal/machine"
)

// memoryPoll is short enough that a process cannot grow by much between two looks.
const memoryPoll = 50 * time.Millisecond

type execution struct {
	out, complaint []byte
	exit           int
	elapsed        time.Duration
	peak           int64
	cut            Status // if a cap ended it
}

func (r Runner) execute(ctx context.Context, command []string, input []byte) (run execution, err error) {
	r.Running.Lock()
	defer r.Running.Unlock()
	capped, kill := context.WithTimeout(ctx, r.Timeout)
	defer kill()
	var out, complaint bytes.Buffer
	process := exec.CommandContext(capped, command[0], command[1:]...)
	process.Stdout, process.Stderr = &out, &complaint
	if input != nil {
		process.Stdin = bytes.NewReader(input)
	}
	machine.ForgetPeak()
	start := time.Now()
	if err := process.Start(); err != nil {
		return run, err
	}
	done := make(chan struct{})
	go func() {
		_ = process.Wait() // ProcessState has the outcome
		run.elapsed = time.Since(start)
		close(done)
	}()
	watch := time.Tick(memoryPoll)
	for running := true; running; {
		select {
		case <-done:
			running = false
		case <-watch:
			if machine.Resident(process.Process.Pid) > r.Memory {
				run.cut = Memory
				kill()
			}
		}
	}
	if errors.Is(capped.Err(), context.DeadlineExceeded) {
		run.cut = Timeout
	}
	run.out, run.complaint = out.Bytes(), bytes.TrimSpace(bytes.TrimPrefix(complaint.Bytes(), []byte("symnfh:")))
	run.exit, run.peak = process.ProcessState.ExitCode(), machine.Peak(process.ProcessState)
	return run, nil
}
