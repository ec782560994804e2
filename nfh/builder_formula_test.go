package nfh_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

var eventLetters = nfh.Alphabet{Fields: []nfh.Field{{Name: "act"}, {Name: "who"}, {Name: "n"}, {Name: "t"}}}

const eventHeader = `field act
field who
field n
field t
view some = where act != a
view both = where n < 3 changes act who
`

func does(act string) func(nfh.Track) nfh.Guard {
	return func(e nfh.Track) nfh.Guard { return e.Has("act", act) }
}

func TestABuiltFormulaIsTheParsedOne(t *testing.T) {
	b := nfh.Builder{Alphabet: eventLetters}
	x := b.Forall("x")
	some := b.View("some", func(e nfh.Track) nfh.Guard { return nfh.Not(e.Has("act", "a")) })
	both := b.View("both", func(e nfh.Track) nfh.Guard { return e.Number("n").Less(nfh.Constant("3")) }, "act", "who")
	early := x.First(does("b")) // made before the prefix is complete
	y := b.Exists("y")
	p, q := x.Has("act", "a"), y.Has("who", "u")
	atEnd := func(g nfh.Guard) nfh.Guard { return nfh.Eventually(nfh.And(g, nfh.WeakNext(nfh.Or()))) }
	const part = "part short x\n  match [x.act == a]? [x.who == u]?\nend\n"
	short := testkit.Parse(t, "field act\nfield who\nmatch [act == a]? [who == u]?")

	for written, g := range map[string]nfh.Guard{
		"x.act == a <-> X y.who == u":                  nfh.Iff(p, nfh.Next(q)),
		"G (x.act == a -> F y.who == u)":               nfh.Always(nfh.Implies(p, nfh.Eventually(q))),
		"x.act == a U y.who == u":                      nfh.Until(p, q),
		"x.act == a W y.who == u":                      nfh.WeakUntil(p, q),
		"x.act == a R y.who == u":                      nfh.Release(p, q),
		"F ((x.act == a S y.who == u) & WX false)":     atEnd(nfh.Since(p, q)),
		"F ((x.act == a T y.who == u) & WX false)":     atEnd(nfh.Triggered(p, q)),
		"F ((Y x.act == a | Z y.who == u) & WX false)": atEnd(nfh.Or(nfh.Previous(p), nfh.WeakPrevious(q))),
		"F ((O x.act == a & H y.who == u) & WX false)": atEnd(nfh.And(nfh.Once(p), nfh.Historically(q))),
		"F[1:2] x.act == a | G[2:3] x.act == a":        nfh.Or(nfh.Steps{From: 1, To: 2}.Eventually(p), nfh.Steps{From: 2, To: 3}.Always(p)),
		"G (O[0:1] x.act == a | H[1:2] y.who == u)":    nfh.Always(nfh.Or(nfh.Steps{To: 1}.Once(p), nfh.Steps{From: 1, To: 2}.Historically(q))),
		"G x@some.act == y@both.act":                   nfh.Always(x.View(some).Same(y.View(both), "act")),
		"F x.act == last(y).who":                       nfh.Eventually(x.SameText("act", y.Last(nil), "who")),
		"first(e of x: e.act == b) < last(x)":          early.Before(x.Last(nil)),
		"count(e of x: e.act == a) <= count(y@some)":   x.Count(does("a")).AtMost(y.View(some).Count(nil)),
		"x.n + first(y).n - 1 == last(x).n":            x.Number("n").Add(y.First(nil).Number("n")).Plus("-1").Equal(x.Last(nil).Number("n")),
		"last(x).t - first(x).t <= 1d":                 x.Last(nil).Number("t").Sub(x.First(nil).Number("t")).AtMost(nfh.Duration(24 * time.Hour)),
		`F x.t > "2024-03-01"`:                         nfh.Eventually(x.Number("t").Greater(nfh.Time("2024-03-01"))),
		"short":                                        nfh.Part("short", short, x),
		"all(e of x: e.act == z -> any(f of y: true))": x.All(func(e nfh.Track) nfh.Guard { return nfh.Implies(e.Has("act", "z"), y.Any(nil)) }),
		"all(e of x: last(f of x: f < e).who != e.who)": x.All(func(e nfh.Track) nfh.Guard {
			return nfh.Not(x.Last(func(f nfh.Track) nfh.Guard { return f.Before(e) }).Same(e, "who"))
		}),
	} {
		own := b
		own.Formula(g)
		built, parsed := testkit.Must(own.Build())(t), testkit.Parse(t, eventHeader+"forall x\nexists y\n"+part+"formula "+written)
		if built.String() != parsed.String() {
			t.Errorf("%s is built as\n%v\nand parsed as\n%v", written, built, parsed)
		}
		requireSameAnswers(t, built, parsed)
		requireSameAnswers(t, built, testkit.Parse(t, built.String()))
		if strings.HasPrefix(g.String(), "invalid") {
			t.Errorf("%s prints as %v", written, g)
		}
	}
}

