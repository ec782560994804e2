package decide_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

type asking func(context.Context) (decide.Result, error)

// A need is a question that all the methods together answer in so much work, and the
// others without this one do not.
type need struct {
	method string
	work   int64
	want   decide.Verdict
	ask    asking
}

func TestEachMethodIsNeeded(t *testing.T) {
	needs, names := allNeeds(t), decide.Methods()
	for _, method := range slices.Concat(names.Nonempty, names.Member, names.Check, names.CheckRuns) {
		const testedElsewhere = "game-with-namesakes-tied" // with its two models, in package compose
		if method != testedElsewhere && !slices.ContainsFunc(needs, func(n need) bool { return n.method == method }) {
			t.Errorf("no question needs the method %s", method)
		}
	}
	for _, n := range needs {
		if r, methods := n.askWithout(t, n.method); r.Verdict != decide.Unknown {
			t.Errorf("%s is not needed: %v", n.method, methods)
		}
	}
}

// These questions are long enough for the methods to run side by side.
func TestTheAnswerIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, n := range allNeeds(t) {
		if testing.Short() && n.work > 1<<21 {
			continue
		}
		runtime.GOMAXPROCS(8)
		r, methods := n.askWithout(t, "")
		if r.Verdict != n.want {
			t.Errorf("%s: %v, want %v: %v", n.method, r.Verdict, n.want, methods)
		}
		if n.work > 1<<23 {
			continue // the few longest would double the time of the test
		}
		runtime.GOMAXPROCS(1)
		if again, methodsAgain := n.askWithout(t, ""); again.String() != r.String() || !slices.Equal(methodsAgain, methods) {
			t.Errorf("%s: on 8 cores %v by %v, and on one %v by %v", n.method, r, methods, again, methodsAgain)
		}
	}
}

func (n need) askWithout(t *testing.T, method string) (decide.Result, []schedule.Entry) {
	var log schedule.Log
	r, err := n.ask(schedule.Observe(schedule.Without(limit.With(t.Context(), limit.Settings{Work: n.work}), method), &log))
	if _, isLimit := errors.AsType[*nfh.LimitError](err); err != nil && !isLimit {
		t.Fatal(err)
	}
	return r, log.Entries()
}

func allNeeds(t *testing.T) []need {
	return slices.Concat(needsOfNonempty(t), needsOfMember(t), needsOfCheck(t), []need{needOfRefinement(t)})
}

const ab = "alphabet a b\n"

