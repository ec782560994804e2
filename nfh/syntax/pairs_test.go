package syntax_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// choices lists the tuples of n different members of list: all of them, or those
// in the order of the list.
func choices(list []string, n int, ascending bool) (tuples [][]string) {
	if n == 0 {
		return [][]string{nil}
	}
	for i, first := range list {
		rest := slices.Concat(list[:i], list[i+1:])
		if ascending {
			rest = list[i+1:]
		}
		for _, tail := range choices(rest, n-1, ascending) {
			tuples = append(tuples, append([]string{first}, tail...))
		}
	}
	return tuples
}

// Each choice is spelled out with binders of one variable, and the two formulas
// must come out the same.
func TestPairsAndTriplesMeanWhatTheyAbbreviate(t *testing.T) {
	bodies := map[int][]string{
		2: {"u == a & v == b", "F (u == a & X v != u)", "u == v U v == #"},
		3: {"u == a & v == b & w == #", "G (u == v -> w == a)", "any(u in w v: u == b) & u == a"},
	}
	testkit.Seeds(t, 150, func(r oracle.Random) {
		n, ascending, isAll := 2+r.IntN(2), r.IntN(2) == 0, r.IntN(2) == 0
		names, body := []string{"u", "v", "w"}[:n], bodies[n][r.IntN(3)]
		list, in := []string{"x1", "x2", "x3", "x4"}, ""
		if r.IntN(3) > 0 {
			r.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
			list = list[:1+r.IntN(4)]
			in = " in " + strings.Join(list, " ")
		}
		keyword, join, spelled := "any", " | ", []string{"false"}
		if isAll {
			keyword, join, spelled = "all", " & ", []string{"true"}
		}
		for _, tuple := range choices(list, n, ascending) {
			bound := body
			for i, name := range names {
				bound = fmt.Sprintf("all(%s in %s: %s)", name, tuple[i], bound)
			}
			spelled = append(spelled, bound)
		}
		relation := map[bool]string{true: " < ", false: " != "}[ascending]
		const header = "alphabet a b\nexists x1..x4\nformula "
		short := header + keyword + "(" + strings.Join(names, relation) + in + ": " + body + ")"
		if got, want := testkit.Parse(t, short).String(), testkit.Parse(t, header+strings.Join(spelled, join)).String(); got != want {
			t.Fatalf("%s\nis read as\n%s\nwant\n%s", short, got, want)
		}
	})
}

func TestPairsCountWords(t *testing.T) {
	words := []string{"", "a", "b", "ab", "ba"}
	atLeastFour := testkit.Parse(t, "alphabet a b\nexists x1..x4\nformula all(u < v: F u != v)")
	atMostTwo := testkit.Parse(t, "alphabet a b\nforall x y z\nformula any(u != v: G u == v)")
	for n := 1; n <= len(words); n++ {
		set := testkit.Words(words[:n]...)
		if testkit.Accepts(t, atLeastFour, set) != (n >= 4) || testkit.Accepts(t, atMostTwo, set) != (n <= 2) {
			t.Errorf("wrong on %d words", n)
		}
	}
}

func TestPairsServeEveryKindOfBodyAndReserveNoName(t *testing.T) {
	const header = "alphabet a b\nexists x y z\n"
	want := testkit.Parse(t, header+"match [x != y & x != z & y != z]")
	for _, body := range []string{
		"match [all(u < v: u != v)]",
		"match [!any(x != y in z, y, x: x == y)]",
		"let apart = ALL(u<v in x y z x: u != v)\ninitial s\naccepting t\ns -> t : apart",
	} {
		if !equivalent(t, testkit.Parse(t, header+body), want) {
			t.Errorf("%s means something else", body)
		}
	}
	if !testkit.Accepts(t, testkit.Parse(t, "props all any in\nmatch [all & !any & !\"in\"]"), nfh.Hyperword{{"{all}"}}) {
		t.Error("all and any are no names")
	}
}

func TestBadBindersAreExplained(t *testing.T) {
	for binder, want := range map[string]string{
		"u < v != w":            "either all by < or all by !=",
		"u < u":                 "bound twice",
		"u > v":                 "expected <, !=, in",
		"u <= v":                "expected <, !=, in",
		"u < v in x1 y":         `unknown variable "y"`,
		"u < v in":              "expected a variable",
		"u != v != w != s != t": "the limit is",
	} {
		_, err := syntax.Parse("alphabet a\nforall x1..x64\nformula all(" + binder + ": u == a)")
		if !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", binder, err, want)
		}
	}
}
