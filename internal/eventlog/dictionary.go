package eventlog

import (
	"hash/maphash"
	"strings"
)

// Dictionary numbers distinct strings from 0. It keeps them in one block, at about
// 30 bytes each beyond their text, where a Go map and a slice take 70 and a pointer
// for the collector to follow. The zero Dictionary is empty.
type Dictionary struct {
	text strings.Builder
	ends []int
	// slots are probed in order from a string's hash.
	slots []slot
}

// A slot has the hash beside the number, so that neither a miss nor growing reads any text.
type slot struct {
	hash uint32
	// place is the number plus one, and 0 in a free slot.
	place int32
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
	index = d.slotFor(s, hashOf(s)).place - 1
	return index, index >= 0
}

// Add copies a string that d lacks, and returns its number.
func (d *Dictionary) Add(s string) int32 {
	// While the slots fit the processor's cache, most stay free, so that the first probe hits.
	const fewestSlots, cachedSlots = 16, 1 << 12
	if 2*len(d.ends) >= len(d.slots) || 8*len(d.ends) >= len(d.slots) && len(d.slots) < cachedSlots {
		old := d.slots
		d.slots = make([]slot, max(2*len(old), fewestSlots))
		for _, taken := range old {
			if taken.place > 0 {
				d.insert(taken)
			}
		}
	}
	d.text.WriteString(s)
	d.ends = append(d.ends, d.text.Len())
	d.insert(slot{hash: hashOf(s), place: int32(len(d.ends))})
	return int32(len(d.ends)) - 1
}

func hashOf(s string) uint32 { return uint32(maphash.String(seed, s)) }

func (d *Dictionary) insert(added slot) {
	i, mask := added.hash, uint32(len(d.slots)-1)
	for d.slots[i&mask].place != 0 {
		i++
	}
	d.slots[i&mask] = added
}

// slotFor returns the one that holds s, or a free one.
func (d *Dictionary) slotFor(s string, hash uint32) slot {
	for i, mask := hash, uint32(len(d.slots)-1); ; i++ {
		if found := d.slots[i&mask]; found.place == 0 || found.hash == hash && d.At(found.place-1) == s {
			return found
		}
	}
}
