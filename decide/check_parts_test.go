package decide_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

func TestARuleAboutAllPairsNeedsTwoCopiesOfAModel(t *testing.T) {
	const k = 48
	a := testkit.Parse(t, fmt.Sprintf("field key\nfield out\nforall x1..x%d\nformula all(u < v: G u.key == v.key -> G u.out == v.out)", k))
	for shown, want := range map[string]decide.Verdict{"sum": decide.Yes, "secret ? sum : 0": decide.No} {
		model := testkit.Must(smv.Parse(`MODULE main VAR key: 0..3; sum: 0..15; FROZENVAR secret: boolean;
			ASSIGN init(sum) := 0; next(sum) := (sum + key) mod 16; DEFINE out := ` + shown + ";"))(t)
		r := testkit.Must(decide.CheckRuns(limit.With(t.Context(), limit.Settings{Work: 1 << 24}), a, model))(t)
		if r.Verdict != want || !strings.HasPrefix(r.Method, "quantifiers inwards") {
			t.Errorf("%s: %v by %s", shown, r.Verdict, r.Method)
		}
		if want == decide.No && (len(r.Assignment) != k || r.Assignment[k-1].Variable != fmt.Sprint("x", k)) {
			t.Errorf("the runs are %v", r.Assignment)
		}
	}
}

// On finite words brute force is the reference. On infinite runs it is the whole rule, since
// a model for each variable is never narrowed.
func TestThePartsOfARuleAgreeOnModels(t *testing.T) {
	answers := tally{}
	testkit.Seeds(t, 120, func(r oracle.Random) {
		prefix := r.Prefix(1)
		s := r.Structured(oracle.Parts(), prefix+prefix+r.Prefix(1))
		a, set := testkit.Parse(t, s.Text), oracle.Set[nfh.Word](r, s.Alphabet, 3)
		ask := func(method string, models ...*smv.Model) decide.Result {
			return alone(t, method, 1<<22, func(ctx context.Context) (decide.Result, error) { return decide.CheckRuns(ctx, a, models...) })
		}
		finite := ask("quantifiers-inwards", testkit.Must(smv.FromAutomaton(testkit.Parse(t, oracle.Language(s.Alphabet, set))))(t))
		if finite.Verdict != decide.Unknown {
			for _, binding := range finite.Assignment {
				for i, letter := range binding.Word {
					binding.Word[i] = strings.NewReplacer(", p=false", "", "p=true", "p").Replace(letter)
				}
			}
			replay(t, s, set, finite)
		}
		if !strings.Contains(s.Text, "formula") {
			return
		}
		source := `MODULE main VAR f: {u, v, w}; p: boolean; ASSIGN init(f) := {u, v}; next(f) := p ? w : f; FAIRNESS ` + []string{"TRUE", "p", "!p"}[r.IntN(3)]
		model := func() *smv.Model { return testkit.Must(smv.Parse(source))(t) }
		narrowed, whole := ask("quantifiers-inwards", model()), ask("", model(), model(), model())
		answers.add(narrowed)
		if narrowed.Verdict != decide.Unknown && whole.Verdict != decide.Unknown && narrowed.Verdict != whole.Verdict {
			t.Errorf("the parts give %v, and the whole %v, on %s for\n%s", narrowed.Verdict, whole.Verdict, source, s.Text)
		}
	})
	answers.require(t, 10, "quantifiers-inwards: yes", "quantifiers-inwards: no")
}

func TestAYesOfACheckNotesWhatIsNeverTriggered(t *testing.T) {
	automaton := testkit.Parse(t, "field c 0..3\nmatch 0 (1 2)*")
	model := testkit.Must(smv.Parse("MODULE main VAR c: 0..3; ASSIGN init(c) := 0; next(c) := c = 1 ? 2 : 1;"))(t)
	for rule, want := range map[string]int{
		"forall x\nformula G (x.c == 3 -> X x.c == 0)":                                   1,
		"forall x\nformula G (x.c == 1 -> X x.c == 2)":                                   0,
		"forall x\nformula x.c == 2 -> false":                                            0,
		"forall x\nformula G (x.c == 3 -> x.c == 0) & G (x.c == 0 & Y true -> x.c == 1)": 2,
		"forall x\nformula G (x.c == 3 -> x.c == 0) & G x.c == 0":                        0,
		"forall x\nlet unused = x.c == 3 -> x.c == 0\nformula true":                      0,
		"forall x y\nformula G (x.c == 1 & y.c == 2 -> false)":                           1,
		"forall x\nexists y\nformula F y.c == 3 -> G x.c == y.c":                         1,
		"forall x1..x9\nformula all(u < v: G (u.c == 0 & v.c == 1 -> false))":            1,
		"view odd = where c == 1\nforall x\nformula G (x@odd.c == 2 -> false)":           1,
		"view odd = where c == 1\nforall x\nformula x@odd.c == 1 -> x@odd.c != 2":        0,
	} {
		a := testkit.Parse(t, "field c 0..3\n"+rule)
		for _, r := range []decide.Result{
			testkit.Must(decide.Check(t.Context(), a, automaton))(t), testkit.Must(decide.CheckRuns(t.Context(), a, model))(t),
		} {
			if len(r.Notes) != want || want > 0 && !hasNote(r, "never-triggered") {
				t.Errorf("%v for\n%s", r, rule)
			}
		}
	}
}

// Wherever a limit falls, the verdict is an error or the right one, and then it stays.
func TestLookingForTriggersLosesNoVerdict(t *testing.T) {
	model, isKnown := counter(t, 300), false
	for work := int64(1 << 10); work < 1<<25; work += work / 2 {
		r, err := checkWithin(t, work, `forall A. G ({c = 7}_A & "light"_A -> {c < 9}_A)`, model)
		if err != nil && isKnown || err == nil && r.Verdict != decide.Yes {
			t.Fatalf("with %d units: %v, %v", work, r, err)
		}
		isKnown = err == nil
		if hasNote(r, "never-triggered") {
			return
		}
	}
	t.Error("there was never a note")
}
