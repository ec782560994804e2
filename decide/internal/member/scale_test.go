package member

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func onRule(t *testing.T, text string, words nfh.Hyperword, test func(Question)) {
	t.Helper()
	a, err := syntax.Parse(text)
	if err == nil {
		_, err = limit.Run(t.Context(), func(m *limit.Meter) bool {
			s := rule.MustOpen(m, a).Resolved(m)
			test(New(m, s, alphabet.Encode(m, s.Alphabet, words).Ranked()))
			return true
		})
	}
	if err != nil {
		t.Fatalf("%v for\n%s", err, text)
	}
}

// wordsBy returns n words, each written with a space between its letters.
func wordsBy(n int, write func(i int) string) (words nfh.Hyperword) {
	for i := range n {
		words = append(words, strings.Fields(write(i*7919%n))) // a prime shuffles them
	}
	return words
}

func inBinary(i int) string {
	return strings.NewReplacer("0", "a ", "1", "b ").Replace(strconv.FormatInt(int64(i), 2))
}

func chained(k int, link string) string {
	links := make([]string, k-1)
	for i := range links {
		links[i] = fmt.Sprintf(link, i+1, i+2)
	}
	return strings.Join(links, " & ")
}

// Each rule is settled by a set of words, and not by one word fewer, where a plain
// search would have to try every order of them.
func TestRulesOverManyWordsTakeLittleWork(t *testing.T) {
	const budget = 1 << 25
	numbered := func(i int) string { return fmt.Sprintf("{n=%d} {n=%d}", i, i) }
	unary := func(i int) string { return strings.Repeat("a ", i) }
	for _, test := range []struct {
		rule   string
		needed int
		word   func(int) string
	}{
		{"alphabet a b\nexists x1..x64\nformula all(u < v: F u != v)", 64, inBinary},
		{"alphabet a b\nforall x0..x32\nformula any(u < v: G u == v)", 33, inBinary},
		{"alphabet a b\nexists x1..x16\nformula all(u < v < w: F (u != v | v != w))", 8, inBinary},
		{"alphabet a b\nexists x1..x32\nformula all(u < v: F !(u == # <-> v == #))", 32, unary},
		{"alphabet a b\nexists x1..x48\nformula " + chained(48, "(x%d == x%d) U (x%[1]d == # & x%[2]d != #)"), 48, unary},
		{"field n\nexists x1..x32\nmatch [all(u < v: u.n != v.n)]+", 32, numbered},
		{"field n\nexists x1..x32\nmatch ([all(u < v: u.n != v.n)] [true])*", 32, numbered},
		{"field n\nexists x1..x32\nformula F all(u < v: u.n != v.n)", 32, numbered},
		{"field n\nexists x1..x24\nformula all(u < v: u.n < v.n)", 24, numbered},
		{"field n\nexists x1..x24\nformula all(u < v: u.n >= v.n + 5 | v.n >= u.n + 5)", 116, numbered},
		{"field n\nexists x1..x24\nformula x24.n == x1.n + 23 & " + chained(24, "x%d.n < x%d.n"), 24, numbered},
	} {
		for _, n := range []int{test.needed - 1, test.needed} {
			settles := n == test.needed
			onRule(t, test.rule, wordsBy(n, test.word), func(q Question) {
				var found Tally
				if !q.meter.Try(budget, func() { found, _ = q.Settle() }) || found.Tuples != nil != settles {
					t.Errorf("%v by %q on %d words for\n%s", found.Tuples, found.Method, n, test.rule)
				}
				if found.Tuples != nil && q.accepts(found.Tuples[0]) != q.Prefix[0].Exists {
					t.Errorf("%v settles nothing of\n%s", found.Tuples[0], test.rule)
				}
			})
		}
	}
}

