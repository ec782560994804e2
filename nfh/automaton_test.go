package nfh_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// run simulates an automaton through the public API alone.
func run(t *testing.T, u nfh.Automaton, words []nfh.Word) bool {
	current := u.Initial
	for position := 0; ; position++ {
		tuple, anyLetter := make([]string, len(words)), false
		for i, word := range words {
			tuple[i] = nfh.Padding
			if position < len(word) {
				tuple[i], anyLetter = word[position], true
			}
		}
		if !anyLetter {
			return slices.ContainsFunc(current, func(q string) bool { return slices.Contains(u.Accepting, q) })
		}
		var next []string
		for step := range u.Transitions() {
			if slices.Contains(current, step.Source) && testkit.Must(step.Guard.Holds(tuple...))(t) {
				next = append(next, step.Target)
			}
		}
		current = next
	}
}

// rebuilt copies a through a Builder.
func rebuilt(t *testing.T, a *nfh.NFH, u nfh.Automaton) *nfh.NFH {
	b := nfh.Builder{Alphabet: a.Alphabet()}
	for _, v := range a.Prefix() {
		if v.Quantifier == nfh.Exists {
			b.Exists(v.Name)
		} else {
			b.Forall(v.Name)
		}
	}
	b.Initial(u.Initial...)
	b.Accepting(u.Accepting...)
	for step := range u.Transitions() {
		b.Transition(step.Source, step.Target, step.Guard)
	}
	return testkit.Must(b.Build())(t)
}

func TestAnyAutomatonCanBeWalked(t *testing.T) {
	testkit.Seeds(t, 200, func(r oracle.Random) {
		letters := []oracle.Alphabet{r.Alphabet(), r.Alphabet(), oracle.Numbers(false), oracle.Numbers(true)}[r.IntN(4)]
		s := r.NFH(letters, r.Prefix(3))
		forms := []*nfh.NFH{testkit.Parse(t, s.Text)}
		if minimal, err := nfh.Minimize(t.Context(), forms[0]); err == nil { // not with open fields
			forms = append(forms, minimal)
		}
		for _, a := range forms {
			u := testkit.Must(nfh.Underlying(t.Context(), a))(t)
			words := make([]nfh.Word, len(s.Prefix))
			for i := range words {
				words[i] = oracle.Set[nfh.Word](r, letters, 1)[0]
			}
			if run(t, u, words) != oracle.AcceptsTuple(s, words...) {
				t.Fatalf("the walk of\n%v\nis wrong on %v", a, words)
			}
			for _, copied := range []*nfh.NFH{rebuilt(t, a, u), testkit.Parse(t, a.String())} {
				if testkit.Accepts(t, copied, words) != oracle.Accepts(s, words) {
					t.Fatalf("%s\nis copied as\n%v\nwhich is wrong on %v", s.Text, copied, words)
				}
			}
		}
	})
}

func TestGuardsOfABuilderPrintAndEvaluate(t *testing.T) {
	var b, model nfh.Builder
	x, y, word := b.Forall("x"), b.Exists("y"), model.Word()
	for _, c := range []struct {
		guard         nfh.Guard
		text          string
		holds, breaks []string
	}{
		{nfh.Or(x.Is("a"), y.Ended()), `x == a | y == #`, []string{"b", "#"}, []string{"b", "a"}},
		{x.Same(y), `x == y`, []string{"a", "a"}, []string{"a", "b"}},
		{x.Same(y), `x == y`, []string{"{f=1, p=false}", "{f=1}"}, []string{"{f=1, p}", "{f=1}"}},
		{nfh.And(x.Holds("p"), x.Has("f", "a b")), `x.p & x.f == "a b"`, []string{`{p=1, f="a b"}`, "#"}, []string{`{f="a b"}`}},
		{nfh.Not(x.Has("f", "true")), `x.f != "true"`, []string{"#"}, []string{"{f=true, other=1}"}},
		{x.Number("n").AtMost(y.Number("n").Plus("-2")), `x.n <= y.n - 2`, []string{"{n=1}", "{n=3.0}"}, []string{"{n=1}", "#"}},
		{word.Is("#"), `"#"`, []string{`{letter="#"}`}, []string{"#"}},
	} {
		holds, breaks := testkit.Must(c.guard.Holds(c.holds...))(t), testkit.Must(c.guard.Holds(c.breaks...))(t)
		if c.guard.String() != c.text || !holds || breaks {
			t.Errorf("%s prints as %v, and is %v on %v and %v on %v", c.text, c.guard, holds, c.holds, breaks, c.breaks)
		}
	}
	if text := fmt.Sprint(nfh.Guard{}, " ", nfh.Track{}.Ended()); !strings.HasPrefix(text, "true invalid guard") {
		t.Errorf("got %s", text)
	}
	for _, tuple := range [][]string{nil, {"{n=1}"}, {"{n=1}", "{n=one}"}, {"{n=1}", "{m=1}"}, {"{n=1}", "{n="}} {
		if _, err := x.Number("n").Less(y.Number("n")).Holds(tuple...); err == nil {
			t.Errorf("no error on %v", tuple)
		}
	}
}

