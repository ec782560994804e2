package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
	"github.com/symnfh/symnfh/symbolic/match"
)

// pairs is a random body of two variables, and some words to read with it.
type pairs struct {
	oracle.Sample
	meter   *limit.Meter
	space   *symbolic.Space
	body    body.Body
	words   *alphabet.Words
	spelled []nfh.Word
	all     match.Box
}

// onPairs is for the methods that small inputs never need.
func onPairs(t *testing.T, n int, property func(pairs)) {
	testkit.Seeds(t, n, func(r oracle.Random) {
		p := pairs{Sample: r.NFH(r.Alphabet(), "AA"), all: make(match.Box, 2)}
		testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) error {
			s := rule.MustOpen(m, testkit.Parse(t, p.Text))
			p.meter, p.body, p.words = m, s.Body, alphabet.Encode(m, s.Alphabet, oracle.Set[nfh.Word](r, p.Alphabet, 6))
			p.space, p.spelled = symbolic.NewSpace(m, symbolic.NewLayout(m, p.words.Alphabet, 2, s.Body)), alphabet.Spell[nfh.Word](p.words)
			for word := range int32(len(p.spelled)) {
				p.all[0], p.all[1] = append(p.all[0], word), append(p.all[1], word)
			}
			property(p)
			return nil
		}))(t)
	})
}

// some reports whether a pair of box has a property, given the definition's verdict on it.
func (p pairs) some(box match.Box, has func(pair match.Box, accepted bool) bool) bool {
	return slices.ContainsFunc(box[0], func(x int32) bool {
		return slices.ContainsFunc(box[1], func(y int32) bool {
			return has(match.Box{{x}, {y}}, oracle.AcceptsTuple(p.Sample, p.spelled[x], p.spelled[y]))
		})
	})
}

func (p pairs) accepts(mt *match.Matcher, pair match.Box) (accepted bool) {
	match.Sweep{Words: p.words, Accepted: true, Report: func(match.Box) bool { accepted = true; return true }}.Run(mt, pair)
	return accepted
}

func TestProgressionAndConjunctsMeanTheFormula(t *testing.T) {
	onPairs(t, 4000, func(p pairs) {
		f, isFormula := p.body.(body.Formula)
		if !isFormula {
			return
		}
		progression := match.ProgressionMatcher(p.space, f)
		for _, accepted := range []bool{false, true} {
			match.Sweep{Words: p.words, Accepted: accepted, Report: func(box match.Box) bool {
				if p.some(box, func(_ match.Box, want bool) bool { return want != accepted }) {
					t.Errorf("progression is wrong in %v of %q for\n%s", box, p.spelled, p.Text)
				}
				return true
			}}.Run(progression, p.all)

			var conjuncts []*match.Matcher
			for _, conjunct := range f.Conjuncts(p.space.Meter, !accepted) {
				conjuncts = append(conjuncts, match.NewMatcher(p.space, conjunct))
			}
			if p.some(p.all, func(pair match.Box, want bool) bool {
				return slices.ContainsFunc(conjuncts, func(mt *match.Matcher) bool { return !p.accepts(mt, pair) }) == (want == accepted)
			}) {
				t.Errorf("the conjuncts for %v are wrong on %q for\n%s", accepted, p.spelled, p.Text)
			}
		}
	})
}

func TestFollowingPathsFindsAPairIfThereIsOne(t *testing.T) {
	onPairs(t, 2000, func(p pairs) {
		for _, accepted := range []bool{false, true} {
			box, ok := match.NewMatcher(p.space, p.body).FollowPaths(p.words, p.all, accepted)
			if !ok || (box != nil) != p.some(p.all, func(_ match.Box, is bool) bool { return is == accepted }) ||
				box != nil && p.some(box, func(_ match.Box, is bool) bool { return is != accepted }) {
				t.Errorf("asked for %v, it gives %v of %q for\n%s", accepted, box, p.spelled, p.Text)
			}
		}
	})
}

func TestAListOfRulesNeedsNoAutomatonForAll(t *testing.T) {
	rules := func(n int) *nfh.NFH {
		return testkit.Parse(t, "props p1..p64\nforall x\nformula "+testkit.Each(n, "G (x.p%d -> F x.p%d)", 32))
	}
	all, fewer := rules(24), rules(23)
	if !testkit.Accepts(t, all, nfh.Hyperword{{"{p1, p24}", "{p56}", "{p33}"}}) || testkit.Accepts(t, all, nfh.Hyperword{{"{p1, p24}", "{p33}"}}) {
		t.Error("member is wrong")
	}
	if r := testkit.Must(decide.Implies(t.Context(), all, fewer))(t); r.Verdict != decide.Yes {
		t.Errorf("all imply fewer: %+v", r)
	}
	if r := testkit.Must(decide.Implies(t.Context(), fewer, all))(t); !testkit.Accepts(t, fewer, r.Witness) || testkit.Accepts(t, all, r.Witness) {
		t.Errorf("fewer imply all: %+v", r)
	}
	for model, want := range map[string]decide.Verdict{"[true]* [p33 & p56 & !p1]": decide.No, "[true]* [" + testkit.Each(24, "(p%d | true) & p%d", 32) + "]": decide.Yes} {
		if r := testkit.Must(decide.Check(t.Context(), all, testkit.Parse(t, "props p1..p64\nmatch "+model)))(t); r.Verdict != want {
			t.Errorf("check of %s: %+v", model, r)
		}
	}
}

func TestARuleAboutEveryPositionOnManyWords(t *testing.T) {
	a := testkit.Parse(t, "field ask\nfield say\nforall x y\nformula G (x.say == y.say & X x.ask == y.ask -> X x.say == y.say)")
	r, words := oracle.New(1), make(nfh.Hyperword, 600)
	for i := range words {
		for say := 0; len(words[i]) < 20; {
			ask := r.IntN(4)
			say = (say + ask) % 5
			words[i] = append(words[i], fmt.Sprintf("{ask=%d, say=%d}", ask, say))
		}
	}
	if !testkit.Accepts(t, a, words) {
		t.Error("a deterministic machine is rejected")
	}
	words[599][19] = strings.Replace(words[599][19], "say=", "say=odd", 1)
	first := testkit.Must(decide.Member(t.Context(), a, words))(t)
	counted := testkit.Must(decide.Member(t.Context(), a, words, decide.All(2000)))(t)
	for _, violation := range append(counted.Violations, first.Assignment) {
		if len(violation) != 2 || testkit.Accepts(t, a, nfh.Hyperword{violation[0].Word, violation[1].Word}) {
			t.Fatalf("%v is no violation", violation)
		}
	}
	if n := counted.ViolationCount.Int64(); n == 0 || n != int64(len(counted.Violations)) {
		t.Errorf("%d violations counted, and %d listed", n, len(counted.Violations))
	}
}
