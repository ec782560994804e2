package smv_test

import (
	"fmt"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
)

func requireVerdicts(t *testing.T, prefix, model string, verdicts map[string]decide.Verdict) {
	t.Helper()
	for body, want := range verdicts {
		if result, err := check(t.Context(), prefix+body, model); result.Verdict != want {
			t.Errorf("%s: %v, %v", body, result.Verdict, err)
		}
	}
}

// The one run of this model has n = 0 1 2 3 0 …, and m one step ahead.
const wrapping = `MODULE main
	VAR n: word[2]; m: unsigned word[2]; s: signed word[2]; big: word[70]; i: 0..3; odd: word[1];
		pair: array 0..1 of word[2];
	ASSIGN init(n) := 0ud2_0; next(n) := m; m := n + 0ud2_1; s := signed(n); i := toint(n); odd := n[0:0];
		big := n :: 0ud68_0; pair[0] := n; pair[1] := m;`

func TestWordsInFormulas(t *testing.T) {
	requireVerdicts(t, "forall A. forall B. ", wrapping, map[string]decide.Verdict{
		`G {"n"_A = "n"_B}`:                                   decide.Yes,
		`G {"n"_A < "m"_B}`:                                   decide.No,
		`G {"n"_A + 0ud2_1 = "m"_B}`:                          decide.Yes,
		`G {"m"_A - "n"_B = 0ud2_1}`:                          decide.Yes,
		`G {m - n = 1}_A`:                                     decide.Yes,
		`G {m - n > 0}_A`:                                     decide.Yes,
		`F {n + m < n}_A`:                                     decide.Yes,
		`F {-n > 2}_A`:                                        decide.Yes,
		`G {toint("m"_A) = toint("n"_B) + 1}`:                 decide.No,
		`G {n xor m}_A = {m xor n}_B`:                         decide.Yes,
		`G {(n & m) = (m & n)}_A & F {n = 3}_A`:               decide.Yes,
		`G {(n & m) != 3}_A & G {!n != n}_A`:                  decide.Yes,
		`G {"n"_A[0:0] = "odd"_B}`:                            decide.Yes,
		`G ("odd"_A <-> {n in {1, 0ub2_11}}_B)`:               decide.Yes,
		`G {odd & n > 1 -> n = 3}_A`:                          decide.Yes,
		`G {"n"_A = "i"_B} & G {"s"_A <= "n"_B}`:              decide.Yes,
		`G {"s"_A = "n"_B}`:                                   decide.No,
		`F {s = -2}_A & F {s = -0sd2_1}_A & G {s < 2}_A`:      decide.Yes,
		`F {big = 885443715538058477568}_A`:                   decide.Yes,
		`G {big <= 885443715538058477567}_A`:                  decide.No,
		`G {big < 885443715538058477568.5}_A`:                 decide.Yes,
		`G {n != 0 -> m / n <= 2}_A`:                          decide.Yes,
		`G {"pair"_A = "pair"_B} & G {pair[odd] != 0ud2_1}_A`: decide.Yes,
		`F {"pair"_A != "pair"_B}`:                            decide.No,
	})
	for body, want := range map[string]string{
		`G {n + 1 = m}_A`:            "write 1 as 0ud2_1",
		`G {n = 0ud3_1}_A`:           "compares an unsigned word[2] with an unsigned word[3]",
		`G {n != s}_A`:               "with a signed word[2]",
		`G {"m"_A - "n"_B < 0ud2_2}`: "wraps around",
		`G "n"_A`:                    "for a boolean",
		`G {"n"_A = idle}`:           "is never",
		`G {"pair"_A = "n"_B}`:       "is an array",
		`G {toint(big) > 0}_A`:       "2^61",
	} {
		_, err := check(t.Context(), "forall A. forall B. "+body, wrapping)
		requireInputError(t, body, err, want)
	}
}

func TestConstantTermsInFormulas(t *testing.T) {
	requireVerdicts(t, "forall A. ", counting, map[string]decide.Verdict{
		`G {7 / 2 = 3}_A`:                        decide.Yes,
		`{2 * 2 = 5}`:                            decide.No,
		`F {"n"_A = max(1, 3)}`:                  decide.Yes,
		`{{1, 2} in {1, 2, 3} & !(4 in 1..3)}_A`: decide.Yes,
		`{yes = bool(2)}_A`:                      decide.Yes,
		`{FALSE -> 1 / 0 = 1}_A`:                 decide.Yes,
		`{0h_ff + 0ud8_1 = 0b8_0}_A`:             decide.Yes,
		`{sizeof(0o_17) = 6}_A`:                  decide.Yes,
	})
}

