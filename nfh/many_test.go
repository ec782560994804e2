package nfh_test

import (
	"errors"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

func TestCanonicalFormOfARuleOverAllPairs(t *testing.T) {
	wide := testkit.Parse(t, "props l o\nforall x1..x32\nformula all(u < v: (u.o == v.o) W (u.l != v.l))")
	pair := testkit.Parse(t, "props l o\nforall x y\nformula (x.o == y.o) W (x.l != y.l)")
	if got, want := canonical(t, wide), canonical(t, pair); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCanonicalFormKeepsTheMeaningOfStructuredRules(t *testing.T) {
	tried := 0
	testkit.Seeds(t, 60, func(r oracle.Random) {
		s := r.Structured(oracle.Plain("a", "b"), []string{"AAAA", "EEEE"}[r.IntN(2)])
		form, err := nfh.Canonical(nfh.WithLimits(t.Context(), nfh.Limits{States: 60}), testkit.Parse(t, s.Text))
		if _, tooLarge := errors.AsType[*nfh.LimitError](err); tooLarge {
			return
		}
		tried++
		means(t, r, s, testkit.Must(form, err)(t), func(set nfh.Hyperword) bool { return oracle.Accepts(s, set) })
	})
	if tried < 30 {
		t.Errorf("only %d rules were small enough", tried)
	}
}

// The automata on the direct way to these are huge; their completions are small.
func TestCompletionNeedNotBuildTheAutomatonOfTheRule(t *testing.T) {
	for _, source := range []string{
		"alphabet a b\nforall x1..x20\nformula all(u < v: (u == v) W (u == a & v == b))\n",
		"alphabet a b\nforall x1..x5\nformula X X x4 != # | F (x3 == # & x1 != #)\n",
	} {
		a := testkit.Parse(t, source)
		completed := testkit.Must(nfh.Complete(t.Context(), a))(t)
		for _, set := range oracle.Sets(testkit.Words("", "ab", "aab", "bab", "bbba"), 2) {
			got := testkit.Must(decide.Member(t.Context(), completed, set))(t).Verdict == decide.Yes
			if got != testkit.Accepts(t, a, set) {
				t.Errorf("the completion says %v of %v, for\n%s", got, set, source)
			}
		}
	}
}