// The words must cover the set.
func TestCoveringTakesLittleWork(t *testing.T) {
	const k, budget = 24, 1 << 24
	const cover = "alphabet a b\nexists x1..x24\nforall y\nformula any(u in x1..x24: G u == y)"
	for _, rule := range []string{cover, cover + " & all(u < v in x1..x24: F u != v)"} {
		for _, n := range []int{k, k + 1, 2 * k} {
			onRule(t, rule, wordsBy(n, inBinary), func(q Question) {
				var found Tally
				if !q.meter.Try(budget, func() { found, _ = q.Settle() }) || found.Tuples != nil != (n == k) {
					t.Errorf("%v by %q on %d words for\n%s", found.Tuples, found.Method, n, rule)
				}
			})
		}
	}
}

// With few words for x and y and many for z, the search puts off the condition on x and z.
// The two words for x then seem to leave the same state, but only one of them fails.
func TestAFailureIsNotRememberedWithoutTheConditionsThatWerePutOff(t *testing.T) {
	words := wordsBy(600, func(i int) string { return fmt.Sprintf("{n=%d}", i) })
	for _, condition := range []string{"z.n < x.n + 110", "z.n > x.n + 120"} {
		rule := "field n\nexists x y z\nformula x.n < 2 & y.n >= 10 & y.n < 22 & z.n == y.n + 100 & " + condition
		onRule(t, rule, words, func(q Question) {
			if found, _ := q.bySearch(); found.Tuples == nil || !q.accepts(found.Tuples[0]) {
				t.Errorf("the search finds %v for\n%s", found.Tuples, rule)
			}
		})
	}
}

// accepts reads the body on a tuple, by the definitions.
func (q Question) accepts(tuple []int32) bool {
	words := make([][]alphabet.Code, len(tuple))
	for t, word := range tuple {
		for _, letter := range q.words.Words[word] {
			words[t] = append(words[t], q.words.Letters[letter])
		}
	}
	formulas := rewrite.NewTable(q.meter, q.words.Alphabet)
	return formulas.Holds(formulas.Of(q.Body, len(tuple)), words)
}

