package decide_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/explicit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

// replay checks a verdict of Member or Check, and its assignment, by the definition.
func replay(t *testing.T, s oracle.Sample, set nfh.Hyperword, r decide.Result) {
	t.Helper()
	want := oracle.Accepts(s, set)
	if r.Verdict == decide.Unknown || r.Verdict == decide.Yes != want {
		t.Fatalf("verdict %v on %v for\n%s", r.Verdict, set, s.Text)
	}
	leading := 0
	for leading < len(s.Prefix) && s.Prefix[leading] == 'E' == want {
		leading++
	}
	var bound []nfh.Word
	for _, b := range r.Assignment {
		bound = append(bound, b.Word)
		if !slices.ContainsFunc(set, func(w nfh.Word) bool { return slices.Equal(w, b.Word) }) {
			t.Fatalf("%v is not in %v for\n%s", b.Word, set, s.Text)
		}
	}
	if len(bound) != leading || oracle.Accepts(s, set, bound...) != want {
		t.Fatalf("assignment %v does not explain %v on %v for\n%s", bound, r.Verdict, set, s.Text)
	}
}

func TestMemberFollowsTheDefinition(t *testing.T) {
	testkit.Engines(t, false, func(t *testing.T, e engine.Engine) {
		testkit.Seeds(t, 400, func(r oracle.Random) {
			s := r.NFH(r.Alphabet(), r.Prefix(4))
			a := testkit.Parse(t, s.Text)
			for range 4 {
				set := oracle.Set[nfh.Word](r, s.Alphabet, 4)
				replay(t, s, set, testkit.Must(e.Member(t.Context(), a, set))(t))
			}
		})
	})
}

func TestAllCountsEveryViolation(t *testing.T) {
	const most = 5
	for _, e := range []engine.Engine{engine.Symbolic{Options: []decide.Option{decide.All(most)}}, explicit.Engine{All: true, MostListed: most}} {
		testkit.Seeds(t, 200, func(r oracle.Random) {
			s := r.NFH(r.Alphabet(), "AA"+[]string{"", "E", "EA"}[r.IntN(3)])
			set := oracle.Words[nfh.Word](s.Alphabet, 2)[:3]
			violating := map[string]bool{}
			for _, x := range set {
				for _, y := range set {
					if !oracle.Accepts(s, set, x, y) {
						violating[fmt.Sprint(x, y)] = true
					}
				}
			}
			result := testkit.Must(e.Member(t.Context(), testkit.Parse(t, s.Text), append(set, set[0])))(t)
			if result.ViolationCount.Cmp(big.NewInt(int64(len(violating)))) != 0 || len(result.Violations) != min(len(violating), most) {
				t.Fatalf("%v violations with %d listed, want %d, for\n%s", result.ViolationCount, len(result.Violations), len(violating), s.Text)
			}
			for _, v := range result.Violations {
				if key := fmt.Sprint(v[0].Word, v[1].Word); !violating[key] {
					t.Fatalf("%s is no violation or is listed twice, for\n%s", key, s.Text)
				} else {
					delete(violating, key)
				}
			}
		})
	}
}

func TestRejectedAt(t *testing.T) {
	for _, test := range []struct {
		body  string
		words []string
		want  int
	}{
		{"forall x y\nformula G x == y", []string{"aab", "aaa"}, 3},
		{"forall x\nformula F x == b", []string{"aaa"}, 4},
		{"forall x\nmatch none", []string{"aaa"}, 1},
		// Once x has ended, no legal continuation gives it the b that is still owed.
		{"forall x y\nformula y == # | x == y | F x == b", []string{"", "aaa"}, 1},
		{"forall x\nexists y\nformula G (x != y)", []string{"aaaa", "bbab", "baaa", "abba"}, 3},
		{"forall x\nexists y\nformula F x == a", []string{"bb"}, 3},
		// After a first a, only an illegal word is accepted.
		{"forall x\nexists y\nmatch (a,_) [true]* (#,a) (a,_) | (b,_) [true]*", []string{"abbbbb"}, 1},
	} {
		r := testkit.Must(decide.Member(t.Context(), testkit.Parse(t, "alphabet a b\n"+test.body), testkit.Words(test.words...)))(t)
		if r.Verdict != decide.No || r.RejectedAt != test.want {
			t.Errorf("%s on %v: %v at %d, want no at %d", test.body, test.words, r.Verdict, r.RejectedAt, test.want)
		}
	}
}

