package program

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/internal/text/show"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
	"github.com/symnfh/symnfh/nfh/traces"
)

// longestShown bounds a line in an error, since a hypothesis can fill many screens.
const longestShown = 400

// Teacher is a running program. Close must be called.
type Teacher struct {
	// MembershipOnly keeps equivalence queries from a program that does not know them.
	MembershipOnly bool
	// Patience is how long one reply may take. Zero is for ever.
	Patience time.Duration

	*process
	letters *nfh.NFH
}

// Start runs command in the shell. It speaks of the letters of the given NFH.
func Start(command string, letters *nfh.NFH) (*Teacher, error) {
	p, err := startProcess(command)
	if err != nil {
		return nil, err
	}
	return &Teacher{process: p, letters: letters}, nil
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

// An exchange is a query and the line that answered it, if any.
type exchange struct {
	sent, received []byte
	reply
}

// failure says what the teacher did wrong, and shows the exchange.
func (e exchange) failure(format string, args ...any) error {
	received := "nothing"
	if e.received != nil {
		received = shown(e.received)
	}
	fault := fmt.Sprintf(format, args...)
	return fmt.Errorf("the teacher %s\n  sent:     %s\n  received: %s", fault, shown(e.sent), received)
}

func shown(line []byte) string {
	if len(line) > longestShown {
		return text.Printable(strings.ToValidUTF8(string(line[:longestShown]), "")) + "…"
	}
	return text.Printable(string(line))
}

// ask sends a query and waits for one line. If that is not JSON, the reply is left
// empty, so that the caller says which form it wanted.
func (t *Teacher) ask(ctx context.Context, q query) (exchange, error) {
	sent, err := json.Marshal(q)
	if err != nil {
		return exchange{}, err
	}
	e := exchange{sent: sent}
	t.send(sent)
	var impatient <-chan time.Time
	if t.Patience > 0 {
		impatient = time.After(t.Patience)
	}
	select {
	case e.received = <-t.lines:
	case <-impatient:
		return e, e.failure("did not answer within %v; does it flush its output after each line?", t.Patience)
	case <-ctx.Done():
		return e, limit.Ended(ctx)
	}
	if e.received == nil {
		if t.awaitExit() {
			return e, e.failure("ended (%v) without answering", t.command.ProcessState)
		}
		return e, e.failure("closed its output, or wrote a line of over %s", show.Bytes(longestLine))
	}
	if err := json.Unmarshal(e.received, &e.reply); err != nil {
		e.reply = reply{}
	}
	return e, nil
}

// Member sends {"query":"member","words":…}.
func (t *Teacher) Member(ctx context.Context, words nfh.Hyperword) (bool, error) {
	s, err := rule.Open(t.letters)
	if err != nil {
		return false, err
	}
	q := query{Query: "member"}
	for _, word := range words {
		q.Words = append(q.Words, s.Alphabet.JSON(word))
	}
	e, err := t.ask(ctx, q)
	switch {
	case err != nil:
		return false, err
	case e.Member == nil:
		return false, e.failure(`must answer {"member": true} or {"member": false}`)
	}
	return *e.Member, nil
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
	e, err := t.ask(ctx, query{Query: "equivalent", Hypothesis: written.String()})
	hasCounterexample := e.Counterexample != nil && string(e.Counterexample) != "null"
	confirmed := e.Equivalent != nil && *e.Equivalent
	switch {
	case err != nil && ctx.Err() == nil:
		return nil, fmt.Errorf("%w\n  if it knows only membership, use --membership-only", err)
	case err != nil:
		return nil, err
	case e.Unsupported:
		return nil, errors.ErrUnsupported
	case confirmed == hasCounterexample:
		return nil, e.failure(`must answer one of {"equivalent": true}, {"counterexample": […]} and {"unsupported": true}`)
	case confirmed:
		return nil, nil
	}
	return t.counterexample(e)
}

func (t *Teacher) counterexample(e exchange) (nfh.Hyperword, error) {
	if strings.Join(strings.Fields(string(e.Counterexample)), "") == "[]" {
		return nil, e.failure("gave the empty set, which is no hyperword, as a counterexample")
	}
	set, err := traces.Read("", bytes.NewReader(e.Counterexample), t.letters, traces.Options{Format: traces.JSON})
	if bad, ok := errors.AsType[*nfh.InputError](err); ok {
		return nil, e.failure("gave a bad counterexample: %s", text.Printable(bad.Message))
	}
	return set.Words, err
}