func needsOfNonempty(t *testing.T) []need {
	nonempty := func(source string) asking {
		a := testkit.Parse(t, source)
		return func(ctx context.Context) (decide.Result, error) { return decide.Nonempty(ctx, a) }
	}
	implies := func(smaller, bigger string) asking {
		a, b := testkit.Parse(t, smaller), testkit.Parse(t, bigger)
		return func(ctx context.Context) (decide.Result, error) { return decide.Implies(ctx, a, b) }
	}
	infinite := func(source string) asking {
		a := hyperLTL(t, source)
		return func(ctx context.Context) (decide.Result, error) { return decide.Nonempty(ctx, a, decide.Infinite()) }
	}
	// It has no small diagram.
	tangle := testkit.Each(40, "(a%d_x | X b%d_x)", 1) + " & " + testkit.Each(40, "(b%d_x | X a%d_x)", 7) + " & " + testkit.Each(40, "(!a%d_x | !b%d_x)", 17)
	const quorums = "props has\nforall x1..x%d\nformula F all(v: v.has)"
	const alternating = ab + "forall w\nexists x\nforall y\nexists z\nformula F w != x & G (y == a -> X z == b) & F (w == a & z == b)"
	const sharded = "field op read write\nfield shard s1..s24\n"
	var shards []*nfh.NFH
	for i := 1; i <= 24; i++ {
		shards = append(shards, testkit.Parse(t, fmt.Sprintf("%sforall x\nmatch ([x.op == read] [x.op == write & x.shard == s%d])+", sharded, i)))
	}
	oneShard := testkit.Print(t, testkit.Must(nfh.Union(t.Context(), shards...))(t))
	return []need{
		{"automata", 1 << 20, decide.Yes, nonempty(ab + "exists x1..x3\nmatch ([x1 == x2 & x2 != x3]{97})+ (a, a, a){89} ([x1 != x2]{83})+")},
		{"boolean-skeleton", 1 << 21, decide.No, nonempty("field f v1..v15\nexists x1..x20\nformula all(u < v: u.f != v.f)")},
		{"one-word-at-a-time", 1 << 21, decide.Yes, nonempty(ab + "exists x1..x24\nformula all(u < v: F (u == # & v != #))")},
		{"fewer-words", 1 << 23, decide.No, implies(fmt.Sprintf(quorums, 6), fmt.Sprintf(quorums, 40))},
		{"states-as-bits", 1 << 21, decide.No, nonempty("props p1..p32\nexists x\nformula F x.p1 & G (x.p32 -> X F x.p1) & " + testkit.Each(31, "G (x.p%d -> X F x.p%d)", 1))},
		{"localization", 1 << 22, decide.No, infinite("exists x. F p7_x & G !p10_x & " + testkit.Each(300, "G (p%d_x -> F p%d_x)", 1))},
		{"walk", 5 << 24, decide.Yes, infinite(countingWord(8) + " & G (" + tangle + ")")},
		{"constant-tails", 1 << 23, decide.No, func(ctx context.Context) (decide.Result, error) {
			return decide.Implies(ctx, atMostWords(t, 10), atMostWords(t, 9), decide.Infinite())
		}},
		{"cases", 1 << 23, decide.Yes, implies(oneShard, sharded+"forall x y\nformula G (x.op == write & y.op == write -> x.shard == y.shard)")},
		{"fewer-variables", 1 << 22, decide.Yes, implies("props p\nforall x y\nmatch ([x.p <-> y.p] [true])*", "props p\nforall x1..x14\nmatch ([all(v: v.p) | all(v: !v.p)] [true])*")},
		{"finite-models", 1 << 20, decide.Yes, nonempty(ab + "forall x y\nexists z\nformula x == y & F x != z & F y != z")},
		{"matched-prefixes", 1 << 20, decide.Yes, implies(alternating, alternating)},
		{"named-partners", 1 << 22, decide.No, nonempty("alphabet a b c\nexists s\nforall x w\nexists y\nformula s == a & (x == a -> y == b) & (x == b -> y == c) & !(x == a & w == c)")},
		{"greatest-fixpoint", 1 << 20, decide.No, nonempty(ab + "forall x\nexists y\nmatch (., .){0,7} (#, .)")},
		{"partners-anywhere", 1 << 20, decide.No, nonempty(ab + "forall x1..x4\nexists y z w\nformula y != z & all(u in x1..x4: u == w)")},
		{"a-least-word", 1 << 22, decide.No, nonempty(ab + "forall x\nexists y\nmatch (., .)* (., #)+")},
	}
}

func needsOfMember(t *testing.T) []need {
	member := func(source string, n int, spell func(i int) string, options ...decide.Option) asking {
		a, words := testkit.Parse(t, source), make(nfh.Hyperword, n)
		for i := range words {
			words[i] = strings.Fields(spell(i * 7919 % n)) // a prime shuffles them
		}
		return func(ctx context.Context) (decide.Result, error) { return decide.Member(ctx, a, words, options...) }
	}
	binary := func(i int) string { return strings.NewReplacer("0", "a ", "1", "b ").Replace(fmt.Sprintf("%010b", i)) }
	random := oracle.New(1)
	// Each of these letters has m = n, or p = q.
	letters := func(format string, length, values int) func(int) string {
		return func(int) (word string) {
			for range length {
				word += fmt.Sprintf(format, random.IntN(values))
			}
			return word
		}
	}
	const numeric, numbers = "field n\nfield m\n", "{n=%d,m=%[1]d} "
	return []need{
		{"sweep", 1 << 20, decide.Yes, member(ab+"forall x\nexists y\nmatch ([x == y] [x != y])*", 1024, binary)},
		{"join", 1 << 21, decide.Yes, member(numeric+"forall x\nexists y\nmatch [y.n >= x.m & y.n < x.m + 4] [true]*", 2048, letters(numbers, 2, 1<<20))},
		{"join-by-positions", 1 << 23, decide.Yes, member(numeric+"forall x y\nmatch [x.n <= y.n -> x.m <= y.m]*", 1024, letters(numbers, 12, 1000))},
		{"paths", 1 << 23, decide.Yes, member(numeric+"forall x y\nmatch [x.n == y.n -> x.m == y.m]*", 1024, letters(numbers, 16, 4))},
		{"quantifiers-inwards", 1 << 21, decide.Yes, member(ab+"forall x1..x12\nformula all(u < v: G (u == a <-> v == a) -> G (u == b <-> v == b))", 1024, binary)},
		{"search-for-a-binding", 1 << 20, decide.No, member(ab+"exists x1..x24\nformula all(u < v: F u != v)", 23, binary)},
		{"relation", 1 << 22, decide.No, member(ab+"forall x1..x12\nmatch [x1 == x2 | x3 == x4 | x5 == x6 | x7 == x8 | x9 == x10 | x11 == x12]*", 8, binary, decide.All(1))},
		{"columns", 1 << 20, decide.Yes, member(numeric+"forall x\nformula all(e of x: e.n == e.m)", 64, letters(numbers, 4, 100))},
	}
}