func requireSameAnswers(t *testing.T, built, parsed *nfh.NFH) {
	testkit.Seeds(t, 10, func(r oracle.Random) {
		var words nfh.Hyperword
		for _, c := range r.Log(oracle.Features{}, 2, 4) {
			words = append(words, oracle.Features{}.Word(c))
		}
		got, want := testkit.Must(decide.Member(t.Context(), built, words))(t), testkit.Must(decide.Member(t.Context(), parsed, words))(t)
		if got.Verdict != want.Verdict {
			t.Errorf("%v\nsays %v to %v, and\n%v\nsays %v", built, got.Verdict, words, parsed, want.Verdict)
		}
	})
}

func TestTransitionsTakeViewsAndCountedCases(t *testing.T) {
	b := nfh.Builder{Alphabet: eventLetters}
	x, y := b.Forall("x"), b.ExistsAtLeast(2, "y")
	some := b.View("some", func(e nfh.Track) nfh.Guard { return nfh.Not(e.Has("act", "a")) })
	b.Initial("s")
	b.Accepting("s")
	b.Transition("s", "s", x.View(some).Same(y.View(some), "who"))
	parsed := testkit.Parse(t, eventHeader+"forall x\nexists>=2 y\nmatch [x@some.who == y@some.who]*")
	requireSameAnswers(t, testkit.Must(b.Build())(t), parsed)
}

func TestABuiltImplicationThatIsNeverTriggeredGetsANote(t *testing.T) {
	b := nfh.Builder{Alphabet: nfh.Alphabet{Letters: []string{"a", "b"}}}
	x := b.Forall("x")
	b.Formula(x.All(func(e nfh.Track) nfh.Guard { return nfh.Implies(e.Is("b"), e.Before(x.Last(nil))) }))
	rule := testkit.Must(b.Build())(t)
	for word, want := range map[string]bool{"aa": true, "ba": false} {
		result := testkit.Must(decide.Member(t.Context(), rule, testkit.Words(word)))(t)
		if got := strings.Contains(fmt.Sprint(result.Notes), "an implication never holds"); got != want || result.Verdict != decide.Yes {
			t.Errorf("%s gives %v", word, result)
		}
	}
}

