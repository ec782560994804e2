// Package program runs a user's program as a teacher, over JSON lines.
package program

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	// longestLine keeps a program that never ends its line from taking all memory.
	longestLine = 64 << 20
	// grace is how long a program gets to end by itself: enough to flush a log, and
	// too short to be felt at the end of a command.
	grace = 200 * time.Millisecond
)

// process is a running shell command that reads and writes lines. It shares this
// process's standard error.
type process struct {
	command *exec.Cmd
	in      io.WriteCloser
	lines   chan []byte   // the lines that are not blank; closed when the output ends
	exited  chan struct{} // closed when the command has ended
	closed  chan struct{} // closed when nobody reads lines any more
	closing sync.Once
}

func startProcess(command string) (*process, error) {
	p := &process{
		command: shell(command),
		lines:   make(chan []byte),
		exited:  make(chan struct{}),
		closed:  make(chan struct{}),
	}
	// With a pipe of our own, waiting for the process does not lose its last reply.
	out, childOut, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOut.Close()
	p.command.Stdout, p.command.Stderr = childOut, os.Stderr
	p.in, err = p.command.StdinPipe()
	if err == nil {
		err = p.command.Start()
	}
	if err != nil {
		out.Close()
		return nil, fmt.Errorf("starting the teacher: %w", err)
	}
	go p.listen(out)
	go func() {
		_ = p.command.Wait() // ProcessState has the outcome
		close(p.exited)
	}()
	return p, nil
}

func (p *process) listen(out *os.File) {
	const byteOrderMark = "\uFEFF"
	defer out.Close()
	defer close(p.lines)
	scanner := bufio.NewScanner(out)
	scanner.Buffer(nil, longestLine)
	for scanner.Scan() {
		line := bytes.TrimSpace(bytes.TrimPrefix(scanner.Bytes(), []byte(byteOrderMark)))
		if len(line) == 0 {
			continue
		}
		select {
		case p.lines <- bytes.Clone(line):
		case <-p.closed:
			return
		}
	}
}

// send does not wait. A failed write shows as the end of the output, and a blocked
// one as silence.
func (p *process) send(line []byte) {
	go func() { _, _ = p.in.Write(append(bytes.Clone(line), '\n')) }()
}

// Close ends the program's input, and then the program and all that it started.
func (p *process) Close() {
	p.closing.Do(func() {
		close(p.closed)
		p.in.Close()
		p.awaitExit()
		killAll(p.command.Process)
		<-p.exited
	})
}

// awaitExit reports whether the program ends within the grace.
func (p *process) awaitExit() bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(grace):
		return false
	}
}
