// Package testkit has the helpers that the tests of several packages share.
package testkit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/rules"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// Must stops a test on an error, as in Must(f())(t).
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// Parse reads an NFH.
func Parse(t testing.TB, source string) *nfh.NFH {
	t.Helper()
	a, err := syntax.Parse(source)
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, source)
	}
	return a
}

// Print writes an NFH.
func Print(t testing.TB, a *nfh.NFH) string {
	t.Helper()
	var written strings.Builder
	if err := syntax.Write(t.Context(), &written, a); err != nil {
		t.Fatal(err)
	}
	return written.String()
}

// Load reads an automaton in the format of its extension.
func Load(t testing.TB, path string) *nfh.NFH {
	t.Helper()
	file := Must(os.Open(path))(t)
	defer file.Close()
	return Must(rules.Read(path, file))(t)
}

// Words makes a hyperword from words whose letters are single characters.
func Words(words ...string) (set nfh.Hyperword) {
	for _, word := range words {
		set = append(set, strings.Split(word, ""))
	}
	return set
}

// Accepts asks the symbolic engine about membership.
func Accepts(t testing.TB, a *nfh.NFH, words nfh.Hyperword) bool {
	t.Helper()
	return Must(decide.Member(t.Context(), a, words))(t).Verdict == decide.Yes
}

// Tame draws an alternation-free sample of up to most variables whose closure
// under sequences is small. About one in fifty has thousands of states.
func Tame(t testing.TB, r oracle.Random, letters oracle.Alphabet, quantifier string, most int) oracle.Sample {
	ctx := nfh.WithLimits(t.Context(), nfh.Limits{States: 300})
	for {
		s := r.NFH(letters, r.Blocks(quantifier, quantifier, most))
		_, err := nfh.Canonical(ctx, Parse(t, s.Text))
		if err == nil {
			_, err = nfh.Complete(ctx, Parse(t, s.Text))
		}
		if _, tooLarge := errors.AsType[*nfh.LimitError](err); !tooLarge {
			return Must(s, err)(t)
		}
	}
}

// Corpus returns a path under the folder of public data, or skips the test.
func Corpus(t testing.TB, elements ...string) string {
	t.Helper()
	root := os.Getenv("SYMNFH_CORPUS")
	if root == "" {
		t.Skip("SYMNFH_CORPUS is not set")
	}
	return filepath.Join(append([]string{root}, elements...)...)
}

// Engines runs a test on both engines, set to find minimal witnesses or not.
func Engines(t *testing.T, minimal bool, test func(*testing.T, engine.Engine)) {
	var symbolic engine.Symbolic
	if minimal {
		symbolic.Options = []decide.Option{decide.Minimal()}
	}
	t.Run("symbolic", func(t *testing.T) { t.Parallel(); test(t, symbolic) })
	t.Run("explicit", func(t *testing.T) { t.Parallel(); test(t, explicit.Engine{Minimal: minimal}) })
}

// Seeds runs a property on n seeds, times SYMNFH_EFFORT if that is set, or on a tenth
// under -short. It stops at the first failure and names its seed.
func Seeds(t *testing.T, n int, property func(oracle.Random)) {
	effort, _ := strconv.Atoi(os.Getenv("SYMNFH_EFFORT"))
	if testing.Short() {
		n = (n + 9) / 10
	}
	seed := 0
	defer func() {
		if t.Failed() {
			t.Logf("with seed %d", seed)
		}
	}()
	for ; seed < n*max(effort, 1) && !t.Failed(); seed++ {
		property(oracle.New(seed))
	}
}

// AddSamples seeds a fuzz target with the files under testdata that match patterns.
func AddSamples(f *testing.F, testdata string, patterns ...string) {
	for _, pattern := range patterns {
		for _, path := range Must(filepath.Glob(filepath.Join(testdata, "*", pattern)))(f) {
			f.Add(string(Must(os.ReadFile(path))(f)))
		}
	}
}

// RoundTrip takes what a reader made of fuzzed input. An error must be an
// InputError, and an automaton must print and read back as an equivalent one, as
// far as a little work can tell.
func RoundTrip(t *testing.T, a *nfh.NFH, err error) {
	if _, ok := errors.AsType[*nfh.InputError](err); ok {
		return
	} else if err != nil {
		t.Fatalf("untyped error: %v", err)
	}
	ctx, cancel := context.WithTimeout(nfh.WithLimits(t.Context(), nfh.Limits{States: 1000}), 200*time.Millisecond)
	defer cancel()
	for _, write := range []func(context.Context, io.Writer, *nfh.NFH) error{syntax.Write, syntax.WriteHRE} {
		var printed strings.Builder
		if write(ctx, &printed, a) != nil {
			return
		}
		reread := Parse(t, printed.String())
		if len(a.Prefix()) > 8 {
			continue // one BDD operation could outlast the deadline
		}
		if r, _ := decide.Equivalent(ctx, a, reread); r.Verdict == decide.No {
			t.Fatalf("printed as\n%s\nwhich differs on %v", &printed, r.Witness)
		}
	}
}

// Each joins with & the n conditions that format makes of i and i+offset, from 1.
func Each(n int, format string, offset int) string {
	conditions := make([]string, n)
	for i := range conditions {
		conditions[i] = fmt.Sprintf(format, i+1, i+1+offset)
	}
	return strings.Join(conditions, " & ")
}
