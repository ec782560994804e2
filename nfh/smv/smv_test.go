package smv_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

func check(ctx context.Context, formula, model string) (decide.Result, error) {
	m, err := smv.Parse(model)
	if err != nil {
		return decide.Result{}, err
	}
	a, err := smv.ParseFormula(formula)
	if err != nil {
		return decide.Result{}, err
	}
	return decide.CheckRuns(ctx, a, m)
}

func TestConstantExpressionsMeanWhatTheManualSays(t *testing.T) {
	for _, fact := range []string{
		"1 + 2 * 3 = 7", "7 - 2 - 1 = 4", "-7 / 2 = -3", "-7 mod 2 = -1", "7 mod -2 = 1", "2 * 7 mod 4 = 2",
		"FALSE -> FALSE -> FALSE", "TRUE | FALSE & FALSE", "!(TRUE | TRUE xor TRUE)", "FALSE -> TRUE <-> FALSE",
		"(FALSE ? 1 : TRUE ? 2 : 3) = 2", "2 in {1} union 2..3", "!({1, 4} in 1..3)", "!FALSE = TRUE",
		"count(TRUE, FALSE, TRUE) = 2", "toInt(TRUE) = 1 & toBool(2) & !bool(0)", "abs(-3) = max(1, min(3, 4))",
		"case FALSE: 1 / 0; TRUE: 2 esac = 2",
		"!0b_1 :: 0b_1 = 0b_01", "-0b_1 :: 0b_0 = 0b_10", "0b_01 :: 0b_1 * 0b_010 = 0b_110", "0h_1 << 1 + 1 = 0o4_4",
		"0b_0101_1111 = 0H_5f", "-0sd4_8 = swconst(-8, 4) & toint(0sb_1110) = -2", "max(0sb_10, 0sb_01) = 0sb_01",
	} {
		result, err := check(t.Context(), `forall A. "fact"_A`, "MODULE main DEFINE fact := "+fact+";")
		if result.Verdict != decide.Yes {
			t.Errorf("%s: %v, %v", fact, result.Verdict, err)
		}
	}
}

var counted = []struct {
	source string
	states int64
	note   string
}{
	{source: "MODULE main", states: 1},
	{source: "MODULE main VAR a: array 1..2 of array 0..1 of {x, y, 3};", states: 81},
	{source: "MODULE main IVAR i: 0..5; VAR n: 0..9; ASSIGN init(n) := 0; next(n) := i;", states: 6},
	{source: "MODULE main FROZENVAR k: 1..2; VAR n: 0..3; ASSIGN init(n) := 0; next(n) := (n + k) mod 4;", states: 6},
	{source: "MODULE main VAR x: 0..3; y: 0..3; INVAR x < y", states: 6},
	{source: "MODULE main VAR a: array 0..2 of boolean; i: 0..2; INVAR a[i]", states: 12},
	{source: "MODULE main DEFINE N := 2; t := [3, 1, 3]; VAR i: 0..N; v: 0..3; ASSIGN v := t[i];", states: 3},
	{source: `MODULE cell(carry) VAR v: boolean; DEFINE out := v & carry; ASSIGN init(v) := FALSE; next(v) := v xor carry;
		MODULE main VAR a: cell(TRUE); b: cell(a.out); c: cell(b.out);`, states: 8},
	{source: `MODULE setter(target) ASSIGN init(target) := 2; next(target) := target;
		MODULE main VAR n: 0..3; s: setter(n);`, states: 1},
	{source: "MODULE main VAR p1.line: 0..1; PIN[0]: boolean; p1-TOKEN: boolean; ASSIGN p1-TOKEN := PIN[0];", states: 4},
	{source: "MODULE main VAR n: 0..3; ASSIGN init(n) := 0; next(n) := case n = 0: 1; n = 1: 0 esac;", states: 2},
	{source: "MODULE main VAR n: 0..2; DEFINE n := 1;", states: 3, note: "ignored"},
	{source: "MODULE main VAR n: 0..2; ASSIGN init(m) := 0;", states: 3, note: "ignored"},
	{source: "MODULE main VAR n: 0..2; LTLSPEC G (n < 2) INIT n = 0 TRANS next(n) = n", states: 1, note: "specification-skipped"},
	{source: "MODULE main VAR n: 0..2; INIT n = 0 TRANS next(n) = n + 1", states: 3, note: "deadlock"},
	{source: "# 1 \"tilt.smv\"\nMODULE main VAR tilt: -1..+1;", states: 3},
	{source: `MODULE main VAR b: boolean; SPEC EBF 0..2 b & A[b BU 1..2 b]; LTLSPEC NAME p := G[0,2] b U case b: b; esac
		PSLSPEC forall i in {0:1}: always {b; b[*2]} |-> next![2] (b) until! b; COMPUTE MIN[b, b]`, states: 2, note: "specification-skipped"},
	{source: "MODULE main VAR w: signed word[40]; INVAR w < 0sd40_0", states: 1 << 39},
	{source: "MODULE main VAR n: 0..2; COMPASSION (n = 0, n = 1)", states: 3},
	{source: "MODULE main VAR at: 0..1; a: array 0..1 of boolean; seen: boolean; ASSIGN next(seen) := next(a)[at];", states: 16},
	{source: `MODULE main VAR a: array 0..1 of boolean; b: array 0..1 of boolean;
		ASSIGN next(b) := a; DEFINE same := a = b; c := b;`, states: 16},
	{source: "MODULE main VAR PIN[0]: boolean; ASSIGN init(PIN[1]) := TRUE;", states: 2, note: "ignored"},
	{source: "MODULE main IVAR i: boolean; VAR n: 0..2; TRANS i", states: 3},
}

