package limit

import (
	"context"
	"errors"
	"testing"
)

func spin(m *Meter) {
	for {
		m.Work(1)
	}
}

func TestCancellationIsATypedError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Run(ctx, func(m *Meter) bool { cancel(); spin(m); return true })
	if e, ok := errors.AsType[*Error](err); !ok || e.Resource != Cancellation || !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestLimitsGiveBothSizes(t *testing.T) {
	ctx := With(t.Context(), Settings{States: 3, Memory: 1 << 30})
	_, err := Run(ctx, func(m *Meter) bool { m.State(3); m.State(4); return true })
	if e, ok := errors.AsType[*Error](err); !ok || *e != (Error{Resource: States, Asked: 4, Limit: 3}) {
		t.Errorf("states: got %v", err)
	}
	_, err = Run(ctx, func(m *Meter) bool { m.Reserve(2 << 30); return true })
	if e, ok := errors.AsType[*Error](err); !ok || e.Resource != Memory || e.Asked < 2<<30 || e.Limit != 1<<30 {
		t.Errorf("memory: got %v", err)
	}
}

func TestTheSmallerOfNestedBudgetsEndsItsOwnAttempt(t *testing.T) {
	_, err := Run(t.Context(), func(m *Meter) bool {
		inner := true
		if outer := m.Try(1000, func() { inner = m.Try(10, func() { spin(m) }) }); !outer || inner {
			t.Errorf("small inner budget: outer finished %v, inner %v", outer, inner)
		}
		if m.Try(10, func() { m.Try(1000, func() { spin(m) }) }) {
			t.Error("small outer budget: the outer attempt finished")
		}
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
}
