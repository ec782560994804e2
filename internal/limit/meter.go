package limit

import (
	"context"
	"math"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
)

const (
	// pollEvery units of work take well under a millisecond, which bounds how late
	// a cancellation is seen.
	pollEvery = 1 << 12
	// checkHeapEvery spares most polls the lock that reading the heap's size takes.
	checkHeapEvery = 16 * pollEvery
	// stateCost is the work of numbering a state and growing the lists that hold it.
	stateCost = 8
	// mostStates is what their 32-bit numbers allow, with one to spare for the tables
	// that store a number plus one.
	mostStates = math.MaxInt32 - 1
)

// Meter counts the work of one call in one goroutine. A unit of work is about
// one table lookup. Counts do not depend on the clock, so neither do results.
type Meter struct {
	ctx      context.Context
	settings Settings
	stats    *Stats

	work          int64
	nextPoll      int64 // the work at which to look at the limits again
	ceiling       int64 // the work at which the innermost Try ends
	lastHeapCheck int64
	states, nodes int64 // not yet added to stats
	allNodes      int64
	beaten        *atomic.Int64 // in a Race, the work of the best so far
	pause         func()        // under Interleave, lets the other attempts go on
}

// stop unwinds to Run.
type stop struct{ err error }

// Run calls compute with a new Meter and turns a stop into an error.
func Run[T any](ctx context.Context, compute func(*Meter) T) (result T, err error) {
	m := &Meter{ctx: ctx, ceiling: math.MaxInt64}
	m.settings, _ = ctx.Value(settingsKey{}).(Settings)
	m.stats, _ = ctx.Value(statsKey{}).(*Stats)
	if m.stats == nil {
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
	if most <= 0 || most > mostStates {
		most = mostStates
	}
	m.Require(States, int64(total), int64(most))
	m.Work(stateCost)
}

// Nodes records n new decision diagram nodes.
func (m *Meter) Nodes(n int) {
	m.nodes += int64(n)
	m.allNodes += int64(n)
}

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
		panic(stop{err: err})
	}
}

// poll is where a computation can be paused, stopped or cut short.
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