func TestTransitionsPrintAndCanBeLeftEarly(t *testing.T) {
	u := testkit.Must(nfh.Underlying(t.Context(), testkit.Parse(t, "props p q\ninitial s\ns -> t : p & !q\nt -> t : q")))(t)
	for step := range u.Transitions() {
		if _, err := step.Guard.Holds("{p}", "{p}"); err == nil || fmt.Sprint(step) != "s -> t : p & !q" {
			t.Errorf("%v, and %v on two letters", step, err)
		}
		break
	}
}

func TestStringBuildsNothing(t *testing.T) {
	const rule = "nfh 1\nprops p q\nforall x\nexists y\nformula (x.p == y.p) W X !x.q & G (x.p -> F y.q)"
	if got := fmt.Sprint(testkit.Parse(t, rule)); got != strings.Replace(rule, "x.p -> F", "!x.p | F", 1) {
		t.Errorf("got\n%s", got)
	}
	wide := testkit.Parse(t, "alphabet a b\nexists x1..x40\nformula all(u < v: F u != v)")
	if got := wide.String(); !strings.HasSuffix(got, "F (x39 != x40)") {
		t.Errorf("got\n%.200s", got)
	}
	huge := testkit.Must(nfh.Minimize(t.Context(), testkit.Parse(t, "alphabet a b\nmatch .* a .{15}")))(t)
	if got := huge.String(); !strings.Contains(got, "too large") {
		t.Errorf("got\n%.200s", got)
	}
	if got := fmt.Sprint((*nfh.NFH)(nil), wide.Prefix()[:2]); got != "<nil> [exists x1 exists x2]" {
		t.Errorf("got %s", got)
	}
}

func TestLettersHoldAnyValue(t *testing.T) {
	values := []string{"ok", "ok ", "", "#", "GET /reset", `a"b\`, "a, b=c}", "{x}", "“x”", "\n", "\\n", "é", "\u0338", "eps", "true"}
	rule := testkit.Parse(t, "field \"the reply\"\nprops p\nforall x y\nformula G x == y")
	for _, value := range values {
		parts := map[string]string{"the reply": value, "p": "false"}
		if back := testkit.Must(nfh.Parts(nfh.Letter(parts)))(t); !maps.Equal(back, parts) {
			t.Errorf("%q comes back as %q", parts, back)
		}
		for _, other := range values {
			words := nfh.Hyperword{{nfh.Letter(parts)}, {nfh.Letter(map[string]string{"the reply": other})}}
			if same := testkit.Must(decide.Member(t.Context(), rule, words))(t).Verdict == decide.Yes; same != (value == other) {
				t.Errorf("%q and %q are the same: %v", value, other, same)
			}
		}
	}
	if got := nfh.Letter(testkit.Must(nfh.Parts("GET /"))(t)); got != "GET /" {
		t.Errorf("a plain letter comes back as %q", got)
	}
	for _, letter := range []string{"{a=", "{a} b", "{a=1, a=2}"} {
		if _, err := nfh.Parts(letter); err == nil {
			t.Errorf("no error for %s", letter)
		}
	}
}
