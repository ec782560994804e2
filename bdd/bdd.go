// Package bdd provides Boolean functions on top of rudd, whose traps it hides. They
// are the guards of automata. Transition systems use package dynamic.
//
// It is part of the engine and not of the promised API: a Manager needs a
// meter, which only this module can make.
package bdd

import (
	"fmt"
	"runtime"

	"github.com/dalzilio/rudd"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// Node is a Boolean function in one Manager, and lives as long as it does.
// Equal functions are equal Nodes.
type Node int32

// The constant functions.
const (
	False Node = 0
	True  Node = 1
)

// Level is a variable, numbered from the top of the order.
type Level int32

// MaxLevels is the most variables that rudd can number.
const MaxLevels = 1<<21 - 1

// Costs in the units of a meter.
const (
	// ruddCall is the work of entering rudd once.
	ruddCall = 64
	// newNode is the work of a node that rudd adds to its tables.
	newNode = 8
)

// Manager owns nodes. It belongs to one goroutine and needs no freeing.
type Manager struct {
	meter  *limit.Meter
	rudd   *rudd.BDD
	levels Level

	// mirror copies rudd's nodes as they are first read: rudd makes a handle
	// with a finalizer for each child that it is asked for.
	mirror  []mirrored
	cache   cache
	handles [3]int
}

// A mirrored node whose children are equal has not been read yet.
type mirrored struct {
	level     Level
	low, high Node
}

// tallest is the most levels that one call of rudd may work on. A call cannot be
// interrupted, and its cache lets neighbouring nodes evict each other, which on a
// tall BDD such as a parity takes exponential time. Above it, an operation is
// split on its top variable.
const tallest = 48

// New returns a Manager over the given number of variables.
func New(meter *limit.Meter, levels int) *Manager {
	const cachePercent = 25 // of the nodes; more was no quicker
	meter.Require("decision variables", int64(levels), MaxLevels)
	// Small tables that double: most questions are small, and start-up is
	// most of their cost.
	kernel, err := rudd.New(max(levels, 1), rudd.Nodesize(4*levels+256), rudd.Cachesize(251),
		rudd.Cacheratio(cachePercent), rudd.Maxnodeincrease(0), rudd.Minfreenodes(50))
	meter.Fail(err)
	m := &Manager{meter: meter, rudd: kernel, levels: Level(levels), cache: newCache(firstCacheBits)}
	constant := mirrored{level: m.levels, low: False, high: True}
	m.mirror = append(make([]mirrored, 0, 256), constant, constant)
	return m
}

// Meter returns the meter that counts the work of m.
func (m *Manager) Meter() *limit.Meter { return m.meter }

// Levels returns the number of variables.
func (m *Manager) Levels() int { return int(m.levels) }

// handle lends rudd a reference to f for one call.
func (m *Manager) handle(i int, f Node) rudd.Node {
	m.handles[i] = int(f)
	return &m.handles[i]
}

// keep makes a result of rudd permanent. Its finalizer would run on another
// goroutine, and would undercount references past 1,023.
func (m *Manager) keep(result rudd.Node) Node {
	if result == nil {
		m.meter.Fail(fmt.Errorf("BDD operation failed: %s", m.rudd.Error()))
	}
	f := Node(*result)
	if f > True {
		runtime.SetFinalizer((*int)(result), nil)
	}
	if added := int(f) + 1 - len(m.mirror); added > 0 {
		m.mirror = append(m.mirror, make([]mirrored, added)...)
		m.meter.Nodes(added)
		m.meter.Work(newNode * added)
	}
	return f
}

// Top returns the first variable that f reads and the functions left when it
// is false and true. For a constant, the level is past every variable.
func (m *Manager) Top(f Node) (level Level, low, high Node) {
	n := m.mirror[f]
	if n.low == n.high {
		n = m.read(f)
	}
	return n.level, n.low, n.high
}

func (m *Manager) read(f Node) mirrored {
	m.meter.Work(ruddCall)
	h := m.handle(0, f)
	n := mirrored{level: Level(m.rudd.Label(h)), low: m.keep(m.rudd.Low(h)), high: m.keep(m.rudd.High(h))}
	m.mirror[f] = n
	return n
}

// Level returns the first variable that f reads.
func (m *Manager) Level(f Node) Level {
	level, _, _ := m.Top(f)
	return level
}

// Cofactors returns f with a variable set to false and to true. The variable
// must not be below the first that f reads.
func (m *Manager) Cofactors(f Node, at Level) (low, high Node) {
	if level, low, high := m.Top(f); level == at {
		return low, high
	}
	return f, f
}

// Size returns the number of distinct inner nodes under roots.
func (m *Manager) Size(roots ...Node) (size int) {
	m.Visit(func(Level) { size++ }, roots...)
	return size
}

// Visit reports the variable of each distinct inner node under roots.
func (m *Manager) Visit(report func(Level), roots ...Node) {
	var seen table.Map
	var visit func(Node)
	visit = func(f Node) {
		if _, ok := seen.Get(int32(f), 0, 0); f > True && !ok {
			seen.Put(int32(f), 0, 0, 0)
			m.meter.Work(1)
			level, low, high := m.Top(f)
			report(level)
			visit(low)
			visit(high)
		}
	}
	for _, f := range roots {
		visit(f)
	}
}
