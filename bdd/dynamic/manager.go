// Package dynamic provides the decision diagrams of transition systems. They have
// millions of nodes, most of which are soon garbage, and no order of the variables
// suits every model. So unlike package bdd it does not rest on rudd, which takes 200
// bytes a node, cannot reorder, and cannot be stopped inside an operation. The design
// is that of Brace, Rudell and Bryant (1990), with complement edges.
//
// A [bdd.Level] here only names a variable, by its place in the first order.
//
// It is part of the engine and not of the promised API.
package dynamic

import (
	"math/bits"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
)

// Manager owns nodes, at about 24 bytes each. It belongs to one goroutine.
//
// A [bdd.Node] is twice an index into its table, plus one for the negation. It keeps
// its number and its meaning through collection and reordering, for as long as it is
// held: see [Scope].
type Manager struct {
	meter *limit.Meter

	nodes []node
	flags []flag
	// free is the first of a chain of unused nodes, or 0.
	free index
	// used counts the nodes that are not free, garbage included.
	used int
	// unique finds the nodes of each variable.
	unique []subtable

	// order has the variables from the top down, and position is its inverse. The
	// constants have a variable of their own, which is last.
	order    []bdd.Level
	position []int32

	cache cache
	// stepCost is the work of one step of an operation, at the table's present size.
	stepCost int
	// renamed is what the Quantifier in use does with each variable.
	renamed     []bdd.Level
	quantifier  *Quantifier
	quantifiers operation

	// held lists the nodes that were handed out, oldest first.
	held []index
	// scratch is the list of the last traversal, kept for its memory.
	scratch []index
	upkeep
}

// index is the place of a node in the table. The constants share index 0.
type index int32

func indexOf(f bdd.Node) index { return index(f >> 1) }

// node is a decision. Its low edge is never negated, which makes diagrams canonical.
type node struct {
	low, high bdd.Node
	variable  bdd.Level
	// next continues the chain of a bucket, or that of the free nodes.
	next index
}

// subtable is a hash table with chaining.
type subtable struct {
	buckets []index
	count   int32
	shift   uint8
	// listed is set while Support collects variables.
	listed bool
}

const (
	// nodeBytes is a node with its flags and its share of the buckets.
	nodeBytes = 24
	// mostNodes is what a 32-bit edge with a sign can number.
	mostNodes = 1 << 30
	// firstNodes keeps a small question within the processor's first cache.
	firstNodes = 1 << 10
)

// New returns a Manager over the given number of variables, which it keeps in their
// order until [Manager.Sift] is called.
func New(meter *limit.Meter, variables int) *Manager {
	meter.Require("decision variables", int64(variables), bdd.MaxLevels)
	meter.Work(variables)
	m := &Manager{
		meter: meter, nodes: make([]node, 1, firstNodes), flags: make([]flag, 1, firstNodes),
		unique: make([]subtable, variables), cache: newCache(firstCacheBits), upkeep: newUpkeep(meter),
	}
	m.nodes[0].variable, m.flags[0] = bdd.Level(variables), kept
	buckets := make([]index, 2*variables)
	for v := range variables + 1 {
		m.order, m.position = append(m.order, bdd.Level(v)), append(m.position, int32(v))
		m.renamed = append(m.renamed, bdd.Level(v))
		if v < variables {
			m.unique[v] = subtable{buckets: buckets[2*v : 2*v+2], shift: 63}
		}
	}
	m.priceSteps()
	return m
}

// Meter returns the meter that counts the work of m.
func (m *Manager) Meter() *limit.Meter { return m.meter }

// Levels returns the number of variables.
func (m *Manager) Levels() int { return len(m.unique) }

// Position returns how many variables are above v at present.
func (m *Manager) Position(v bdd.Level) int { return int(m.position[v]) }

// priceSteps makes counted work follow time. A step takes about 30 ns while the table
// fits the processor's caches, and four times as long once it is far beyond them.
func (m *Manager) priceSteps() {
	const cachedBits, leastCost, costPerBit = 16, 3, 1
	m.stepCost = leastCost + costPerBit*max(bits.Len(uint(len(m.nodes)))-cachedBits, 0)
}

// top returns the position of the first variable that f reads.
func (m *Manager) top(f bdd.Node) int32 { return m.position[m.nodes[f>>1].variable] }

// cofactors returns f with v set to false and to true. Nothing that f reads may be
// above v.
func (m *Manager) cofactors(f bdd.Node, v bdd.Level) (low, high bdd.Node) {
	if n := &m.nodes[f>>1]; n.variable == v {
		return n.low ^ f&1, n.high ^ f&1
	}
	return f, f
}

// hash returns the bucket for a pair of children.
func (t *subtable) hash(low, high bdd.Node) int {
	const mixer, goldenRatio = 0x2545F491, 0x9E3779B97F4A7C15 // odd, so they spread small numbers
	return int((uint64(low)*mixer + uint64(high)) * goldenRatio >> (t.shift & 63))
}

// decision returns the node for a variable that is above all that its children read.
func (m *Manager) decision(v bdd.Level, low, high bdd.Node) bdd.Node {
	if low == high {
		return low
	}
	sign := low & 1
	low, high = low^sign, high^sign
	t := &m.unique[v]
	head := &t.buckets[t.hash(low, high)]
	for i := *head; i != 0; {
		n := &m.nodes[i]
		if n.low == low && n.high == high {
			return bdd.Node(i)<<1 | sign
		}
		i = n.next
	}
	if m.free == 0 {
		m.extend()
	}
	i := m.add(node{low: low, high: high, variable: v, next: *head})
	*head = i
	t.count++
	if int(t.count) > len(t.buckets) {
		m.rehash(t)
	}
	return bdd.Node(i)<<1 | sign
}

// add puts a node in a free place, of which there must be one.
func (m *Manager) add(n node) index {
	i := m.free
	m.free, m.nodes[i] = m.nodes[i].next, n
	m.used++
	return i
}

// extend adds free nodes, a few at a time, so that memory is touched only when needed.
func (m *Manager) extend() {
	first, end := len(m.nodes), len(m.nodes)+firstNodes/4
	if end > cap(m.nodes) {
		room := 2 * cap(m.nodes)
		m.meter.Require("decision nodes", int64(room), mostNodes)
		m.meter.Reserve(int64(room) * nodeBytes)
		m.nodes = append(make([]node, 0, room), m.nodes...)
		m.flags = append(make([]flag, 0, room), m.flags...)
	}
	m.nodes, m.flags = m.nodes[:end], m.flags[:end]
	for i := end - 1; i >= first; i-- {
		m.nodes[i].next, m.free = m.free, index(i)
	}
	m.meter.Nodes(end - first)
	m.priceSteps()
}

// resize gives t empty buckets, between one and two for each node that it counts.
func (t *subtable) resize() {
	size := max(bits.Len32(uint32(t.count)), 1)
	t.buckets, t.shift = make([]index, 1<<size), uint8(64-size)
}

// link puts a node in its bucket, without counting it.
func (m *Manager) link(t *subtable, i index) {
	n := &m.nodes[i]
	head := &t.buckets[t.hash(n.low, n.high)]
	n.next, *head = *head, i
}

// rehash fits the buckets of t to its count.
func (m *Manager) rehash(t *subtable) {
	old := t.buckets
	t.resize()
	for _, i := range old {
		for i != 0 {
			next := m.nodes[i].next
			m.link(t, i)
			i = next
		}
	}
}
