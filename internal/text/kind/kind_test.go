package kind_test

import (
	"testing"

	"github.com/symnfh/symnfh/internal/text/kind"
)

func TestOf(t *testing.T) {
	for text, want := range map[string]kind.Kind{
		"# made by a tool\n@NFA-bits\n%Initial q0":      kind.Mata,
		"@NFA-explicit# letters":                        kind.Mata,
		"-- a lock\nMODULE main\nVAR b : boolean;":      kind.SMV,
		"/-- a\nlock --/ MODULE cell(input)":            kind.SMV,
		"forall p. forall q. G (a_p <-> a_q)":           kind.HyperLTL,
		"// noninterference\nForall A . Exists B . a_A": kind.HyperLTL,
		"∀x y. G a_x":                                   kind.HyperLTL,
		"alphabet a b\nforall x\nformula G x == a":      kind.NFH,
		"forall x.\nprops a\nformula G x.a":             kind.NFH,
		"FORALL x.\nProps a\nFormula(G x.a)":            kind.NFH,
		"forall x.\nmatch_x U field_x":                  kind.HyperLTL,
		"":                                              kind.Unknown,
		"forall exists forall":                          kind.Unknown,
		"field goal\nfield match":                       kind.Unknown,
		"MODULE load run":                               kind.Unknown,
		"@NFAs are here":                                kind.Unknown,
	} {
		if got := kind.Of(text); got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}
