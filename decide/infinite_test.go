package decide_test

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// ltl is a formula with a reading of its own. A leaf is a proposition on a variable.
type ltl struct {
	op       string
	args     []ltl
	variable int
}

var (
	futureOps = strings.Fields("! X F G G & & & | <-> U R W")
	pastOps   = slices.Concat(futureOps, strings.Fields("Y Z O H S T"))
)

func randomLTL(r oracle.Random, ops, props []string, variables, depth int) ltl {
	if depth == 0 {
		leaf := ltl{op: props[r.IntN(len(props))], variable: r.IntN(variables)}
		return []ltl{leaf, {op: "!", args: []ltl{leaf}}}[r.IntN(2)]
	}
	f := ltl{op: ops[r.IntN(len(ops))], args: []ltl{randomLTL(r, ops, props, variables, depth-1)}}
	if !strings.Contains("!XFGYZOH", f.op) {
		f.args = append(f.args, randomLTL(r, ops, props, variables, r.IntN(depth)))
	}
	return f
}

func conjunction(r oracle.Random, ops, props []string, variables, parts, depth int) ltl {
	f := randomLTL(r, ops, props, variables, depth)
	for range parts - 1 {
		f = ltl{op: "&", args: []ltl{f, randomLTL(r, ops, props, variables, depth)}}
	}
	return f
}

// text writes each variable v as x and the number binding[v].
func (f ltl) text(binding ...int) string {
	switch len(f.args) {
	case 0:
		return fmt.Sprintf("%s_x%d", f.op, binding[f.variable])
	case 1:
		return fmt.Sprintf("(%s %s)", f.op, f.args[0].text(binding...))
	}
	return fmt.Sprintf("(%s %s %s)", f.args[0].text(binding...), f.op, f.args[1].text(binding...))
}

// lassos have a set of propositions at each position of each word.
type lassos struct {
	words [][]string
	loop  int
}

func (l lassos) holds(f ltl, binding []int, at int) bool {
	length := len(l.words[0])
	period := length - l.loop
	arg := func(i, position int) bool { return l.holds(f.args[i], binding, position) }
	// until goes by step while hold does. Three operators deep, the past repeats within three rounds.
	until := func(step int, hold, goal func(int) bool) bool {
		for i := at; 0 <= i && i <= max(at, length+3*period)+period; i += step {
			if goal(i) || !hold(i) {
				return goal(i)
			}
		}
		return false
	}
	is := func(i int, value bool) func(int) bool {
		return func(position int) bool { return arg(i, position) == value }
	}
	always, step := func(int) bool { return true }, 1
	if strings.Contains("OHST", f.op) {
		step = -1
	}
	switch f.op {
	case "!":
		return !arg(0, at)
	case "&":
		return arg(0, at) && arg(1, at)
	case "|":
		return arg(0, at) || arg(1, at)
	case "<->":
		return arg(0, at) == arg(1, at)
	case "X":
		return arg(0, at+1)
	case "Y":
		return at > 0 && arg(0, at-1)
	case "Z":
		return at == 0 || arg(0, at-1)
	case "F", "O":
		return until(step, always, is(0, true))
	case "G", "H":
		return !until(step, always, is(0, false))
	case "U", "S":
		return until(step, is(0, true), is(1, true))
	case "R", "T":
		return !until(step, is(0, false), is(1, false))
	case "W":
		return until(step, is(0, true), is(1, true)) || !until(step, always, is(0, false))
	}
	if at >= length {
		at = l.loop + (at-l.loop)%period
	}
	return strings.Contains(l.words[binding[f.variable]][at], f.op)
}

// A sentence has a prefix such as "EA".
type sentence struct {
	prefix string
	body   ltl
}

func (s sentence) String() (written string) {
	for v, quantifier := range s.prefix {
		written += fmt.Sprintf("%s x%d. ", map[rune]string{'A': "forall", 'E': "exists"}[quantifier], v)
	}
	return written + s.body.text(0, 1, 2, 3)
}

func hyperLTL(t *testing.T, source string) *nfh.NFH {
	return testkit.Must(syntax.ReadHyperLTL("rule.hltl", strings.NewReader(source)))(t)
}

