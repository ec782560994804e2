package learn_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
)

type namedTarget struct {
	name string
	a    *nfh.NFH
}

func targets(t testing.TB) []namedTarget {
	parse := func(body string) *nfh.NFH { return testkit.Parse(t, "alphabet a b\n"+body) }
	return []namedTarget{
		{"A1", testkit.Load(t, "../testdata/paper/a1.nfh")},
		{"A3", testkit.Load(t, "../testdata/paper/a3.nfh")},
		{"observational determinism", testkit.Load(t, "../testdata/policies/observational-determinism.nfh")},
		{"at most two words", parse("forall x y z\nformula G x == y | G x == z | G y == z")},
		{"at least three words", parse("exists x y z\nformula F x != y & F x != z & F y != z")},
		{"holds ab and ba", parse("exists x y\nmatch (a, b) (b, a)")},
		{"with events", parse("forall x\nformula all(e < f of x: e != f)")},
		{"with parts", parse("forall x y\npart level\nmatch (., .)*\nend\nformula x == a -> level")},
		{"empty", parse("forall x\nmatch none")},
		{"full", parse("exists x\nmatch .*")},
	}
}

func learnFrom(t testing.TB, teacher learn.Teacher, target *nfh.NFH, options learn.Options) learn.Result {
	t.Helper()
	result := testkit.Must(learn.Learn(t.Context(), teacher, target.Prefix()[0].Quantifier, target.Alphabet(), options))(t)
	if got, want := testkit.Print(t, result.NFH), testkit.Print(t, testkit.Must(nfh.Canonical(t.Context(), target))(t)); got != want {
		t.Fatalf("learned\n%s\nwant\n%s", got, want)
	}
	return result
}

// strict fails a test if it is asked what it has already answered.
type strict struct {
	learn.Teacher
	t     *testing.T
	asked map[string]bool
}

func (s strict) Member(ctx context.Context, words nfh.Hyperword) (bool, error) {
	key := fmt.Sprint(slices.SortedFunc(slices.Values(words), slices.Compare))
	if s.asked[key] {
		s.t.Errorf("asked twice about %s", key)
	}
	s.asked[key] = true
	return s.Teacher.Member(ctx, words)
}

func TestNamedTargets(t *testing.T) {
	for _, target := range targets(t) {
		t.Run(target.name, func(t *testing.T) {
			t.Parallel()
			teacher := strict{learn.Target(target.a), t, map[string]bool{}}
			if r := learnFrom(t, teacher, target.a, learn.Options{}); !r.Proved || r.MembershipQueries != len(teacher.asked) {
				t.Errorf("%+v after %d queries", r, len(teacher.asked))
			}
		})
	}
}

func TestNamedTargetsFromMembershipAlone(t *testing.T) {
	for _, target := range targets(t) {
		t.Run(target.name, func(t *testing.T) {
			t.Parallel()
			teacher := learn.MemberFunc(func(words nfh.Hyperword) bool { return testkit.Accepts(t, target.a, words) })
			if r := learnFrom(t, strict{teacher, t, map[string]bool{}}, target.a, learn.Options{}); r.Proved || r.Tests < 1000 {
				t.Errorf("%+v, want it tested and not proved", r)
			}
		})
	}
}

func TestRandomTargets(t *testing.T) {
	testkit.Seeds(t, 80, func(r oracle.Random) {
		quantifier := r.Prefix(1)
		target := testkit.Parse(t, testkit.Tame(t, r, oracle.Plain("a", "b"), quantifier, 3).Text)
		learnFrom(t, learn.Target(target), target, learn.Options{})
	})
}

// verbose gives counterexamples that are as large as it can make them.
type verbose struct {
	learn.Teacher
	target *nfh.NFH
}

func (v verbose) Equivalent(ctx context.Context, hypothesis *nfh.NFH) (nfh.Hyperword, error) {
	counterexample, err := v.Teacher.Equivalent(ctx, hypothesis)
	for _, word := range oracle.Words[nfh.Word](oracle.Plain("a", "b"), 4) {
		bigger := append(slices.Clip(counterexample), word)
		wanted, _ := decide.Member(ctx, v.target, bigger)
		guessed, _ := decide.Member(ctx, hypothesis, bigger)
		if counterexample != nil && wanted.Verdict != guessed.Verdict {
			counterexample = bigger
		}
	}
	return counterexample, err
}

func TestLargeCounterexamplesAreShrunkAndVariablesJump(t *testing.T) {
	target := targets(t)[3].a
	var variables []int
	largest := 0
	learnFrom(t, verbose{learn.Target(target), target}, target, learn.Options{OnRound: func(r learn.Round) {
		variables, largest = append(variables, r.Variables), max(largest, len(r.Counterexample))
	}})
	if !slices.Equal(slices.Compact(variables), []int{1, 3}) || largest < 30 {
		t.Errorf("variables by round %v, with counterexamples of up to %d words", variables, largest)
	}
}

type stubborn struct {
	learn.MemberFunc
	counterexample nfh.Hyperword
}

func (s stubborn) Equivalent(context.Context, *nfh.NFH) (nfh.Hyperword, error) {
	return s.counterexample, nil
}

func TestBadTeachers(t *testing.T) {
	yes := func(nfh.Hyperword) bool { return true }
	pairs := learn.MemberFunc(func(words nfh.Hyperword) bool { return len(words) == 2 })
	for want, teacher := range map[string]learn.Teacher{
		"counterexample {a}\n  member {a}: yes": stubborn{yes, testkit.Words("a")},
		"empty set":                             stubborn{yes, nfh.Hyperword{}},
		`unknown letter "z"`:                    stubborn{yes, testkit.Words("z")},
		"not monotone":                          pairs,
		"member {eps}: no\n  member {eps, a}":   stubborn{pairs, testkit.Words("", "a")},
	} {
		_, err := learn.Learn(t.Context(), teacher, nfh.Forall, nfh.Alphabet{Letters: []string{"a", "b"}}, learn.Options{})
		if !errors.Is(err, learn.ErrInconsistent) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestALimitStopsLearning(t *testing.T) {
	long := testkit.Parse(t, "alphabet a\nmatch a{50}")
	_, err := learn.Learn(nfh.WithLimits(t.Context(), nfh.Limits{States: 10}), learn.Target(long), nfh.Forall, long.Alphabet(), learn.Options{})
	if reached, ok := errors.AsType[*nfh.LimitError](err); !ok || reached.Resource != "states" {
		t.Errorf("51 states: %v", err)
	}
}

// BenchmarkQueries gives the query counts in docs/learning.md.
func BenchmarkQueries(b *testing.B) {
	for _, target := range slices.Concat(targets(b), wideTargets(b)) {
		b.Run(target.name, func(b *testing.B) {
			var r learn.Result
			for b.Loop() {
				r = learnFrom(b, learn.Target(target.a), target.a, learn.Options{})
			}
			b.ReportMetric(float64(r.MembershipQueries), "member")
			b.ReportMetric(float64(r.EquivalenceQueries), "equivalent")
		})
	}
}
