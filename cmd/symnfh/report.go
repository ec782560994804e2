package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/text/kind"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// answer is the result of a question, with what it takes to show it.
type answer struct {
	decide.Result
	// property is the first operand, and letters are those that the operands share.
	property *nfh.NFH
	letters  *alphabet.Alphabet
	claim    string
	// sources say, for member, where each input word came from.
	sources []string

	language string // the text of WitnessLanguage
}

func (c *call) report(a answer) (status, error) {
	if a.WitnessLanguage != nil {
		var written strings.Builder
		if err := syntax.Write(c.ctx, &written, a.WitnessLanguage); err != nil {
			return 0, err
		}
		a.language = written.String()
	}
	c.note(a.Notes...)
	c.answeredBy(a.Method)
	err := c.saveWitness(a)
	if err == nil && c.json {
		err = c.emitJSON(a.json())
	} else if err == nil {
		err = c.emit(func(w io.Writer) error { return c.writeAnswer(w, a) })
	}
	return map[decide.Verdict]status{decide.Yes: statusYes, decide.No: statusNo, decide.Unknown: statusUnknown}[a.Verdict], err
}

func (c *call) saveWitness(a answer) error {
	words := slices.Clone(a.Witness)
	for _, binding := range a.Assignment {
		words = append(words, binding.Word)
	}
	if c.witnessPath != "" && a.Witness != nil && a.LoopStart > 0 {
		c.progress.note("symnfh: note: %s holds each word up to the end of its loop, which starts at position %d", c.witnessPath, a.LoopStart)
	}
	switch format := kind.Extension(c.witnessPath); {
	case c.witnessPath == "":
		return nil
	case words == nil && a.language == "":
		c.progress.note("symnfh: note: this verdict has no witness, so %s is not written", c.witnessPath)
		return nil
	case words != nil && slices.Contains([]string{"csv", "tsv", "jsonl", "ndjson", "tr"}, format):
		return fmt.Errorf("a witness is saved as .words or .json, not as .%s", format)
	case a.Runs != "" && a.Witness == nil && format == "json":
		return c.save(c.witnessPath, func(w io.Writer) error { return writeJSON(w, runsJSON(a.Assignment)) })
	case words != nil && format == "json":
		return c.save(c.witnessPath, func(w io.Writer) error { return writeJSON(w, a.wordsJSON(words)) })
	}
	if meantForModel := slices.Contains(automatonFormats, kind.Extension(c.witnessPath)); words != nil && meantForModel {
		c.progress.note("symnfh: note: the witness is finite, so %s holds words, for member", c.witnessPath)
	} else if words == nil && !meantForModel {
		c.progress.note("symnfh: note: the witness is a language, so %s holds a word automaton, for check", c.witnessPath)
	}
	return c.save(c.witnessPath, func(w io.Writer) error {
		for _, word := range words {
			fmt.Fprintln(w, a.letters.Line(word))
		}
		_, err := io.WriteString(w, a.language)
		return err
	})
}

type questionJSON struct {
	Verdict         string            `json:"verdict"`
	Reason          string            `json:"reason,omitempty"`
	Proof           string            `json:"proof,omitempty"`
	Witness         []json.RawMessage `json:"witness,omitempty"`
	WitnessLanguage string            `json:"witness_language,omitempty"`
	AcceptedBy      string            `json:"accepted_by,omitempty"`
	Core            []conjunctJSON    `json:"core,omitempty"`
	Runs            decide.Runs       `json:"runs,omitempty"`
	assignmentJSON
	SettledAt      int              `json:"settled_at,omitempty"`
	LoopStart      int              `json:"loop_start,omitempty"`
	RejectedAt     int              `json:"rejected_at,omitempty"`
	CaseCount      *int             `json:"case_count,omitempty"`
	ViolationCount *big.Int         `json:"violation_count,omitempty"`
	Violations     []assignmentJSON `json:"violations,omitzero"`
}

type conjunctJSON struct {
	Number int    `json:"number"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Text   string `json:"text"`
}

type assignmentJSON struct {
	Assignment map[string]json.RawMessage `json:"assignment,omitempty"`
	Sources    map[string][]string        `json:"sources,omitempty"`
	Events     []eventJSON                `json:"events,omitempty"`
}

type eventJSON struct {
	Variable string `json:"variable"`
	Name     string `json:"name,omitempty"`
	Position int    `json:"position"`
	Line     int    `json:"line,omitempty"`
}

func (a answer) json() questionJSON {
	object := questionJSON{
		Verdict: a.Verdict.String(), Witness: a.wordsJSON(a.Witness), WitnessLanguage: a.language,
		AcceptedBy:     []string{"", "first", "second"}[a.AcceptedBy],
		assignmentJSON: a.assignmentJSON(a.Assignment), RejectedAt: a.RejectedAt, ViolationCount: a.ViolationCount,
	}
	object.Runs, object.SettledAt, object.LoopStart = a.Runs, a.SettledAt, a.LoopStart
	for _, conjunct := range a.Core {
		object.Core = append(object.Core, conjunctJSON(conjunct))
	}
	if a.Verdict == decide.Unknown {
		object.Reason = a.Reason
	} else {
		object.Proof = a.Reason
	}
	if a.ViolationCount != nil {
		object.Violations, object.CaseCount = []assignmentJSON{}, new(len(a.Involved))
	}
	for _, violation := range a.Violations {
		object.Violations = append(object.Violations, a.assignmentJSON(violation))
	}
	return object
}

func (a answer) wordsJSON(words nfh.Hyperword) (written []json.RawMessage) {
	for _, word := range words {
		written = append(written, a.letters.JSON(word))
	}
	return written
}

func (a answer) assignmentJSON(assignment decide.Assignment) assignmentJSON {
	object := assignmentJSON{Assignment: map[string]json.RawMessage{}, Sources: map[string][]string{}}
	for _, binding := range assignment {
		object.Assignment[binding.Variable] = a.wordJSON(binding)
		if a.sources != nil {
			object.Sources[binding.Variable] = a.sourcesOf(binding)
		}
		for _, e := range binding.Events {
			object.Events = append(object.Events, eventJSON{Variable: binding.Variable, Name: e.Name, Position: e.Position, Line: e.Line})
		}
	}
	return object
}

func (a answer) wordJSON(binding decide.Binding) json.RawMessage {
	if binding.States != nil {
		return statesJSON(binding.States)
	}
	return a.letters.JSON(binding.Word)
}

func (a answer) sourcesOf(binding decide.Binding) (names []string) {
	for _, i := range binding.Indexes {
		names = append(names, a.sources[i])
	}
	return names
}
