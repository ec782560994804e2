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

// listed writes the live states of s as a word automaton. Its words are the prefixes
// of the runs or, if halt is not nil, each run up to its first state that halts.
func (s *sample) listed(halt *model.Expr) string {
	source := "field n 0 1 2\nprops p q\ninitial start\n"
	edges := func(from string, targets []int) {
		for _, i := range targets {
			if state := s.states[i]; s.live[i] {
				sign := map[model.Value]string{model.False: "!"}
				source += fmt.Sprintf("%s -> s%d : %sp & %sq & n == %s\n", from, i, sign[state[0]], sign[state[1]], state[2])
			}
		}
	}
	edges("start", s.initial)
	for i, state := range s.states {
		halts := halt != nil && model.Read(state, nil).Holds(halt)
		if halt == nil || halts {
			source += fmt.Sprintf("accepting s%d\n", i)
		}
		if !halts {
			edges(fmt.Sprint("s", i), s.successors[i])
		}
	}
	return source
}

func TestFiniteWordsAgreeWithTheSameModelListed(t *testing.T) {
	testkit.Seeds(t, 120, func(r oracle.Random) {
		s, prefix := anyModel(t, r), randomPrefix(r, 1, 3)
		finite, automaton := s.sealed.Finite(), s.listed(nil)
		if condition := randomCondition(r); r.IntN(2) == 0 {
			finite, automaton = testkit.Must(s.sealed.Halt(condition))(t), s.listed(testkit.Must(s.inside.Term(condition))(t))
		}
		property := quantified(prefix, randomFormula(r, len(prefix), 2, withThePast).String())
		a, listed := testkit.Must(smv.ParseFormula(property))(t), testkit.Parse(t, automaton)
		models := slices.Repeat([]*smv.Model{finite}, len(prefix))
		if r.IntN(3) == 0 {
			models[r.IntN(len(models))] = testkit.Must(smv.FromAutomaton(listed))(t)
		}
		want, wantErr := decide.Check(t.Context(), a, listed)
		got, err := decide.CheckRuns(t.Context(), a, models...)
		if got.Verdict != want.Verdict || (err == nil) != (wantErr == nil) || len(got.Assignment) != len(want.Assignment) {
			t.Fatalf("%v, %v, want %v, %v\n%s\n%s", got, err, want, wantErr, describe(property, s), automaton)
		}
	})
}

func TestEveryKindOfBodyAgreesWithItsDefinition(t *testing.T) {
	testkit.Seeds(t, 200, func(r oracle.Random) {
		letters := r.Alphabet()
		words, sample := oracle.Set[nfh.Word](r, letters, 4), r.NFH(letters, r.Prefix(3))
		language := testkit.Must(smv.FromAutomaton(testkit.Parse(t, oracle.Language(letters, words))))(t)
		result, err := decide.CheckRuns(t.Context(), testkit.Parse(t, sample.Text), language)
		want := oracle.Accepts(sample, words)
		if err != nil || (result.Verdict == decide.Yes) != want {
			t.Fatalf("%v, %v, want %v on %q\n%s", result.Verdict, err, want, words, sample.Text)
		}
		if result.Assignment == nil || !strings.Contains(sample.Text, "alphabet ") {
			return
		}
		var bound []nfh.Word
		for _, binding := range result.Assignment {
			word := nfh.Word{}
			for _, state := range binding.States {
				word = append(word, state["letter"])
			}
			bound = append(bound, word)
		}
		if oracle.Accepts(sample, words, bound...) != want {
			t.Fatalf("%q proves nothing on %q\n%s", bound, words, sample.Text)
		}
	})
}
