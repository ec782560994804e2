package dynamic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// cache remembers recent results. A key is three nodes, or two and an operation.
type cache struct {
	entries []entry
	shift   uint8
	// stored counts the results that were put since the cache last grew, and before
	// is what it was when the present operation began.
	stored, before int
}

// No key starts with False, so the zero entry matches nothing.
type entry struct{ f, g, h, result bdd.Node }

// Operations are negative, to differ from any node.
const (
	opAnd bdd.Node = -1 - iota
	opIntersects
	opRestrict
	opQuantify // and downwards, one for each Quantifier
)

const (
	// firstCacheBits gives 16 KiB, which a small question does not outgrow.
	firstCacheBits = 10
	// usualCacheBits gives 4 MiB. Up to there the cache grows with use. Beyond it a
	// look-up misses the processor's caches, so it grows only for an operation that
	// overflows it alone, and could otherwise take exponential time.
	usualCacheBits = 18
	// maxCacheBits gives 128 MiB.
	maxCacheBits = 23
)

func newCache(bits uint8) cache { return cache{entries: make([]entry, 1<<bits), shift: 64 - bits} }

func (c *cache) slot(f, g, h bdd.Node) *entry {
	return &c.entries[table.Hash(int32(f), int32(g), int32(h))>>(c.shift&63)]
}

func (c *cache) get(f, g, h bdd.Node) (bdd.Node, bool) {
	e := c.slot(f, g, h)
	return e.result, e.f == f && e.g == g && e.h == h
}

// remember stores a result, unless the operation was cut short, and returns it.
func (m *Manager) remember(f, g, h, result bdd.Node) bdd.Node {
	if m.cut {
		return result
	}
	c := &m.cache
	*c.slot(f, g, h) = entry{f: f, g: g, h: h, result: result}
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
		if e.f != bdd.False {
			*c.slot(e.f, e.g, e.h) = e
		}
	}
}

// dropUnmarked forgets the results that involve a node that is about to be freed.
func (c *cache) dropUnmarked(flags []flag) {
	for i := range c.entries {
		e := &c.entries[i]
		if flags[e.f>>1]&flags[e.g>>1]&flags[max(e.h, 0)>>1]&flags[e.result>>1]&marked == 0 {
			*e = entry{}
		}
	}
}
