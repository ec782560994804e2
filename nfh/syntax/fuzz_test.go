package syntax_test

import (
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func FuzzParse(f *testing.F) {
	testkit.AddSamples(f, "../../testdata", "*.nfh", "*.nfa")
	f.Add("field n -1..2 0.5\nfield m\nforall x y z\nformula all(u < v: u.n-1 <= v.m + 0.5) U 1 < x.n <= 2")
	f.Add(awkward)
	for _, pair := range sameMeanings {
		f.Add(pair[0])
	}
	f.Fuzz(func(t *testing.T, source string) {
		a, err := syntax.Parse(source)
		testkit.RoundTrip(t, a, err)
	})
}

func FuzzHyperLTL(f *testing.F) {
	testkit.AddSamples(f, "../../testdata", "*.hltl")
	f.Add(`forall x. GF(a_x /\ "b_x") xor X[2!] a_x M F[1:2] []<> b_x -> a_x V b_x`)
	f.Add("∀x.∀y. (p_x => X q_y) W (False || WX r_x R F p_y) & 1")
	f.Fuzz(func(t *testing.T, source string) {
		a, err := syntax.ReadHyperLTL("f", strings.NewReader(source))
		testkit.RoundTrip(t, a, err)
	})
}
