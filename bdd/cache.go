package bdd

import "github.com/symnfh/symnfh/internal/table"

// cache remembers recent results, so that a repeated operation, which is most
// of them, never enters rudd. A key is three nodes, or two and an operation.
type cache struct {
	entries []entry
	bits    uint8
	stored  int
}

// No key starts with False, so the zero entry matches nothing.
type entry struct{ a, b, c, result Node }

// Operations are negative, to differ from any node.
const (
	opAnd Node = -1 - iota
	opOr
	opAndNot
	opIntersects
	opImplies
	opBranch // and downwards, one for each level
)

const (
	// firstCacheBits gives 16 KiB, which a small question does not outgrow.
	firstCacheBits = 10
	// maxCacheBits gives 64 MiB. A larger cache only misses the processor's own.
	maxCacheBits = 22
)

func newCache(bits uint8) cache { return cache{entries: make([]entry, 1<<bits), bits: bits} }

func (t *cache) slot(a, b, c Node) *entry {
	return &t.entries[table.Hash(int32(a), int32(b), int32(c))>>(64-t.bits)]
}

func (t *cache) get(a, b, c Node) (Node, bool) {
	e := t.slot(a, b, c)
	return e.result, e.a == a && e.b == b && e.c == c
}

func (t *cache) put(a, b, c, result Node) Node {
	t.stored++
	if t.stored > len(t.entries)/2 && t.bits < maxCacheBits {
		old := t.entries
		*t = newCache(t.bits + 1)
		for _, e := range old {
			if e.a != False {
				*t.slot(e.a, e.b, e.c) = e
				t.stored++
			}
		}
	}
	*t.slot(a, b, c) = entry{a: a, b: b, c: c, result: result}
	return result
}
