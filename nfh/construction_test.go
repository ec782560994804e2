package nfh_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// means checks a result, as it is and once printed and parsed, on random sets.
func means(t *testing.T, r oracle.Random, s oracle.Sample, result *nfh.NFH, want func(nfh.Hyperword) bool) {
	t.Helper()
	printed := testkit.Print(t, result)
	for _, a := range []*nfh.NFH{result, testkit.Parse(t, printed)} {
		for range 5 {
			if set := oracle.Set[nfh.Word](r, s.Alphabet, 3); testkit.Accepts(t, a, set) != want(set) {
				t.Fatalf("wrong on %v:\n%s\nmade from\n%s", set, printed, s.Text)
			}
		}
	}
}

func TestComplementAndMinimize(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 150, func(r oracle.Random) {
			s := r.NFH(r.Alphabet(), r.Prefix(3))
			a := testkit.Parse(t, s.Text)
			means(t, r, s, testkit.Must(e.Complement(t.Context(), a))(t), func(set nfh.Hyperword) bool { return !oracle.Accepts(s, set) })
			minimal := testkit.Must(e.Minimize(t.Context(), a))(t)
			means(t, r, s, minimal, func(set nfh.Hyperword) bool { return oracle.Accepts(s, set) })
			said := testkit.Must(e.Describe(t.Context(), minimal))(t)
			read := testkit.Must(nfh.Describe(t.Context(), testkit.Parse(t, testkit.Print(t, minimal))))(t)
			if !read.Deterministic || read.States != said.States {
				t.Fatalf("%+v reads back as %+v for\n%s", said, read, s.Text)
			}
		})
	})
}

func TestUnionAndIntersection(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 150, func(r oracle.Random) {
			letters := r.Alphabet()
			s, other := r.NFH(letters, r.Prefix(2)), r.NFH(letters, r.Prefix(2))
			a, b := testkit.Parse(t, s.Text), testkit.Parse(t, other.Text)
			means(t, r, s, testkit.Must(e.Union(t.Context(), a, b))(t), func(set nfh.Hyperword) bool {
				return oracle.Accepts(s, set) || oracle.Accepts(other, set)
			})
			means(t, r, s, testkit.Must(e.Intersect(t.Context(), a, b))(t), func(set nfh.Hyperword) bool {
				return oracle.Accepts(s, set) && oracle.Accepts(other, set)
			})
		})
	})
}

func TestConstructionsThatKeepTheirStructure(t *testing.T) {
	testkit.Seeds(t, 100, func(r oracle.Random) {
		letters := r.Alphabet()
		s, other := r.NFH(letters, r.Prefix(2)), r.NFH(letters, r.Prefix(2))
		a, b := testkit.Parse(t, s.Text), testkit.Parse(t, other.Text)
		either := testkit.Must(nfh.StructuredUnion(t.Context(), a, b))(t)
		inEither := func(set nfh.Hyperword) bool { return oracle.Accepts(s, set) || oracle.Accepts(other, set) }
		means(t, r, s, either, inEither)
		means(t, r, s, testkit.Must(nfh.Minimize(t.Context(), either))(t), inEither)
		means(t, r, s, testkit.Must(nfh.StructuredComplement(t.Context(), either))(t), func(set nfh.Hyperword) bool { return !inEither(set) })
		notB := testkit.Must(nfh.StructuredComplement(t.Context(), b))(t)
		means(t, r, s, testkit.Must(nfh.StructuredIntersect(t.Context(), a, notB))(t), func(set nfh.Hyperword) bool {
			return oracle.Accepts(s, set) && !oracle.Accepts(other, set)
		})
	})
}

func TestALargeComplementIsLinearInItsOperand(t *testing.T) {
	source := "alphabet a b\nforall x\nmatch .* a .{40}"
	printed := testkit.Print(t, testkit.Must(nfh.Complement(t.Context(), testkit.Parse(t, source)))(t))
	if !strings.HasSuffix(printed, "end\nformula !rule\n") || strings.Count(printed, "\n") > 60 {
		t.Errorf("the complement of\n%s\nis\n%s", source, printed)
	}
}

