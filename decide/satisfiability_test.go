package decide_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// recorded is a public formula, with the verdict of other solvers if they have one.
type recorded struct {
	name, source, verdict string
	infinite              bool
	allowed               time.Duration
}

func recordedFormulas(b *testing.B) (formulas []recorded) {
	read := func(name string) string {
		return string(testkit.Must(os.ReadFile(testkit.Corpus(b, "satisfiability", name)))(b))
	}
	rows := func(name string) []string { return strings.Split(strings.TrimSpace(read(name)), "\n")[1:] }
	for _, row := range rows("instances.tsv") {
		cells := strings.Split(row, "\t")
		formulas = append(formulas, recorded{cells[0], read(cells[0]), cells[2], cells[1] == "infinite", 10 * time.Second})
	}
	for i, row := range rows("eahyper.tsv") {
		verdict, source, _ := strings.Cut(row, "\t")
		formulas = append(formulas, recorded{fmt.Sprint("eahyper/", i+1), source, verdict, true, 5 * time.Second})
	}
	return formulas
}

func (f recorded) decide(b *testing.B) {
	var options []decide.Option
	if f.infinite {
		options = append(options, decide.Infinite())
	}
	ctx, cancel := context.WithTimeout(b.Context(), f.allowed)
	defer cancel()
	result, err := decide.Nonempty(ctx, testkit.Must(syntax.ReadHyperLTL(f.name, strings.NewReader(f.source)))(b), options...)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		b.Skip("out of time")
	case err != nil:
		b.Fatal(err)
	case result.Verdict == decide.Unknown, f.verdict != "" && f.verdict != result.Verdict.String():
		b.Fatalf("got %v, and %q is recorded", result.Verdict, f.verdict)
	}
}

// BenchmarkSatisfiability reads and decides each formula. It skips one that runs out of time,
// and fails on a verdict that differs from the recorded one. Run it with -benchtime 1x.
func BenchmarkSatisfiability(b *testing.B) {
	for _, f := range recordedFormulas(b) {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				f.decide(b)
			}
		})
	}
}
