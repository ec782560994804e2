package schedule

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/symnfh/symnfh/internal/limit"
)

type method = Method[struct{}, string]

const endless = -1

// toil does so many turns of work, and then what end says.
func toil(name string, turns int, end func(*limit.Meter) bool) method {
	return method{Name: name, Run: func(_ struct{}, m *limit.Meter) (string, bool) {
		for done := 0; done != 8*turns; done++ {
			m.Work(turnLength / 8)
			runtime.Gosched()
		}
		return name, end(m)
	}}
}

func answers(*limit.Meter) bool { return true }
func givesUp(*limit.Meter) bool { return false }

func nested(methods ...method) method {
	return method{Run: func(q struct{}, m *limit.Meter) (string, bool) {
		answer, _, ok := Race(m, q, methods)
		return answer, ok
	}}
}

// outcome spells all that a caller can see of a race.
func outcome(ctx context.Context, methods ...method) (string, error) {
	var log Log
	return limit.Run(Observe(ctx, &log), func(m *limit.Meter) string {
		answer, _, _ := Race(m, struct{}{}, methods)
		return fmt.Sprint(answer, " after ", m.Spent()/turnLength, " ", log.Entries())
	})
}

func TestRaces(t *testing.T) {
	tooManyStates := func(m *limit.Meter) bool { m.State(11); return true }
	fails := func(m *limit.Meter) bool { m.Fail(errors.New("bad input")); return true }
	with := func(share, delay, budget int64, m method) method {
		m.Share, m.Delay, m.Budget = share, delay, budget
		return m
	}
	for want, methods := range map[string][]method{
		"a after 0 [{a 0 answered}]": {toil("a", 0, answers), toil("b", 0, answers)},
		"b after 41 ":                {toil("a", 30, answers), toil("b", 20, answers)},
		"a after 40 ":                {with(3, 0, 0, toil("a", 30, answers)), toil("b", 20, answers)},
		"a after 30 ":                {toil("a", 30, answers), with(1, Later, 0, toil("b", 1, answers))},
		"spent its budget} {b":       {with(1, 0, 9*turnLength, toil("a", endless, nil)), with(1, Later, 0, toil("b", 1, answers))},
		"c after ":                   {toil("a", endless, nil), nested(toil("b", 2, givesUp), toil("c", 9, answers))},
		"hit a limit} {b":            {toil("a", 1, tooManyStates), toil("b", 20, answers)},
		"limit on states":            {toil("a", 1, tooManyStates), toil("b", 20, givesUp)},
		"bad input":                  {toil("a", 20, answers), toil("b", 19, fails)},
		"a after 38 ":                {toil("a", 19, answers), toil("b", 20, fails)},
	} {
		got, err := outcome(limit.With(t.Context(), limit.Settings{States: 10}), methods...)
		if !strings.Contains(fmt.Sprint(got, err), want) {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

func randomMethods(r *rand.Rand, depth int) (methods []method) {
	for range 1 + r.IntN(4) {
		next := toil(fmt.Sprint("m", r.Uint32()), r.IntN(60), []func(*limit.Meter) bool{answers, givesUp}[r.IntN(2)])
		if depth > 0 && r.IntN(2) == 0 {
			next = nested(randomMethods(r, depth-1)...)
		}
		next.Share, next.Budget = r.Int64N(5), r.Int64N(2)*r.Int64N(80*turnLength)
		methods = append(methods, next)
	}
	return methods
}

func TestTheOutcomeIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	outcomes := map[uint64]string{}
	for _, cores := range []int{1, 2, 8} {
		runtime.GOMAXPROCS(cores)
		for seed := range uint64(60) {
			got, err := outcome(t.Context(), randomMethods(rand.New(rand.NewPCG(seed, 0)), 2)...)
			if want, known := outcomes[seed]; err != nil || known && got != want {
				t.Fatalf("seed %d on %d cores: %s, %v; want %s", seed, cores, got, err, want)
			}
			outcomes[seed] = got
		}
	}
}

func TestMethodsRunAtOnceButNotFarAhead(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	var turns atomic.Int64
	quick := method{Run: func(_ struct{}, m *limit.Meter) (string, bool) {
		for ; ; turns.Add(1) {
			m.Work(turnLength)
		}
	}}
	// This turn ends only when the other has got past it.
	waiting := toil("waiting", 80, func(*limit.Meter) bool {
		for turns.Load() < 85 {
			runtime.Gosched()
		}
		return true
	})
	if _, err := outcome(t.Context(), waiting, quick); err != nil || turns.Load() > 100 {
		t.Errorf("error %v, and the loser did %d turns", err, turns.Load())
	}
}

func TestABudgetACancellationAndAPanicReachTheCaller(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	forEver := toil("a", endless, nil)
	_, err := limit.Run(ctx, func(m *limit.Meter) (ok bool) {
		if m.Try(9*turnLength, func() { Race(m, struct{}{}, []method{forEver, nested(forEver, forEver)}) }) {
			t.Error("endless methods finished")
		}
		_, _, ok = Race(m, struct{}{}, []method{forEver, toil("b", 9, func(*limit.Meter) bool { cancel(); return false })})
		return ok
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "a bug") || !strings.Contains(got, "toil") {
			t.Errorf("recovered %s", got)
		}
	}()
	_, _ = outcome(t.Context(), forEver, nested(toil("b", 9, func(*limit.Meter) bool { panic("a bug") })))
}

func TestTheMethodThatFillsTheMemoryIsTheOneToEnd(t *testing.T) {
	const chunk = 32 << 20
	greedy := method{Name: "greedy", Run: func(_ struct{}, m *limit.Meter) (string, bool) {
		held := make([]byte, 3*chunk)
		defer runtime.KeepAlive(held)
		m.Nodes(len(held) / 200)
		return toil("greedy", endless, nil).Run(struct{}{}, m)
	}}
	modest := toil("modest", 2, func(m *limit.Meter) bool { m.Reserve(chunk); return true })
	got, err := outcome(limit.With(t.Context(), limit.Settings{Memory: 4 * chunk}), greedy, nested(modest))
	if err != nil || !strings.HasPrefix(got, "modest") {
		t.Errorf("got %s, %v", got, err)
	}
}
