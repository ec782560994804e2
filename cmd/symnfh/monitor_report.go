package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/monitor"
)

// monitorJSON is a line of monitor's output.
type monitorJSON struct {
	questionJSON
	Case           string   `json:"case,omitempty"`
	Line           int      `json:"line,omitempty"`
	Open           []string `json:"open,omitempty"`
	Events         *int     `json:"events,omitempty"`
	Cases          *int     `json:"cases,omitempty"`
	ViolatingCases *int     `json:"violating_cases,omitempty"`
}

func (w *watch) answerOf(f monitor.Finding) answer {
	return answer{Result: f.Result, property: w.property, letters: inside(w.property).Alphabet, sources: f.Names}
}

// reportCase prints a finding of --all at once, unless the output is a file.
func (w *watch) reportCase(f monitor.Finding) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.reported++
	if w.finished || w.given("max-listed") && w.reported > int(w.mostListed) {
		return nil
	}
	write := func(out io.Writer) error {
		a := w.answerOf(f)
		if w.json {
			return writeJSON(out, monitorJSON{questionJSON: a.json(), Case: f.Case, Line: f.Line, Open: f.Open})
		}
		fmt.Fprintf(out, "case %s, %s: ", text.QuoteIfNeeded(f.Case), placeOf(f))
		err := w.evidenceOf(a).WriteEvidence(w.ctx, out)
		writeOpen(out, f)
		return err
	}
	if d, err := findDestination(w.outputPath); err != nil || d.stream == nil {
		return write(&w.held)
	}
	return w.emit(write)
}

func placeOf(f monitor.Finding) string {
	if f.Line == 0 {
		return "at the end of the input"
	}
	return fmt.Sprintf("at line %d", f.Line)
}

// writeOpen says which words of the table may go on where it shows them ended.
func writeOpen(out io.Writer, f monitor.Finding) {
	const mostNamed = 10
	if f.Open != nil {
		fmt.Fprintf(out, "not ended yet: %s\n", text.List(f.Open, mostNamed))
	}
}

// conclude prints the verdict, with what has been seen.
func (w *watch) conclude(f monitor.Finding) (status, error) {
	a := w.answerOf(f)
	w.note(a.Notes...)
	w.answeredBy(a.Method)
	if err := w.saveWitness(a); err != nil {
		return 0, err
	}
	err := w.finish(func(out io.Writer) error {
		if w.json {
			return w.writeObject(out, w.withCounts(monitorJSON{questionJSON: a.json(), Line: f.Line, Open: f.Open}))
		}
		err := w.writeAnswer(out, a)
		writeOpen(out, f)
		if w.first != nil {
			fmt.Fprintf(out, "stopped %s, after %s\n", placeOf(f), w.summary())
		} else if w.all {
			fmt.Fprintln(out, w.summary())
		}
		return err
	})
	if a.Verdict == decide.No {
		return statusNo, err
	}
	return statusYes, err
}

// reportSeen is for a signal or a limit. A violation that has been found stays certain.
func (w *watch) reportSeen(reason string) (status, error) {
	verdict, s := decide.Unknown, statusUnknown
	err := w.finish(func(out io.Writer) error {
		if w.reported > 0 {
			verdict, s = decide.No, statusNo
		}
		w.note(w.streamNotes...)
		w.streamSummary.Events, w.streamSummary.Cases = w.seen.Events, w.seen.Cases
		w.hasRead(w.streamSummary)
		if w.json {
			return w.writeObject(out, w.withCounts(monitorJSON{questionJSON: questionJSON{Verdict: verdict.String(), Reason: reason}}))
		}
		_, err := fmt.Fprintf(out, "%s\n%s, after %s\n", colouredVerdict(verdict.String(), w.toTerminal()), reason, w.summary())
		return err
	})
	return s, err
}

// finish prints the last report, of which there is only one, after those held back.
func (w *watch) finish(write func(io.Writer) error) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.finished {
		return os.ErrClosed
	}
	w.finished = true
	return w.emit(func(out io.Writer) error {
		_, err := w.held.WriteTo(out)
		return errors.Join(err, write(out))
	})
}

func (w *watch) withCounts(object monitorJSON) monitorJSON {
	object.Events, object.Cases = &w.seen.Events, &w.seen.Cases
	if w.all {
		object.ViolatingCases = &w.reported
	}
	return object
}

func (w *watch) summary() string {
	seen := fmt.Sprintf("%s of %s", counted(w.seen.Events, "event"), counted(w.seen.Cases, "case"))
	if w.all {
		seen += fmt.Sprintf(", %d of them in a violation", w.reported)
	}
	return seen
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
