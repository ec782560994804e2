package family_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/nfh/traces"
)

func content(t testing.TB, f family.File) string {
	var written bytes.Buffer
	if err := f.Write(&written); err != nil {
		t.Fatal(err)
	}
	return written.String()
}

func readTraces(t testing.TB, f family.File, written string, a *nfh.NFH) nfh.Hyperword {
	return testkit.Must(traces.Read(f.Name, strings.NewReader(written), a, traces.Options{}))(t).Words
}

func states(t testing.TB, e engine.Engine, a *nfh.NFH) string {
	return family.Problem{States: testkit.Must(e.Describe(t.Context(), a))(t).States}.Answer()
}

// solver returns a function that parses p and solves it, and replays any witness.
func solver(t testing.TB, e engine.Engine, p family.Problem) func() string {
	first, second := content(t, p.Files[0]), content(t, p.Files[len(p.Files)-1])
	return func() string {
		if p.Design {
			property, model := testkit.Must(smv.ParseFormula(first))(t), testkit.Must(smv.Parse(second))(t)
			return testkit.Must(decide.CheckRuns(t.Context(), property, model))(t).Verdict.String()
		}
		ctx, a := t.Context(), testkit.Parse(t, first)
		if p.Construction == "complement" {
			a = testkit.Parse(t, testkit.Print(t, testkit.Must(e.Complement(ctx, a))(t)))
		}
		var r decide.Result
		switch p.Command {
		case "complete":
			return states(t, e, testkit.Must(e.Complete(ctx, a))(t))
		case "minimize":
			return states(t, e, testkit.Must(e.Minimize(ctx, a))(t))
		case "canonical":
			return states(t, e, testkit.Must(nfh.Canonical(ctx, a))(t))
		case "learn":
			learned := testkit.Must(learn.Learn(ctx, learn.Target(a), nfh.Forall, a.Alphabet(), learn.Options{}))(t)
			return states(t, engine.Symbolic{}, learned.NFH)
		case "member":
			r = testkit.Must(e.Member(ctx, a, readTraces(t, p.Files[1], second, a)))(t)
		case "check":
			r = testkit.Must(e.Check(ctx, a, testkit.Parse(t, second)))(t)
		case "implies":
			r = testkit.Must(e.Implies(ctx, a, testkit.Parse(t, second)))(t)
		case "equiv":
			r = testkit.Must(e.Equivalent(ctx, a, testkit.Parse(t, second)))(t)
		default:
			r = testkit.Must(e.Nonempty(ctx, a))(t)
		}
		if _, timed := t.(*testing.B); r.Witness != nil && !timed {
			if testkit.Accepts(t, a, r.Witness) == (r.AcceptedBy == 2) ||
				len(p.Files) == 2 && testkit.Accepts(t, testkit.Parse(t, second), r.Witness) != (r.AcceptedBy == 2) {
				t.Errorf("the witness %v proves nothing", r.Witness)
			}
		}
		return r.Verdict.String()
	}
}

func mustSolve(t testing.TB, e engine.Engine, name string, p family.Problem) {
	t.Helper()
	if got := solver(t, e, p)(); got != p.Answer() {
		t.Errorf("%s gives %s, want %s", name, got, p.Answer())
	}
}

func TestSmallSizesOnBothEngines(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		for _, f := range family.All() {
			_, lists := e.(explicit.Engine)
			if lists && testkit.Must(f.Make(f.Least, 1))(t).Design {
				continue // it reads no SMV model
			}
			if lists && f.Name == "neighbours" {
				continue // two of its letters already have 10^13 values
			}
			for n := f.Least; n <= 3; n++ {
				mustSolve(t, e, fmt.Sprint(f.Name, n), testkit.Must(f.Make(n, uint64(n)))(t))
			}
		}
	})
}

func TestSizesThatNoListingReaches(t *testing.T) {
	for name, n := range map[string]int{
		"agree": 64, "revive": 256, "stairs": 64, "spread": 16, "parity": 8, "lookback": 12, "delay": 8, "leak": 10, "hamiltonian": 16,
		"hamiltonian-none": 10, "tiling": 6, "tiling-none": 6, "tiling-unary": 6, "tiling-unary-none": 6, "log": 2000, "log-fault": 2000,
		"distinct": 64, "at-least": 32, "at-most": 32, "not-at-most": 16, "determinism": 64, "determinism-form": 32, "fewer-outputs": 12,
		"all-different": 32, "neighbours": 64, "learn-bits": 8, "learn-quorums": 8,
	} {
		mustSolve(t, engine.Symbolic{}, name, testkit.Must(testkit.Must(family.Named(name))(t).Make(n, 1))(t))
	}
}

func TestAllQuantitativeImplications(t *testing.T) {
	for c := 1; c <= 5; c++ {
		for d := 1; d <= 5; d++ {
			mustSolve(t, engine.Symbolic{}, fmt.Sprint("quantitative ", c, d), family.Quantitative(c, d))
		}
	}
}

func TestMONAConfirmsItsStatements(t *testing.T) {
	if _, err := exec.LookPath("mona"); err != nil {
		t.Skip("mona is not on the PATH")
	}
	for _, f := range family.All() {
		if p := testkit.Must(f.Make(4, 1))(t); p.MONA != nil {
			printed := testkit.Must(exec.Command("mona", testkit.Must(p.MONA.Save(t.TempDir()))(t)).Output())(t)
			if !p.MONA.Confirms(string(printed)) {
				t.Errorf("on %s MONA says\n%s", f.Name, printed)
			}
		}
	}
}

func TestOnlyTheExactNumberOfStatesIsConfirmed(t *testing.T) {
	for name, right := range map[string]int{"parity": 17, "lookback": 18} {
		p := testkit.Must(testkit.Must(family.Named(name))(t).Make(4, 1))(t)
		for n := 15; n <= 20; n++ {
			if p.MONA.Confirms(fmt.Sprintf("Automaton has %d states and 80 BDD-nodes", n)) != (n == right) {
				t.Errorf("%s: wrong on %d states", name, n)
			}
		}
	}
}

// BenchmarkFamilies parses and solves each family at its largest default size.
func BenchmarkFamilies(b *testing.B) {
	for _, f := range family.All() {
		n := f.Sizes[len(f.Sizes)-1]
		b.Run(fmt.Sprint(f.Name, "-", n), func(b *testing.B) {
			p := testkit.Must(f.Make(n, 1))(b)
			solve := solver(b, engine.Symbolic{}, p)
			for b.ReportAllocs(); b.Loop(); {
				if got := solve(); got != p.Answer() {
					b.Fatal(got)
				}
			}
		})
	}
}

// BenchmarkLog times reading a log, and then deciding it, at two sizes.
func BenchmarkLog(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		p := testkit.Must(testkit.Must(family.Named("log"))(b).Make(n, 1))(b)
		a, written := testkit.Parse(b, content(b, p.Files[0])), content(b, p.Files[1])
		var words nfh.Hyperword
		b.Run(fmt.Sprint("read-", n), func(b *testing.B) {
			for b.Loop() {
				words = readTraces(b, p.Files[1], written, a)
			}
		})
		b.Run(fmt.Sprint("decide-", n), func(b *testing.B) {
			for words = readTraces(b, p.Files[1], written, a); b.Loop(); {
				testkit.Accepts(b, a, words)
			}
		})
	}
}