func (s sentence) accepts(l lassos, bound ...int) bool {
	if len(bound) == len(s.prefix) {
		return l.holds(s.body, bound, 0)
	}
	exists := s.prefix[len(bound)] == 'E'
	for word := range l.words {
		if s.accepts(l, append(bound, word)...) == exists {
			return exists
		}
	}
	return !exists
}

// someLassos tries each pair of words over p, of up to three letters.
func someLassos(accepts func(lassos) bool) bool {
	for length := 1; length <= 3; length++ {
		for choice := range length << (2 * length) {
			l := lassos{words: make([][]string, 2), loop: choice >> (2 * length)}
			for bit := range 2 * length {
				l.words[bit%2] = append(l.words[bit%2], strings.Repeat("p", choice>>bit&1))
			}
			if accepts(l) {
				return true
			}
		}
	}
	return false
}

func witnessOf(r decide.Result) lassos {
	l := lassos{loop: r.LoopStart - 1}
	for _, word := range r.Witness {
		l.words = append(l.words, word)
	}
	return l
}

func TestInfiniteWordsAgreeWithBruteForce(t *testing.T) {
	complete, partial := []string{"", "fair-cycles", "induction"}, []string{"boolean-skeleton", "constant-tails", "cases"}
	methods := slices.Concat(complete, partial)
	testkit.Seeds(t, 400, func(r oracle.Random) {
		ops := [][]string{futureOps, pastOps}[r.IntN(2)]
		random := func(parts int) sentence {
			prefix := r.Prefix(3)
			return sentence{prefix, conjunction(r, ops, []string{"p"}, len(prefix), parts, 1+r.IntN(3))}
		}
		a, b, method := random(3), random(1), methods[r.IntN(len(methods))]
		ctx := decide.WithMethod(t.Context(), method)
		result := testkit.Must(decide.Nonempty(ctx, hyperLTL(t, a.String()), decide.Infinite()))(t)
		isModel, ifModel, isDecided := func(l lassos) bool { return a.accepts(l) }, decide.Yes, !strings.Contains(a.prefix, "AE")
		if r.IntN(2) == 0 {
			result = testkit.Must(decide.Implies(ctx, hyperLTL(t, a.String()), hyperLTL(t, b.String()), decide.Infinite()))(t)
			isModel, ifModel = func(l lassos) bool { return a.accepts(l) && !b.accepts(l) }, decide.No
			isDecided = isDecided && !strings.Contains(b.prefix, "EA")
		}
		switch {
		case result.Verdict == decide.Unknown && (!isDecided && method != "" || slices.Contains(partial, method)):
		case result.Verdict == decide.Unknown && isDecided:
			t.Errorf("%v against %v is undecided: %s", a, b, result.Reason)
		case result.Verdict == ifModel && (result.LoopStart == 0 || !isModel(witnessOf(result))):
			t.Errorf("%v against %v has a wrong witness: %v", a, b, result)
		case result.Verdict != ifModel && someLassos(isModel):
			t.Errorf("%v against %v has a witness, but: %v", a, b, result)
		}
	})
}

func TestInfiniteWordsAgreeWithSpot(t *testing.T) {
	if _, err := exec.LookPath("ltlfilt"); err != nil {
		t.Skip("Spot is not installed")
	}
	var sentences []sentence
	var expanded strings.Builder
	for seed := range 300 {
		r := oracle.New(seed)
		s := sentence{prefix: []string{"E", "EA", "EEA"}[r.IntN(3)]}
		s.body = conjunction(r, futureOps, []string{"p", "q"}, len(s.prefix), 4, 3)
		sentences = append(sentences, s)
		// The universal variable takes each of the others in turn.
		fmt.Fprint(&expanded, s.body.text(0, strings.Count(s.prefix, "E")-1, 0), " & ", s.body.text(0, strings.Count(s.prefix, "E")-1, 1), "\n")
	}
	spot := exec.Command("ltlfilt", "--equivalent-to=0", "--format=%L")
	spot.Stdin = strings.NewReader(expanded.String())
	empty := strings.Fields(string(testkit.Must(spot.Output())(t)))
	for i, s := range sentences {
		result := testkit.Must(decide.Nonempty(t.Context(), hyperLTL(t, s.String()), decide.Infinite()))(t)
		if isEmpty := slices.Contains(empty, strconv.Itoa(i+1)); result.Verdict == decide.Unknown || isEmpty != (result.Verdict == decide.No) {
			t.Errorf("%v: %v, and Spot differs", s, result.Verdict)
		}
	}
	if len(empty) < len(sentences)/5 || len(empty) > 4*len(sentences)/5 {
		t.Errorf("%d of %d are empty, which is lopsided", len(empty), len(sentences))
	}
}

