package learn_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
)

func TestSmallTargetsTakeAtMostTwiceTheQueriesOfListingTheLetters(t *testing.T) {
	t.Parallel()
	entries := strings.Split(string(testkit.Must(os.ReadFile("testdata/small-targets.txt"))(t)), "\n== ")[1:]
	if len(entries) < 100 {
		t.Fatalf("only %d targets", len(entries))
	}
	for _, entry := range entries {
		counts, source, _ := strings.Cut(entry, "\n")
		var member, equivalent int
		testkit.Must(fmt.Sscan(counts, &member, &equivalent))(t)
		target := testkit.Parse(t, source)
		r := learnFrom(t, learn.Target(target), target, learn.Options{})
		if r.MembershipQueries > 2*member || r.EquivalenceQueries > 2*equivalent {
			t.Errorf("%d and %d queries, against %s, for\n%s", r.MembershipQueries, r.EquivalenceQueries, counts, source)
		}
	}
}

func determinism(t testing.TB, bits int) *nfh.NFH {
	inputs, outputs := testkit.Each(bits, "x.l%d == y.l%d", 0), testkit.Each(bits, "x.o%d == y.o%d", 0)
	return testkit.Parse(t, fmt.Sprintf("props l1..l%d o1..o%[1]d\nforall x y\nformula (%s) W !(%s)", bits, outputs, inputs))
}

// wideTargets have from a thousand tuple letters to 2^64.
func wideTargets(t testing.TB) []namedTarget {
	thousand := func(rest string) *nfh.NFH { return testkit.Parse(t, "field f v1..v1000\n"+rest) }
	return []namedTarget{
		{"determinism, 8 bits in and 8 out", determinism(t, 8)},
		{"one of 64 propositions", testkit.Parse(t, "props p1..p64\nforall x\nformula G x.p17")},
		{"never all of 20 propositions", testkit.Parse(t, "props p1..p20\nforall x\nformula G !("+testkit.Each(20, "x.p%d & x.p%d", 0)+")")},
		{"never one of 1,000 values", thousand("forall x\nformula G x.f != v617")},
		{"agree on 1,000 values", thousand("forall x y\nformula G x.f == y.f")},
		{"differ on 1,000 values", thousand("props p\nexists x y\nformula F (x.f != y.f & x.p & y.p)")},
	}
}

func TestWideTargetsTakeFewQueries(t *testing.T) {
	for _, target := range wideTargets(t) {
		t.Run(target.name, func(t *testing.T) {
			t.Parallel()
			r := learnFrom(t, strict{learn.Target(target.a), t, map[string]bool{}}, target.a, learn.Options{})
			if r.MembershipQueries > 1000 || r.EquivalenceQueries > 30 {
				t.Errorf("%d and %d queries", r.MembershipQueries, r.EquivalenceQueries)
			}
		})
	}
}

func TestWideTargetsFromMembershipAlone(t *testing.T) {
	for _, target := range wideTargets(t) {
		t.Run(target.name, func(t *testing.T) {
			t.Parallel()
			teacher := learn.MemberFunc(func(words nfh.Hyperword) bool { return testkit.Accepts(t, target.a, words) })
			learnFrom(t, strict{teacher, t, map[string]bool{}}, target.a, learn.Options{})
		})
	}
}

func TestTwiceTheBitsTakeAtMostFourTimesTheQueries(t *testing.T) {
	t.Parallel()
	queries := func(bits int) int {
		target := determinism(t, bits)
		r := learnFrom(t, learn.Target(target), target, learn.Options{})
		return r.MembershipQueries + r.EquivalenceQueries
	}
	if few, many := queries(6), queries(12); many > 4*few {
		t.Errorf("%d queries for 6 bits, and %d for 12", few, many)
	}
}

// The extra propositions make too many letters to list.
func TestRandomTargetsOverWideLetters(t *testing.T) {
	t.Parallel()
	testkit.Seeds(t, 60, func(r oracle.Random) {
		source := testkit.Tame(t, r, oracle.Parts(), r.Prefix(1), 2).Text
		target := testkit.Parse(t, "props extra1..extra6\n"+source)
		if _, err := nfh.Canonical(nfh.WithLimits(t.Context(), nfh.Limits{States: 30}), target); err == nil {
			learnFrom(t, learn.Target(target), target, learn.Options{})
		}
	})
}

// plain hides the kind of a teacher, so that every query is put to it.
type plain struct{ learn.Teacher }

func TestRandomTargetsWithManyVariables(t *testing.T) {
	t.Parallel()
	small := nfh.WithLimits(t.Context(), nfh.Limits{States: 40})
	testkit.Seeds(t, 40, func(r oracle.Random) {
		target := testkit.Parse(t, r.Structured(oracle.Plain("a", "b"), strings.Repeat(r.Prefix(1), 4)).Text)
		if _, err := nfh.Canonical(small, target); err == nil {
			learnFrom(t, learn.Target(target), target, learn.Options{})
			learnFrom(t, plain{learn.Target(target)}, target, learn.Options{})
		}
	})
}

func TestARuleIsKeptIfItsCanonicalFormIsOutOfReach(t *testing.T) {
	var props, races []string
	for i := range 16 {
		props, races = append(props, fmt.Sprintf("read%d write%[1]d", i)), append(races, fmt.Sprintf("x.write%d & y.read%[1]d", i))
	}
	a := testkit.Parse(t, "props "+strings.Join(props, " ")+"\nforall x y\nformula G !("+strings.Join(races, " | ")+")")
	learned := testkit.Must(learn.Learn(t.Context(), learn.Target(a), nfh.Forall, a.Alphabet(), learn.Options{}))(t).NFH
	if notes := learned.Notes(); len(notes) != 1 || notes[0].Code != "not-canonical" {
		t.Errorf("the notes are %v", notes)
	}
	if result, err := decide.Equivalent(t.Context(), a, learned); err != nil || result.Verdict != decide.Yes {
		t.Errorf("got %v, %v", result, err)
	}
}