func TestWholeArrays(t *testing.T) {
	const memory = `MODULE main IVAR at: word[1]; datum: 0..2;
		VAR live: array word[1] of 0..2; backup: array 0..1 of 0..2; seen: 0..2; last: word[1];
		DEFINE spare := backup; either := bool(last) ? live : spare;
		ASSIGN init(live) := CONSTARRAY(typeof(live), 0); next(live) := WRITE(live, at, datum);
			init(backup) := live; next(backup) := live; init(seen) := 0; next(seen) := next(live)[at]; next(last) := at;`
	requireVerdicts(t, "forall A. ", memory, map[string]decide.Verdict{
		`{backup = live}_A`:                          decide.Yes,
		`G {spare = live}_A`:                         decide.No,
		`G ({live[1] = 2}_A <-> X {spare[1] = 2}_A)`: decide.Yes,
		`G ({datum = 1}_A <-> X {seen = 1}_A)`:       decide.Yes,
		`G {READ(live, last) = seen}_A`:              decide.Yes,
		`G {live[!last] = backup[!last]}_A`:          decide.Yes,
		`G {either[0] = backup[0]}_A`:                decide.Yes,
		`G {either[1] = backup[1]}_A`:                decide.No,
	})
}

func TestProcessesTakeTurns(t *testing.T) {
	const workers = `MODULE bit VAR on: boolean; ASSIGN init(on) := FALSE; next(on) := !on;
		MODULE counted VAR odd: bit;
		MODULE worker(owner, id) ISA counted VAR free: boolean; ASSIGN next(owner) := id; %s
		MODULE main VAR owner: 0..2; a: process worker(owner, 1); b: process worker(owner, 2); ASSIGN init(owner) := 0;`
	requireVerdicts(t, "forall A. ", fmt.Sprintf(workers, ""), map[string]decide.Verdict{
		`G {count(running, a.running, b.running) = 1}_A`:          decide.Yes,
		`G ("a.running"_A -> X {owner = 1}_A)`:                    decide.Yes,
		`G ("running"_A & {owner = 2}_A -> X {owner = 2}_A)`:      decide.Yes,
		`G ("a.running"_A <-> ("a.odd.on"_A xor X "a.odd.on"_A))`: decide.Yes,
		`G ("b.running"_A -> ("a.free"_A <-> X "a.free"_A))`:      decide.No,
		`G ({"_process_selector_"_A = b} <-> "b.running"_A)`:      decide.Yes,
		`F {owner = 1}_A`: decide.No,
	})
	requireVerdicts(t, "forall A. ", fmt.Sprintf(workers, "FAIRNESS running"), map[string]decide.Verdict{
		`GF {owner = 1}_A & GF {owner = 2}_A`: decide.Yes,
		`exists B. FG {owner = 1}_B`:          decide.No,
		`exists B. G {"owner"_A = "owner"_B}`: decide.Yes,
	})
}

// A COMPASSION must mean what it does as an assumption in the formula.
func TestCompassionIsStrongFairness(t *testing.T) {
	verdicts := map[decide.Verdict]int{}
	testkit.Seeds(t, 60, func(r oracle.Random) {
		some := func() string { return fmt.Sprintf("{%d, %d}", r.IntN(5), r.IntN(5)) }
		model, compassion, assumption := "MODULE main VAR n: 0..5; ASSIGN init(n) := 0; next(n) := case n = 0: 0..5; ", "", "1"
		for n := 1; n <= 4; n++ {
			model += fmt.Sprintf("n = %d: %s; ", n, some())
		}
		model += "TRUE: 5; esac;\n" // a run that stays at 5 is always fair
		for range 1 + r.IntN(2) {
			request, response := "n in "+some(), "n in "+some()
			compassion += fmt.Sprintf("COMPASSION (%s, %s)\n", request, response)
			assumption += fmt.Sprintf(" & (GF {%s}_A -> GF {%s}_A)", request, response)
		}
		goal := fmt.Sprintf("(F {n = 5}_A | %s {n in %s}_A)", []string{"GF", "FG !"}[r.IntN(2)], some())
		got := testkit.Must(check(t.Context(), "forall A. "+goal, model+compassion))(t)
		want := testkit.Must(check(t.Context(), "forall A. "+assumption+" -> "+goal, model))(t)
		if verdicts[got.Verdict]++; got.Verdict != want.Verdict {
			t.Errorf("%v, want %v for %s on\n%s", got.Verdict, want.Verdict, goal, model+compassion)
		}
	})
	if verdicts[decide.Yes] < 5 || verdicts[decide.No] < 5 {
		t.Errorf("the verdicts are too alike: %v", verdicts)
	}
}