func TestStatesAndNotes(t *testing.T) {
	for _, c := range counted {
		census := testkit.Must(decide.CountStates(t.Context(), testkit.Must(smv.Parse(c.source))(t)))(t)
		note := ""
		for _, n := range census.Notes {
			note += n.Code
		}
		if census.Reachable.Int64() != c.states || note != c.note {
			t.Errorf("%s: %+v, want %d states and the note %q", c.source, census, c.states, c.note)
		}
	}
}

func requireInputError(t *testing.T, input string, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*nfh.InputError](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("%.200s: %v, want %q", input, err, want)
	}
}

func TestBadModels(t *testing.T) {
	doubling := "DEFINE d0 := {1, 2};"
	for i := range 40 {
		doubling += fmt.Sprintf("d%d := d%d + d%d;", i+1, i, i)
	}
	for source, want := range map[string]string{
		"VAR r: real;":                                                                    "reals are not supported",
		"VAR w: word[0];":                                                                 "at least one bit",
		"VAR w: word[70000];":                                                             "limit",
		"VAR w: word[4]; ASSIGN init(w) := 3;":                                            "write 3 as 0ud4_3",
		"VAR w: word[4]; ASSIGN init(w) := 0ud5_3;":                                       "resize",
		"VAR w: word[4]; INIT w = 3":                                                      "mixes an unsigned word[4] with an integer",
		"VAR w: word[4]; INIT w < 0sd4_3":                                                 "signed and unsigned",
		"VAR w: word[1]; INIT w":                                                          "bool converts",
		"VAR w: word[4]; INIT bool(w)":                                                    "takes an unsigned word[1]",
		"VAR w: word[4]; INIT bool(w[4:4])":                                               "not within [3:0]",
		"VAR w: word[4]; INIT unsigned(w) = w":                                            "already",
		"VAR w: word[4]; INIT w in {w, w}":                                                "no sets of words",
		"VAR w: word[4]; ASSIGN init(w[1:0]) := 0b_00;":                                   "as a whole",
		"VAR w: word[2]; ASSIGN next(w) := w << n;":                                       "outside 0..2",
		"VAR w: word[2]; ASSIGN next(w) := w / w;":                                        "divides by zero",
		"DEFINE d := 0ud4_16;":                                                            "does not fit",
		"DEFINE d := 0sd4_9;":                                                             "does not fit",
		"DEFINE d := swconst(8, 4);":                                                      "does not fit",
		"DEFINE d := 0d_16;":                                                              "needs its width",
		"DEFINE d := 0b4_12;":                                                             "base 2",
		"DEFINE d := b; ASSIGN init(d) := TRUE;":                                          "d is not a variable",
		"VAR a: array 0..1 of boolean; ASSIGN init(a[2]) := TRUE;":                        "no element 2",
		"ASSIGN next(b[0]) := TRUE;":                                                      "b is not an array",
		"VAR s: sub; ASSIGN init(s.x) := TRUE; MODULE sub":                                `no member "x"`,
		"VAR a: array 0..1 of boolean; c: array 1..2 of boolean; INIT a = c":              "different indexes",
		"VAR a: array 0..1 of boolean; ASSIGN next(a) := b;":                              "a is an array",
		"VAR a: array 0..1 of boolean; ASSIGN next(a) := a; next(a[0]) := b;":             "assigned twice",
		"FAIRNESS running":                                                                "only a process has it",
		"VAR p: process boolean;":                                                         "only a module",
		"VAR p: process sub(n); MODULE sub(x) ASSIGN next(x) := 0; next(x) := 1;":         "assigned twice",
		"VAR p: process sub(n); ASSIGN next(n) := 0;\nMODULE sub(x) ASSIGN next(x) := 4;": "3:22: this gives n the value 4",
		"ISA main":                                       "includes itself",
		"ISA sub MODULE sub(x)":                          "has parameters",
		"COMPASSION (TRUE, FALSE)":                       "fairness",
		"VAR m: main;":                                   "contains itself",
		"VAR n: boolean;":                                "declared twice",
		"VAR e: {on, off, on};":                          "has on twice",
		"VAR e: {on, off}; INIT e != 1":                  "an enumeration that has no numbers",
		"VAR e: {on, off}; TRANS next(n) in {on, off}":   "an enumeration that has no numbers",
		"VAR x: 3..1;":                                   "is empty",
		"ASSIGN init(n) := 0\nnext(n) := 1;":             `2:20: expected ";"`,
		"LTLSPEC G F b\nFAIRNES b":                       `3:1: expected an operator, or a section after the specification, found "FAIRNES"`,
		"SPEC A[b U b]\nINVR !b":                         `"INVAR"`,
		"SPEC AG (b);\nTRAN (b)":                         `"TRANS"`,
		"#include \"sizes.h\"":                           "run cpp on the file",
		"ASIGN init(n) := 0;":                            "ASSIGN",
		"ASSIGN next(n) := nn;":                          `"nn" is not declared`,
		"ASSIGN next(n) := n-1;":                         "a subtraction needs spaces",
		"ASSIGN next(b) := 1;":                           "TRUE and FALSE",
		"ASSIGN init(n) := 0; init(n) := 1;":             "assigned twice",
		"ASSIGN next(n) := next(n);":                     "depends on itself",
		"DEFINE d := e; e := d;":                         "in terms of itself",
		"INIT next(b)":                                   "cannot read the next state",
		"INIT n == 1":                                    `as "="`,
		"INIT n = 9":                                     "no initial state",
		"TRANS next(n) = n + 1":                          "no infinite run",
		"FAIRNESS FALSE":                                 "fairness",
		"ASSIGN init(n) := 2; next(n) := n + 1;":         "the value 4, which is outside 0..3",
		"VAR u: 0..1; ASSIGN next(u) := case b: 0 esac;": "no branch",
		"VAR a: array 0..2 of boolean; INVAR a[n]":       "out of range",
		"VAR u: 0..9; ASSIGN u := 6 / n;":                "divides by zero",
		"VAR a: array 0..999 of array 0..999 of 0..1;":   "limit",
		"INIT " + strings.Repeat("(", 5000) + "TRUE" + strings.Repeat(")", 5000): "limit",
		doubling: "limit",
	} {
		_, err := check(t.Context(), `forall A. "b"_A`, "MODULE main VAR n: 0..3; b: boolean;\n"+source)
		requireInputError(t, source, err, want)
	}
}

