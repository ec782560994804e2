package syntax_test

import (
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

func written(t testing.TB, write func(context.Context, io.Writer, *nfh.NFH) error, a *nfh.NFH) string {
	t.Helper()
	var b strings.Builder
	if err := write(t.Context(), &b, a); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestPrintedFormsReadBackWithTheSameMeaning(t *testing.T) {
	testkit.Seeds(t, 300, func(r oracle.Random) {
		s := r.NFH(r.Alphabet(), r.Prefix(5))
		a := testkit.Parse(t, s.Text)
		automaton := written(t, syntax.Write, a)
		if again := written(t, syntax.Write, testkit.Parse(t, s.Text)); again != automaton {
			t.Fatalf("two runs print\n%s\nand\n%s", automaton, again)
		}
		for _, printed := range []string{automaton, written(t, syntax.WriteHRE, a), written(t, syntax.WriteHRE, testkit.Parse(t, automaton))} {
			reread := testkit.Parse(t, printed)
			if set := oracle.Set[nfh.Word](r, s.Alphabet, 3); testkit.Accepts(t, reread, set) != oracle.Accepts(s, set) {
				t.Fatalf("%s\nis printed as\n%s\nwhich is wrong on %v", s.Text, printed, set)
			}
			if len(s.Prefix) <= 3 && !equivalent(t, a, reread) {
				t.Fatalf("%s\nis printed as\n%s", s.Text, printed)
			}
		}
	})
}

const awkward = `alphabet "true" "x" "#" "_" "eps" "g1" "v" "a b" "\"\\N&lt;\x1b" "" "ε" "IN"
forall x "a b"
initial "initial" "->"
accepting "->"
"initial" -> "->" : x in {"true", "x", "#", "_", "eps", "g1", "v"} & "a b" in {"a b", "\"\\N&lt;\x1b", "", "ε", "IN"}
`

func TestAwkwardNamesReadBack(t *testing.T) {
	for _, source := range []string{awkward, "alphabet eps none a G _\nmatch \"eps\" \"none\" [!\"_\"] G", "props all \"true\" x\nformula G (\"all\" | \"true\" & !x)"} {
		a := testkit.Parse(t, source)
		for _, form := range []*nfh.NFH{a, testkit.Must(nfh.Complement(t.Context(), testkit.Must(nfh.Complement(t.Context(), a))(t)))(t)} {
			for _, printed := range []string{written(t, syntax.Write, form), written(t, syntax.WriteHRE, form)} {
				if !equivalent(t, a, testkit.Parse(t, printed)) || strings.Contains(printed, "\x1b") {
					t.Errorf("%s\nis printed as\n%s", source, printed)
				}
			}
		}
	}
}

func TestGuardsArePrintedAsAPersonWould(t *testing.T) {
	for source, want := range map[string]string{
		plain + "match (a, a) | (b, b)":                        ": x == y\n",
		plain + "match [x == # & y != a]":                      ": (#, b)\n",
		parts + "match [x.user == y.user & x.p]":               ": x.p & x.user == y.user\n",
		"alphabet a b\nforall x1..x64\nmatch [all(v: v == a)]": ": all(v in x1..x64: v == a)\n",
		"props l o\nmatch [l & !o]":                            ": l & !o\n",
	} {
		if got := testkit.Print(t, testkit.Must(nfh.Minimize(t.Context(), testkit.Parse(t, source)))(t)); !strings.Contains(got, want) {
			t.Errorf("%s\nis printed as\n%s", source, got)
		}
	}
}

func TestPropositionsAreNeverComparedWithText(t *testing.T) {
	testkit.Seeds(t, 100, func(r oracle.Random) {
		a, b := testkit.Parse(t, r.NFH(oracle.Parts(), r.Prefix(2)).Text), testkit.Parse(t, r.NFH(oracle.Parts(), "A").Text)
		for _, result := range []*nfh.NFH{a, testkit.Must(nfh.Union(t.Context(), a, b))(t), testkit.Must(nfh.ComplementWords(t.Context(), b))(t)} {
			if printed := testkit.Print(t, result); strings.Contains(printed, `"false"`) || strings.Contains(printed, `"true"`) {
				t.Fatalf("printed as\n%s", printed)
			}
		}
	})
	for _, source := range []string{"props p\nmatch [p == false] [p != false]", "props p\nforall x y\nmatch [x.p != false & y.p in {true, false}]"} {
		if a := testkit.Parse(t, source); !equivalent(t, a, testkit.Parse(t, testkit.Print(t, a))) {
			t.Errorf("%s\nis printed as\n%v", source, a)
		}
	}
}

func TestGuardsWithoutAShortFormStayLinearAndReadBack(t *testing.T) {
	const k = 1500 // deeper than a reader nests
	parity := "x1 == a"
	for i := 2; i <= k; i++ {
		parity += fmt.Sprintf(" <-> x%d == a", i)
	}
	a := testkit.Parse(t, fmt.Sprintf("alphabet a b\nexists x1..x%d\nmatch [%s]", k, parity))
	printed := testkit.Print(t, testkit.Must(nfh.Minimize(t.Context(), a))(t))
	reread := testkit.Parse(t, printed)
	if len(printed) > 200*k || !testkit.Accepts(t, reread, testkit.Words("a")) || testkit.Accepts(t, reread, testkit.Words("aa")) {
		t.Errorf("%d bytes, starting\n%.400s", len(printed), printed)
	}
}

func TestGraphvizShowsUsersTextAsItIs(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("dot is not on the PATH")
	}
	render := exec.Command("dot", "-Tsvg")
	render.Stdin = strings.NewReader(written(t, syntax.WriteDOT, testkit.Parse(t, awkward)))
	var svg struct {
		Title  string   `xml:"g>text"`
		Labels []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal(testkit.Must(render.Output())(t), &svg); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(svg.Title, "∀ x") || !slices.Contains(svg.Labels, "->") || !strings.Contains(strings.Join(svg.Labels, " "), `"\"\\N&lt;\x1b"`) {
		t.Errorf("the picture says %q", svg)
	}
}
