package nfh_test

import (
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

func TestWordAutomataAsLanguages(t *testing.T) {
	for _, e := range []engine.Engine{engine.Symbolic{Words: true}, explicit.Engine{Words: true}} {
		testkit.Seeds(t, 50, func(r oracle.Random) {
			ctx, letters := t.Context(), r.Alphabet()
			s, other := r.NFH(letters, "A"), r.NFH(letters, "A")
			a, b := testkit.Parse(t, s.Text), testkit.Parse(t, other.Text)
			for result, want := range map[*nfh.NFH]func(inA, inB bool) bool{
				testkit.Must(e.Complement(ctx, a))(t):   func(inA, _ bool) bool { return !inA },
				testkit.Must(e.Union(ctx, a, b))(t):     func(inA, inB bool) bool { return inA || inB },
				testkit.Must(e.Intersect(ctx, a, b))(t): func(inA, inB bool) bool { return inA && inB },
			} {
				if !testkit.Parse(t, testkit.Print(t, result)).IsWordAutomaton() {
					t.Fatalf("this is no word automaton:\n%v", result)
				}
				means(t, r, s, result, func(set nfh.Hyperword) bool {
					for _, word := range set {
						if !want(oracle.AcceptsTuple(s, word), oracle.AcceptsTuple(other, word)) {
							return false
						}
					}
					return true
				})
			}
		})
	}
}

func TestBuiltModelsCanBeComposedAndChecked(t *testing.T) {
	only := func(letter string) *nfh.NFH {
		b := nfh.Builder{Alphabet: nfh.Alphabet{Letters: []string{"a", "b"}}}
		b.Initial("s")
		b.Accepting("t")
		b.Transition("s", "t", b.Word().Is(letter))
		return testkit.Must(b.Build())(t)
	}
	both := testkit.Must(nfh.UnionWords(t.Context(), only("a"), only("b")))(t)
	oneWord := testkit.Parse(t, "alphabet a b\nforall x y\nformula G x == y")
	for model, want := range map[*nfh.NFH]decide.Verdict{only("a"): decide.Yes, both: decide.No} {
		if got := testkit.Must(decide.Check(t.Context(), oneWord, model))(t); got.Verdict != want || !model.IsWordAutomaton() {
			t.Errorf("%v on\n%v", got, model)
		}
	}
}
