// Package table has the hash tables of the hot loops. They are flat arrays of
// integers: several times quicker than Go's maps, and nothing to the collector.
package table

import (
	"math/bits"
	"slices"
)

// Hash mixes three numbers. Use its high bits.
func Hash(a, b, c int32) uint64 {
	h := (uint64(uint32(a))<<32 | uint64(uint32(b))) * 0x9E3779B97F4A7C15
	return (h ^ h>>32 + uint64(uint32(c))) * 0xD6E8FEB86659FD93
}

// Map maps triples of numbers to numbers other than the smallest int32. The
// zero Map is empty.
type Map struct {
	slots []slot
	count int
	shift uint8
}

// A slot stores its value with the sign bit flipped, so that zero means free.
type slot struct{ a, b, c, value int32 }

const signBit = -1 << 31

// Get returns the value for a key.
func (t *Map) Get(a, b, c int32) (int32, bool) {
	if t.count == 0 {
		return 0, false
	}
	s := t.find(a, b, c)
	return s.value ^ signBit, s.value != 0
}

// Put sets the value for a key.
func (t *Map) Put(a, b, c, value int32) {
	t.makeRoom()
	s := t.find(a, b, c)
	if s.value == 0 {
		t.count++
	}
	*s = slot{a, b, c, value ^ signBit}
}

// Intern returns the value for a key, which is fresh if it had none.
func (t *Map) Intern(a, b, c, fresh int32) int32 {
	t.makeRoom()
	s := t.find(a, b, c)
	if s.value == 0 {
		t.count++
		*s = slot{a, b, c, fresh ^ signBit}
	}
	return s.value ^ signBit
}

// Len returns the number of keys.
func (t *Map) Len() int { return t.count }

// Clear removes every key and keeps the memory.
func (t *Map) Clear() {
	if t.count > 0 {
		clear(t.slots)
		t.count = 0
	}
}

func (t *Map) find(a, b, c int32) *slot {
	mask := uint64(len(t.slots) - 1)
	for i := Hash(a, b, c) >> t.shift; ; i = (i + 1) & mask {
		if s := &t.slots[i]; s.value == 0 || s.a == a && s.b == b && s.c == c {
			return s
		}
	}
}

func (t *Map) makeRoom() {
	if 4*t.count >= 3*len(t.slots) {
		t.Grow(len(t.slots))
	}
}

// Grow makes room for n keys in all.
func (t *Map) Grow(n int) {
	size := max(1<<bits.Len(uint(n+n/3)), 32) // a smaller table could fill up, and a search in it never end
	if size <= len(t.slots) {
		return
	}
	old := t.slots
	t.slots, t.shift = make([]slot, size), uint8(64-bits.TrailingZeros(uint(size)))
	for _, s := range old {
		if s.value != 0 {
			*t.find(s.a, s.b, s.c) = s
		}
	}
}

// Lists numbers distinct lists from zero, in order of first appearance. The
// zero Lists is empty.
type Lists[T ~int32] struct {
	lists [][]T
	chunk []T
	index Map // from the hash and the count of earlier collisions
}

// Len returns the number of lists.
func (t *Lists[T]) Len() int { return len(t.lists) }

// At returns a list, which must not be changed.
func (t *Lists[T]) At(id int32) []T { return t.lists[id] }

// Intern returns the number of list, which it copies if it is new.
func (t *Lists[T]) Intern(list []T) (id int32, isNew bool) {
	hash := uint64(len(list))
	for _, item := range list {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(uint32(item))) * 0x9E3779B97F4A7C15
	}
	fresh := int32(len(t.lists))
	for collisions := int32(0); ; collisions++ {
		if id = t.index.Intern(int32(hash>>32), int32(hash), collisions, fresh); id == fresh {
			break
		} else if slices.Equal(t.lists[id], list) {
			return id, false
		}
	}
	if len(list) > cap(t.chunk)-len(t.chunk) {
		t.chunk = make([]T, 0, max(len(list), min(2*cap(t.chunk)+64, 1<<18)))
	}
	start := len(t.chunk)
	t.chunk = append(t.chunk, list...)
	t.lists = append(t.lists, slices.Clip(t.chunk[start:]))
	return fresh, true
}