func TestPrefixesAreInterleavedToStayDecidable(t *testing.T) {
	parse := func(prefix string) *nfh.NFH { return testkit.Parse(t, "alphabet a\n"+prefix+"\nmatch eps") }
	for _, test := range [][3]string{
		{"forall x", "exists x", "exists x_2\nforall x\n"},
		{"exists x forall y", "exists u forall v", "exists x u\nforall y v\n"},
		{"forall x exists y", "forall u exists v", "forall x u\nexists y v\n"},
	} {
		if got := testkit.Print(t, testkit.Must(nfh.Union(t.Context(), parse(test[0]), parse(test[1])))(t)); !strings.Contains(got, test[2]) {
			t.Errorf("%s with %s gives\n%s", test[0], test[1], got)
		}
	}
}

// tuples returns every k numbers below n.
func tuples(n, k int) [][]int {
	if k == 0 {
		return [][]int{{}}
	}
	var all [][]int
	for _, shorter := range tuples(n, k-1) {
		for i := range n {
			all = append(all, append(slices.Clip(shorter), i))
		}
	}
	return all
}

// acceptedTuples reads the underlying automaton of an alternation-free NFH, as
// the violations of the same automaton under forall.
func acceptedTuples(t *testing.T, a *nfh.NFH, words []nfh.Word) func(tuple []int) bool {
	universal := testkit.Parse(t, strings.Replace(testkit.Print(t, a), "\nexists ", "\nforall ", 1))
	violations := testkit.Must(decide.Member(t.Context(), universal, words, decide.All(1000)))(t).Violations
	return func(tuple []int) bool {
		return !slices.ContainsFunc(violations, func(v decide.Assignment) bool {
			return slices.EqualFunc(v, tuple, func(b decide.Binding, word int) bool { return b.Indexes[0] == word })
		})
	}
}

func TestCompletionIsTheClosureByDefinition(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 120, func(r oracle.Random) {
			quantifier := r.Prefix(1)
			s := testkit.Tame(t, r, r.Alphabet(), quantifier, 3)
			completed := testkit.Must(e.Complete(t.Context(), testkit.Parse(t, s.Text)))(t)
			words := oracle.Words[nfh.Word](s.Alphabet, 2)[:3]
			accepted := acceptedTuples(t, completed, words)
			for _, tuple := range tuples(len(words), len(s.Prefix)) {
				want := quantifier == "A"
				for _, sequence := range tuples(len(tuple), len(tuple)) {
					var image []nfh.Word
					for _, track := range sequence {
						image = append(image, words[tuple[track]])
					}
					isPermutation := len(slices.Compact(slices.Sorted(slices.Values(sequence)))) == len(sequence)
					if accepts := oracle.AcceptsTuple(s, image...); quantifier == "A" && !accepts || quantifier == "E" && isPermutation && accepts {
						want = accepts
					}
				}
				if accepted(tuple) != want {
					t.Fatalf("wrong on words %v of %v:\n%s\nmade from\n%s", tuple, words, testkit.Print(t, completed), s.Text)
				}
			}
		})
	})
}

func TestEnginesBuildAutomataOfOneSize(t *testing.T) {
	testkit.Seeds(t, 150, func(r oracle.Random) {
		quantifier := r.Prefix(1)
		s := testkit.Tame(t, r, oracle.Plain("a", "b"), quantifier, 4)
		// An automaton and not a formula, since each engine may treat illegal words its own way.
		a := testkit.Parse(t, testkit.Print(t, testkit.Parse(t, s.Text)))
		var sizes [2][2]int
		for i, e := range []engine.Engine{engine.Symbolic{}, explicit.Engine{}} {
			sizes[i][0] = testkit.Must(e.Describe(t.Context(), testkit.Must(e.Minimize(t.Context(), a))(t)))(t).States
			sizes[i][1] = testkit.Must(e.Describe(t.Context(), testkit.Must(e.Complete(t.Context(), a))(t)))(t).States
		}
		if sizes[0] != sizes[1] {
			t.Fatalf("minimal and completed sizes %v, by engine, for\n%s", sizes, s.Text)
		}
	})
}