func TestMistakesInAFormulaAreInputErrors(t *testing.T) {
	type write = func(b *nfh.Builder, x nfh.Track) nfh.Guard
	var other nfh.Builder
	_, foreign := other.Forall("x"), other.Forall("y")
	word := testkit.Parse(t, "field act\nmatch [act == a]")
	for _, c := range []struct {
		want  string
		write write
	}{
		{"no current position", func(_ *nfh.Builder, x nfh.Track) nfh.Guard {
			return x.All(func(e nfh.Track) nfh.Guard { return e.Same(x) })
		}},
		{"no current position", func(_ *nfh.Builder, x nfh.Track) nfh.Guard {
			return x.First(func(e nfh.Track) nfh.Guard { return nfh.Next(e.Ended()) }).Ended()
		}},
		{"outside the condition", func(_ *nfh.Builder, x nfh.Track) (escaped nfh.Guard) {
			x.Any(func(e nfh.Track) nfh.Guard { escaped = x.First(e.Before).Ended(); return escaped })
			return escaped
		}},
		{"has no events of its own", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return x.First(nil).Last(nil).Any(nil) }},
		{"only events of one word", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return x.Before(x.First(nil)) }},
		{"did not return", func(*nfh.Builder, nfh.Track) nfh.Guard { return nfh.Track{}.Count(nil).Less(nfh.Term{}) }},
		{"did not return", func(*nfh.Builder, nfh.Track) nfh.Guard { return foreign.Any(nil) }},
		{"did not return", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return x.First(nil).Same(foreign) }},
		{"did not return", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return x.Any(foreign.First(nil).Before) }},
		{"did not return", func(*nfh.Builder, nfh.Track) nfh.Guard { return nfh.Part("p", word, nfh.Track{}) }},
		{"must come from Builder.View", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return x.View(nfh.View{}).Ended() }},
		{"only a variable", func(b *nfh.Builder, x nfh.Track) nfh.Guard { return x.First(nil).View(b.View("v", nil)).Ended() }},
		{"may read only the event", func(b *nfh.Builder, x nfh.Track) nfh.Guard {
			return x.View(b.View("v", func(e nfh.Track) nfh.Guard { return e.Same(x) })).Ended()
		}},
		{"declared twice", func(b *nfh.Builder, x nfh.Track) nfh.Guard {
			return x.View(b.View("v", nil)).Same(x.View(b.View("v", nil)))
		}},
		{`"akt"`, func(b *nfh.Builder, x nfh.Track) nfh.Guard { return x.View(b.View("v", nil, "akt")).Any(nil) }},
		{`"akt"`, func(_ *nfh.Builder, x nfh.Track) nfh.Guard {
			return x.Last(func(e nfh.Track) nfh.Guard { return e.Has("akt", "a") }).Ended()
		}},
		{"no clear time", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return x.Number("t").Less(nfh.Time("01/02/03")) }},
		{"no range", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return nfh.Steps{From: 2, To: 1}.Once(x.Ended()) }},
		{"the limit is", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return nfh.Steps{To: 1 << 30}.Always(x.Ended()) }},
		{"under a temporal operator", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return nfh.Always(nfh.Part("p", word, x)) }},
		{"is given 0 tracks", func(*nfh.Builder, nfh.Track) nfh.Guard { return nfh.Part("p", word) }},
		{"never built", func(_ *nfh.Builder, x nfh.Track) nfh.Guard { return nfh.Part("p", nil, x) }},
		{"must be the last", func(b *nfh.Builder, _ nfh.Track) nfh.Guard { return b.ExistsAtLeast(2, "y").Same(b.Exists("z")) }},
		{"from 1 to", func(b *nfh.Builder, _ nfh.Track) nfh.Guard { return b.ExistsAtLeast(0, "y").Ended() }},
		{"either states and transitions", func(b *nfh.Builder, x nfh.Track) nfh.Guard { b.Initial("s"); return x.Ended() }},
	} {
		b := nfh.Builder{Alphabet: eventLetters}
		g := c.write(&b, b.Forall("x"))
		b.Formula(g)
		_, err := b.Build()
		if _, isInput := errors.AsType[*nfh.InputError](err); !isInput || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v gives %v, want %q", g, err, c.want)
		}
	}
	for _, write := range []func(nfh.Track) nfh.Guard{
		func(x nfh.Track) nfh.Guard { return nfh.Next(x.Ended()) },
		func(x nfh.Track) nfh.Guard { return x.Any(nil) },
	} {
		b := nfh.Builder{Alphabet: eventLetters}
		g := write(b.Forall("x"))
		b.Transition("s", "s", g)
		if failure(b.Build()) == nil || failure(g.Holds(nfh.Padding)) == nil {
			t.Errorf("%v is taken for a guard on one letter", g)
		}
	}
}
