package compose_test

import (
	"fmt"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/smv"
)

// ticketCounter has threads that each take a ticket and show it. One that must fetch reads
// the counter first, and takes that ticket if a condition holds.
func ticketCounter(t *testing.T, threads int, mustFetch bool, condition string) *smv.Model {
	source := fmt.Sprintf(`MODULE main IVAR who: 0..%[1]d; go: boolean;
		VAR next_ticket: 0..7; at: array 0..%[1]d of {idle, fetch, take, show}; seen: array 0..%[1]d of 0..7; shown: -1..7;
		DEFINE takes := go & at[who] = take & %[2]s;
		ASSIGN init(next_ticket) := 0; next(next_ticket) := takes ? (next_ticket + 1) mod 8 : next_ticket;
		init(shown) := -1; next(shown) := go & at[who] = show ? seen[who] : -1;
		`, threads-1, condition)
	start, reads := "take", "take"
	if mustFetch {
		start, reads = "fetch", "fetch"
	}
	for i := range threads {
		source += fmt.Sprintf(`init(at[%[1]d]) := idle; init(seen[%[1]d]) := 0;
			next(seen[%[1]d]) := go & who = %[1]d & at[%[1]d] = %[3]s ? next_ticket : seen[%[1]d];
			next(at[%[1]d]) := case !go | who != %[1]d: at[%[1]d]; at[%[1]d] = idle: %[2]s; at[%[1]d] = fetch: take;
				at[%[1]d] = take: takes ? show : fetch; TRUE: idle; esac;
			`, i, start, reads)
	}
	return testkit.Must(smv.Parse(source))(t)
}

func TestTiesProveACounterLinearizable(t *testing.T) {
	a := testkit.Must(smv.ParseFormula(`forall A. exists B. G {"shown"_A = "shown"_B}`))(t)
	check := func(method, condition string) decide.Verdict {
		ctx := decide.WithMethod(limit.With(t.Context(), limit.Settings{Work: 1 << 25}), method)
		result, _ := decide.CheckRuns(ctx, a, ticketCounter(t, 2, true, condition), ticketCounter(t, 2, false, "TRUE"))
		return result.Verdict
	}
	const tied = "game-with-namesakes-tied"
	if got := check(tied, "seen[who] = next_ticket"); got != decide.Yes {
		t.Errorf("with compare and swap it is %v", got)
	}
	if got := check(tied, "TRUE"); got != decide.Unknown {
		t.Errorf("without the comparison it is %v", got)
	}
}
