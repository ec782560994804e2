package dynamic

import (
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// sifter swaps variables. Meanwhile it lists the nodes of each in place of its hash
// table, which halves the time of a swap, and keeps in the field next of a node the
// number of references to it, so that it always knows the size of the diagrams.
type sifter struct {
	*Manager
	lists [][]index
	// moved and slots serve one swap, and are kept for their memory.
	moved, slots []index
	// steps are the visits to nodes that the meter has not been told of.
	steps int
}

// newSifter needs a table without garbage, which is of no other use until finish.
func (m *Manager) newSifter() *sifter {
	clear(m.cache.entries) // nodes will be freed, and their numbers used again
	m.uninstall()
	s := &sifter{Manager: m, lists: make([][]index, len(m.unique)), steps: 8 * m.used}
	for v, t := range m.unique {
		s.lists[v] = make([]index, 0, t.count)
		for _, i := range t.buckets {
			for i != 0 {
				s.lists[v] = append(s.lists[v], i)
				i, m.nodes[i].next = m.nodes[i].next, index(min(m.flags[i], 1))
			}
		}
	}
	for _, list := range s.lists {
		for _, i := range list {
			s.refer(m.nodes[i].low)
			s.refer(m.nodes[i].high)
		}
	}
	return s
}

// finish builds the hash tables again.
func (s *sifter) finish() {
	for v, list := range s.lists {
		t := &s.unique[v]
		t.count = int32(len(list))
		t.resize()
		for _, i := range list {
			s.link(t, i)
		}
	}
}

// charge tells the meter of the steps so far, each of which is one look at a node.
func (s *sifter) charge() {
	const stepsPerUnit = 3
	work := s.steps / stepsPerUnit
	s.steps = 0
	s.meter.Work(work)
}

func (s *sifter) refer(f bdd.Node)   { s.nodes[f>>1].next++ }
func (s *sifter) release(f bdd.Node) { s.nodes[f>>1].next-- }

// swap exchanges the variable x at a position with the variable y below it. A node of x
// that has a child of y becomes a node of y, with children of x.
func (s *sifter) swap(position int32) {
	x, y := s.order[position], s.order[position+1]
	s.steps += 2
	if len(s.lists[y]) > 0 && s.detach(x, y) {
		s.steps += 2*len(s.lists[x]) + 12*len(s.moved) + len(s.lists[y])
		slots := s.hashed(x)
		for _, i := range s.moved {
			f0, f1 := s.nodes[i].low, s.nodes[i].high
			f00, f01 := s.cofactors(f0, y)
			f10, f11 := s.cofactors(f1, y)
			s.release(f0)
			s.release(f1)
			low, high := s.child(slots, x, f00, f10), s.child(slots, x, f01, f11)
			s.refer(low)
			s.refer(high)
			s.nodes[i] = node{low: low, high: high, variable: y, next: s.nodes[i].next}
		}
		s.lists[y] = append(s.withoutDead(s.lists[y]), s.moved...)
	}
	s.order[position], s.order[position+1] = y, x
	s.position[x], s.position[y] = position+1, position
}

// detach moves the nodes of x that have a child of y to moved, and reports whether
// there are any.
func (s *sifter) detach(x, y bdd.Level) bool {
	list, nodes := s.lists[x], s.nodes
	staying, moved := list[:0], s.moved[:0]
	for _, i := range list {
		if n := &nodes[i]; nodes[n.low>>1].variable == y || nodes[n.high>>1].variable == y {
			moved = append(moved, i)
		} else {
			staying = append(staying, i)
		}
	}
	s.steps += len(list)
	s.lists[x], s.moved = staying, moved
	return len(moved) > 0
}

// hashed returns the nodes that stay with x, in a table with linear probing that has
// room for two new children of each moved node.
func (s *sifter) hashed(x bdd.Level) subtable {
	most := len(s.lists[x]) + 2*len(s.moved)
	size := bits.Len(uint(most + most/2))
	s.slots = slices.Grow(s.slots[:0], 1<<size)[:1<<size]
	clear(s.slots)
	slots := subtable{buckets: s.slots, shift: uint8(64 - size)}
	for _, i := range s.lists[x] {
		*s.probe(slots, s.nodes[i].low, s.nodes[i].high) = i
	}
	return slots
}

// probe returns the slot that has the node with these children, or else an empty one.
func (s *sifter) probe(slots subtable, low, high bdd.Node) *index {
	for at := slots.hash(low, high); ; at = (at + 1) & (len(slots.buckets) - 1) {
		slot := &slots.buckets[at]
		if n := &s.nodes[*slot]; *slot == 0 || n.low == low && n.high == high {
			return slot
		}
	}
}

// child finds or makes a node of x.
func (s *sifter) child(slots subtable, x bdd.Level, low, high bdd.Node) bdd.Node {
	if low == high {
		return low
	}
	sign := low & 1
	slot := s.probe(slots, low^sign, high^sign)
	if *slot == 0 {
		if s.free == 0 {
			s.extend()
		}
		*slot = s.add(node{low: low ^ sign, high: high ^ sign, variable: x})
		s.lists[x] = append(s.lists[x], *slot)
		s.refer(low)
		s.refer(high)
	}
	return bdd.Node(*slot)<<1 | sign
}

// withoutDead frees the nodes of a list that have no reference. Their children live on,
// since the nodes that replace them refer to those.
func (s *sifter) withoutDead(list []index) []index {
	live := list[:0]
	for _, i := range list {
		n := &s.nodes[i]
		if n.next > 0 {
			live = append(live, i)
			continue
		}
		s.release(n.low)
		s.release(n.high)
		n.next, s.free = s.free, i
		s.used--
	}
	return live
}
