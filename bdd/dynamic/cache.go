package dynamic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// cache remembers recent results. A key is an operation and up to three nodes.
type cache struct {
	entries []entry
	shift   uint8
	// stored counts the results that were put since the cache last grew, and before
	// is what it was when the present operation began.
	stored, before int
}

type entry struct {
	key
	result bdd.Node
}

type key struct {
	op      operation
	f, g, h bdd.Node
}

// operation is never zero, so the zero entry matches nothing.
type operation int32

const (
	opAnd operation = 1 + iota
	opIte
	opIntersects
	opRestrict
	opQuantify // and upwards, one for each Quantifier
)

const (
	// firstCacheBits gives 20 KiB, which a small question does not outgrow.
	firstCacheBits = 10
	// usualCacheBits gives 5 MiB. Up to there the cache grows with use. Beyond it a
	// look-up misses the processor's caches, so it grows only for an operation that
	// overflows it alone, and could otherwise take exponential time.
	usualCacheBits = 18
	// maxCacheBits gives 160 MiB.
	maxCacheBits = 23
)

func newCache(bits uint8) cache { return cache{entries: make([]entry, 1<<bits), shift: 64 - bits} }

func (c *cache) slot(k key) *entry {
	const spread = 0x61C88647 // keeps the operations on one pair of nodes apart
	return &c.entries[table.Hash(int32(k.f), int32(k.g), int32(k.h)+spread*int32(k.op))>>(c.shift&63)]
}

// remember stores a result, unless the operation was cut short, and returns it.
func (m *Manager) remember(k key, result bdd.Node) bdd.Node {
	if m.cut {
		return result
	}
	c := &m.cache
	*c.slot(k) = entry{key: k, result: result}
	c.stored++
	if c.stored%checkEvery == 0 {
		c.growIfNeeded()
		m.checkGrowth()
	}
	return result
}

// checkEvery is the number of steps between two looks at the sizes of things.
const checkEvery = 256

func (c *cache) growIfNeeded() {
	size := len(c.entries)
	isBusy := size < 1<<usualCacheBits && c.stored > size
	overflows := size < 1<<maxCacheBits && c.stored-c.before > size
	if !isBusy && !overflows {
		return
	}
	old := c.entries
	c.entries, c.shift = make([]entry, 2*size), c.shift-1
	for _, e := range old {
		if e.op != 0 {
			*c.slot(e.key) = e
		}
	}
}

// dropUnmarked forgets the results that involve a node that is about to be freed.
func (c *cache) dropUnmarked(flags []flag) {
	for i := range c.entries {
		e := &c.entries[i]
		if flags[e.f>>1]&flags[e.g>>1]&flags[e.h>>1]&flags[e.result>>1]&marked == 0 {
			*e = entry{}
		}
	}
}