// Random graphs on the words make the search backtrack, count and remember. The
// relation shares none of that.
func TestSearchAndRelationAgreeOnRandomGraphs(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range 180 {
		r := oracle.New(seed)
		n, k, density := 4+r.IntN(4), 5+r.IntN(2), 1+r.IntN(4)
		var edges []string
		for u := range n {
			for v := range n {
				if (u != v || r.IntN(8) == 0) && r.IntN(5) < density {
					edges = append(edges, fmt.Sprintf("x%%[1]d == v%d & x%%[2]d == v%d", u, v))
				}
			}
		}
		edge := "(false | " + strings.Join(append(edges, "x%[1]d == # & x%[2]d == #"), " | ") + ")"
		between := func(u, v string) string { return strings.NewReplacer("x%[1]d", u, "x%[2]d", v).Replace(edge) }
		formula := []string{
			"all(u < v: " + between("u", "v") + ")",
			"all(u < v: " + between("u", "v") + " | " + between("v", "u") + ")",
			"all(u < v < w: " + between("u", "v") + " | " + between("w", "v") + ")",
			"all(u < v: u != v) & " + chained(k, edge),
			chained(k, edge) + " & " + fmt.Sprintf(edge, k, 1),
			"all(u < v: u == x1 -> " + between("u", "v") + ") & any(u < v: u == v & u == v1)",
			"any(u in x1..x5: u == y & " + between("u", "y") + ")",
			"all(u < v in x1..x5: u != v) & any(u in x1..x5: " + between("u", "y") + " & u != v0)",
			"any(u in x1..x5: u == y) & " + between("x1", "x2"),
		}[seed%9]
		rule := fmt.Sprintf("alphabet v0..v%d\nexists x1..x%d\n", n-1, k)
		if strings.Contains(formula, " y") {
			rule += "forall y\n"
		}
		rule += "formula " + formula
		onRule(t, rule, wordsBy(n, func(i int) string { return fmt.Sprint("v", i) }), func(q Question) {
			want, _ := q.byRelation()
			got, _ := q.bySearch()
			verdicts[got.Tuples != nil]++
			if len(got.Tuples) != len(want.Tuples) || got.Tuples != nil && len(q.Prefix) == k && !q.accepts(got.Tuples[0]) {
				t.Fatalf("seed %d: the search finds %v, and the relation %v, for\n%s", seed, got.Tuples, want.Tuples, rule)
			}
		})
	}
	if min(verdicts[true], verdicts[false]) < 25 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

func randomLog(r oracle.Random, cases, values, longest int) nfh.Hyperword {
	words := make(nfh.Hyperword, cases)
	for c := range words {
		for range 1 + r.IntN(longest) {
			n := strconv.Itoa(r.IntN(values))
			if r.IntN(50) == 0 {
				n = `""`
			}
			words[c] = append(words[c], fmt.Sprintf("{a=%d, n=%s, m=%d}", r.IntN(6), n, r.IntN(values)))
		}
	}
	return words
}

const logFields = "field a\nfield n\nfield m\n"

// A few hundred cases are enough for the search to build its indexes.
func TestMethodsCountAlikeOnLogs(t *testing.T) {
	for seed, rule := range []string{
		"forall x y\nformula x.n <= y.n + 3 -> x.m != y.n | F x.a == y.a",
		"forall x y\nformula x.n >= y.n & x.m <= y.m + 2 & F y.a == 1 -> F x.a == 1",
		"forall x y\nformula G (x.n == y.m + 1 -> X x.m > y.m)",
		"forall x\nexists y\nformula x.n < y.n & y.n <= x.n + 2 & X (x.n == y.m | x.n > 30)",
		"forall x\nexists y z\nformula G (x.a == y.a & x.a == z.a) & all(u < v: F u.n != v.n)",
		"forall x\nexists y z\nformula x.a == y.a & x.n == y.n & X y.a == z.a & z.m > x.m + 20 & F x != y",
		"forall x y\nexists z\nformula x.n == y.n & x.m <= y.m -> G z.a == x.a & z.m >= y.m",
		"forall x y z\nformula x.n == y.m & y.n == z.m & x.a == z.a -> X x.a != y.a",
		"forall x\nexists y z\nformula y.n == x.m & z.n == y.m & z.m > x.n & z.a == x.a & X y.a == z.a",
		"forall x\nexists y z\nmatch ([x.a == y.a & y.n == z.m] [x.a == y.a])* [x.a == y.a]?",
	} {
		onRule(t, logFields+rule, randomLog(oracle.New(seed), 400, 40, 3), func(q Question) {
			q.Counts = true
			want, _ := q.bySweep()
			for name, run := range map[string]func(Question) (Tally, bool){"join": Question.byJoin, "search": Question.bySearch} {
				got, _ := run(q)
				if got.Count.Sign() == 0 || got.Count.Cmp(want.Count) != 0 || !slices.Equal(got.Places(q.words.Of), want.Places(q.words.Of)) {
					t.Errorf("the %s counts %v, and the sweep %v, for\n%s", name, got.Count, want.Count, rule)
				}
			}
		})
	}
}

func TestManyNumbersDoNotCostTheirSquare(t *testing.T) {
	const cases = 1 << 12
	words := wordsBy(cases, func(i int) string { return fmt.Sprintf("{a=0,n=%d,m=%d} {a=0,n=%d,m=%d}", 3*i, i, 3*(i^341), i^341) })
	budget := int64(256 * cases * bits.Len(cases))
	for _, rule := range []string{
		"forall x y\nformula x.n <= y.n + 7 -> x.m <= y.m + 3",
		"forall x y\nformula G (x.n <= y.n -> x.m <= y.m)",
		"forall x\nexists y\nformula y.n > x.n & y.n < x.n + 4 | x.m == 4095",
		"forall x y z\nformula x.n == y.n + 3 & y.n == z.n + 3 -> z.m <= x.m",
		"forall x y\nexists z\nformula x.m == y.m + 1 -> z.n > y.n & z.n <= x.n",
	} {
		onRule(t, logFields+rule, words, func(q Question) {
			var found Tally
			if !q.meter.Try(budget, func() { found, _ = q.Settle() }) || found.Tuples != nil {
				t.Errorf("%v by %q for\n%s", found.Tuples, found.Method, rule)
			}
		})
	}
}
