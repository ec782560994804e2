package limit

import (
	"context"
	"errors"
	"testing"
)

// toil does n units of work, or goes on for ever if n is negative.
func toil(m *Meter, n int, done *int) bool {
	for ; *done != n; *done++ {
		m.Work(1)
	}
	return true
}

func TestInterleaveSharesWorkAndRepeatsNone(t *testing.T) {
	const needed = 20 * timeSlice
	var endless, winning int
	unwound := false
	spent, err := Run(t.Context(), func(m *Meter) int64 {
		winner := m.Interleave(
			Attempt{Share: 1, Run: func() bool { return false }},
			Attempt{Share: 3, Run: func() bool {
				defer func() { unwound = true }()
				return toil(m, -1, &endless)
			}},
			// Its budget must not count the work of the other.
			Attempt{Share: 1, Run: func() bool { return m.Try(needed+1, func() { toil(m, needed, &winning) }) }})
		if winner != 2 {
			t.Errorf("the winner is %d", winner)
		}
		return m.Spent()
	})
	if err != nil || !unwound || endless < 2*needed || endless > 4*needed || spent < int64(endless+winning) {
		t.Errorf("error %v, unwound %v, %d and %d units done, %d counted", err, unwound, endless, winning, spent)
	}
}

func TestInterleaveObeysBudgetsAndCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, func(m *Meter) int {
		endless := Attempt{Share: 1, Run: func() bool { return toil(m, -1, new(int)) }}
		if m.Try(5*timeSlice, func() { m.Interleave(endless, endless) }) {
			t.Error("endless attempts finished")
		}
		return m.Interleave(endless, Attempt{Share: 1, Run: func() bool { cancel(); return false }})
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestALeadOrASprintGetsAnAttemptAhead(t *testing.T) {
	const needed = 40 * timeSlice
	for _, favoured := range []Attempt{{Share: 1, Lead: needed}, {Share: 1, Sprint: 2 * needed}} {
		var endless int
		_, err := Run(t.Context(), func(m *Meter) int {
			favoured.Run = func() bool { return toil(m, needed, new(int)) }
			return m.Interleave(Attempt{Share: 1, Run: func() bool { return toil(m, -1, &endless) }}, favoured)
		})
		if err != nil || endless > needed/10 {
			t.Errorf("error %v, and the other did %d units", err, endless)
		}
	}
}
