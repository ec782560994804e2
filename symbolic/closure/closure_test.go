package closure_test

import (
	"fmt"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/closure"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

func TestEachWayKeepsTheHyperlanguage(t *testing.T) {
	ctx := limit.With(t.Context(), limit.Settings{Work: 1 << 20})
	for name, way := range closure.Ways {
		applied := 0
		testkit.Seeds(t, 200, func(r oracle.Random) {
			letters, quantifier := oracle.Plain("a", "b"), r.Prefix(1)
			prefix := quantifier + r.Blocks(quantifier, quantifier, 4)
			sample := r.NFH(letters, prefix)
			if r.IntN(2) == 0 {
				sample = r.Structured(letters, prefix)
			}
			a := testkit.Parse(t, sample.Text)
			// A way that runs out of work gives nil too.
			narrow, _ := limit.Run(ctx, func(m *limit.Meter) *nfh.NFH {
				s := rule.MustOpen(m, a)
				d, ok := way(m, s)
				if !ok {
					return nil
				} else if s.Prefix[0].Exists {
					d = d.Complement()
				}
				prefix := rule.Numbered(d.Layout().Tracks(), s.Prefix[0].Exists)
				return rule.Seal[nfh.NFH](&rule.Rule{Alphabet: s.Alphabet, Prefix: prefix, Body: phrase.Body{DFA: d}.Graph(m)})
			})
			if narrow == nil {
				return
			}
			applied++
			for range 8 {
				if set := oracle.Set[nfh.Word](r, letters, 4); testkit.Accepts(t, narrow, set) != oracle.Accepts(sample, set) {
					t.Fatalf("%s is wrong on %v for\n%s", name, set, sample.Text)
				}
			}
		})
		if applied < 40 {
			t.Errorf("%s applied only %d times", name, applied)
		}
	}
}

// Each body has cycles or counts, so that its syntax does not show how few variables do.
func TestManyVariablesComeDownToFewInLittleWork(t *testing.T) {
	const decided = "field d none u v w\n%s\nlet u = any(t: t.d == u)\nlet v = any(t: t.d == v)\nlet w = any(t: t.d == w)\n"
	for _, c := range []struct {
		text, quantifier string
		many, few        int
	}{
		{decided + "initial n\naccepting n a b c\nn -> n : !u & !v\nn -> a : u & !v\nn -> c : v & !u\na -> b : !v\nb -> a : !v\nc -> c : !u", "forall", 64, 2},
		{decided + "formula F u & F v & F w", "exists", 32, 3},
		{decided + "match ([true] [true])* [u & v] [true]*", "exists", 48, 2},
		{"field n 0..255\n%s\nmatch [!(any(t: t.n > 200) & any(t: t.n < 10))]*", "forall", 32, 2},
		{"props i o\n%s\nmatch [all(t: t == x2)]* ([all(t: t.o == x2.o) & any(t: t.i != x2.i)] [true]*)?", "forall", 32, 2},
	} {
		with := func(k int) *nfh.NFH {
			return testkit.Parse(t, fmt.Sprintf(c.text, fmt.Sprintf("%s x1..x%d", c.quantifier, k)))
		}
		ctx := limit.With(t.Context(), limit.Settings{Work: 1 << 25})
		form := testkit.Must(nfh.Canonical(ctx, with(c.many)))(t)
		if got, want := testkit.Print(t, form), testkit.Print(t, testkit.Must(nfh.Canonical(ctx, with(c.few+1)))(t)); got != want {
			t.Errorf("%s\ngives\n%s\nand not\n%s", c.text, got, want)
		}
		narrow := testkit.Must(limit.Run(ctx, func(m *limit.Meter) *nfh.NFH {
			s := rule.MustOpen(m, with(c.many))
			s, _ = closure.Narrow(m, s, s.Alphabet)
			return rule.Seal[nfh.NFH](s)
		}))(t)
		same := testkit.Must(decide.Equivalent(t.Context(), narrow, form))(t).Verdict == decide.Yes
		if len(form.Prefix()) != c.few || len(narrow.Prefix()) > c.few+1 || !same {
			t.Errorf("%s\nhas the form\n%s\nand is narrowed to\n%s", c.text, form, narrow)
		}
	}
}

func TestLargeResultsTakeLittleWork(t *testing.T) {
	ctx := limit.With(t.Context(), limit.Settings{Work: 1 << 26})
	quorums := testkit.Parse(t, "props p\nforall x1..x10\nmatch [true]* [all(v: v.p)] [true]*")
	near := testkit.Parse(t, "field n 0..15\nforall x1..x20\nformula G x1.n <= x2.n + 2")
	for states, a := range map[int]*nfh.NFH{
		1024: testkit.Must(nfh.Canonical(ctx, quorums))(t),
		1:    testkit.Must(nfh.Complete(ctx, near))(t),
	} {
		if info := testkit.Must(nfh.Describe(t.Context(), a))(t); info.States != states {
			t.Errorf("%d states, want %d", info.States, states)
		}
	}
}
