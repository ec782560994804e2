// Package limit meters a computation and stops it at a limit or on
// cancellation.
//
// The algorithms recurse deeply, so a stop unwinds by panic. Run and Try are
// the only places that catch it, and it never leaves the module.
package limit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
)

// Error reports that a call stopped before it had an answer. If the context
// ended, errors.Is matches the context's error.
type Error struct {
	// Resource is "states", "memory", "time", "cancellation", or the name of a
	// fixed capacity such as "tuple letters".
	Resource string
	// Asked and Limit are in bytes for memory, and zero for time and
	// cancellation.
	Asked, Limit int64

	cause error
}

// Resources that callers set or that a context ends.
const (
	States       = "states"
	Memory       = "memory"
	Time         = "time"
	Cancellation = "cancellation"
)

func (e *Error) Error() string {
	switch e.Resource {
	case Time:
		return "time limit reached"
	case Cancellation:
		return "cancelled"
	case Memory:
		return fmt.Sprintf("memory limit reached: %s needed, the limit is %s", Bytes(e.Asked), Bytes(e.Limit))
	}
	if e.Asked == math.MaxInt64 {
		return fmt.Sprintf("limit on %s reached: over %d needed, the limit is %d", e.Resource, e.Asked, e.Limit)
	}
	return fmt.Sprintf("limit on %s reached: %d needed, the limit is %d", e.Resource, e.Asked, e.Limit)
}

// Unwrap returns the context's error, if that is what stopped the call.
func (e *Error) Unwrap() error { return e.cause }

// Ended returns an *Error if ctx is done, and otherwise nil.
func Ended(ctx context.Context) error {
	err := ctx.Err()
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		return &Error{Resource: Time, cause: err}
	}
	return &Error{Resource: Cancellation, cause: err}
}

// Bytes writes a size with a binary unit.
func Bytes(n int64) string {
	size, units := float64(n), []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for size >= 1024 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.4g %s", size, units[0])
}

// Settings are the limits of the calls made under one context. Zero means none.
type Settings struct {
	States int
	Memory int64
}

// Stats accumulates over the calls made under one context. Another goroutine
// may read it while they run.
type Stats struct {
	States, Nodes, Rounds atomic.Int64
	Phase                 atomic.Pointer[string]
}

type (
	settingsKey struct{}
	statsKey    struct{}
)

// With returns a context under which Run enforces s.
func With(ctx context.Context, s Settings) context.Context {
	return context.WithValue(ctx, settingsKey{}, s)
}

// Observe returns a context under which Run adds its counts to stats.
func Observe(ctx context.Context, stats *Stats) context.Context {
	return context.WithValue(ctx, statsKey{}, stats)
}
