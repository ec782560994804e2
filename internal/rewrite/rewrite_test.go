package rewrite_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

type subject struct {
	oracle.Sample
	random oracle.Random
	meter  *limit.Meter
	spec   *rule.Rule
	table  *rewrite.Table
}

func open(t *testing.T, source string, test func(*limit.Meter, *rule.Rule, *rewrite.Table)) {
	testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) error {
		s := rule.MustOpen(m, testkit.Parse(t, source))
		test(m, s, rewrite.NewTable(m, s.Alphabet))
		return nil
	}))(t)
}

func onSamples(t *testing.T, n int, property func(subject)) {
	testkit.Seeds(t, n, func(r oracle.Random) {
		draw := r.Structured
		if r.IntN(3) == 0 {
			draw = r.NFH
		}
		prefix := r.Blocks("A", "E", 2) + r.Blocks("E", "A", 2)
		sample := draw(r.Alphabet(), prefix)
		open(t, sample.Text, func(m *limit.Meter, s *rule.Rule, table *rewrite.Table) {
			property(subject{Sample: sample, random: r, meter: m, spec: s, table: table})
		})
	})
}

func (s subject) tuple() (tuple []nfh.Word) {
	for range s.Prefix {
		tuple = append(tuple, oracle.Set[nfh.Word](s.random, s.Alphabet, 1)...)
	}
	return tuple
}

func (s subject) coded(words []nfh.Word) [][]alphabet.Code {
	coded := make([][]alphabet.Code, len(words))
	for i, word := range words {
		for _, letter := range word {
			for _, code := range s.spec.Alphabet.List(s.meter) {
				if s.spec.Alphabet.Format(code) == letter {
					coded[i] = append(coded[i], code)
				}
			}
		}
	}
	return coded
}

// accepts lets the variables of a after the bound ones range over set.
func (s subject) accepts(a *rule.Rule, set []nfh.Word, bound ...nfh.Word) bool {
	root, words := s.table.Of(a.Body, len(a.Prefix)), s.coded(set)
	var from func(tuple [][]alphabet.Code) bool
	from = func(tuple [][]alphabet.Code) bool {
		if len(tuple) == len(a.Prefix) {
			return s.table.Holds(root, tuple)
		}
		exists := a.Prefix[len(tuple)].Exists
		return slices.ContainsFunc(words, func(word []alphabet.Code) bool { return from(append(tuple, word)) == exists }) == exists
	}
	return from(s.coded(bound))
}

func TestNodesMeanTheBody(t *testing.T) {
	onSamples(t, 1000, func(s subject) {
		k := len(s.Prefix)
		root := s.table.Of(s.spec.Body, k)
		conjuncts, disjuncts := s.table.And(s.table.Conjuncts(root)...), s.table.Or(s.table.Disjuncts(root)...)
		reread := s.table.Of(s.table.Body(root), k+1) // a further track must change nothing
		for range 6 {
			tuple, tracks := s.tuple(), make([]formula.Track, k)
			words, want := s.coded(append(tuple, slices.Repeat(s.Alphabet.Letters[:1], 5))), oracle.AcceptsTuple(s.Sample, tuple...)
			for name, n := range map[string]*formula.Expr{"node": root, "conjuncts": conjuncts, "disjuncts": disjuncts, "body": reread} {
				if s.table.Holds(n, words) != want || s.table.Holds(s.table.Not(n), words) == want {
					t.Errorf("%s: wrong on %q for\n%s", name, tuple, s.Text)
				}
			}
			renamed := make([]nfh.Word, k)
			for i := range tracks {
				tracks[i] = formula.Track(s.random.IntN(k))
				renamed[i] = tuple[tracks[i]]
			}
			if s.table.Holds(s.table.Rename(root, tracks), words) != oracle.AcceptsTuple(s.Sample, renamed...) {
				t.Errorf("renamed to %v: wrong on %q for\n%s", tracks, tuple, s.Text)
			}
		}
	})
}

