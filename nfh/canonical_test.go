package nfh_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

func canonical(t *testing.T, a *nfh.NFH) string {
	t.Helper()
	return testkit.Print(t, testkit.Must(nfh.Canonical(t.Context(), a))(t))
}

func TestCanonicalFormsAreEqualExactlyForEqualHyperlanguages(t *testing.T) {
	testkit.Seeds(t, 80, func(r oracle.Random) {
		letters, quantifier := r.Alphabet(), r.Prefix(1)
		s, other := testkit.Tame(t, r, letters, quantifier, 2), testkit.Tame(t, r, letters, quantifier, 3)
		a, b := testkit.Parse(t, s.Text), testkit.Parse(t, other.Text)
		form := canonical(t, a)
		means(t, r, s, testkit.Parse(t, form), func(set nfh.Hyperword) bool { return oracle.Accepts(s, set) })
		equivalent := testkit.Must(decide.Equivalent(t.Context(), a, b))(t).Verdict == decide.Yes
		if (form == canonical(t, b)) != equivalent {
			t.Fatalf("equivalent is %v for\n%s\n%s", equivalent, s.Text, other.Text)
		}
		doubled := testkit.Must(nfh.Intersect(t.Context(), a, a))(t)
		if quantifier == "E" {
			doubled = testkit.Must(nfh.Union(t.Context(), a, a))(t)
		}
		for _, same := range []*nfh.NFH{doubled, testkit.Parse(t, form), testkit.Must(nfh.Canonical(t.Context(), a))(t)} {
			if got := canonical(t, same); got != form {
				t.Fatalf("one hyperlanguage gives\n%s\nand\n%s\nfor\n%s", form, got, s.Text)
			}
		}
	})
}

func TestCanonicalFormIgnoresHowItWasWritten(t *testing.T) {
	agree := func(letters string, k int) string {
		return fmt.Sprintf("alphabet %s\nforall x1..x%d\nmatch [all(v: v == a) | all(v: v != a)]*", letters, k)
	}
	for _, pair := range [][2]string{
		{agree("a b", 2), agree("b a", 5)},
		{agree("a b", 2), agree("a b", 40)},
		{"props i o\nforall x y\nformula (x.o == y.o) W (x.i != y.i)", "props i o\nforall x1..x20\nformula all(v: v.o == x7.o) W any(v: v.i != x7.i)"},
		{"alphabet a b\nexists x y\nmatch (a, a)", "alphabet a b\nexists x y\nmatch (a, a) | (a, b) | (b, a)"},
		{"props p q\nforall s t\nformula G s.p == t.p", "props q p\nforall x y z\nformula G z.p == x.p"},
		{"alphabet a\nmatch a*", "alphabet a\nforall x y\nformula true"},
	} {
		if first, second := canonical(t, testkit.Parse(t, pair[0])), canonical(t, testkit.Parse(t, pair[1])); first != second {
			t.Errorf("%s\ngives\n%s\nbut\n%s\ngives\n%s", pair[0], first, pair[1], second)
		}
	}
}

func TestCanonicalFormAcceptsOnlyLegalWords(t *testing.T) {
	// Both running, x ended, and y ended: the automaton must remember which.
	form := canonical(t, testkit.Parse(t, "alphabet a b\nforall x y\nmatch [!(x == a & y == b)]*"))
	if info := testkit.Must(nfh.Describe(t.Context(), testkit.Parse(t, form)))(t); info.States != 3 || !info.Deterministic {
		t.Errorf("%+v for\n%s", info, form)
	}
	if slices.ContainsFunc(strings.Split(form, "\n"), func(line string) bool { return strings.HasSuffix(line, ": x1 == #") }) {
		t.Errorf("a guard admits the all-padding letter in\n%s", form)
	}
}

func TestPermutationCompletionIsNotCanonical(t *testing.T) {
	complete := func(body string) string {
		return testkit.Print(t, testkit.Must(nfh.Complete(t.Context(), testkit.Parse(t, "alphabet a b\nexists x y\nmatch "+body)))(t))
	}
	if complete("(a, a)") == complete("(a, a) | (a, b) | (b, a)") {
		t.Error("completion closed an NFH∃ under more than permutations")
	}
}