// The one run of this model counts 0 1 2 3 3 …
const counting = `MODULE main VAR n: 0..3; mode: {idle, busy};
	ASSIGN init(n) := 0; next(n) := min(n + 1, 3); mode := n = 0 ? idle : busy;
	DEFINE yes := TRUE; no := FALSE; ratio := 6 / n;`

func TestFormulasAreReadAsAutoHyperReadsThem(t *testing.T) {
	for body, want := range map[string]decide.Verdict{
		`"no"_A -> "no"_A -> "no"_A`:               decide.No,
		`"no"_A -> "yes"_A <-> "no"_A`:             decide.No,
		`"no"_A & "no"_A U "yes"_A`:                decide.No,
		`{n = 0}_A U {n = 3}_A U {n = 1}_A`:        decide.No,
		`{n = 0}_A U ({n = 3}_A U {n = 1}_A)`:      decide.Yes,
		`X {n = 1}_A U {n = 1}_A`:                  decide.Yes,
		`FG {n = 3}_A & !GF {n = 0}_B`:             decide.Yes,
		`{n = 2}_A M {n < 3}_A`:                    decide.Yes,
		`G {n}_A = {n}_B`:                          decide.Yes,
		`G {"n"_A = "n"_B + 1}`:                    decide.No,
		`G {"n"_A + "n"_B = 2 * "n"_A}`:            decide.Yes,
		`G {0 - "n"_A <= 1 - "n"_B}`:               decide.Yes,
		`G {"n"_A < 3.5} & F {"n"_A > 2.5}`:        decide.Yes,
		`G {"n"_A > -0.5} & !F {"n"_A < -0.5}`:     decide.Yes,
		`{mode = idle}_A & X {"mode"_B = busy}`:    decide.Yes,
		`G {mode in {idle, busy} & n in 0..3}_A`:   decide.Yes,
		`G {n != 0 -> 6 / n >= 2}_A`:               decide.Yes,
		`G ({n mod 2}_A = {n mod 2}_B) xor "no"_A`: decide.Yes,
	} {
		if result, err := check(t.Context(), "forall A. exists B. "+body, counting); result.Verdict != want {
			t.Errorf("%s: %v, %v", body, result.Verdict, err)
		}
	}
}

