package family_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/engine"
	"github.com/symnfh/symnfh/internal/family"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
)

// bothAnswers runs a property that returns the answer of its instance.
func bothAnswers(t *testing.T, seeds int, property func(oracle.Random) bool) {
	answers := map[bool]int{}
	testkit.Seeds(t, seeds, func(r oracle.Random) { answers[property(r)]++ })
	if answers[true] < seeds/10 || answers[false] < seeds/10 {
		t.Errorf("the instances are one-sided: %v", answers)
	}
}

func extendsToCycle(g family.Digraph, path []int) bool {
	return slices.ContainsFunc(g[path[len(path)-1]], func(next int) bool {
		if len(path) == len(g) {
			return next == path[0]
		}
		return !slices.Contains(path, next) && extendsToCycle(g, append(path, next))
	})
}

func TestHamiltonianAgainstBacktracking(t *testing.T) {
	bothAnswers(t, 100, func(r oracle.Random) bool {
		g := make(family.Digraph, 1+r.IntN(6))
		for from := range g {
			g[from] = slices.DeleteFunc(r.Perm(len(g)), func(int) bool { return r.IntN(2) == 0 })
		}
		yes := extendsToCycle(g, []int{0})
		mustSolve(t, engine.Symbolic{}, fmt.Sprint(g), g.Hamiltonian(yes))
		return yes
	})
}

// hasTiling searches over whole rows.
func hasTiling(c family.Corridor) bool {
	var queue [][]int
	seen := map[string]bool{}
	var fill func(row, below []int)
	fill = func(row, below []int) {
		if key := fmt.Sprint(row); len(row) == c.Width && !seen[key] {
			seen[key], queue = true, append(queue, slices.Clone(row))
		}
		for tile := 0; tile < len(c.Beside) && len(row) < c.Width; tile++ {
			if (row == nil || c.Beside[row[len(row)-1]][tile]) && (below == nil || c.Above[below[len(row)]][tile]) {
				fill(append(row, tile), below)
			}
		}
	}
	for fill([]int{c.First}, nil); len(queue) > 0; queue = queue[1:] {
		if queue[0][c.Width-1] == c.Last {
			return true
		}
		fill(nil, queue[0])
	}
	return false
}

func TestTilingsAgainstASearchOverRows(t *testing.T) {
	bothAnswers(t, 80, func(r oracle.Random) bool {
		const tiles = 4
		relation := func() (related [][]bool) {
			for range tiles {
				related = append(related, []bool{r.IntN(5) < 2, r.IntN(5) < 2, r.IntN(5) < 2, r.IntN(5) < 2})
			}
			return related
		}
		c := family.Corridor{Width: 1 + r.IntN(4), First: r.IntN(tiles), Last: r.IntN(tiles), Beside: relation(), Above: relation()}
		yes := hasTiling(c)
		mustSolve(t, engine.Symbolic{}, fmt.Sprint("binary ", c), c.Binary(yes))
		mustSolve(t, engine.Symbolic{}, fmt.Sprint("unary ", c), c.Unary(yes))
		return yes
	})
}

func TestPCPAcceptsTheSuffixesOfExactlyTheMatches(t *testing.T) {
	bothAnswers(t, 60, func(r oracle.Random) bool {
		side := func() string { return []string{"a", "a", "b", "ab", "ba", "aa"}[r.IntN(6)] }
		dominoes := []family.Domino{{side(), side()}, {side(), side()}, {side(), side()}}
		row := family.Match(dominoes, 5)
		for row == nil || r.IntN(3) == 0 {
			row = append(row, dominoes[r.IntN(len(dominoes))])
		}
		// The set holds a match if any suffix of the row is one.
		top, bottom, yes := "", "", false
		for _, d := range slices.Backward(row) {
			top, bottom = d.Top+top, d.Bottom+bottom
			yes = yes || top == bottom
		}
		p := family.PCP(dominoes, row)
		p.Yes = yes
		mustSolve(t, engine.Symbolic{}, fmt.Sprint(dominoes, row), p)
		return yes
	})
}

func TestPublishedPCPExample(t *testing.T) {
	p := testkit.Must(testkit.Must(family.Named("pcp"))(t).FromArguments(strings.Fields("ab/b ba/a a/aba"), 1))(t)
	a := testkit.Parse(t, content(t, p.Files[0]))
	solution := family.Suffixes([]family.Domino{{"a", "aba"}, {"ba", "a"}, {"ab", "b"}})
	words := readTraces(t, solution, content(t, solution), a)
	if len(words) != 4 || !testkit.Accepts(t, a, words) {
		t.Errorf("%v is rejected", words)
	}
	for i := range words {
		if testkit.Accepts(t, a, slices.Delete(slices.Clone(words), i, i+1)) {
			t.Errorf("the solution is accepted without %v", words[i])
		}
	}
	if r := testkit.Must(decide.Member(t.Context(), a, readTraces(t, p.Files[1], content(t, p.Files[1]), a)))(t); r.Verdict != decide.Yes {
		t.Error("the match that gen finds is rejected")
	}
}
