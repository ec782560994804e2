package table

import (
	"math/bits"
	"slices"
)

// Copies of lists are cut from chunks, which double between these sizes.
const (
	// smallestChunk is small because most tables stay small.
	smallestChunk = 64
	// largestChunk bounds the unused end of the last chunk to a mebibyte.
	largestChunk = 1 << 18
)

// Lists numbers distinct lists from zero, in order of first appearance. The
// zero Lists is empty.
type Lists[T ~int32] struct {
	lists [][]T
	chunk []T
	index Map // from the two halves of a hash, and the count of earlier lists with it
}

// Clone returns a Lists with the same numbering, which shares the lists so far.
func (t *Lists[T]) Clone() Lists[T] {
	return Lists[T]{lists: slices.Clip(t.lists), index: t.index.Clone()}
}

// Len returns the number of lists.
func (t *Lists[T]) Len() int { return len(t.lists) }

// At returns a list, which must not be changed.
func (t *Lists[T]) At(id int32) []T { return t.lists[id] }

// Intern returns the number of list, which it copies if it is new.
func (t *Lists[T]) Intern(list []T) (id int32, isNew bool) {
	hash := uint64(len(list))
	for _, item := range list {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(uint32(item))) * goldenRatio
	}
	fresh := int32(len(t.lists))
	for collisions := int32(0); ; collisions++ {
		id = t.index.Intern(int32(hash>>32), int32(hash), collisions, fresh)
		if id == fresh {
			t.lists = append(t.lists, t.copyOf(list))
			return id, true
		}
		if slices.Equal(t.lists[id], list) {
			return id, false
		}
	}
}

func (t *Lists[T]) copyOf(list []T) []T {
	if len(list) > cap(t.chunk)-len(t.chunk) {
		size := min(2*cap(t.chunk)+smallestChunk, largestChunk)
		t.chunk = make([]T, 0, max(len(list), size))
	}
	start := len(t.chunk)
	t.chunk = append(t.chunk, list...)
	return slices.Clip(t.chunk[start:])
}