func TestBadFormulas(t *testing.T) {
	for formula, want := range map[string]string{
		`Forall A . G (yes[A])`:                                        "HyperQB",
		`forall a. yes[a]`:                                             "x[a] is HyperQB",
		`forall A. {1 / 0 = 1}_A`:                                      "divides by zero",
		`Forall (Forall (G (Eq (AP "n" 0) (AP "n" 1))))`:               "MCHyper",
		`forall A. G "yes"_B`:                                          `"B" is not quantified`,
		`forall A. G "yse"_A`:                                          `"yse" is not declared`,
		`forall A. G {"mode"_A != idel}`:                               `"idle"`,
		`forall A. G {mode != idel}_A`:                                 `"idel" is not declared`,
		`forall A. G "n"_A`:                                            "for a boolean",
		`forall A. G {"yes"_A = 1}`:                                    "is never",
		`forall A. G {"mode"_A < 1}`:                                   "for a number",
		`forall A. G {"yes"_A = "n"_A}`:                                "compares",
		`forall A. G {ratio > 0}_A`:                                    "divides by zero",
		`forall A. G exists B. "yes"_B`:                                "before the formula",
		`forall A. forall B. G {"n"_A * "n"_B = 1}`:                    "different variables",
		`forall A. forall B. forall C. {"n"_A+"n"_B = "n"_C + 0ud2_1}`: "wraps around",
		"forall A. " + strings.Repeat("!X ", 5000) + "1":               "limit",
	} {
		_, err := check(t.Context(), formula, counting)
		requireInputError(t, formula, err, want)
	}
}

// requireTypedError lets a fuzzed call succeed, refuse its input or reach a limit.
func requireTypedError(t *testing.T, err error) {
	_, isInput := errors.AsType[*nfh.InputError](err)
	if _, isLimit := errors.AsType[*nfh.LimitError](err); err != nil && !isInput && !isLimit {
		t.Fatalf("untyped error: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	testkit.AddSamples(f, "../../testdata", "*.smv")
	for _, c := range counted {
		f.Add(c.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		_, err := check(ctx, `exists A. 1`, source)
		requireTypedError(t, err)
	})
}

func FuzzParseFormula(f *testing.F) {
	testkit.AddSamples(f, "../../testdata", "*.hq")
	f.Add(`forall A. exists B. {mode = idle}_A U G F {"n"_A + 1 >= "n"_B - 2 * "n"_B} <-> X !"yes"_B`)
	f.Fuzz(func(t *testing.T, source string) {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		_, err := check(ctx, source, counting)
		requireTypedError(t, err)
	})
}
