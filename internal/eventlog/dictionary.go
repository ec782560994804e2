package eventlog

import (
	"hash/maphash"
	"strings"
)

// Dictionary numbers distinct strings from 0. It keeps them in one block, at about
// 20 bytes each beyond their text, where a Go map and a slice take 70 and a pointer
// for the collector to follow. The zero Dictionary is empty.
type Dictionary struct {
	text strings.Builder
	ends []int
	// slots are probed in order from a string's hash, and hold its number plus one.
	slots []int32
}

var seed = maphash.MakeSeed()

// Len returns the number of strings.
func (d *Dictionary) Len() int { return len(d.ends) }

// At returns a string, which may be kept.
func (d *Dictionary) At(index int32) string {
	start := 0
	if index > 0 {
		start = d.ends[index-1]
	}
	return d.text.String()[start:d.ends[index]]
}

// Find returns the number of s.
func (d *Dictionary) Find(s string) (index int32, ok bool) {
	if d.slots == nil {
		return 0, false
	}
	index = *d.slot(s) - 1
	return index, index >= 0
}

// Add copies a string that d lacks, and returns its number.
func (d *Dictionary) Add(s string) int32 {
	// While the slots fit the processor's cache, most stay free, so that the first probe hits.
	const fewestSlots, cachedSlots = 16, 1 << 13
	if 2*len(d.ends) >= len(d.slots) || 8*len(d.ends) >= len(d.slots) && len(d.slots) < cachedSlots {
		d.slots = make([]int32, max(2*len(d.slots), fewestSlots))
		for index := range int32(len(d.ends)) {
			*d.slot(d.At(index)) = index + 1
		}
	}
	*d.slot(s) = int32(len(d.ends)) + 1
	d.text.WriteString(s)
	d.ends = append(d.ends, d.text.Len())
	return int32(len(d.ends)) - 1
}

// slot returns the one that holds s, or the free one where it would go.
func (d *Dictionary) slot(s string) *int32 {
	mask := uint64(len(d.slots) - 1)
	for i := maphash.String(seed, s) & mask; ; i = (i + 1) & mask {
		if slot := &d.slots[i]; *slot == 0 || d.At(*slot-1) == s {
			return slot
		}
	}
}
