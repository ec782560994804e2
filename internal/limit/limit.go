// Package limit meters a computation and stops it at a limit or on
// cancellation.
//
// The algorithms recurse deeply, so a stop unwinds by panic. Run, Resume and Try
// are the only places that catch it, and it never leaves the module.
package limit

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/symnfh/symnfh/nfh/fault"
)

// Error reports that a call stopped before it had an answer.
type Error = fault.LimitError

// Resources that callers set or that a context ends.
const (
	States       = "states"
	Memory       = "memory"
	Work         = "work"
	Time         = "time"
	Cancellation = "cancellation"
)

// Ended returns an *Error if ctx is done, and otherwise nil.
func Ended(ctx context.Context) error {
	err := ctx.Err()
	switch {
	case err == nil:
		return nil
	case errors.Is(err, context.DeadlineExceeded):
		return &Error{Resource: Time}
	}
	return &Error{Resource: Cancellation}
}

// Settings are the limits of the calls made under one context. Zero means none.
type Settings struct {
	States int
	Memory int64
	// Work is for tests, which bound it where they would otherwise measure time.
	Work int64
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

// WithoutMemory returns ctx with its limit on the heap lifted, and that limit, for a
// caller that counts its own memory.
func WithoutMemory(ctx context.Context) (lifted context.Context, memory int64) {
	if ctx == nil {
		return nil, 0
	}
	settings, _ := ctx.Value(settingsKey{}).(Settings)
	memory, settings.Memory = settings.Memory, 0
	return With(ctx, settings), memory
}