func TestNarrowingAndPartsKeepTheHyperlanguage(t *testing.T) {
	narrowed, split := 0, 0
	onSamples(t, 1000, func(s subject) {
		narrow, parts, exists := s.table.Narrow(s.spec), s.table.Parts(s.spec), s.Prefix[0] == 'E'
		if narrow != s.spec {
			narrowed++
		}
		split += min(len(parts), 1)
		for range 3 {
			set := oracle.Set[nfh.Word](s.random, s.Alphabet, 3)
			want, settled := oracle.Accepts(s.Sample, set), false
			if s.accepts(narrow, set) != want {
				t.Errorf("narrowed: wrong on %q for\n%s", set, s.Text)
			}
			for _, part := range parts {
				settled = settled || s.accepts(part.Rule, set) == exists
				var own, copied []nfh.Word
				for range slices.Max(part.From) + 1 {
					own = append(own, set[s.random.IntN(len(set))])
				}
				for _, from := range part.From {
					copied = append(copied, own[from])
				}
				if s.accepts(part.Rule, set, own...) == exists && oracle.Accepts(s.Sample, set, copied...) != exists {
					t.Errorf("%q settles a part, and %q not the whole of\n%s", own, copied, s.Text)
				}
			}
			if parts != nil && (settled == exists) != want {
				t.Errorf("parts: wrong on %q for\n%s", set, s.Text)
			}
		}
	})
	if narrowed < 300 || split < 200 {
		t.Errorf("only %d were narrowed and %d split", narrowed, split)
	}
}

func TestInterchangeableTracksMayBeSwapped(t *testing.T) {
	swaps := 0
	onSamples(t, 600, func(s subject) {
		k := len(s.Prefix)
		for _, class := range s.table.Interchangeable(s.table.Of(s.spec.Body, k), formula.FirstTracks(k)) {
			for _, other := range class[1:] {
				tuple := s.tuple()
				swapped := slices.Clone(tuple)
				swapped[class[0]], swapped[other], swaps = tuple[other], tuple[class[0]], swaps+1
				if oracle.AcceptsTuple(s.Sample, tuple...) != oracle.AcceptsTuple(s.Sample, swapped...) {
					t.Errorf("%v is no class of\n%s", class, s.Text)
				}
			}
		}
	})
	if swaps < 300 {
		t.Errorf("only %d swaps were found", swaps)
	}
}

func TestRulesAboutPairsNeedFewVariables(t *testing.T) {
	for text, want := range map[string]string{
		"forall x1..x9\nformula all(v: all(w: (v.p == w.p) W (v.q != w.q)))":    "AA",
		"forall x1..x9\nformula G all(v: all(w: v.p == w.p))":                   "AA",
		"forall x1..x9\nmatch [all(v: all(w: v.p == w.p))]*":                    "AA",
		"forall x1..x9\nformula all(v: all(w: F v.p == w.p))":                   "AAA", // one more for the length
		"forall x1..x9\nformula x1.q -> all(v: all(w: G v.p == w.p))":           "AAA",
		"exists x1..x9\nformula any(v: any(w: F (v.p & !w.p)))":                 "EE",
		"forall x1..x9\nmatch ([x3.p == x7.p] [x3.q == x7.q])* [x3.p == x7.p]?": "AAA",
		"forall x1..x9\nexists y\nformula all(v in x1..x9: F v.p) & F y.q":      "AE",
		"exists x1..x4\nformula all(v: F v.p) & x1 != x2 & x3 != x4":            "EEEE",
	} {
		open(t, "props p q\n"+text, func(_ *limit.Meter, s *rule.Rule, table *rewrite.Table) {
			if got := table.Narrow(s).Prefix.String(); got != want {
				t.Errorf("got %s, want %s, for\n%s", got, want, text)
			}
		})
	}
}

// In each of these every variable is mentioned as often, and a swap of the first two or a
// rotation of all changes nothing. It takes both to make all of them interchangeable.
func TestOneSymmetryIsNotAll(t *testing.T) {
	for text, want := range map[string]string{
		"F x1 != x2 & F x3 != x4":                           "[[0 1] [2 3]]",
		"F x1 != x2 & F x2 != x3 & F x3 != x4 & F x4 != x1": "[[0 2] [1 3]]",
		"all(u < v: F u != v)":                              "[[0 1 2 3]]",
	} {
		open(t, "alphabet a b\nexists x1..x4\nformula "+text, func(_ *limit.Meter, s *rule.Rule, table *rewrite.Table) {
			if got := fmt.Sprint(table.Interchangeable(table.Of(s.Body, 4), formula.FirstTracks(4))); got != want {
				t.Errorf("got %s, want %s, for %s", got, want, text)
			}
		})
	}
}