func needsOfCheck(t *testing.T) []need {
	check := func(formula, model string) asking {
		a, m := testkit.Must(smv.ParseFormula(formula))(t), testkit.Must(smv.Parse("MODULE main "+model))(t)
		return func(ctx context.Context) (decide.Result, error) { return decide.CheckRuns(ctx, a, m) }
	}
	design := func(name string, n int) asking {
		var files [2]strings.Builder
		for i, file := range testkit.Must(testkit.Must(family.Named(name))(t).Make(n, 1))(t).Files {
			if err := file.Write(&files[i]); err != nil {
				t.Fatal(err)
			}
		}
		return check(files[0].String(), strings.TrimPrefix(files[1].String(), "MODULE main"))
	}
	// These ask for a table on which every walk goes well.
	table := "exists A. forall B. (" + testkit.Each(11, `{"t[%d]"_A = "t[%d]"_B}`, 0) + ") -> "
	const walker = "FROZENVAR t: array 1..11 of 0..11; spare: 0..255; VAR x: 0..11; i: boolean; n: 0..255; DEFINE y := n = 177 ? 0 : n; ASSIGN next(x) := t[i ? max(x, 1) : 1 + x mod 11];"
	different, words := testkit.Parse(t, ab+"exists x1..x16\nformula all(u < v: F u != v)"), testkit.Parse(t, ab+"match (a | b a)* b?")
	return []need{
		{"short-words", 1 << 21, decide.Yes, func(ctx context.Context) (decide.Result, error) { return decide.Check(ctx, different, words) }},
		{"fair-cycles", 1 << 23, decide.Yes, design("hamming", 20)},
		{"fair-cycles-backwards", 3 << 23, decide.Yes, check(`forall A. G ({c = 5}_A -> F {c = 300}_A)`,
			"VAR c: 0..1048575; ASSIGN init(c) := 0; next(c) := (c + 1) mod 1048576;")},
		{"bounded-search", 1 << 21, decide.No, design("compare-bug", 12)},
		{"simulation", 1 << 21, decide.Yes, design("dining", 12)},
		{"copying", 1 << 20, decide.Yes, check(`forall A. forall B. exists C. G ({"h"_A = "h"_C} & {"i"_B = "i"_C} & {"x"_B = "x"_C})`,
			"VAR i: unsigned word[6]; h: boolean; x: unsigned word[6]; ASSIGN init(x) := 0ud6_1; next(x) := x * i + i;")},
		{"game", 1 << 22, decide.Yes, design("arbiter", 8)},
		{"subsets", 1 << 21, decide.No, check(`forall A. exists B. G ({c != 45 | x != 7}_A | {x = 60}_B)`,
			"VAR i: boolean; x: 0..255; c: 0..255; ASSIGN init(c) := 0; next(c) := min(c + 1, 255); init(x) := 0; next(x) := i & c > 0 ? min(x + 1, 255) : x;")},
		{"guesses", 1 << 20, decide.No, check(`forall A. exists B. G ("p"_B <-> `+strings.Repeat("X ", 12)+`"p"_A) & G F ("p"_B & !"p"_A)`, "VAR p: boolean;")},
		{"game-with-most-constants-fixed", 1 << 24, decide.Yes, check(table+`F {x = 0}_B & {"y"_B != "spare"_A}`, walker)},
		{"induction", 3 << 22, decide.Yes, check(`forall A. forall B. G {"i"_A = "i"_B} -> G {"x"_A = "x"_B}`,
			"VAR i: unsigned word[10]; x: unsigned word[10]; ASSIGN init(x) := 0ud10_1; next(x) := x * i + i;")},
	}
}
