package join_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/traces"
)

type event struct{ act, who, n int }

// randomCases has a team of so many clerks for each hundred cases, and numbers that rise as times do.
func randomCases(count, longest, team int) (cases [][]event) {
	random := rand.New(rand.NewPCG(uint64(count), uint64(longest)))
	for c := range count {
		var events []event
		for i := range 1 + random.IntN(longest) {
			events = append(events, event{act: random.IntN(3), who: c/100*team + random.IntN(team), n: 10*c + 5*i + random.IntN(40)})
		}
		cases = append(cases, events)
	}
	return cases
}

// violators returns the cases that are in a violation, and the work of finding them.
func violators(t *testing.T, body string, cases [][]event) (involved []int, work int64) {
	var table strings.Builder
	table.WriteString("case,act,who,n\n")
	for c, events := range cases {
		for _, e := range events {
			fmt.Fprintf(&table, "%d,a%d,u%d,%d\n", c, e.act, e.who, e.n)
		}
	}
	property := testkit.Parse(t, "field case\nfield act\nfield who\nfield n\nview turns = changes who\n"+body)
	set := testkit.Must(traces.Load("log.csv", strings.NewReader(table.String()), property, traces.Options{}))(t)
	m := limit.Unlimited()
	for c, is := range join.New(m, rule.MustOpen(m, property, rule.Constructs...), eventlog.Open(set.Log)).Settle(1, true).Involved {
		if is {
			involved = append(involved, c)
		}
	}
	return involved, m.Spent()
}

func TestWorkIsNearlyLinearIfAKeyConnectsTheCases(t *testing.T) {
	const pairs, partner = "forall x y\nformula ", "forall x\nexists y\nformula first(x).case != first(y).case & "
	for _, body := range []string{
		pairs + "all(e of x, f of y: e.who == f.who & e.n <= f.n & f.n <= e.n + 2 -> e.case == f.case)",
		pairs + "first(x).n + 100 < first(y).n -> last(x).n < last(y).n",
		pairs + "count(e of x: any(f of y: e.who == f.who & e.act == a0 & f.act == a1)) <= 1",
		pairs + "first(f of y: f.who == last(x).who & f.act == a0) == #",
		pairs + "!(last(f of y: f.who == last(x).who & f.act == a0).n < first(x).n)",
		pairs + "G x@turns.who == y@turns.who -> last(x).act == last(y).act",
		pairs + "(x.act == y.act) W (x.who != y.who)",
		pairs + "G (H x.who == y.who -> x.act == y.act)",
		pairs + "G (x != # & Y H x.who == y.who -> x.act == y.act)",
		pairs + "G (x.who == y.who -> WX x.act == y.act)",
		pairs + "G (x != # & y != # & Y x.who == y.who -> x.act == y.act)",
		partner + "any(e of x, f of y: e.who == f.who & e.n < f.n & f.n < e.n + 9)",
		partner + "all(e of x: any(f of y: e.who == f.who))",
		partner + "all(e of x: e.act == a0 -> any(f of y: e.who == f.who & f.act == a1 & f.n < e.n))",
		partner + "G (x@turns != # -> x@turns.who == y@turns.who)",
		"forall x\nexists>=3 y\nformula G x@turns.who == y@turns.who",
	} {
		found, small := violators(t, body, randomCases(500, 5, 20))
		_, large := violators(t, body, randomCases(2000, 5, 20))
		if large > 6*small {
			t.Errorf("four times the cases take %d units of work, against %d, with %d in a violation, for\n%s", large, small, len(found), body)
		}
	}
}

// These logs reach what the random rules seldom do: the choice of a seed, the lists that
// are intersected, and the sorted events of a long case.
func TestLargeLogsFollowTheDefinition(t *testing.T) {
	each := func(events []event, holds func(event) bool) bool {
		return !slices.ContainsFunc(events, func(e event) bool { return !holds(e) })
	}
	for written, partners := range map[string]func(e, f event) bool{
		"e.who == f.who":                                                  func(e, f event) bool { return e.who == f.who },
		"e.who == f.who & e.act == f.act":                                 func(e, f event) bool { return e.who == f.who && e.act == f.act },
		"e.who == f.who & f.n < e.n":                                      func(e, f event) bool { return e.who == f.who && f.n < e.n },
		"e.who == f.who & f.act == a0 | e.n < f.n & f.n < e.n + 99":       func(e, f event) bool { return e.who == f.who && f.act == 0 || e.n < f.n && f.n < e.n+99 },
		"e.who == f.who & f.act == a0 | e.act == f.act & f.n < e.n - 500": func(e, f event) bool { return e.who == f.who && f.act == 0 || e.act == f.act && f.n < e.n-500 },
		"e.who == f.who & e.act != f.act & !(f.n <= e.n - 300)":           func(e, f event) bool { return e.who == f.who && e.act != f.act && f.n > e.n-300 },
	} {
		for _, cases := range [][][]event{randomCases(200, 9, 8), randomCases(7, 700, 40)} {
			var want []int
			for x := range cases {
				isCovered := false
				for y := 0; y < len(cases) && !isCovered; y++ {
					isCovered = x != y && each(cases[x], func(e event) bool {
						return slices.ContainsFunc(cases[y], func(f event) bool { return partners(e, f) })
					})
				}
				if !isCovered {
					want = append(want, x)
				}
			}
			got, _ := violators(t, "forall x\nexists y\nformula first(x).case != first(y).case & all(e of x: any(f of y: "+written+"))", cases)
			if !slices.Equal(got, want) {
				t.Errorf("%s on %d cases is violated by\n%v, want\n%v", written, len(cases), got, want)
			}
		}
	}
}
