package decide_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// The brute force tries words over the constants and two values that no rule names.
func TestOpenFieldsAgainstBruteForce(t *testing.T) {
	letters := oracle.Parts()
	letters.Declaration = "field f\nprops p\n"
	for _, q := range questions {
		testkit.Seeds(t, 40, func(r oracle.Random) {
			var o operands
			for _, prefix := range q.decidable(r) {
				s := r.NFH(letters, prefix)
				s.Alphabet.Letters = []string{"{f=m}", "{f=n}", "{f=m, p}", "{f=u}", "{f=w, p}", "{f=v}"}
				o.samples, o.automata, o.text = append(o.samples, s), append(o.automata, testkit.Parse(t, s.Text)), o.text+"\n"+s.Text
			}
			result := testkit.Must(q.ask(t, engine.Symbolic{}, o.automata))(t)
			if result.Verdict == decide.Unknown {
				t.Fatalf("%s is unknown for%s", q.name, o.text)
			}
			q.verify(t, o, result)
		})
	}
}

// Two letters with two fields have at most four values, so all can be tried.
func TestComparedOpenFieldsHaveValuesEnough(t *testing.T) {
	terms, verdicts := []string{"x.f", "x.g", "y.f", "y.g", "c"}, map[decide.Verdict]int{}
	testkit.Seeds(t, 150, func(r oracle.Random) {
		type comparison struct {
			left, right int
			equal       bool
		}
		comparisons, written := make([]comparison, 2+r.IntN(10)), "field f\nfield g\nexists x y\nformula x != # & y != #"
		for i := range comparisons {
			left := r.IntN(4)
			c := comparison{left: left, right: left + 1 + r.IntN(4-left), equal: r.IntN(5) == 0}
			operator := map[bool]string{true: "==", false: "!="}[c.equal]
			comparisons[i], written = c, written+fmt.Sprintf(" & %s %s %s", terms[c.left], operator, terms[c.right])
		}
		want := decide.No
		for choice := range 5 * 5 * 5 * 5 {
			values, holds := []int{choice % 5, choice / 5 % 5, choice / 25 % 5, choice / 125, 0}, true
			for _, c := range comparisons {
				holds = holds && values[c.left] == values[c.right] == c.equal
			}
			if holds {
				want = decide.Yes
			}
		}
		a := testkit.Parse(t, written)
		got := testkit.Must(decide.Nonempty(t.Context(), a))(t)
		verdicts[want]++
		if got.Verdict != want || got.Witness != nil && !testkit.Accepts(t, a, got.Witness) {
			t.Errorf("%v for\n%s", got, written)
		}
	})
	if min(verdicts[decide.Yes], verdicts[decide.No]) < 20 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}

func TestQuestionsOnOpenFields(t *testing.T) {
	const replies = "field request\nfield reply\nforall x y\nformula (x.reply == y.reply) W (x.request != y.request)"
	const firstReplies = "field reply\nfield request\nforall x y\nformula x.request == y.request -> x.reply == y.reply"
	const partners = "field f\nforall x\nexists y\nformula F x.f != y.f"
	for _, test := range []struct {
		name, smaller, bigger string
		want                  decide.Verdict
	}{
		{"every reply, then the first", replies, firstReplies, decide.Yes},
		{"the first reply, then every one", firstReplies, replies, decide.No},
		{"a constant of the other operand", "field f\nforall x\nformula G x.f != a", "field f\nforall x\nformula G x.f != b", decide.No},
		{"a fresh value is no constant", "field f\nforall x\nformula true", "field f\nforall x\nformula G x.f in {v1, v2}", decide.No},
		{"values never run out", "field f\nforall x\nformula true", "field f\nforall x1..x20\nformula any(u < v: u == v)", decide.No},
		{"a listed field's values", "field f\nfield g a b\nforall x\nformula true", "field f\nfield g a b\nforall x\nformula G x.f != x.g", decide.No},
		{"matched prefixes", partners, partners, decide.Yes},
	} {
		smaller, bigger := testkit.Parse(t, test.smaller), testkit.Parse(t, test.bigger)
		r := testkit.Must(decide.Implies(t.Context(), smaller, bigger))(t)
		if r.Verdict != test.want || r.Witness != nil && (!testkit.Accepts(t, smaller, r.Witness) || testkit.Accepts(t, bigger, r.Witness)) {
			t.Errorf("%s: %v", test.name, r)
		}
	}
}

// Any three words have a fourth with another first value, which too few values would refute.
func TestRunningOutOfValuesRefutesNothing(t *testing.T) {
	a := testkit.Parse(t, "field f\nforall x1..x3\nexists y\nformula y != # & all(u in x1..x3: u.f != y.f)")
	for _, method := range decide.Methods().Nonempty {
		if r := (operands{automata: []*nfh.NFH{a}}).modelBy(t, method, 1<<20); r.Verdict == decide.No {
			t.Errorf("%s: %v", method, r)
		}
	}
}

func TestOpenFieldsThatAQuestionRefuses(t *testing.T) {
	for _, test := range []struct{ first, second, want string }{
		{"field n\nforall x\nformula G x.n < 3", "field n\nforall x\nformula true", "compared as a number"},
		{"field n\nforall x\nformula true", "field n\nforall x\nformula G x.n < 3", "compared as a number"},
		{"field f a b\nforall x\nformula true", "field f\nforall x\nformula G x.f == a", "the second operand leaves the field f open"},
	} {
		_, err := decide.Implies(t.Context(), testkit.Parse(t, test.first), testkit.Parse(t, test.second))
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}
