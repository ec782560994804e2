package bounded_test

import (
	"math"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/bounded"
)

const tracks = 3

// A condition is a random body on three tracks, most often a symmetric one.
type condition struct {
	oracle.Sample
	meter    *limit.Meter
	formulas *rewrite.Table
	node     *formula.Expr
}

func eachCondition(t *testing.T, property func(oracle.Random, condition)) {
	testkit.Seeds(t, 300, func(r oracle.Random) {
		sample := r.Structured(r.Alphabet(), "EEE")
		a := testkit.Parse(t, sample.Text)
		testkit.Must(limit.Run(t.Context(), func(m *limit.Meter) error {
			s := rule.MustOpen(m, a).Resolved(m)
			formulas := rewrite.NewTable(m, s.Alphabet)
			property(r, condition{Sample: sample, meter: m, formulas: formulas, node: formulas.Of(s.Body, tracks)})
			return nil
		}))(t)
	})
}

// holdsWithin tries all words of at most so many letters.
func (c condition) holdsWithin(length int) bool {
	return oracle.Accepts(c.Sample, oracle.Words[nfh.Word](c.Alphabet, length))
}

func (c condition) lengthToTry(r oracle.Random) int {
	if len(c.Alphabet.Letters) > 2 {
		return r.IntN(2)
	}
	return r.IntN(3)
}

func (c condition) requireSorted(u *bounded.Unrolling) {
	u.Require(c.node)
	for _, class := range c.formulas.Interchangeable(c.node, formula.FirstTracks(tracks)) {
		u.Sort(class, []int{0})
	}
}

func TestEachSearchFindsWordsExactlyIfBruteForceDoes(t *testing.T) {
	searches := map[string]func(*bounded.Unrolling, int64) sat.Outcome{
		"plain": (*bounded.Unrolling).Solve, "least": (*bounded.Unrolling).SolveLeast,
		"shortest": (*bounded.Unrolling).SolveShortest, "scattered": (*bounded.Unrolling).SolveScattered,
	}
	eachCondition(t, func(r oracle.Random, c condition) {
		length := c.lengthToTry(r)
		want := c.holdsWithin(length)
		for name, search := range searches {
			u := bounded.New(c.meter, c.formulas, tracks, length)
			c.requireSorted(u)
			if found := search(u, math.MaxInt64) == sat.Satisfiable; found != want {
				t.Fatalf("%s: found is %v at length %d for\n%s", name, found, length, c.Text)
			}
			if !want {
				continue
			}
			words := make(nfh.Hyperword, tracks)
			for track, word := range u.Words() {
				for _, code := range word {
					words[track] = append(words[track], c.formulas.Letters().Format(code))
				}
			}
			if !oracle.AcceptsTuple(c.Sample, words...) || slices.ContainsFunc(words, func(w nfh.Word) bool { return len(w) > length }) {
				t.Errorf("%s: %v is no solution of length %d for\n%s", name, words, length, c.Text)
			}
		}
	})
}

func TestNeitherOrderCostsASkeletonItsLastSolution(t *testing.T) {
	eachCondition(t, func(r oracle.Random, c condition) {
		if !c.holdsWithin(c.lengthToTry(r)) {
			return
		}
		for depth := range 3 {
			u := bounded.NewSkeleton(c.meter, c.formulas, tracks, depth)
			c.requireSorted(u)
			if u.Solve(math.MaxInt64) != sat.Satisfiable {
				t.Errorf("no solution at depth %d for\n%s", depth, c.Text)
			}
		}
		u := bounded.NewSkeleton(c.meter, c.formulas, tracks, 0)
		c.requireSorted(u)
		u.SortByLeaves(c.formulas.Interchangeable(c.node, formula.FirstTracks(tracks)))
		if u.Solve(math.MaxInt64) != sat.Satisfiable {
			t.Errorf("no solution with sorted leaves for\n%s", c.Text)
		}
	})
}
