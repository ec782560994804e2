package limit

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

// Race runs contenders side by side. The winner is the one that gets a decisive
// result with the least work, so it does not depend on the scheduler. If there
// is none, winner is negative and every outcome is complete.
func Race[T any](ctx context.Context, decisive func(T) bool, contenders ...func(*Meter) T) (outcomes []Outcome[T], winner int) {
	var least atomic.Int64
	least.Store(math.MaxInt64)
	var mutex sync.Mutex
	var running sync.WaitGroup
	outcomes, winner = make([]Outcome[T], len(contenders)), -1
	for i, contend := range contenders {
		running.Go(func() {
			outcomes[i].Result, outcomes[i].Err = Run(ctx, func(m *Meter) T {
				m.beaten = &least
				result := contend(m)
				mutex.Lock()
				defer mutex.Unlock()
				if best := least.Load(); decisive(result) && (m.work < best || m.work == best && i < winner) {
					least.Store(m.work)
					winner = i
				}
				return result
			})
		})
	}
	running.Wait()
	return outcomes, winner
}
