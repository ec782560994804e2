package compose_test

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

// playing returns a model that plays one of some cases, none of them empty, and halts.
func playing(t *testing.T, log []oracle.Case) *smv.Model {
	source := fmt.Sprintf("MODULE main FROZENVAR chosen: 0..%d; VAR at: 0..9; act: {a, b, c}; who: {a, u, v}; n: 0..3;\n", len(log)-1)
	source += "ASSIGN init(at) := 0; next(at) := min(at + 1, 9);\n"
	halt := []string{"FALSE"}
	for i, c := range log {
		for at, e := range c {
			source += fmt.Sprintf("INVAR chosen = %d & at = %d -> act = %s & who = %s & n = %s\n", i, at, e["act"], e["who"], e["n"])
		}
		halt = append(halt, fmt.Sprintf("chosen = %d & at = %d", i, len(c)-1))
	}
	return testkit.Must(testkit.Must(smv.Parse(source))(t).Halt(strings.Join(halt, " | ")))(t)
}

var listOfValues = regexp.MustCompile(`(?m)^(field \w+) .*`)

func TestEventsOfHaltingRunsAgreeWithTheirDefinitions(t *testing.T) {
	features, checked, direct := oracle.Features{Listed: true, Views: true}, 0, 0
	testkit.Seeds(t, 200, func(r oracle.Random) {
		sample, log := r.EventRule(features, oneOf(r, "A", "E", "AA", "AE", "EA")), r.Log(features, 2, 3)
		for i, c := range log {
			if len(c) == 0 {
				log[i] = oracle.Case{{"act": "a", "who": "u"}}
			}
			for _, e := range log[i] {
				e["n"] = cmp.Or(e["n"], "0")
			}
		}
		written := sample.Text
		if r.IntN(2) == 0 && !strings.Contains(written[strings.Index(written, "formula"):], `""`) {
			written = listOfValues.ReplaceAllString(written, "$1")
		}
		result, err := decide.CheckRuns(limit.With(t.Context(), limit.Settings{Work: 1 << 21}), testkit.Parse(t, written), playing(t, log))
		if _, isLimit := errors.AsType[*nfh.LimitError](err); isLimit || err != nil && strings.Contains(err.Error(), "only one way") {
			return
		}
		checked++
		if s, _ := rule.Open(testkit.Parse(t, written)); s.Has(rule.EventFacts) && question.TakesEvents(s) {
			direct++
		}
		if want := sample.Accepts(log); err != nil || (result.Verdict == decide.Yes) != want {
			t.Fatalf("%v, %v, want %v on %v\n%s", result.Verdict, err, want, log, written)
		}
	})
	if direct < 8 || checked-direct < 8 {
		t.Errorf("only %d rules were checked, %d of them without automata", checked, direct)
	}
}

func TestEventsAreCheckedAgainstTheModel(t *testing.T) {
	wide := testkit.Must(smv.Parse("MODULE main VAR n: word[32]; light: {red, green}; ASSIGN init(n) := 0ud32_7; next(n) := n;"))(t)
	for body, want := range map[string]string{
		"all(e of x: e.n == 7)":                   "yes",
		"all(e of x: e.n != 7)":                   "no",
		"any(e of x: e.n != 8)":                   "yes",
		"first(x).light == last(x).light":         "no",
		"G x.n == last(x).n":                      "yes",
		"all(e of x: e.n + e.n > first(x).n + 7)": "no",
		"any(e < f of x: e.n != 8)":               "no",
		"any(e f of x: e.n != 8 & f.n == 7)":      "yes",
		"all(e < f of x: e.light != rde)":         `did you mean "red"`,
		"last(x).light != rde":                    `did you mean "red"`,
		"last(x).light < 3":                       "for a number",
		"all(e f of x: e.n == f.n)":               "field n is open",
		"count(e of x: e.light == red) <= 100000": "counted events",
	} {
		result, err := decide.CheckRuns(t.Context(), testkit.Parse(t, "field n\nfield light\nforall x\nformula "+body), wide.Finite())
		if got := fmt.Sprint(result.Verdict, err); !strings.Contains(got, want) || err != nil && len(want) <= len("yes") {
			t.Errorf("%s: %s", body, got)
		}
	}
	_, err := decide.CheckRuns(t.Context(), testkit.Parse(t, "field light\nforall x\nformula last(x).light == red"), wide)
	if err == nil || !strings.Contains(err.Error(), "3:9: a quantifier over events, first, last or count reads finite words") {
		t.Errorf("on infinite runs: %v", err)
	}
}

// The relation of so small a model is one part, whose image hides every next bit.
func TestStatesAsBitsRebuildsThePathOfAnAutomaton(t *testing.T) {
	word := oracle.Case{{"act": "b", "who": "v", "n": "0"}, {"act": "b", "who": "a", "n": "0"}, {"act": "a", "who": "a", "n": "0"}}
	a := testkit.Parse(t, "field act\nfield who\nexists x\nformula any(e of x: e.act == a & last(f of x: f < e).who == e.who)")
	result, err := decide.CheckRuns(decide.WithMethod(t.Context(), "states-as-bits"), a, playing(t, []oracle.Case{word, word[2:]}))
	if err != nil || result.Verdict != decide.Yes || len(result.Assignment[0].Word) != len(word) {
		t.Errorf("%+v, %v", result, err)
	}
}
