package compose_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/internal/testkit/oracle"
	"github.com/symnfh/symnfh/nfh"
)

func randomInteger(r oracle.Random, depth int) string {
	if depth == 0 {
		return oneOf(r, "x", "x", "y", "y", "0", "1", "2", "3", "(-2)", "7")
	}
	x, y := randomInteger(r, depth-1), randomInteger(r, r.IntN(depth))
	return oneOf(r,
		fmt.Sprintf("(%s %s %s)", x, oneOf(r, "+", "-", "*", "/", "mod"), y),
		fmt.Sprintf("(%s %s %s)", x, oneOf(r, "+", "-", "*"), y),
		fmt.Sprintf("(%s %s %s)", x, oneOf(r, "/", "mod"), oneOf(r, "2", "3", "(-3)")),
		fmt.Sprintf("%s(%s, %s)", oneOf(r, "min", "max"), x, y),
		fmt.Sprintf("(%s ? %s : %s)", randomTruth(r, depth-1), x, y),
		fmt.Sprintf("case %s: %s; %s: %s; esac", randomTruth(r, depth-1), x, oneOf(r, "TRUE", "e != idle"), y),
	)
}

func randomTruth(r oracle.Random, depth int) string {
	comparison := fmt.Sprintf("(%s %s %s)", randomInteger(r, depth), oneOf(r, "=", "!=", "<", "<=", ">", ">="), randomInteger(r, 0))
	if depth == 0 {
		return oneOf(r, comparison, comparison, "(e = idle)", "(e = x)", "(e in {busy, 1})", "(x in 0..2)")
	}
	return oneOf(r, comparison, fmt.Sprintf("(%s %s %s)", comparison, oneOf(r, "&", "|", "->", "xor"), randomTruth(r, depth-1)))
}

func randomArithmeticModel(r oracle.Random) string {
	clamped := func(low, high int) string {
		e := randomInteger(r, 2)
		return oneOf(r, fmt.Sprintf("max(%d, min(%d, %s))", low, high, e), fmt.Sprintf("%s in %d..%d ? %s : %d", e, low, high, e, low), e)
	}
	return "MODULE main VAR x: -3..3; y: {0, 2, 5}; e: {idle, busy, 1};\n" +
		"ASSIGN init(x) := " + oneOf(r, "0", "-1..1", "{-3, 3}") + "; next(x) := " + clamped(-3, 3) + ";\n" +
		oneOf(r, "y := x < 1 | e = busy ? {0, 5} : 2;", "init(y) := 2; next(y) := next(x) > 0 ? 5 : y;", "") + "\n" +
		sometimes(r, 2, "init(e) := idle; next(e) := "+randomTruth(r, 1)+" ? {busy, 1} : "+oneOf(r, "e", "idle", "x")+";\n") +
		sometimes(r, 3, "INVAR "+randomTruth(r, 1)+"\n") + sometimes(r, 3, "INIT "+randomTruth(r, 1)+"\n") +
		sometimes(r, 3, "TRANS next"+randomTruth(r, 1)+" | "+randomTruth(r, 1)+"\n")
}

func TestTheInterpreterFindsTheSameStatesFaultsAndDeadlocks(t *testing.T) {
	faults, counted := 0, 0
	testkit.Seeds(t, 250, func(r oracle.Random) {
		s := list(t, randomArithmeticModel(r))
		census, err := decide.CountStates(t.Context(), s.sealed)
		fault, isFault := errors.AsType[*model.Fault](err)
		if isFault != s.faulty || err != nil && !isFault {
			t.Fatalf("the error is %v, and a fault is reachable: %v\n%s", err, s.faulty, s.source)
		}
		if isFault {
			faults++
			if fault.Cause.Line == 0 {
				t.Fatalf("the fault has no place: %v", err)
			}
			return
		}
		counted++
		stops := slices.ContainsFunc(s.successors, func(next []int) bool { return next == nil })
		noted := slices.ContainsFunc(census.Notes, func(note nfh.Note) bool { return note.Code == "deadlock" })
		if census.Reachable.Int64() != int64(len(s.states)) || stops != noted {
			t.Fatalf("%+v, want %d states and deadlock %v\n%s", census, len(s.states), stops, s.source)
		}
	})
	if faults < 20 || counted < 20 {
		t.Errorf("%d models with faults and %d without are too few", faults, counted)
	}
}
