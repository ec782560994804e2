package nfh_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/learn"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func TestNumbersInConstructions(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 30, func(r oracle.Random) {
			ctx, letters := t.Context(), oracle.Numbers(false)
			s, other := r.NFH(letters, r.Prefix(2)), r.NFH(letters, r.Prefix(1))
			a, b := testkit.Parse(t, s.Text), testkit.Parse(t, other.Text)
			first := func(set nfh.Hyperword) bool { return oracle.Accepts(s, set) }
			second := func(set nfh.Hyperword) bool { return oracle.Accepts(other, set) }
			means(t, r, s, testkit.Must(e.Minimize(ctx, a))(t), first)
			means(t, r, s, testkit.Must(e.Complement(ctx, a))(t), func(set nfh.Hyperword) bool { return !first(set) })
			means(t, r, s, testkit.Must(e.Union(ctx, b, a))(t), func(set nfh.Hyperword) bool { return first(set) || second(set) })
			means(t, r, s, testkit.Must(e.Intersect(ctx, a, b))(t), func(set nfh.Hyperword) bool { return first(set) && second(set) })
		})
	})
}

func TestNumbersInCanonicalForms(t *testing.T) {
	testkit.Seeds(t, 12, func(r oracle.Random) {
		ctx := t.Context()
		s := testkit.Tame(t, r, oracle.Numbers(false), r.Prefix(1), 2)
		a := testkit.Parse(t, s.Text)
		accepts := func(set nfh.Hyperword) bool { return oracle.Accepts(s, set) }
		canonical := testkit.Must(nfh.Canonical(ctx, a))(t)
		means(t, r, s, canonical, accepts)
		means(t, r, s, testkit.Must(nfh.Complete(ctx, a))(t), accepts)
		// The printed form has no comparison left, so it is another way to say the same.
		printed := testkit.Print(t, canonical)
		forms := []*nfh.NFH{testkit.Must(nfh.Canonical(ctx, testkit.Parse(t, printed)))(t)}
		if len(s.Prefix) == 1 { // the learner lists tuple letters
			forms = append(forms, testkit.Must(learn.Learn(ctx, learn.Target(a), a.Prefix()[0].Quantifier, a.Alphabet(), learn.Options{}))(t).NFH)
		}
		for _, same := range forms {
			if again := testkit.Print(t, same); again != printed {
				t.Fatalf("%s\nhas the canonical forms\n%s\nand\n%s", s.Text, printed, again)
			}
		}
	})
}

func TestNumbersInMemberAndCheck(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 100, func(r oracle.Random) {
			s := r.NFH(oracle.Numbers(r.IntN(2) == 0), r.Prefix(3))
			a, set := testkit.Parse(t, s.Text), oracle.Set[nfh.Word](r, s.Alphabet, 4)
			model := testkit.Parse(t, oracle.Language(oracle.Numbers(false), set))
			want := oracle.Accepts(s, set)
			member, check := testkit.Must(e.Member(t.Context(), a, set))(t), testkit.Must(e.Check(t.Context(), a, model))(t)
			if (member.Verdict == decide.Yes) != want || check.Verdict != member.Verdict {
				t.Fatalf("member %v, check %v, want %v on %v for\n%s", member.Verdict, check.Verdict, want, set, s.Text)
			}
		})
	})
}

func TestNumbersInContainment(t *testing.T) {
	testkit.Seeds(t, 100, func(r oracle.Random) {
		letters := oracle.Numbers(false)
		s, other := r.NFH(letters, r.Blocks("E", "A", 2)), r.NFH(letters, r.Prefix(1))
		a, b := testkit.Parse(t, s.Text), testkit.Parse(t, other.Text)
		got := testkit.Must(decide.Implies(t.Context(), a, b))(t)
		want := testkit.Must(explicit.Engine{}.Implies(t.Context(), a, b))(t)
		isBadWitness := got.Verdict == decide.No && (!oracle.Accepts(s, got.Witness) || oracle.Accepts(other, got.Witness))
		if got.Verdict != want.Verdict || isBadWitness {
			t.Fatalf("%v, want %v, for\n%s\nin\n%s", got, want, s.Text, other.Text)
		}
	})
}

func TestNumbersArePrintedAndReadBack(t *testing.T) {
	printers := []func(context.Context, io.Writer, *nfh.NFH) error{syntax.Write, syntax.WriteHRE}
	testkit.Seeds(t, 200, func(r oracle.Random) {
		s := r.NFH(oracle.Numbers(r.IntN(3) > 0), r.Prefix(3))
		a := testkit.Parse(t, s.Text)
		texts := []string{a.String()}
		for _, write := range printers {
			var printed strings.Builder
			testkit.Must(0, write(t.Context(), &printed, a))(t)
			texts = append(texts, printed.String())
		}
		states := testkit.Must(nfh.Describe(t.Context(), a))(t).States
		for _, printed := range texts {
			set := oracle.Set[nfh.Word](r, s.Alphabet, 3)
			want := oracle.Accepts(s, set)
			if testkit.Accepts(t, testkit.Parse(t, printed), set) != want || want && states == 0 {
				t.Fatalf("%s\nhas %d states and is printed as\n%s\nwhich is wrong on %v", s.Text, states, printed, set)
			}
		}
	})
}

