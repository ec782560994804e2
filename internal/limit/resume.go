package limit

// For a computation that outlives the call which starts it.

import "context"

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

// Resume is Run on a Meter that an earlier Run made.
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
