package limit

import (
	"context"
	"errors"
)

type listenerKey[T any] struct{}

// Listen returns a context under which RunKeeping passes on each result that it keeps,
// for a caller that may not be able to wait for the computation to stop.
func Listen[T any](ctx context.Context, hear func(T)) context.Context {
	return context.WithValue(ctx, listenerKey[T]{}, hear)
}

// RunKeeping is Run for a computation that has a usable result before it is done. It
// returns the last one that was passed to keep if a limit or a cancellation stops it.
func RunKeeping[T any](ctx context.Context, compute func(m *Meter, keep func(T)) T) (T, error) {
	var kept *T
	keep := func(result T) {
		kept = &result
		if hear, ok := ctx.Value(listenerKey[T]{}).(func(T)); ok {
			hear(result)
		}
	}
	result, err := Run(ctx, func(m *Meter) T { return compute(m, keep) })
	if _, isLimit := errors.AsType[*Error](err); isLimit && kept != nil {
		return *kept, nil
	}
	return result, err
}
