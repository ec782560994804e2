package symbolic

import (
	"math"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// A ref is a node of a diagram or, if negative, a leaf.
type ref int32

func leaf(q State) ref     { return ^ref(q) }
func (r ref) leaf() bool   { return r < 0 }
func (r ref) state() State { return State(^r) }

type node struct {
	level     bdd.Level
	low, high ref
}

// diagram is a multi-terminal decision diagram whose leaves are states.
// Children come before their parents.
type diagram []node

// LeafLevel is below every variable.
const LeafLevel = bdd.Level(math.MaxInt32)

func (d diagram) level(r ref) bdd.Level {
	if r.leaf() {
		return LeafLevel
	}
	return d[r].level
}

func (d diagram) cofactors(r ref, level bdd.Level) (low, high ref) {
	if r.leaf() || d[r].level != level {
		return r, r
	}
	return d[r].low, d[r].high
}

// add appends a node without looking for its twin.
func (d *diagram) add(m *limit.Meter, level bdd.Level, low, high ref) ref {
	if low == high {
		return low
	}
	if len(*d) == cap(*d) {
		m.Require("diagram nodes", int64(len(*d))+1, math.MaxInt32/2)
		*d = append(make(diagram, 0, 2*len(*d)+16), *d...)
	}
	*d = append(*d, node{level: level, low: low, high: high})
	m.Nodes(1)
	m.Work(1)
	return ref(len(*d) - 1)
}

// uniqueDiagram builds a diagram in which equal functions are equal refs.
type uniqueDiagram struct {
	diagram
	meter    *limit.Meter
	unique   table.Map
	branches table.Map
}

func (u *uniqueDiagram) node(level bdd.Level, low, high ref) ref {
	if low == high {
		return low
	}
	r := ref(u.unique.Intern(int32(level), int32(low), int32(high), int32(len(u.diagram))))
	if int(r) == len(u.diagram) {
		u.add(u.meter, level, low, high)
	}
	return r
}

// branch is node for children that may read the level, or levels above it.
func (u *uniqueDiagram) branch(level bdd.Level, low, high ref) ref {
	top := min(u.level(low), u.level(high))
	if level < top || low == high {
		return u.node(level, low, high)
	}
	low0, low1 := u.cofactors(low, top)
	high0, high1 := u.cofactors(high, top)
	if level == top {
		return u.node(level, low0, high1)
	}
	if r, ok := u.branches.Get(int32(level), int32(low), int32(high)); ok {
		return ref(r)
	}
	u.meter.Work(1)
	r := u.node(top, u.branch(level, low0, high0), u.branch(level, low1, high1))
	u.branches.Put(int32(level), int32(low), int32(high), int32(r))
	return r
}
