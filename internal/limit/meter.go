package limit

import (
	"context"
	"math"
	"runtime"
	"runtime/metrics"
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

// Counts are what a computation has used. A unit of Work is about one table lookup.
// They never depend on the clock, so neither do the results that depend on them.
type Counts struct{ Work, States, Nodes, Rounds int64 }

// Since returns what was added to earlier.
func (c Counts) Since(earlier Counts) Counts {
	return Counts{c.Work - earlier.Work, c.States - earlier.States, c.Nodes - earlier.Nodes, c.Rounds - earlier.Rounds}
}

// Meter counts the work of one goroutine, and stops it at a limit.
type Meter struct {
	ctx        context.Context
	settings   Settings
	stats      *Stats
	supervisor Supervisor // nil unless Branch made the meter

	counts        Counts
	published     Counts // the part of counts that is in stats
	nextPoll      int64  // the work at which to look at the limits again
	ceiling       int64  // the work at which the innermost Try ends
	lastHeapCheck int64
}

// A Supervisor looks after a Meter that runs beside others. It is called on the
// goroutine of that Meter.
type Supervisor interface {
	// Checkpoint is called every few microseconds of work. It may block.
	Checkpoint()
	// FreeMemory is called when the heap, with so many bytes more, is over the limit.
	// It reports whether it has ended some other computation to make room.
	FreeMemory(bytes int64, cause error) bool
}

type (
	// stop unwinds to Run or Resume.
	stop struct{ err error }
	// exhausted unwinds to the Try whose budget is spent.
	exhausted struct{}
)

// Run calls compute with a new Meter and turns a stop into an error.
func Run[T any](ctx context.Context, compute func(*Meter) T) (result T, err error) {
	m := &Meter{ctx: ctx, ceiling: math.MaxInt64}
	m.settings, _ = ctx.Value(settingsKey{}).(Settings)
	m.stats, _ = ctx.Value(statsKey{}).(*Stats)
	if m.stats == nil {
		m.stats = new(Stats)
	}
	defer m.publish()
	err = m.Resume(func() {
		m.poll()
		result = compute(m)
	})
	return result, err
}

// Resume is Run on an existing Meter.
func (m *Meter) Resume(compute func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.err
		default:
			panic(r)
		}
	}()
	compute()
	return nil
}

// Branch returns a Meter for another goroutine, with the limits of m. What it counts
// reaches m only through Add.
func (m *Meter) Branch(ctx context.Context, supervisor Supervisor) *Meter {
	return &Meter{ctx: ctx, settings: m.settings, stats: m.stats, supervisor: supervisor, ceiling: math.MaxInt64}
}

// Rejoin gives a branch that has returned the context of its parent, since what it
// returned may go on using it.
func (m *Meter) Rejoin(parent *Meter) { m.ctx = parent.ctx }

// Try runs attempt for at most budget units of work and reports whether it
// finished. What an unfinished attempt was building must be thrown away.
func (m *Meter) Try(budget int64, attempt func()) (finished bool) {
	outer := m.ceiling
	m.ceiling = m.counts.Work + min(budget, outer-m.counts.Work)
	m.nextPoll = min(m.nextPoll, m.ceiling)
	defer func() {
		m.ceiling = outer
		r := recover()
		endsHere := r == exhausted{} && m.counts.Work < outer
		if r != nil && !endsHere {
			panic(r)
		}
	}()
	attempt()
	return true
}

// Context returns the context of the call.
func (m *Meter) Context() context.Context { return m.ctx }

// Spent returns the work done so far.
func (m *Meter) Spent() int64 { return m.counts.Work }

// Counts returns all that was counted so far.
func (m *Meter) Counts() Counts { return m.counts }

// Add records what a branch has used. It may stop the computation.
func (m *Meter) Add(c Counts) {
	m.counts.States += c.States
	m.counts.Nodes += c.Nodes
	m.counts.Rounds += c.Rounds
	m.counts.Work += c.Work
	m.Work(0)
}

// Work records n units of work. It may stop the computation.
func (m *Meter) Work(n int) {
	m.counts.Work += int64(n)
	if m.counts.Work >= m.nextPoll {
		m.poll()
	}
}

// State records a new state in an automaton or search that now has total.
func (m *Meter) State(total int) {
	m.counts.States++
	most := m.settings.States
	if most <= 0 || most > mostStates {
		most = mostStates
	}
	m.Require(States, int64(total), int64(most))
	m.Work(stateCost)
}

// Nodes records n new decision diagram nodes.
func (m *Meter) Nodes(n int) { m.counts.Nodes += int64(n) }

// Round records one round of a fixpoint.
func (m *Meter) Round() { m.counts.Rounds++ }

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
	for m.settings.Memory > 0 && heapBytes()+bytes > m.settings.Memory {
		runtime.GC() // garbage does not count
		err := &Error{Resource: Memory, Asked: heapBytes() + bytes, Limit: m.settings.Memory}
		if err.Asked <= err.Limit {
			return
		}
		if !m.FreeMemory(bytes, err) {
			m.Fail(err)
		}
	}
}

// FreeMemory asks the Supervisor, if there is one.
func (m *Meter) FreeMemory(bytes int64, cause error) bool {
	return m.supervisor != nil && m.supervisor.FreeMemory(bytes, cause)
}

// Fail stops the computation with err, unless err is nil.
func (m *Meter) Fail(err error) {
	if err != nil {
		panic(stop{err: err})
	}
}

// poll is where a computation can be paused, stopped or cut short.
func (m *Meter) poll() {
	if m.supervisor != nil {
		m.supervisor.Checkpoint()
	} else {
		m.publish()
		if m.settings.Work > 0 {
			m.Require(Work, m.counts.Work, m.settings.Work)
		}
	}
	m.Fail(Ended(m.ctx))
	if m.counts.Work >= m.ceiling {
		panic(exhausted{})
	}
	m.nextPoll = min(m.counts.Work+pollEvery, m.ceiling)
	if m.counts.Work-m.lastHeapCheck >= checkHeapEvery {
		m.lastHeapCheck = m.counts.Work
		m.Reserve(0)
	}
}

func (m *Meter) publish() {
	fresh := m.counts.Since(m.published)
	m.published = m.counts
	m.stats.States.Add(fresh.States)
	m.stats.Nodes.Add(fresh.Nodes)
	m.stats.Rounds.Add(fresh.Rounds)
}

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Unlimited returns a Meter that stops nothing, for work that is linear in what is already in memory.
func Unlimited() *Meter {
	m, _ := Run(context.Background(), func(m *Meter) *Meter { return m })
	return m
}
