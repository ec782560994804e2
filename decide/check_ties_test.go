package decide_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/testkit"
	"github.com/symnfh/symnfh/nfh/smv"
)

// ticketCounter has threads that each take a ticket and show it. One that must fetch reads
// the counter first, and takes that ticket if a condition holds.
func ticketCounter(t *testing.T, threads int, mustFetch bool, condition string) *smv.Model {
	source := fmt.Sprintf(`MODULE main IVAR who: 0..%[1]d; go: boolean;
		VAR next_ticket: 0..3; at: array 0..%[1]d of {idle, fetch, take, show}; seen: array 0..%[1]d of 0..3; shown: -1..3;
		DEFINE takes := go & at[who] = take & %[2]s;
		ASSIGN init(next_ticket) := 0; next(next_ticket) := takes ? (next_ticket + 1) mod 4 : next_ticket;
		init(shown) := -1; next(shown) := go & at[who] = show ? seen[who] : -1;
		`, threads-1, condition)
	reads := "take"
	if mustFetch {
		reads = "fetch"
	}
	for i := range threads {
		source += fmt.Sprintf(`init(at[%[1]d]) := idle; init(seen[%[1]d]) := 0;
			next(seen[%[1]d]) := go & who = %[1]d & at[%[1]d] = %[2]s ? next_ticket : at[%[1]d] = idle ? 0 : seen[%[1]d];
			next(at[%[1]d]) := case !go | who != %[1]d: at[%[1]d]; at[%[1]d] = idle: %[2]s; at[%[1]d] = fetch: take;
				at[%[1]d] = take: takes ? show : fetch; TRUE: idle; esac;
			`, i, reads)
	}
	return testkit.Must(smv.Parse(source))(t)
}

const tied = "game-with-namesakes-tied"

func linearizes(t *testing.T, threads int, condition string) asking {
	a := testkit.Must(smv.ParseFormula(`forall A. exists B. G {"shown"_A = "shown"_B}`))(t)
	implementation, atomic := ticketCounter(t, threads, true, condition), ticketCounter(t, threads, false, "TRUE")
	return func(ctx context.Context) (decide.Result, error) {
		return decide.CheckRuns(ctx, a, implementation, atomic)
	}
}

func needOfRefinement(t *testing.T) need {
	return need{tied, 10 << 20, decide.Yes, linearizes(t, 3, "seen[who] = next_ticket")}
}

func TestTiesProveNothingOfAWrongCounter(t *testing.T) {
	check := linearizes(t, 2, "TRUE")
	alone, together := testkit.Must(check(decide.WithMethod(t.Context(), tied)))(t), testkit.Must(check(t.Context()))(t)
	if alone.Verdict != decide.Unknown || together.Verdict != decide.No {
		t.Errorf("alone it is %v, and with the other methods %v", alone.Verdict, together.Verdict)
	}
}
