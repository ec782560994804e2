package compose_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

// A view has its text, and its meaning on states of p, q and n.
type view struct {
	text    string
	where   func(model.State) bool
	changes []int
}

func everyState(model.State) bool { return true }

// The first view stands for the variable itself.
var views = []view{
	{"", everyState, nil},
	{"where p", func(s model.State) bool { return s[0] == model.True }, nil},
	{"where !q | n == 2", func(s model.State) bool { return s[1] == model.False || s[2].Int == 2 }, nil},
	{"changes n", everyState, []int{2}},
	{"where n != 1 changes p q", func(s model.State) bool { return s[2].Int != 1 }, []int{0, 1}},
}

func (v view) of(states []model.State) (events []model.State) {
	for _, s := range states {
		isNew := v.changes == nil || events == nil || slices.ContainsFunc(v.changes, func(i int) bool { return s[i] != events[len(events)-1][i] })
		if v.where(s) && isNew {
			events = append(events, s)
		}
	}
	return events
}

// ofLasso has nil for padding. After one turn of the loop, every turn has the same events.
func (v view) ofLasso(run model.Run) model.Run {
	once, twice := v.of(run.States), v.of(slices.Concat(run.States, run.States[run.Loop:]))
	if len(twice) == len(once) {
		twice = append(twice, nil)
	}
	return model.Run{States: twice, Loop: len(once)}
}

// viewedRule is a random rule that reads each variable through one view.
type viewedRule struct {
	prefix string
	views  []view
	body   *formula
}

func randomViewedRule(r oracle.Random) viewedRule {
	rule := viewedRule{prefix: randomPrefix(r, 1, 3)}
	rule.body = randomFormula(r, len(rule.prefix), 2, slices.DeleteFunc(slices.Clone(withThePast), func(op string) bool { return op == "M" }))
	var replaceAtoms func(*formula)
	replaceAtoms = func(f *formula) {
		if f.args == nil {
			*f = *randomViewedAtom(r, len(rule.prefix))
		}
		for _, arg := range f.args {
			replaceAtoms(arg)
		}
	}
	replaceAtoms(rule.body)
	for t := range rule.prefix {
		isRead := strings.Contains(rule.body.String(), fmt.Sprintf("$%d", t))
		rule.views = append(rule.views, views[0])
		if isRead {
			rule.views[t] = views[r.IntN(len(views))]
		}
	}
	return rule
}

func randomViewedAtom(r oracle.Random, tracks int) *formula {
	x, y, z := r.IntN(tracks), r.IntN(tracks), r.IntN(tracks)
	isLess := func(s []model.State) bool {
		return s[x] != nil && s[y] != nil && s[z] != nil && s[x][2].Int+s[y][2].Int < s[z][2].Int+2
	}
	same := func(s []model.State) bool {
		return (s[x] == nil) == (s[y] == nil) && (s[x] == nil || s[x][2] == s[y][2])
	}
	return []*formula{
		{text: fmt.Sprintf("$%d.q", x), holds: func(s []model.State) bool { return s[x] != nil && s[x][1] == model.True }},
		{text: fmt.Sprintf("($%d.n == 0)", x), holds: func(s []model.State) bool { return s[x] != nil && s[x][2].Int == 0 }},
		{text: fmt.Sprintf("($%d == #)", x), holds: func(s []model.State) bool { return s[x] == nil }},
		{text: fmt.Sprintf("($%d.n == $%d.n)", x, y), holds: same},
		{text: fmt.Sprintf("($%d.n + $%d.n < $%d.n + 1.5)", x, y, z), holds: isLess},
	}[r.IntN(5)]
}

const viewedFields = "props p q\nfield n 0 1 2\n"

func (v viewedRule) text(withViews bool) string {
	header, quantifiers, body := viewedFields, "", v.body.String()
	for t, quantifier := range v.prefix {
		name := fmt.Sprint("x", t)
		quantifiers += map[rune]string{'A': "forall ", 'E': "exists "}[quantifier] + name + "\n"
		if withViews && v.views[t].text != "" {
			header, name = header+fmt.Sprintf("view v%d = %s\n", t, v.views[t].text), fmt.Sprintf("%s@v%d", name, t)
		}
		body = strings.ReplaceAll(body, fmt.Sprintf("$%d", t), name)
	}
	return header + quantifiers + "formula " + body + "\n"
}

func statesOf(binding decide.Binding) (states []model.State) {
	for _, values := range binding.States {
		states = append(states, model.State{model.Bool(values["p"] == "true"), model.Bool(values["q"] == "true"), model.Int(int64(values["n"][0] - '0'))})
	}
	return states
}

