package decide_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/decide/evidence"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
)

// checkWithin bounds the counted work, unless that is 0.
func checkWithin(t *testing.T, work int64, formula string, model *smv.Model) (decide.Result, error) {
	return decide.CheckRuns(limit.With(t.Context(), limit.Settings{Work: work}), testkit.Must(smv.ParseFormula(formula))(t), model)
}

func hasNote(r decide.Result, code string) bool {
	return slices.ContainsFunc(r.Notes, func(note nfh.Note) bool { return note.Code == code })
}

// counter has a light that shows a secret a hundred steps before the count starts again.
func counter(t *testing.T, size int) *smv.Model {
	return testkit.Must(smv.Parse(fmt.Sprintf(`MODULE main VAR c: 0..%d; FROZENVAR secret: boolean;
		ASSIGN init(c) := 0; next(c) := (c + 1) mod %d; DEFINE light := secret & c = %d;`, size-1, size, size-100)))(t)
}

const sameLight = `forall A. forall B. G {"light"_A = "light"_B}`

func TestTheEvidenceMarksWhatSettlesIt(t *testing.T) {
	model := counter(t, 110)
	for formula, want := range map[string]int{
		sameLight: 11,
		`forall A. forall B. G {"c"_A = "c"_B} -> G {"light"_A = "light"_B}`: 11,
		`forall A. G {c != 7}_A & G {c != 4}_A`:                              5,
		`forall A. G {c != 7}_A | G {c != 4}_A`:                              8,
		`forall A. G ({c = 2}_A -> X X {c = 9}_A)`:                           5,
		`forall A. G ({c = 20}_A -> F "light"_A)`:                            21,
		`forall A. G ({c = 6}_A -> O "light"_A)`:                             7,
		`forall A. G F "light"_A`:                                            0,
		`exists A. {c < 50}_A U "light"_A`:                                   11,
		`forall A. exists B. G !("light"_A & {c = 10}_B)`:                    11,
	} {
		if result := testkit.Must(checkWithin(t, 0, formula, model))(t); result.Assignment == nil || result.SettledAt != want {
			t.Errorf("%s is %v, and settled at %d, want %d", formula, result.Verdict, result.SettledAt, want)
		}
	}
	if result := testkit.Must(checkWithin(t, 0, `forall A. G {c < 3}_A`, model.Finite()))(t); result.SettledAt != 4 {
		t.Errorf("on finite words it is settled at %d", result.SettledAt)
	}
}

func TestLongRunsAreAbridgedAroundTheMark(t *testing.T) {
	result := testkit.Must(checkWithin(t, 0, `forall A. G {c != 500}_A`, counter(t, 1000)))(t)
	page := strings.Join(strings.Fields(evidence.Report{Result: result}.String()), " ")
	if want := "8 7 … 484 more 493 492 "; !strings.Contains(page, want) || !strings.Contains(page, "> 501 500") || len(page) > 400 {
		t.Errorf("the evidence is %s", page)
	}
}

func TestALimitAfterTheVerdictDoesNotLoseIt(t *testing.T) {
	model, cutShort := counter(t, 1000), 0
	for work := int64(1 << 12); ; work += work / 3 {
		result, err := checkWithin(t, work, sameLight, model)
		if _, isLimit := errors.AsType[*nfh.LimitError](err); isLimit && cutShort == 0 {
			continue
		}
		if err != nil || result.Verdict != decide.No {
			t.Fatalf("with %d units of work: %v, %v", work, result.Verdict, err)
		}
		if !hasNote(result, "cut-short") {
			break
		}
		cutShort++
	}
	if cutShort == 0 {
		t.Error("no limit fell between the verdict and its evidence")
	}
}

func TestWideCountersGetAVerdict(t *testing.T) {
	model := counter(t, 1<<26)
	for formula, want := range map[string]decide.Verdict{
		sameLight:                                  decide.No,
		`forall A. G F {c = 5}_A`:                  decide.Yes,
		`forall A. F G !"light"_A`:                 decide.No,
		`forall A. G ("light"_A -> X {c > 100}_A)`: decide.Yes,
	} {
		result, err := checkWithin(t, 1<<29, formula, model)
		if result.Verdict != want || hasNote(result, "runs-too-long") != (want == decide.No) || hasNote(result, "cut-short") {
			t.Errorf("%s: %v, %v, %v", formula, result.Verdict, result.Notes, err)
		}
	}
}

func TestALoopThatIsDearToCloseLeavesTheStartOfTheRuns(t *testing.T) {
	model := testkit.Must(smv.Parse(`MODULE main VAR crc: word[32]; ASSIGN init(crc) := 0ud32_1;
		next(crc) := (crc << 1) xor (bool(crc[31:31]) ? 0h_04c11db7 : 0ud32_0);`))(t)
	result, err := checkWithin(t, 1<<29, `forall A. G {crc < 16}_A`, model)
	if result.Verdict != decide.No || result.SettledAt != 5 || !hasNote(result, "runs-too-long") || hasNote(result, "cut-short") {
		t.Errorf("%v at %d, %v, %v", result.Verdict, result.SettledAt, result.Notes, err)
	}
}

// The states of this shuffle are far too many to find, and one step breaks the rule.
func TestTheSearchForADeadlockDoesNotHoldUpTheVerdict(t *testing.T) {
	source := "MODULE main IVAR at: 0..15; VAR card: array 0..15 of 0..15; INVAR card[0] != card[1] & card[4] != card[5] ASSIGN\n"
	for i := range 16 {
		source += fmt.Sprintf("init(card[%d]) := %[1]d; next(card[%[1]d]) := at = %[1]d ? card[%d] : at = %d ? card[%d] : card[%[1]d];\n",
			i, min(i+1, 15), i-1, max(i-1, 0))
	}
	model := testkit.Must(smv.Parse(source))(t)
	result, err := checkWithin(t, 1<<27, `forall A. G {card[0] = 0}_A`, model)
	if result.Verdict != decide.No || result.Assignment == nil || result.Notes != nil {
		t.Errorf("%v, %v, %v", result.Verdict, result.Notes, err)
	}
}