func TestMinimalInfiniteWitnessHasTheFewestWords(t *testing.T) {
	const source = "exists w. exists x. exists y. exists z. G F (p_w & !p_x) & G F (p_x & !p_y) & G F (p_y & !p_z)"
	result := testkit.Must(decide.Nonempty(t.Context(), hyperLTL(t, source), decide.Infinite(), decide.Minimal()))(t)
	often := func(v int) ltl {
		differ := ltl{op: "&", args: []ltl{{op: "p", variable: v}, {op: "!", args: []ltl{{op: "p", variable: v + 1}}}}}
		return ltl{op: "G", args: []ltl{{op: "F", args: []ltl{differ}}}}
	}
	s := sentence{"EEEE", ltl{op: "&", args: []ltl{often(0), {op: "&", args: []ltl{often(1), often(2)}}}}}
	if len(result.Witness) != 2 || !s.accepts(witnessOf(result)) {
		t.Errorf("got %v", result)
	}
}

func TestInfiniteWordsNeedAFormula(t *testing.T) {
	_, err := decide.Nonempty(t.Context(), testkit.Parse(t, "nfh 1\nalphabet a b\nforall x\nmatch a*\n"), decide.Infinite())
	if problem, ok := errors.AsType[*nfh.InputError](err); !ok || !strings.Contains(problem.Message, "infinite words") {
		t.Errorf("got %v", err)
	}
}

func TestACoreConflictsAndSparesNothing(t *testing.T) {
	testkit.Seeds(t, 60, func(r oracle.Random) {
		var conjuncts []string
		for range 8 {
			conjuncts = append(conjuncts, randomLTL(r, strings.Fields("X F G | U Y"), []string{"p", "q"}, 1, 2).text(0))
		}
		options := [][]decide.Option{{decide.Core()}, {decide.Core(), decide.Infinite()}}[r.IntN(2)]
		ask := func(parts []string) decide.Result {
			return testkit.Must(decide.Nonempty(t.Context(), hyperLTL(t, "exists x0.\n"+strings.Join(append(parts, "true"), " &\n")), options...))(t)
		}
		result := ask(conjuncts)
		var core []string
		for _, c := range result.Core {
			core = append(core, c.Text)
			if c.Text != conjuncts[c.Number-1] || c.Line != c.Number+1 || c.Column != 1 {
				t.Errorf("%v is not in %q", c, conjuncts)
			}
		}
		if ask(slices.Clone(core)).Verdict != result.Verdict {
			t.Errorf("%q is no core of %q", core, conjuncts)
		}
		for i := range core {
			if ask(slices.Delete(slices.Clone(core), i, i+1)).Verdict != decide.Yes {
				t.Errorf("%q can spare %s", core, core[i])
			}
		}
	})
}

// No constraint asks for the X p under the Y. Only the latch that remembers it does.
func TestEveryMethodKeepsAnObligationThatThePastWillRead(t *testing.T) {
	for _, body := range []string{"X Y X p_x", "!p_x & F O X p_x", "G F Y F p_x"} {
		for _, method := range []string{"induction", "fair-cycles", "fair-cycles-backwards", "bounded-search"} {
			result, err := decide.Nonempty(decide.WithMethod(t.Context(), method), hyperLTL(t, "exists x. "+body), decide.Infinite())
			if err != nil || result.Verdict != decide.Yes {
				t.Errorf("%s by %s: got %v, %v", body, method, result, err)
			}
		}
	}
}

func TestPartsAndEventsSayNothingOfInfiniteWords(t *testing.T) {
	for body, want := range map[string]string{
		"part p\nmatch a*\nend\nformula p": "a part accepts by where its words end",
		"formula last(x) == a":             "reads a word to its end",
	} {
		_, err := decide.Nonempty(t.Context(), testkit.Parse(t, "alphabet a b\nforall x\n"+body), decide.Infinite())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", body, err)
		}
	}
}

