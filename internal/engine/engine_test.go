package engine_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

const testdata = "../../testdata"

func ask(t *testing.T, e engine.Engine, question, first, last string) (decide.Result, error) {
	ctx, a := t.Context(), testkit.Load(t, first)
	switch question {
	case "member":
		file := testkit.Must(os.Open(last))(t)
		defer file.Close()
		return e.Member(ctx, a, testkit.Must(traces.Read(last, file, a, traces.Options{}))(t).Words)
	case "check":
		return e.Check(ctx, a, testkit.Load(t, last))
	case "nonempty":
		return e.Nonempty(ctx, a)
	case "universal":
		return e.Universal(ctx, a)
	case "implies":
		return e.Implies(ctx, a, testkit.Load(t, last))
	case "equiv":
		return e.Equivalent(ctx, a, testkit.Load(t, last))
	}
	return decide.Result{}, fmt.Errorf("unknown question %q", question)
}

func TestCases(t *testing.T) {
	cases := string(testkit.Must(os.ReadFile(filepath.Join(testdata, "cases.txt")))(t))
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		for line := range strings.Lines(cases) {
			fields := strings.Fields(line)
			if len(fields) == 0 || fields[0] == "#" {
				continue
			}
			r, err := ask(t, e, fields[1], filepath.Join(testdata, fields[2]), filepath.Join(testdata, fields[len(fields)-1]))
			if err != nil || r.Verdict.String() != fields[0] {
				t.Errorf("%sgot %v, %v", line, r.Verdict, err)
			}
		}
	})
}

// Each degenerate automaton, over alphabets of 1 to 5 letters, goes through
// every operation. Its language is given by the lengths of its words.
func TestDegenerateAutomata(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		for body, hasLength := range map[string]func(int) bool{
			"initial\naccepting s\ns -> s : true":                   func(int) bool { return false },
			"initial s\naccepting\ns -> s : true":                   func(int) bool { return false },
			"initial s\naccepting t":                                func(int) bool { return false },
			"initial s\naccepting t\ns -> t : #":                    func(int) bool { return false },
			"initial s\naccepting s":                                func(n int) bool { return n == 0 },
			"initial s t\naccepting t\ns -> t : .":                  func(n int) bool { return n <= 1 },
			"initial s\naccepting u\ns -> t : true\nt -> u : true":  func(n int) bool { return n == 2 },
			"initial s\naccepting s\ns -> s : a\ns -> s : !(# | a)": func(int) bool { return true },
		} {
			for size := 1; size <= 5; size++ {
				letters := oracle.Plain([]string{"a", "b", "c", "d", "e"}[:size]...)
				checkEveryOperation(t, e, letters, letters.Declaration+body, hasLength)
			}
		}
	})
}

func checkEveryOperation(t *testing.T, e engine.Engine, letters oracle.Alphabet, source string, hasLength func(int) bool) {
	ctx, a := t.Context(), testkit.Parse(t, source)
	reread := func(a *nfh.NFH, err error) *nfh.NFH {
		return testkit.Parse(t, testkit.Print(t, testkit.Must(a, err)(t)))
	}
	complement := reread(e.Complement(ctx, a))
	for name, same := range map[string]*nfh.NFH{
		"itself": a, "minimize": reread(e.Minimize(ctx, a)), "complete": reread(e.Complete(ctx, a)), "canonical": reread(nfh.Canonical(ctx, a)),
		"union": reread(e.Union(ctx, a, a)), "intersect": reread(e.Intersect(ctx, a, a)), "complement twice": reread(e.Complement(ctx, complement)),
	} {
		for _, word := range oracle.Words[nfh.Word](letters, 2) {
			if r := testkit.Must(e.Member(ctx, same, nfh.Hyperword{word}))(t); r.Verdict == decide.Yes != hasLength(len(word)) {
				t.Errorf("%s says %v to %v for\n%s", name, r.Verdict, word, source)
			}
		}
		if r := testkit.Must(e.Equivalent(ctx, a, same))(t); r.Verdict != decide.Yes {
			t.Errorf("%s differs on %v for\n%s", name, r.Witness, source)
		}
	}
	some, all := hasLength(0) || hasLength(2), hasLength(0) && hasLength(3)
	if r := testkit.Must(e.Nonempty(ctx, a))(t); r.Verdict == decide.Yes != some || some && !hasLength(len(r.Witness[0])) {
		t.Errorf("nonempty gives %+v for\n%s", r, source)
	}
	if r := testkit.Must(e.Universal(ctx, a))(t); r.Verdict == decide.Yes != all || !all && hasLength(len(r.Witness[0])) {
		t.Errorf("universal gives %+v for\n%s", r, source)
	}
	if r := testkit.Must(e.Implies(ctx, a, complement))(t); r.Verdict == decide.No != some {
		t.Errorf("implies gives %+v for\n%s", r, source)
	}
	if r, err := e.Check(ctx, a, a); some && r.Verdict != decide.Yes || !some && (err == nil || !strings.Contains(err.Error(), "accepts no word")) {
		t.Errorf("check gives %+v, %v for\n%s", r, err, source)
	}
}
