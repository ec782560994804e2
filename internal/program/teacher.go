// Package program runs a user's program as a teacher, over JSON lines.
package program

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

// longestReply keeps a program that never ends its line from taking all memory.
const longestReply = 64 << 20

// Teacher is a running program. Close must be called.
type Teacher struct {
	// MembershipOnly keeps equivalence queries from a program that does not know them.
	MembershipOnly bool
	// Patience is how long one reply may take. Zero is for ever.
	Patience time.Duration

	letters *nfh.NFH
	process *exec.Cmd
	in      io.WriteCloser
	lines   chan []byte // closed when the output ends
	exited  chan struct{}
	closed  chan struct{}
	once    sync.Once
}

// Start runs command in the shell. It speaks of the letters of the given NFH,
// and shares this process's standard error.
func Start(command string, letters *nfh.NFH) (*Teacher, error) {
	t := &Teacher{letters: letters, process: shell(command), lines: make(chan []byte), exited: make(chan struct{}), closed: make(chan struct{})}
	// With a pipe of our own, waiting for the process does not lose its last reply.
	out, childOut, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOut.Close()
	t.process.Stdout, t.process.Stderr = childOut, os.Stderr
	if t.in, err = t.process.StdinPipe(); err == nil {
		err = t.process.Start()
	}
	if err != nil {
		out.Close()
		return nil, fmt.Errorf("starting the teacher: %w", err)
	}
	go t.listen(out)
	go func() {
		_ = t.process.Wait() // ProcessState has the outcome
		close(t.exited)
	}()
	return t, nil
}

func (t *Teacher) listen(out *os.File) {
	defer out.Close()
	defer close(t.lines)
	scanner := bufio.NewScanner(out)
	for scanner.Buffer(nil, longestReply); scanner.Scan(); {
		if line := bytes.TrimSpace(bytes.TrimPrefix(scanner.Bytes(), []byte("\uFEFF"))); len(line) > 0 {
			select {
			case t.lines <- bytes.Clone(line):
			case <-t.closed:
				return
			}
		}
	}
}

// grace is how long a program gets to end by itself.
const grace = 200 * time.Millisecond

// Close ends the program's input, and then the program and all that it started.
func (t *Teacher) Close() {
	t.once.Do(func() {
		close(t.closed)
		t.in.Close()
		t.hasExited()
		killAll(t.process.Process)
		<-t.exited
	})
}

func (t *Teacher) hasExited() bool {
	select {
	case <-t.exited:
		return true
	case <-time.After(grace):
		return false
	}
}

type query struct {
	Query      string            `json:"query"`
	Words      []json.RawMessage `json:"words,omitempty"`
	Hypothesis string            `json:"hypothesis,omitempty"`
}

type reply struct {
	Member         *bool           `json:"member"`
	Equivalent     *bool           `json:"equivalent"`
	Counterexample json.RawMessage `json:"counterexample"`
	Unsupported    bool            `json:"unsupported"`
}

type exchange struct{ sent, received []byte }

func (e exchange) failure(format string, args ...any) error {
	show := func(line []byte) string {
		const longest = 400
		if len(line) > longest {
			return text.Printable(strings.ToValidUTF8(string(line[:longest]), "")) + "…"
		}
		return text.Printable(string(line))
	}
	received := "nothing"
	if e.received != nil {
		received = show(e.received)
	}
	return fmt.Errorf("the teacher %s\n  sent:     %s\n  received: %s", fmt.Sprintf(format, args...), show(e.sent), received)
}

func (t *Teacher) ask(ctx context.Context, q query) (r reply, e exchange, err error) {
	if e.sent, err = json.Marshal(q); err != nil {
		return r, e, err
	}
	// A failed write shows as the end of the output, and a blocked one as silence.
	go func() { _, _ = t.in.Write(append(bytes.Clone(e.sent), '\n')) }()
	var impatient <-chan time.Time
	if t.Patience > 0 {
		impatient = time.After(t.Patience)
	}
	select {
	case e.received = <-t.lines:
	case <-impatient:
		return r, e, e.failure("did not answer within %v; does it flush its output after each line?", t.Patience)
	case <-ctx.Done():
		return r, e, limit.Ended(ctx)
	}
	switch {
	case e.received == nil && t.hasExited():
		return r, e, e.failure("ended (%v) without answering", t.process.ProcessState)
	case e.received == nil:
		return r, e, e.failure("closed its output, or wrote a line of over %s", limit.Bytes(longestReply))
	case json.Unmarshal(e.received, &r) != nil:
		r = reply{}
	}
	return r, e, nil
}

// Member sends {"query":"member","words":…}.
func (t *Teacher) Member(ctx context.Context, words nfh.Hyperword) (bool, error) {
	s, err := spec.Open(t.letters)
	if err != nil {
		return false, err
	}
	q := query{Query: "member"}
	for _, word := range words {
		q.Words = append(q.Words, s.Alphabet.JSON(word))
	}
	r, e, err := t.ask(ctx, q)
	if err == nil && r.Member == nil {
		err = e.failure(`must answer {"member": true} or {"member": false}`)
	}
	return err == nil && *r.Member, err
}

// Equivalent sends {"query":"equivalent","hypothesis":…}.
func (t *Teacher) Equivalent(ctx context.Context, hypothesis *nfh.NFH) (nfh.Hyperword, error) {
	if t.MembershipOnly {
		return nil, errors.ErrUnsupported
	}
	var written strings.Builder
	if err := syntax.Write(ctx, &written, hypothesis); err != nil {
		return nil, err
	}
	r, e, err := t.ask(ctx, query{Query: "equivalent", Hypothesis: written.String()})
	hasCounterexample, confirmed := r.Counterexample != nil && string(r.Counterexample) != "null", r.Equivalent != nil && *r.Equivalent
	switch {
	case err != nil && ctx.Err() == nil:
		return nil, fmt.Errorf("%w\n  if it knows only membership, use --membership-only", err)
	case err != nil:
		return nil, err
	case r.Unsupported:
		return nil, errors.ErrUnsupported
	case confirmed == hasCounterexample:
		return nil, e.failure(`must answer one of {"equivalent": true}, {"counterexample": […]} and {"unsupported": true}`)
	case confirmed:
		return nil, nil
	}
	if strings.Join(strings.Fields(string(r.Counterexample)), "") == "[]" {
		return nil, e.failure("gave the empty set, which is no hyperword, as a counterexample")
	}
	set, err := traces.Read("", bytes.NewReader(r.Counterexample), t.letters, traces.Options{Format: traces.JSON})
	if bad, ok := errors.AsType[*nfh.InputError](err); ok {
		return nil, e.failure("gave a bad counterexample: %s", text.Printable(bad.Message))
	}
	return set.Words, err
}
