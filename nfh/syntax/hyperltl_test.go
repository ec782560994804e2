package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/syntax"
)

// onX reads a formula in which each of a, b, c and d that stands alone is a
// proposition on x.
func onX(formula string) (*nfh.NFH, error) {
	words := strings.Fields(formula)
	for i, word := range words {
		if len(word) == 1 && strings.Contains("abcd", word) {
			words[i] += "_x"
		}
	}
	return syntax.ReadHyperLTL("f.hltl", strings.NewReader("forall x. "+strings.Join(words, " ")))
}

func TestSpotsOperators(t *testing.T) {
	for _, pair := range [][2]string{
		{"GF( a )", "G ( F ( a ) )"},
		{"FG a", "F ( G a )"},
		{"XXG! a", "X X G ! a"},
		{`GF"a"_x`, "G F a"},
		{`"a_x" U b`, "a U b"},
		{"X[!] a", "! WX ! a"},
		{"X[2] a", "X X a"},
		{"X[0] a", "a"},
		{"GX[2!] a", "G X X a"},
		{"F[1:3] a", "X a | X X a | X X X a"},
		{"F[2..] a", "X X F a"},
		{"G[1:2] a", "WX a & WX WX a"},
		{"G[1..2!] a", "X a & X X a"},
		{"G[1:$] a", "WX G a"},
		{"a xor b", "a & ! b | ! a & b"},
		{"a ^ b ^ c", "( a <-> b ) <-> c"},
		{"a | b xor c & d", "a | ! ( b <-> ( c & d ) )"},
		{"[]<> a", "G F a"},
		{"□ ◇ ○ a", "G F X a"},
		{"a M b", "( a R b ) & F a"},
		{"a V b", "a R b"},
		{`a /\ b \/ c`, "( a & b ) | c"},
		{"a * b + c", "( a & b ) | c"},
		{"a --> ( b <--> c )", "a -> ( b <-> c )"},
		{"GF_x & xor_x & M_x", `"GF"_x & "xor"_x & "M"_x`},
	} {
		spots, plain := testkit.Must(onX(pair[0]))(t), testkit.Must(onX(pair[1]))(t)
		if r := testkit.Must(decide.Equivalent(t.Context(), spots, plain))(t); r.Verdict != decide.Yes {
			t.Errorf("%s is not %s on %v", pair[0], pair[1], r.Witness)
		}
	}
	for _, formula := range []string{"GF", "X[ a", "X[1:2] a", "F[3:1] a", "F[!] a", "a xor", "X[99999999999] a", "^ a"} {
		if _, err := onX(formula); !isInputError(err) {
			t.Errorf("%s gives %v", formula, err)
		}
	}
}

func isInputError(err error) bool {
	_, ok := errors.AsType[*nfh.InputError](err)
	return ok
}

func TestChainsThatOtherToolsGroupOtherwise(t *testing.T) {
	for formula, want := range map[string]string{
		"a -> b -> c":                "f.hltl:1:22: this chain is read as A -> (B -> C), but AutoHyper and EAHyper group it to the left",
		"a U b U c":                  "AutoHyper groups it to the left, as (A U B) U C",
		"a W b R c":                  "AutoHyper groups",
		"a -> b <-> c":               "Spot groups it to the right",
		"a <=> b => c":               "EAHyper groups",
		"a & b U c":                  "EAHyper groups it to the left",
		"a U b & c":                  "EAHyper groups it to the right",
		"a -> G b U c":               "EAHyper groups",
		"a | b & c":                  "EAHyper groups",
		"a xor b | c":                "AutoHyper groups",
		"G ( d & ( a -> b -> c ) )":  "A -> (B -> C)",
		"a -> ( b | d ) & c -> d":    "A -> (B -> C)",
		"X[!] a & X b":               "write WX",
		"a -> ( b -> c )":            "",
		"( a U b ) U c":              "",
		"a & b & c | d | a":          "",
		"a & b -> c | d":             "",
		"a <-> b <-> c":              "",
		"G a U ! b":                  "",
		"( a -> b ) & ( c -> d )":    "",
		`"U"_x & b_x & "->"_x & U_x`: "",
		"X[!] a & WX b":              "",
	} {
		notes := testkit.Must(onX(formula))(t).Notes()
		if want == "" && notes != nil || want != "" && (len(notes) != 1 || !strings.Contains(notes[0].Message, want)) {
			t.Errorf("%s: notes %v, want %q", formula, notes, want)
		}
	}
}