// countingWord has one word, which counts in binary for ever, a bit at each position.
func countingWord(bits int) string {
	later := strings.Repeat("X ", bits)
	return "exists x. start_x & carry_x & G (start_x -> X (" + strings.Repeat("!start_x & X (", bits-1) + "start_x" + strings.Repeat(")", bits+1) +
		" & (" + strings.Repeat("!bit_x & X (", bits) + "true" + strings.Repeat(")", bits+1) +
		" & G (X carry_x <-> (X start_x | (carry_x & bit_x))) & G (" + later + "!bit_x <-> (bit_x <-> carry_x))"
}

func TestALongLassoIsSpelledOut(t *testing.T) {
	const bits = 11
	ctx := decide.WithMethod(t.Context(), "fair-cycles-backwards") // which gives up on a loop so long
	result := testkit.Must(decide.Nonempty(ctx, hyperLTL(t, countingWord(bits)), decide.Infinite()))(t)
	if len(result.Witness) != 1 || len(result.Witness[0]) != bits<<bits || result.LoopStart != 1 {
		t.Errorf("%v with %d words, which return to %d", result.Verdict, len(result.Witness), result.LoopStart)
	}
}

func TestASmallConflictIsFoundAmongManyConjuncts(t *testing.T) {
	var rules strings.Builder
	for i := range 100 {
		fmt.Fprintf(&rules, "G (p%d_x -> F p%d_x) & ", i, i+1)
	}
	ctx := decide.WithMethod(t.Context(), "localization")
	for _, options := range [][]decide.Option{nil, {decide.Infinite()}} {
		for last, want := range map[string]decide.Verdict{"F p7_x & G !p10_x": decide.No, "F p10_x & G !p7_x": decide.Unknown} {
			if result := testkit.Must(decide.Nonempty(ctx, hyperLTL(t, "exists x. "+rules.String()+last), options...))(t); result.Verdict != want {
				t.Errorf("with %s: %v", last, result)
			}
		}
	}
}

func atMostWords(t *testing.T, words int) *nfh.NFH {
	return testkit.Parse(t, fmt.Sprintf("field v a b c\nfield w a b\nforall x0..x%d\nformula any(x < y: G (x == y & x.v == y.v))", words))
}

func TestRulesOnManyInfiniteWords(t *testing.T) {
	fewer, more := atMostWords(t, 9), atMostWords(t, 10)
	if result := testkit.Must(decide.Implies(t.Context(), fewer, more, decide.Infinite()))(t); result.Verdict != decide.Yes {
		t.Errorf("at most 9 words are at most 10, but: %v", result)
	}
	// The words of a witness have one length and one loop, so they differ if their letters do.
	if result := testkit.Must(decide.Implies(t.Context(), more, fewer, decide.Infinite()))(t); len(result.Witness) != 10 {
		t.Errorf("10 words are more than 9, but: %v", result)
	}
}

func TestALimitOnTheCoreKeepsTheVerdict(t *testing.T) {
	a := hyperLTL(t, "exists x. F p1_x & G !p40_x & G q_x & "+testkit.Each(39, "G (p%d_x -> F p%d_x)", 1))
	result := testkit.Must(decide.Nonempty(limit.With(t.Context(), limit.Settings{Work: 1 << 23}), a, decide.Core()))(t)
	if result.Verdict != decide.No || len(result.Core) < 41 || len(result.Notes) != 1 || result.Notes[0].Code != "core-not-minimal" {
		t.Errorf("got %v with %v", result, result.Notes)
	}
}

func TestEachWayToFailIsACase(t *testing.T) {
	served := "exists x. " + testkit.Each(4, "G (r%d_x -> F g%d_x)", 0)
	starves := func(clients ...int) (ways string) {
		for _, i := range clients {
			ways += fmt.Sprintf(" | F (r%d_x & G !g%[1]d_x)", i)
		}
		return " & (false" + ways + ")"
	}
	ctx := decide.WithMethod(t.Context(), "cases")
	for source, want := range map[string]decide.Verdict{served + starves(1, 2, 3, 4): decide.No, served + starves(1, 2, 3, 5): decide.Yes} {
		if result := testkit.Must(decide.Nonempty(ctx, hyperLTL(t, source), decide.Infinite()))(t); result.Verdict != want {
			t.Errorf("%s: %v", source, result)
		}
	}
}
