package schedule

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"github.com/symnfh/symnfh/internal/limit"
)

const (
	// turnLength is about a millisecond of work: long enough to hide the cost of a switch,
	// and to let the first method settle a small question before any other starts.
	turnLength = 1 << 17
	// nodeWeight is added to the work of making a decision diagram node. In a large
	// diagram that takes the time of some forty lookups, and memory that stays taken.
	nodeWeight = 40
	// mostAhead turns that are not yet read are enough to keep a core busy.
	mostAhead = 256
)

// A turn is what a method reports after turnLength units of work, or when it ends.
type turn struct {
	used limit.Counts
	// inner is what the races inside a method without a name did during the turn.
	inner  []Entry
	ending Ending // Stopped if the method can go on
	err    error
	crash  crash
}

// A crash is the value of a panic, with the stack of the goroutine on which it began.
type crash string

func (c crash) Error() string { return string(c) }

func effort(c limit.Counts) int64 { return c.Work + nodeWeight*c.Nodes }

// A runner is a method in a race, and the limit.Supervisor of its meter.
type runner struct {
	race                 *race
	index                int
	name                 string
	share, delay, budget int64
	run                  func(*limit.Meter) bool

	// Only the goroutine of the race uses these.
	read, permitted int   // turns
	readEffort      int64 // of the turns that were read

	// Only the goroutine of the method uses these, until it is done.
	meter    *limit.Meter
	reported limit.Counts
	log      *Log
	rejoined bool

	cancel  context.CancelCauseFunc
	permits chan struct{} // one for each turn that it may begin
	turns   chan turn
	done    chan struct{}
	bytes   atomic.Int64 // a guess at the memory that it holds
}

// served decides whose turn is read next: the least goes first, and on a tie the one
// that is listed first.
func (r *runner) served() int64 { return r.delay + r.readEffort/r.share }

// nextTurn waits for the first turn that was not yet read.
func (r *runner) nextTurn() turn {
	if r.read == 0 {
		r.start()
	}
	r.read++
	for ; r.permitted < r.read+turnsAhead(r.read-1); r.permitted++ {
		r.permits <- struct{}{}
	}
	t := <-r.turns
	r.readEffort += effort(t.used)
	return t
}

// turnsAhead is how far a method may run ahead once so many of its turns were read. That
// work is lost if another method wins, so it is a small part of the whole, and nothing on
// a question that takes one turn. A method that is so far ahead sleeps, which leaves the
// cores to those that the race is waiting for.
func turnsAhead(read int) int {
	if runtime.GOMAXPROCS(0) == 1 {
		return 0
	}
	return min(read, 2+read/8, mostAhead)
}

func (r *runner) start() {
	if r.name == "" && logOf(r.race.meter.Context()) != nil {
		r.log = new(Log)
	}
	var ctx context.Context
	ctx, r.cancel = context.WithCancelCause(Observe(r.race.meter.Context(), r.log))
	r.meter = r.race.meter.Branch(ctx, r)
	// The last turn of a cancelled method needs no permit, and must not block either.
	r.permits, r.turns, r.done = make(chan struct{}, mostAhead+1), make(chan turn, mostAhead+2), make(chan struct{})
	go r.work()
}

// work is the goroutine of a method.
func (r *runner) work() {
	last := turn{ending: GaveUp}
	defer func() {
		switch value := recover().(type) {
		case nil:
		case crash:
			last = turn{ending: Failed, crash: value}
		default:
			last = turn{ending: Failed, crash: crash(fmt.Sprintf("%v\n\n%s", value, debug.Stack()))}
		}
		r.report(last)
		r.run = nil // lets go of what the method holds
		r.bytes.Store(0)
		close(r.done)
	}()
	attempt := func() {
		r.awaitPermit()
		if r.run(r.meter) {
			last.ending = Answered
		}
	}
	last.err = r.meter.Resume(func() {
		if r.budget == 0 {
			attempt()
		} else if !r.meter.Try(r.budget, attempt) {
			last.ending = SpentBudget
		}
	})
	if last.err == nil {
		return
	}
	if cause := context.Cause(r.meter.Context()); bindsOneMethod(cause) {
		last.err = cause // from FreeMemory
	}
	last.ending = Failed
	if _, isLimit := errors.AsType[*limit.Error](last.err); isLimit {
		last.ending = HitLimit
	}
}

func (r *runner) report(t turn) {
	counts := r.meter.Counts()
	t.used, t.inner = counts.Since(r.reported), r.log.take(t.ending != Stopped)
	r.reported = counts
	r.bytes.Store(bytesOf(counts))
	r.turns <- t
}

func (r *runner) awaitPermit() {
	select {
	case <-r.permits:
	case <-r.meter.Context().Done():
		r.meter.Fail(limit.Ended(r.meter.Context()))
	}
}

// Checkpoint ends a turn that is long enough.
func (r *runner) Checkpoint() {
	used := r.meter.Counts().Since(r.reported)
	switch {
	case r.rejoined:
		r.reported = r.meter.Counts()
		r.race.meter.Add(used)
	case effort(used) >= turnLength && r.meter.Context().Err() == nil:
		r.report(turn{ending: Stopped})
		r.awaitPermit()
	}
}

// rejoin serves an answer that is worked out further after the race, on the meter of
// the winner. That work is then the caller's.
func (r *runner) rejoin() {
	r.rejoined = true
	r.meter.Rejoin(r.race.meter)
}

// FreeMemory ends the method that seems to hold the most, unless that is r itself. The
// heap is shared, so the method that finds it full need not be the one that filled it.
func (r *runner) FreeMemory(bytes int64, cause error) bool {
	largest, most := r, bytes+r.bytes.Load()
	for _, other := range r.race.runners {
		if held := other.bytes.Load(); held > most {
			largest, most = other, held
		}
	}
	if largest == r {
		return r.race.meter.FreeMemory(bytes, cause)
	}
	largest.cancel(cause)
	select {
	case <-largest.done:
		return true
	case <-r.meter.Context().Done():
		return false
	}
}

// bytesOf is rough, since it only ranks methods. A node or a state takes some 200 bytes
// with its tables, and the SAT solver about one for each unit of work.
func bytesOf(c limit.Counts) int64 { return 200*(c.Nodes+c.States) + c.Work }