func TestResultsKeepTheirComparisons(t *testing.T) {
	const header = "field n 0..999\nforall x y\n"
	a := testkit.Parse(t, header+"match [x.n <= y.n + 5 | x.n == 700]")
	b := testkit.Parse(t, header+"match [x.n >= 500 & x.n != y.n]")
	for want, result := range map[string]*nfh.NFH{
		"x.n <= y.n + 5":  testkit.Must(nfh.Minimize(t.Context(), a))(t),
		"y.n <= x.n + 5":  testkit.Must(nfh.Complete(t.Context(), a))(t),
		"x_2.n != y_2.n":  testkit.Must(nfh.Intersect(t.Context(), a, b))(t),
		"!(x.n >= 500) |": testkit.Must(nfh.Complement(t.Context(), b))(t),
	} {
		if printed := testkit.Print(t, result); !strings.Contains(printed, want) || len(printed) > 2000 {
			t.Errorf("want a short text with %s:\n%.2000s", want, printed)
		}
	}
}

func TestRulesOverManyNumbersAndPairsPrintAsTheyWereWritten(t *testing.T) {
	for rule, want := range map[string]string{
		"field n 0..15\nforall x1..x5\nmatch [all(u < v: u.n <= v.n + 3)]":                 "x4.n <= x5.n + 3",
		"field n 0..15\nforall x1..x5\nmatch [any(u < v: u.n == v.n + 3)]":                 "x4.n == x5.n + 3",
		"field a 0..99\nfield b 0..99\nforall x y\nmatch [x.a < 9 & y.b > 2 | x.a == y.b]": "x.a == y.b",
	} {
		a := testkit.Parse(t, rule)
		printed := testkit.Print(t, testkit.Must(nfh.Minimize(t.Context(), a))(t))
		same := testkit.Must(decide.Equivalent(t.Context(), a, testkit.Parse(t, printed)))(t)
		if !strings.Contains(printed, want) || len(printed) > 1000 || same.Verdict != decide.Yes {
			t.Errorf("%s\nis printed as\n%.2000s", rule, printed)
		}
	}
}

// Fields of hundreds of numbers take other methods than those of a few.
func TestAlternationOverManyNumbers(t *testing.T) {
	for formula, want := range map[string]decide.Verdict{
		"y.n > x.n":                              decide.No,
		"y.n >= x.n + 500 | y.n <= x.n - 500":    decide.Yes,
		"y.n == x.n + 1 | x.n > 298 & y.n < 298": decide.Yes,
	} {
		a := testkit.Parse(t, "field n 0..599\nforall x\nexists y\nformula "+formula)
		got := testkit.Must(decide.Nonempty(t.Context(), a))(t)
		isWrong := got.Verdict != want && got.Verdict != decide.Unknown
		if isWrong || got.Witness != nil && !testkit.Accepts(t, a, got.Witness) {
			t.Errorf("%s: %v, want %v", formula, got, want)
		}
	}
}

func TestBuilderComparesNumbers(t *testing.T) {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Fields: []nfh.Field{{Name: "n", Values: []string{"0", "0.5", "1", "2", "3"}}}}}
	x, y := b.Forall("x").Number("n"), b.Forall("y").Number("n")
	for written, g := range map[string]nfh.Guard{
		"x.n < y.n":            x.Less(y),
		"x.n + 1 <= y.n - 0.5": x.Plus("1").AtMost(y.Plus("-1").Plus("0.5")),
		"x.n == y.n + 1":       x.Equal(y.Plus("1.0")),
		"x.n >= 2":             x.AtLeast(nfh.Constant("2")),
		"y.n < 1":              nfh.Constant("2").Greater(y.Plus("1")),
		"true":                 nfh.Term{}.Less(nfh.Constant("1")),
		"false":                nfh.Term{}.Greater(nfh.Constant("1")),
	} {
		one := nfh.Builder{Alphabet: b.Alphabet}
		one.Exists("x")
		one.Exists("y")
		one.Initial("s")
		one.Accepting("t")
		one.Transition("s", "t", g)
		built := testkit.Print(t, testkit.Must(nfh.Minimize(t.Context(), testkit.Must(one.Build())(t)))(t))
		parsed := testkit.Parse(t, "field n 0 0.5 1 2 3\nexists x y\nmatch ["+written+"]")
		if r := testkit.Must(decide.Equivalent(t.Context(), testkit.Parse(t, built), parsed))(t); r.Verdict != decide.Yes {
			t.Errorf("%v is not %s: %v", g, written, r)
		}
	}
}

func TestAValueThatIsNoNumberIsShown(t *testing.T) {
	rule := testkit.Parse(t, "field n\nforall x\nformula G x.n < 5")
	_, listed := syntax.Parse("field n 1 many\nmatch [n < 5]")
	_, inModel := decide.Check(t.Context(), rule, testkit.Parse(t, "field n 1 many\nmatch .*"))
	_, inWord := decide.Member(t.Context(), rule, nfh.Hyperword{{"{n=1}", "{n=many}"}})
	for _, err := range []error{listed, inModel, inWord} {
		if _, ok := errors.AsType[*nfh.InputError](err); !ok || !strings.Contains(err.Error(), `"many"`) {
			t.Errorf("got %v", err)
		}
	}
}
