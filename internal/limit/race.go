package limit

// Racing. Two halves of a question, of which either may settle it, run on two cores.
// A contender stops once it has done more work than the best so far, so the winner
// is the same however the goroutines are scheduled.

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
)

var errBeaten = errors.New("another contender needed less work")

// Outcome is what one contender of a Race returned.
type Outcome[T any] struct {
	Result T
	Err    error
}

// Race runs contenders side by side. The winner is the first of those that get a
// decisive result with the least work. If there is none, winner is negative and
// every outcome is complete.
func Race[T any](
	ctx context.Context, decisive func(T) bool, contenders ...func(*Meter) T,
) (outcomes []Outcome[T], winner int) {
	judge := &referee{winner: -1}
	judge.leastWork.Store(math.MaxInt64)
	outcomes = make([]Outcome[T], len(contenders))
	var running sync.WaitGroup
	for i, contend := range contenders {
		running.Go(func() {
			outcomes[i].Result, outcomes[i].Err = Run(ctx, func(m *Meter) T {
				m.beaten = &judge.leastWork
				result := contend(m)
				if decisive(result) {
					judge.finish(i, m.work)
				}
				return result
			})
		})
	}
	running.Wait()
	return outcomes, judge.winner
}

type referee struct {
	mutex     sync.Mutex
	leastWork atomic.Int64 // the contenders read it without the mutex
	winner    int
}

func (r *referee) finish(contender int, work int64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if least := r.leastWork.Load(); work < least || work == least && contender < r.winner {
		r.leastWork.Store(work)
		r.winner = contender
	}
}