// The values to come are not those seen so far.
func TestRejectedAtAllowsForNewValues(t *testing.T) {
	for _, formula := range []string{"F x.n > 100", "F x.n > y.n", "F x.n != y.n", "F (x.n != 1 & x != #)"} {
		a := testkit.Parse(t, "field n\nforall x y\nformula "+formula)
		r := testkit.Must(decide.Member(t.Context(), a, nfh.Hyperword{{"{n=1}", "{n=1}"}}))(t)
		if r.RejectedAt != 3 {
			t.Errorf("%s is rejected at %d, want 3", formula, r.RejectedAt)
		}
	}
}

// hasHope reports whether the first letters of the violating words, and of some
// partners in set, go on to an accepted tuple within so many more letters.
func hasHope(s oracle.Sample, set nfh.Hyperword, violating []nfh.Word, read, more int) bool {
	endings := oracle.Words[nfh.Word](s.Alphabet, more)
	var extend func(tuple []nfh.Word) bool
	extend = func(tuple []nfh.Word) bool {
		t, choices := len(tuple), set
		if t == len(s.Prefix) {
			return oracle.AcceptsTuple(s, tuple...)
		}
		if t < len(violating) {
			choices = violating[t : t+1]
		}
		return slices.ContainsFunc(choices, func(word nfh.Word) bool {
			if len(word) < read {
				return extend(append(tuple, word))
			}
			return slices.ContainsFunc(endings, func(ending nfh.Word) bool {
				return extend(append(tuple, slices.Concat(word[:read], ending)))
			})
		})
	}
	return extend(nil)
}

func TestRejectedAtIsWhereHopeEnds(t *testing.T) {
	const shortEnding, longEnding = 2, 5
	for _, prefix := range []string{"A", "AA", "AAA", "AE", "AAE", "AEE"} {
		marks := map[int]bool{}
		testkit.Seeds(t, 150, func(r oracle.Random) {
			s := r.NFH(oracle.Plain([]string{"a", "b"}[:1+r.IntN(2)]...), prefix)
			set := oracle.Set[nfh.Word](r, s.Alphabet, 3)
			result := testkit.Must(decide.Member(t.Context(), testkit.Parse(t, s.Text), set))(t)
			if result.Verdict == decide.Yes {
				return
			}
			var violating []nfh.Word
			length, at := 0, result.RejectedAt
			for _, b := range result.Assignment {
				violating, length = append(violating, b.Word), max(length, len(b.Word))
			}
			marks[at] = true
			hadHope := at == 1
			for more := 0; more <= longEnding && !hadHope; more++ {
				hadHope = hasHope(s, set, violating, at-1, more)
			}
			if at < 1 || at > length+1 || !hadHope || at <= length && hasHope(s, set, violating, at, shortEnding) {
				t.Errorf("%v among %v is rejected at %d by\n%s", violating, set, at, s.Text)
			}
		})
		if len(marks) < 3 {
			t.Errorf("%s had only the marks %v", prefix, marks)
		}
	}
}

// Sweeping fragments on a parity over many variables, so this needs the relation.
func TestMemberWithManyVariablesCountsWithoutListing(t *testing.T) {
	const k = 40
	parity := "x1 == a"
	for i := 2; i <= k; i++ {
		parity += fmt.Sprintf(" <-> x%d == a", i)
	}
	a := testkit.Parse(t, fmt.Sprintf("alphabet a b\nforall x1..x%d\nmatch [%s]", k, parity))
	r := testkit.Must(decide.Member(t.Context(), a, testkit.Words("a", "b"), decide.All(3)))(t)
	if want := new(big.Int).Lsh(big.NewInt(1), k-1); r.ViolationCount.Cmp(want) != 0 || len(r.Violations) != 3 {
		t.Errorf("%v violations with %d listed, want %v with 3", r.ViolationCount, len(r.Violations), want)
	}
}