func TestViewsOfInfiniteRunsAgreeWithBruteForce(t *testing.T) {
	testkit.Seeds(t, 150, func(r oracle.Random) {
		s, rule := modelWithFewRuns(t, r), randomViewedRule(r)
		runs := make([][]model.Run, len(rule.prefix))
		for track, v := range rule.views {
			for _, run := range s.runs() {
				runs[track] = append(runs[track], v.ofLasso(run))
			}
		}
		want := rule.body.holdsUnder(rule.prefix, runs, nil)
		for _, method := range []string{"", oneOf(r, decide.Methods().CheckRuns...)} {
			if method == "guesses" || method == "bounded-search" {
				continue // they may go on for long where there is nothing to find
			}
			result, err := decide.CheckRuns(decide.WithMethod(t.Context(), method), testkit.Parse(t, rule.text(true)), s.sealed)
			if err == nil && method != "" && result.Verdict == decide.Unknown {
				continue
			}
			var bound []model.Run
			for track, binding := range result.Assignment {
				bound = append(bound, rule.views[track].ofLasso(model.Run{States: statesOf(binding), Loop: result.LoopStart - 1}))
			}
			hasRuns := want == (rule.prefix[0] == 'E')
			if err != nil || (result.Verdict == decide.Yes) != want || hasRuns != (bound != nil) || rule.body.holdsUnder(rule.prefix, runs, bound) != want {
				t.Fatalf("%s: %+v, %v, want %v\n%s", method, result, err, want, describe(rule.text(true), s))
			}
		}
	})
}

// language writes some words as an automaton.
func language(t *testing.T, words ...[]model.State) *nfh.NFH {
	source := viewedFields
	for i, word := range words {
		source += fmt.Sprintf("initial s%d_0\naccepting s%d_%d\n", i, i, len(word))
		for j, state := range word {
			sign := map[model.Value]string{model.False: "!"}
			source += fmt.Sprintf("s%d_%d -> s%d_%d : %sp & %sq & n == %s\n", i, j, i, j+1, sign[state[0]], sign[state[1]], state[2])
		}
	}
	return testkit.Parse(t, source)
}

// The views are taken by hand, and a rule without views reads them.
func TestViewsOfFiniteWordsAgreeWithTheViewedWordsListed(t *testing.T) {
	testkit.Seeds(t, 100, func(r oracle.Random) {
		s, rule := modelWithFewRuns(t, r), randomViewedRule(r)
		var words [][]model.State
		for _, run := range s.runs() {
			words = append(words, run.States[:3]) // the clock shows 2 in the third state
		}
		onViewed := func(bound ...[]model.State) decide.Verdict {
			var languages []*nfh.NFH
			for track, v := range rule.views {
				viewed := slices.Clone(words)
				if track < len(bound) {
					viewed = slices.Clone(bound[track : track+1])
				}
				for i := range viewed {
					viewed[i] = v.of(viewed[i])
				}
				languages = append(languages, language(t, viewed...))
			}
			return testkit.Must(decide.CheckEach(t.Context(), testkit.Parse(t, rule.text(false)), languages))(t).Verdict
		}
		a, want := testkit.Parse(t, rule.text(true)), onViewed()
		result, err := decide.CheckRuns(t.Context(), a, testkit.Must(s.sealed.Halt("clock = 2"))(t))
		var bound [][]model.State
		for _, binding := range result.Assignment {
			bound = append(bound, statesOf(binding))
		}
		if err != nil || result.Verdict != want || (bound != nil) != ((want == decide.Yes) == (rule.prefix[0] == 'E')) || onViewed(bound...) != want {
			t.Fatalf("%+v, %v, want %v\n%s", result, err, want, describe(rule.text(true), s))
		}

		words[0] = words[0][:r.IntN(4)]
		result, err = decide.Check(t.Context(), a, language(t, words...))
		bound = nil
		for _, binding := range result.Assignment {
			word := []model.State{}
			for _, letter := range binding.Word {
				digit := letter[strings.IndexAny(letter, "012")] - '0'
				word = append(word, model.State{model.Bool(strings.Contains(letter, "p")), model.Bool(strings.Contains(letter, "q")), model.Int(int64(digit))})
			}
			bound = append(bound, word)
		}
		want = onViewed()
		if err != nil || result.Verdict != want || onViewed(bound...) != want {
			t.Fatalf("%+v, %v, want %v on %v\n%s", result, err, want, words, rule.text(true))
		}
	})
}

func TestAVariableIsReadInOnlyOneWay(t *testing.T) {
	free := testkit.Must(smv.Parse(declarations))(t)
	for body, want := range map[string]string{"G x@on.q == x.q": "both x and x@on", "G x@on.q == x@off.q": "both x@on and x@off"} {
		a := testkit.Parse(t, viewedFields+"view on = where p\nview off = where !p\nforall x\nformula "+body)
		if _, err := decide.CheckRuns(t.Context(), a, free); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", body, err)
		}
	}
}
