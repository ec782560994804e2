// Package table has the hash tables of the hot loops. They are flat arrays of
// integers: several times quicker than Go's maps, and nothing to the collector.
package table

import (
	"math/bits"
	"slices"
)

// Odd multipliers that spread small numbers over the high bits.
const (
	goldenRatio = 0x9E3779B97F4A7C15 // 2^64 divided by it, as in Fibonacci hashing
	secondMixer = 0xD6E8FEB86659FD93
)

// fewestSlots leaves a free slot in even the smallest table that is three quarters
// full. Without one, the search for a missing key would never end.
const fewestSlots = 32

// Hash mixes three numbers. Use its high bits.
func Hash(a, b, c int32) uint64 {
	h := (uint64(uint32(a))<<32 | uint64(uint32(b))) * goldenRatio
	return (h ^ h>>32 + uint64(uint32(c))) * secondMixer
}

// Map maps triples of numbers to numbers other than the smallest int32. The
// zero Map is empty. It uses linear probing, and doubles when three quarters full.
type Map struct {
	slots []slot // a power of two of them
	count int
	shift uint8 // turns a hash into an index
}

// A slot stores its value with the sign bit flipped, so that zero means free.
type slot struct{ a, b, c, value int32 }

const signBit = -1 << 31

// Clone returns a Map with the same entries.
func (t *Map) Clone() Map { return Map{slots: slices.Clone(t.slots), count: t.count, shift: t.shift} }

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
	*s = slot{a: a, b: b, c: c, value: value ^ signBit}
}

// Intern returns the value for a key, which is fresh if it had none.
func (t *Map) Intern(a, b, c, fresh int32) int32 {
	t.makeRoom()
	s := t.find(a, b, c)
	if s.value == 0 {
		t.count++
		*s = slot{a: a, b: b, c: c, value: fresh ^ signBit}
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

// find returns the slot that holds a key, or the free one where it would go.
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
	size := max(1<<bits.Len(uint(n+n/3)), fewestSlots)
	if size <= len(t.slots) {
		return
	}
	old := t.slots
	t.slots = make([]slot, size)
	t.shift = uint8(64 - bits.TrailingZeros(uint(size)))
	for _, s := range old {
		if s.value != 0 {
			*t.find(s.a, s.b, s.c) = s
		}
	}
}
