package decide_test

import (
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
)

func TestProofsOutsideTheFragments(t *testing.T) {
	for _, test := range []struct {
		name, source string
		want         decide.Verdict
		words        int // of a finite witness
	}{
		{"every word has a longer one", "forall x\nexists y\nmatch (., .)* (#, .)+", decide.Yes, 0},
		{"every word has a shorter one", "forall x\nexists y\nmatch (., .)* (., #)+", decide.No, 0},
		{"every word has another", "forall x\nexists y\nformula F x != y", decide.Yes, 2},
		{"every two have a third", "forall x y\nexists z\nformula F x != z & F y != z", decide.Yes, 3},
		{"partners run out", "forall x\nexists y\nmatch (., .){0,7} (#, .)", decide.No, 0},
		{"the partner breaks the rule", "forall x\nexists y\nmatch (a, b)", decide.No, 0},
		{"no two may differ, yet each has another", "forall w x\nexists y z\nformula G w == x & F y != z", decide.No, 0},
		{"an idle word, and always a longer", "exists z\nforall x\nexists y\nformula F (x == # & y != #)", decide.Yes, 0},
		{"the word a, and always a longer one without b", "exists z\nforall x\nexists y\nformula z == a & G x != b & F (x == # & y != #)", decide.Yes, 0},
		{"always an earlier one of that length", "forall x\nexists y\nmatch [x == y]* (b, a) [x != # & y != #]*", decide.No, 0},
		{"a longest word and always a longer", "exists m\nforall x\nexists y\nformula G (m == # -> x == #) & F (x == # & y != #)", decide.No, 0},
	} {
		a := testkit.Parse(t, "alphabet a b\n"+test.source)
		r := testkit.Must(decide.Nonempty(t.Context(), a))(t)
		switch {
		case r.Verdict != test.want || len(r.Witness) != test.words:
			t.Errorf("%s: %+v", test.name, r)
		case r.Verdict == decide.No && r.Reason == "":
			t.Errorf("%s: no argument is given", test.name)
		case r.Witness != nil && !testkit.Accepts(t, a, r.Witness):
			t.Errorf("%s: %v is rejected", test.name, r.Witness)
		case r.Verdict == decide.Yes && r.Witness == nil && testkit.Must(decide.Check(t.Context(), a, r.WitnessLanguage))(t).Verdict != decide.Yes:
			t.Errorf("%s: the language is rejected", test.name)
		}
	}
}

func TestAnyPrefixImpliesItself(t *testing.T) {
	a := testkit.Parse(t, "alphabet a b\nforall w\nexists x\nforall y\nexists z\nformula F w != x & G (y == a -> X z == b)")
	if r := testkit.Must(decide.Equivalent(t.Context(), a, a))(t); r.Verdict != decide.Yes {
		t.Errorf("%+v", r)
	}
}

func TestUnknownSaysWhatWasTried(t *testing.T) {
	a := testkit.Parse(t, "alphabet a b c\nforall x y\nexists z\nmatch [x != z & y != z & all(v: v != #)]")
	r := testkit.Must(decide.Nonempty(t.Context(), testkit.Parse(t, "alphabet a b\nexists s\nforall x y z\nexists w\n"+
		"formula s == a & (G x == y | G x == z | G y == z) & F x != w"), decide.MaxWords(1)))(t)
	if r.Verdict != decide.Unknown || !strings.Contains(r.Reason, "∃*∀*∃*") || !strings.Contains(r.Reason, "up to 1 word") {
		t.Errorf("%+v", r)
	}
	if r := testkit.Must(decide.Nonempty(t.Context(), a, decide.MaxWords(3)))(t); len(r.Witness) != 3 {
		t.Errorf("%+v, want three words", r)
	}
}

func TestSomeWordIsLeastInEitherLetterOrder(t *testing.T) {
	for _, firstDifference := range []string{"(a, b) | (a, c) | (b, c)", "(b, a) | (c, a) | (c, b)"} {
		a := testkit.Parse(t, "alphabet a b c\nexists x\nforall y\nlet both = x != # & y != #\n"+
			"match [x == y]* | [both]* (#, .)+ | [x == y]* ("+firstDifference+") [both]*")
		if r := testkit.Must(decide.Universal(t.Context(), a))(t); r.Verdict != decide.Yes {
			t.Errorf("%s: %+v", firstDifference, r)
		}
	}
}
