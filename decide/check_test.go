package decide_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

func TestCheckOnAFiniteLanguageIsMembership(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 500, func(r oracle.Random) {
			s := r.NFH(r.Alphabet(), r.Prefix(3))
			set := oracle.Set[nfh.Word](r, s.Alphabet, 4)
			model := testkit.Parse(t, oracle.Language(s.Alphabet, set))
			replay(t, s, set, testkit.Must(e.Check(t.Context(), testkit.Parse(t, s.Text), model))(t))
		})
	})
}

func longest(assignment decide.Assignment) (n int) {
	for _, b := range assignment {
		n = max(n, len(b.Word))
	}
	return n
}

func TestEnginesAgreeOnAnyModelAndOnTheShortestWords(t *testing.T) {
	testkit.Seeds(t, 400, func(r oracle.Random) {
		letters := r.Alphabet()
		s, m := r.NFH(letters, r.Prefix(3)), r.NFH(letters, "A")
		a, model := testkit.Parse(t, s.Text), testkit.Parse(t, m.Text)
		got, err := decide.Check(t.Context(), a, model)
		want, wantErr := explicit.Engine{}.Check(t.Context(), a, model)
		if got.Verdict != want.Verdict || (err == nil) != (wantErr == nil) || longest(got.Assignment) != longest(want.Assignment) {
			t.Fatalf("symbolic %+v, %v; explicit %+v, %v; for\n%s\non\n%s", got, err, want, wantErr, s.Text, m.Text)
		}
		for _, b := range got.Assignment {
			if !oracle.AcceptsTuple(m, b.Word) {
				t.Fatalf("%v is not in the model\n%s", b.Word, m.Text)
			}
		}
	})
}

// twoWays is a random automaton over a and b, as a body and as WS1S on words
// (Pi, Ai). Its run is a set of positions for each state.
func twoWays(r oracle.Random, tracks []string) (body, ws1s string) {
	const states = 2
	cells := map[string]string{"a": "p in A%[1]s", "b": "p in P%[1]s & p notin A%[1]s", "#": "p notin P%[1]s", ".": "p in P%[1]s", "_": "(p in P%[1]s | true)"}
	accepting := r.IntN(states)
	body = fmt.Sprintf("initial s0\naccepting s%d\n", accepting)
	steps := []string{"false"}
	for range 2 + r.IntN(4) {
		from, to := r.IntN(states), r.IntN(states)
		var tuple []string
		step := fmt.Sprintf("p in S%d & p + 1 in S%d", from, to)
		for _, t := range tracks {
			cell := string("ab#.___"[r.IntN(7)])
			tuple, step = append(tuple, cell), step+" & "+fmt.Sprintf(cells[cell], t)
		}
		body, steps = body+fmt.Sprintf("s%d -> s%d : (%s)\n", from, to, strings.Join(tuple, ", ")), append(steps, "("+step+")")
	}
	return body, fmt.Sprintf("(ex1 n: (all1 p: p < n <=> (p in P%s)) & ex2 S0, S1: S0 inter S1 = empty & 0 in S0 & n in S%d & all1 p: p < n => (%s))",
		strings.Join(tracks, " | p in P"), accepting, strings.Join(steps, " | "))
}

func TestCheckAgreesWithMONA(t *testing.T) {
	if _, err := exec.LookPath("mona"); err != nil {
		t.Skip("mona is not on the PATH")
	}
	path, verdicts := filepath.Join(t.TempDir(), "check.mona"), map[decide.Verdict]int{}
	testkit.Seeds(t, 150, func(r oracle.Random) {
		prefix := r.Prefix(3)
		tracks := []string{"1", "2", "3"}[:len(prefix)]
		body, statement := twoWays(r, tracks)
		model, isRun := twoWays(r, []string{""})
		header := ""
		for i := len(prefix) - 1; i >= 0; i-- {
			keyword, quantified := "forall", "all2 P%[1]s, A%[1]s: run(P%[1]s, A%[1]s) => (%s)"
			if prefix[i] == 'E' {
				keyword, quantified = "exists", "ex2 P%[1]s, A%[1]s: run(P%[1]s, A%[1]s) & (%s)"
			}
			header, statement = keyword+" x"+tracks[i]+"\n"+header, fmt.Sprintf(quantified, tracks[i], statement)
		}
		result, err := decide.Check(t.Context(), testkit.Parse(t, "alphabet a b\n"+header+body), testkit.Parse(t, "alphabet a b\n"+model))
		if err != nil {
			statement = "~ex2 P, A: run(P, A)" // the error must be that the model is empty
		}
		program := "pred run(var2 P, var2 A) = A sub P & " + isRun + ";\n" + statement + ";\n"
		if err := os.WriteFile(path, []byte(program), 0o666); err != nil {
			t.Fatal(err)
		}
		printed := string(testkit.Must(exec.Command("mona", "-q", path).CombinedOutput())(t))
		verdicts[result.Verdict]++
		if strings.Contains(printed, "Formula is valid") != (result.Verdict != decide.No) {
			t.Fatalf("verdict %v, error %v, but MONA says\n%s\nof\n%s", result.Verdict, err, printed, program)
		}
	})
	if verdicts[decide.Yes] < 10 || verdicts[decide.No] < 10 {
		t.Errorf("the samples are one-sided: %v", verdicts)
	}
}

func TestModelOverPartOfTheAlphabet(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		for _, test := range []struct {
			property, model string
			want            decide.Verdict
		}{
			{"alphabet a b c\nforall x\nformula G x != c", "alphabet b a\nmatch .*", decide.Yes},
			{"props p q\nforall x\nformula G !x.q", "props p\nmatch p*", decide.No},
			{"field user\nforall x\nformula G x.user != root", "field user ann bob\nmatch .*", decide.Yes},
		} {
			r := testkit.Must(e.Check(t.Context(), testkit.Parse(t, test.property), testkit.Parse(t, test.model)))(t)
			if r.Verdict != test.want {
				t.Errorf("%v for\n%s\non\n%s", r.Verdict, test.property, test.model)
			}
		}
	})
}
