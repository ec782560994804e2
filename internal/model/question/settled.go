package question

// The position to point at in runs that prove a verdict. Every part of the formula
// gets, at each position, the last position that a reader must look at to see that it
// holds there: the later one for a conjunction, and the earlier for a disjunction. What
// holds only because it never fails, as G p does, has no such position, and counts as
// given. So G p -> G q is settled where q first fails.

import (
	"math"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
)

// Beside the positions from 1, a part can be settled in these ways.
const (
	given = 0
	fails = math.MaxInt32
)

// SettledAt returns the position from 1 at which the zip of a run for each variable
// settles the verdict, or 0 if no one position does.
func (q *Question) SettledAt(m *limit.Meter, runs []model.Run, z Zip) int {
	if z.Length == 0 {
		return 0
	}
	s := settler{Question: q, meter: m, loop: z.Loop}
	selected := make([]*model.Reading, len(runs))
	for i, state := range q.Selected(runs, z) {
		selection := q.Selections[i]
		selected = append(selected, make([]*model.Reading, int(selection.Track)+1-len(selected))...)
		if state >= 0 {
			selected[selection.Track] = model.Read(runs[selection.Of].States[state], nil)
		}
	}
	for i := range z.Length {
		reading := &model.Reading{Tracks: slices.Clone(selected)}
		for t, events := range z.Events {
			if i < len(events) {
				reading.Tracks[t] = model.Read(runs[t].States[events[i]], nil)
			}
		}
		s.readings = append(s.readings, reading)
	}
	at := formula.Memoized(s.positions)(q.Table.Signed(q.Formula, !q.Prefix[0].Exists))[0]
	if at == fails {
		return 0
	}
	return int(at)
}

type settler struct {
	*Question
	meter    *limit.Meter
	readings []*model.Reading
	loop     int
}

func (s settler) positions(e *formula.Expr, of func(*formula.Expr) []int32) []int32 {
	s.meter.Work(len(s.readings) * (8 + len(e.Args)))
	at := slices.Repeat([]int32{fails}, len(s.readings))
	switch {
	case e.Op == formula.OpAnd, e.Op == formula.OpOr:
		copy(at, of(e.Args[0]))
		for _, arg := range e.Args[1:] {
			for i, other := range of(arg) {
				at[i] = join(e.Op == formula.OpAnd, at[i], other)
			}
		}
	case e.Op.IsFixpoint():
		return s.fixpoint(e, of(e.Args[0]), of(e.Args[1]))
	case e.Op.Step() != 0:
		for i := range at {
			at[i] = s.neighbour(e, of(e.Args[0]), i, s.holdsBeyond(e))
		}
	case e.Op == formula.OpTrue:
		clear(at)
	case !e.Temporal || e.Op == formula.OpRunning || e.Op == formula.OpNot && e.Args[0].Op == formula.OpRunning:
		for i, reading := range s.readings {
			if s.holds(e, reading) {
				at[i] = int32(i + 1)
			}
		}
	}
	return at // the state of an automaton points nowhere
}

func join(both bool, a, b int32) int32 {
	if both {
		return max(a, b)
	}
	return min(a, b)
}

func (s settler) holds(e *formula.Expr, reading *model.Reading) bool {
	switch e.Op {
	case formula.OpNot:
		return !s.holds(e.Args[0], reading)
	case formula.OpRunning:
		return slices.ContainsFunc(e.Tracks, func(t formula.Track) bool { return reading.Tracks[t] != nil })
	}
	return reading.Holds(s.Condition(e))
}

// holdsBeyond says whether to take e for true where it looks past the positions.
func (s settler) holdsBeyond(e *formula.Expr) bool {
	if s.Finite && e.Op.Step() > 0 {
		return e.OnPadding
	}
	return e.Op.AtEnd()
}

// neighbour returns the entry of at for the position that e reads beside i.
func (s settler) neighbour(e *formula.Expr, at []int32, i int, holdsBeyond bool) int32 {
	switch i += e.Op.Step(); {
	case 0 <= i && i < len(at):
		return at[i]
	case i > 0 && s.loop != model.NoLoop:
		return at[s.loop]
	case holdsBeyond:
		return given
	}
	return fails
}

// fixpoint expands e over the positions, twice because of the loop. It does so first
// from nothing, which finds where e is settled, and then from e being given.
func (s settler) fixpoint(e *formula.Expr, first, second []int32) []int32 {
	expand := func(start int32) []int32 {
		at := slices.Repeat([]int32{start}, len(first))
		for n := range 2 * len(at) {
			i := n % len(at)
			if e.Op.Step() > 0 {
				i = len(at) - 1 - i
			}
			at[i] = join(e.Op.AtEnd(), second[i], join(!e.Op.AtEnd(), first[i], s.neighbour(e, at, i, start == given)))
		}
		return at
	}
	at := expand(fails)
	if s.holdsBeyond(e) {
		for i, unsettled := range expand(given) {
			if at[i] == fails && unsettled != fails {
				at[i] = given
			}
		}
	}
	return at
}
