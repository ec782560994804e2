package join

import "github.com/symnfh/symnfh/internal/eventlog"

// A sieve keeps the events that have one of some keys in a column, or drops them. Most
// filters are such, and it takes a nanosecond for each event where a condition takes ten.
type sieve struct {
	column *eventlog.Column
	keys   []int64
	drops  bool
	// passes is by key, 1 or 0.
	passes []uint8
}

// apply moves the events that pass to the front, and returns them.
func (s *sieve) apply(events []int32) []int32 {
	if s.passes == nil {
		s.passes = make([]uint8, s.column.KeyCount())
		for _, key := range s.keys {
			s.passes[key] = 1
		}
		for key := 0; s.drops && key < len(s.passes); key++ {
			s.passes[key] ^= 1
		}
	}
	kept := 0
	for _, e := range events {
		events[kept] = e
		kept += int(s.passes[s.column.At(e)])
	}
	return events[:kept]
}
