package formula

import (
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// A Frame is the states and transitions of an automaton, with numbers for guards.
type Frame struct {
	Accepting []bool
	Moves     [][]Move // by state
}

// A Move is a transition of a Frame.
type Move struct{ Guard, To int32 }

// A Machine is an automaton in a Table, which is kept whole where no formula says it.
// Padding never changes whether it accepts.
type Machine struct {
	*Frame
	Guards []*Expr

	id, frameID   int32
	tracks, named []Track
}

type machines struct {
	frames, keys table.Lists[int32]
	byKey        []*Machine
}

func (m *machines) clone() machines {
	return machines{frames: m.frames.Clone(), keys: m.keys.Clone(), byKey: slices.Clip(m.byKey)}
}

// Machine returns the one Machine with the transitions of frame and these guards.
func (t *Table) Machine(frame *Frame, guards []*Expr) *Machine {
	var key []int32
	for q, moves := range frame.Moves {
		t.meter.Work(4 * len(moves))
		for _, move := range moves {
			key = append(key, int32(q), move.To, move.Guard)
		}
		if frame.Accepting[q] {
			key = append(key, ^int32(q))
		}
	}
	frameID, _ := t.machines.frames.Intern(key)
	return t.withGuards(&Machine{Frame: frame, frameID: frameID}, guards)
}

func (t *Table) withGuards(like *Machine, guards []*Expr) *Machine {
	t.meter.Work(len(guards))
	key := []int32{like.frameID}
	for _, g := range guards {
		key = append(key, g.ID)
	}
	id, isNew := t.machines.keys.Intern(key)
	if isNew {
		t.machines.byKey = append(t.machines.byKey, &Machine{
			Frame: like.Frame, Guards: guards, id: id, frameID: like.frameID,
			tracks: union(guards, tracksOf), named: union(guards, namedOf),
		})
	}
	return t.machines.byKey[id]
}

// State holds where m accepts the rest of the zip from q.
func (t *Table) State(m *Machine, q int32) *Expr {
	facts := Facts{Steady: true, OnPadding: m.Accepting[q], Tracks: m.tracks, Named: m.named, Machine: m, State: q}
	return t.intern(Expr{Op: OpState}, facts, m.id, q)
}
