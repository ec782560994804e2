package events_test

import (
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/events"
)

var listed = oracle.Features{Listed: true}

func wordsOf(log []oracle.Case) (words nfh.Hyperword) {
	for _, c := range log {
		words = append(words, listed.Word(c))
	}
	return words
}

// onSamples gives the rules that are lowered within a little work, which most are.
func onSamples(t *testing.T, n int, prefixes []string, test func(r oracle.Random, sample oracle.EventSample, a, lowered *nfh.NFH)) {
	tested := 0
	testkit.Seeds(t, n, func(r oracle.Random) {
		sample := r.EventRule(listed, prefixes[r.IntN(len(prefixes))])
		a := testkit.Parse(t, sample.Text)
		lowered := testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) (lowered *nfh.NFH) {
			m.Try(1<<21, func() { lowered = rule.Seal[nfh.NFH](events.Open(m, a)) })
			return lowered
		}))(t)
		if lowered != nil {
			tested++
			test(r, sample, a, lowered)
		}
	})
	if tested < n/2 {
		t.Errorf("only %d of %d rules were lowered", tested, n)
	}
}

func TestLoweringKeepsTheMeaning(t *testing.T) {
	onSamples(t, 120, []string{"A", "A", "AA", "AE", "EA"}, func(r oracle.Random, sample oracle.EventSample, _, lowered *nfh.NFH) {
		for range 6 {
			log := r.Log(listed, 1+r.IntN(2), 4)
			if got, want := testkit.Accepts(t, lowered, wordsOf(log)), sample.Accepts(log); got != want {
				t.Fatalf("got %v on %q for\n%s", got, wordsOf(log), sample.Text)
			}
		}
	})
}

func TestCommandsOnFiniteWordsTakeEvents(t *testing.T) {
	onSamples(t, 30, []string{"A", "E"}, func(r oracle.Random, sample oracle.EventSample, a, _ *nfh.NFH) {
		ctx := t.Context()
		complement := testkit.Parse(t, testkit.Print(t, testkit.Must(nfh.Complement(ctx, a))(t)))
		nonempty, universal := testkit.Must(decide.Nonempty(ctx, a))(t), testkit.Must(decide.Universal(ctx, a))(t)
		if nonempty.Verdict == decide.Yes && !testkit.Accepts(t, a, nonempty.Witness) || universal.Verdict == decide.No && testkit.Accepts(t, a, universal.Witness) {
			t.Errorf("%v or %v does not replay on\n%s", nonempty, universal, sample.Text)
		}
		for range 6 {
			log := r.Log(listed, 1+r.IntN(2), 4)
			want := sample.Accepts(log)
			if testkit.Accepts(t, complement, wordsOf(log)) == want || want && nonempty.Verdict != decide.Yes || !want && universal.Verdict != decide.No {
				t.Fatalf("%q refutes the complement, %v or %v of\n%s", wordsOf(log), nonempty, universal, sample.Text)
			}
		}
	})
}

func TestEquivalentWordings(t *testing.T) {
	for _, c := range []struct{ header, a, b string }{
		{"field act\nforall x", "all(e of x: e.act == pay -> any(f of x: f < e & f.act == sign))", "G (x.act == pay -> Y O x.act == sign)"},
		{"field act\nfield who\nforall x y", "any(e of x, f of y: e.act != a & f.act != a)", "F (x != # & x.act != a) & F (y != # & y.act != a)"},
		{"alphabet a b\nforall x", "count(e of x: e == a) <= 2", "!F (x == a & X F (x == a & X F x == a))"},
		{"alphabet a b\nforall x", "G x == first(x)", "G x == a | G x == b"},
		{"field n 0..40\nforall x", "G x.n <= first(x).n", "all(e of x: e.n <= first(x).n)"},
		{"field n 0..9\nforall x y", "G (x.n + x.n <= y.n + y.n + 1)", "G x.n <= y.n"},
	} {
		a, b := testkit.Parse(t, c.header+"\nformula "+c.a), testkit.Parse(t, c.header+"\nformula "+c.b)
		if result, err := decide.Equivalent(t.Context(), a, b); err != nil || result.Verdict != decide.Yes {
			t.Errorf("%s: got %v, %v", c.a, result, err)
		}
	}
}

func TestOpenFieldsAreNotComparedBetweenEvents(t *testing.T) {
	for _, condition := range []string{"any(e < f of x: e.who == f.who)", "G x.who == first(x).who", "G x.who + x.who < 3"} {
		_, err := decide.Nonempty(t.Context(), testkit.Parse(t, "field who\nforall x\nformula "+condition))
		if err == nil || !strings.Contains(err.Error(), "field who is open") {
			t.Errorf("%s: got %v", condition, err)
		}
	}
}
