package limit

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// An Attempt is one of the computations of Interleave.
type Attempt struct {
	// Share weighs the work that it gets against the others'.
	Share int64
	// Lead is the work that it gets before the others start.
	Lead int64
	// Sprint is the work during which its Share counts sprintFactor times.
	Sprint int64
	// Run reports whether it settled the question.
	Run func() bool
}

// timeSlice is about a millisecond of work: long enough to hide the cost of a
// switch and of the processor's cold caches.
const timeSlice = 1 << 17

// sprintFactor lifts the smallest shares above the largest.
const sprintFactor = 32

// nodeWeight is added to the work of making a decision diagram node. In a large
// diagram that takes the time of some forty lookups, and memory that stays taken.
const nodeWeight = 40

// Interleave runs attempts a slice at a time, until one settles the question, and
// returns its index, or -1 if none does. Unlike Alternate it repeats no work, but
// it holds the memory of all of them. They run on m, one at a time, and switch
// only inside its methods, so what they share must be in order at each of those.
func (m *Meter) Interleave(attempts ...Attempt) (winner int) {
	running := make([]*coroutine, len(attempts))
	for i, attempt := range attempts {
		running[i] = m.start(i, attempt)
		defer running[i].abandon()
	}
	for len(running) > 0 {
		next := slices.MinFunc(running, func(a, b *coroutine) int { return cmp.Compare(a.served(), b.served()) })
		before, nodesBefore := next.work, m.allNodes
		paused := next.resume()
		next.nodes += m.allNodes - nodesBefore
		m.Work(int(next.work - before))
		if next.settled {
			return next.index
		}
		if !paused {
			running = slices.DeleteFunc(running, func(c *coroutine) bool { return c == next })
		}
	}
	return -1
}

// clock is the part of a Meter that each coroutine has to itself, so that its
// budgets count only its own work.
type clock struct {
	work, nextPoll, ceiling, lastHeapCheck int64
	pause                                  func()
}

type coroutine struct {
	Attempt
	clock
	meter   *Meter
	index   int
	nodes   int64
	settled bool
	next    func() (struct{}, bool)
	stop    func()
}

// served is what decides whose turn it is: the least served goes next.
func (c *coroutine) served() int64 {
	effort := c.work + nodeWeight*c.nodes - c.Lead
	sprinted := min(effort, c.Sprint)
	if sprinted < 0 {
		return effort
	}
	return (sprinted/sprintFactor + effort - sprinted) / c.Share
}

// abandoned unwinds a coroutine that is no longer needed.
type abandoned struct{}

func (m *Meter) start(index int, attempt Attempt) *coroutine {
	c := &coroutine{Attempt: attempt, clock: clock{ceiling: math.MaxInt64}, meter: m, index: index}
	c.next, c.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if r := recover(); r != nil && r != (abandoned{}) {
				panic(r)
			}
		}()
		sliceEnd := int64(timeSlice)
		m.pause = func() {
			if m.work < sliceEnd {
				return
			}
			if !yield(struct{}{}) {
				panic(abandoned{})
			}
			sliceEnd = m.work + timeSlice
		}
		c.settled = attempt.Run()
	})
	return c
}

func (c *coroutine) swapClocks() {
	m, own := c.meter, c.clock
	c.clock = clock{work: m.work, nextPoll: m.nextPoll, ceiling: m.ceiling, lastHeapCheck: m.lastHeapCheck, pause: m.pause}
	m.work, m.nextPoll, m.ceiling, m.lastHeapCheck, m.pause = own.work, own.nextPoll, own.ceiling, own.lastHeapCheck, own.pause
}

func (c *coroutine) resume() (paused bool) {
	c.swapClocks()
	defer c.swapClocks()
	_, paused = c.next()
	return paused
}

func (c *coroutine) abandon() {
	c.swapClocks()
	defer c.swapClocks()
	c.stop()
}
