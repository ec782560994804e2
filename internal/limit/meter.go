package limit

import (
	"context"
	"math"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
)

const (
	// pollEvery units of work take well under a millisecond.
	pollEvery = 1 << 12
	// Reading the heap size takes a lock, so only some polls do it.
	checkHeapEvery = 16 * pollEvery
)

// Meter counts the work of one call in one goroutine. A unit of work is about
// one table lookup. Counts do not depend on the clock, so neither do results.
type Meter struct {
	ctx      context.Context
	settings Settings
	stats    *Stats

	work, nextPoll, ceiling int64
	lastHeapCheck           int64
	states, nodes           int64         // not yet added to stats
	beaten                  *atomic.Int64 // in a Race, the work of the best so far
	pause                   func()        // under Interleave, lets the other attempts go on
}

type (
	stop      struct{ err error }
	exhausted struct{}
)

// Run calls compute with a new Meter and turns a stop into an error.
func Run[T any](ctx context.Context, compute func(*Meter) T) (result T, err error) {
	m := &Meter{ctx: ctx, ceiling: math.MaxInt64}
	m.settings, _ = ctx.Value(settingsKey{}).(Settings)
	if m.stats, _ = ctx.Value(statsKey{}).(*Stats); m.stats == nil {
		m.stats = new(Stats)
	}
	defer func() {
		m.flush()
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.err
		default:
			panic(r)
		}
	}()
	m.poll()
	return compute(m), nil
}

// Context returns the context of the call.
func (m *Meter) Context() context.Context { return m.ctx }

// Try runs attempt for at most budget units of work and reports whether it
// finished. What an unfinished attempt was building must be thrown away.
func (m *Meter) Try(budget int64, attempt func()) (finished bool) {
	outer := m.ceiling
	m.ceiling = m.work + min(budget, outer-m.work)
	m.nextPoll = min(m.nextPoll, m.ceiling)
	defer func() {
		m.ceiling = outer
		if r := recover(); r != nil && (r != exhausted{} || m.work >= outer) {
			panic(r)
		}
	}()
	attempt()
	return true
}

// GiveUp ends the attempt that Try is running, as if its budget were spent.
func (m *Meter) GiveUp() { panic(exhausted{}) }

// Alternate tries two methods in turn, under growing budgets, until one finishes.
// That costs a small multiple of the better one.
func (m *Meter) Alternate(first, second func()) { new(Turns).Alternate(m, first, second) }

// Turns serves a series of like problems. Each starts with the method and the
// budget that finished the one before.
type Turns struct {
	// Budget is the work of the next turn, or zero for a small one.
	Budget int64
	turn   int
}

// Alternate is [Meter.Alternate], from where the last call left off.
func (t *Turns) Alternate(m *Meter, first, second func()) {
	methods := [2]func(){first, second}
	for t.Budget = max(t.Budget, 1<<20); ; t.Budget *= 4 {
		for range methods {
			if m.Try(t.Budget, methods[t.turn]) {
				return
			}
			t.turn = 1 - t.turn
		}
	}
}

// Spent returns the work done so far.
func (m *Meter) Spent() int64 { return m.work }

// Work records n units of work. It may stop the computation.
func (m *Meter) Work(n int) {
	m.work += int64(n)
	if m.work >= m.nextPoll {
		m.poll()
	}
}

// State records a new state in an automaton or search that now has total.
func (m *Meter) State(total int) {
	m.states++
	most := m.settings.States
	if most <= 0 || most > math.MaxInt32-1 {
		most = math.MaxInt32 - 1 // states are 32-bit
	}
	m.Require(States, int64(total), int64(most))
	m.Work(8)
}

// Nodes records n new decision diagram nodes.
func (m *Meter) Nodes(n int) { m.nodes += int64(n) }

// Round records one round of a fixpoint.
func (m *Meter) Round() { m.stats.Rounds.Add(1) }

// Phase names what is being done, for a progress display.
func (m *Meter) Phase(name string) { m.stats.Phase.Store(&name) }

// Require stops the computation if asked is more than most.
func (m *Meter) Require(resource string, asked, most int64) {
	if asked > most {
		m.Fail(&Error{Resource: resource, Asked: asked, Limit: most})
	}
}

// Reserve stops the computation if bytes more would pass the memory limit.
func (m *Meter) Reserve(bytes int64) {
	if m.settings.Memory <= 0 || heapBytes()+bytes <= m.settings.Memory {
		return
	}
	runtime.GC() // garbage does not count
	m.Require(Memory, heapBytes()+bytes, m.settings.Memory)
}

// Fail stops the computation with err, unless err is nil.
func (m *Meter) Fail(err error) {
	if err != nil {
		panic(stop{err})
	}
}

func (m *Meter) poll() {
	if m.pause != nil {
		m.pause()
	}
	m.flush()
	m.Fail(Ended(m.ctx))
	if m.beaten != nil && m.work > m.beaten.Load() {
		m.Fail(errBeaten)
	}
	if m.work >= m.ceiling {
		panic(exhausted{})
	}
	m.nextPoll = min(m.work+pollEvery, m.ceiling)
	if m.work-m.lastHeapCheck >= checkHeapEvery {
		m.lastHeapCheck = m.work
		m.Reserve(0)
	}
}

func (m *Meter) flush() {
	m.stats.States.Add(m.states)
	m.stats.Nodes.Add(m.nodes)
	m.states, m.nodes = 0, 0
}

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
