package question

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
)

// Zip is what the body reads of some runs, side by side.
type Zip struct {
	// Events has, for each run, the index of the state at each position. It stops where
	// the padding starts.
	Events [][]int
	// Length is the number of positions, and Loop the one that follows the last, or NoLoop.
	Length, Loop int
}

// ZipOf takes runs for the first tracks. Infinite ones have one length and one loop.
func (q *Question) ZipOf(m *limit.Meter, runs []model.Run) Zip {
	z, period := Zip{Loop: runs[0].Loop}, 1
	loops := make([]int, len(runs))
	for t, run := range runs {
		events, loop := q.eventsOf(m, formula.Track(t), run)
		if t == 0 || (len(events) > z.Length) == q.Finite { // of the start of a run, no more is known
			z.Length = len(events)
		}
		z.Events, loops[t] = append(z.Events, events), loop
		for step := period; loop < len(events) && period%(len(events)-loop) != 0; period += step {
			m.Work(len(runs))
		}
	}
	if z.Loop == model.NoLoop {
		return z
	}
	z.Loop = slices.Max(loops)
	z.Length = z.Loop + period
	m.Work(64 * z.Length * len(runs))
	for t, events := range z.Events {
		for again := loops[t]; again < len(events) && len(events) < z.Length; again++ {
			events = append(events, events[again])
		}
		z.Events[t] = events
	}
	return z
}

// eventsOf returns the states of a run that its view keeps, of which those from loop on
// repeat. After one turn of the run's loop, every turn has the same events.
func (q *Question) eventsOf(m *limit.Meter, t formula.Track, run model.Run) (events []int, loop int) {
	view := q.Views[t]
	if view == nil {
		for i := range run.States {
			events = append(events, i)
		}
		if run.Loop == model.NoLoop {
			return events, len(events)
		}
		return events, run.Loop
	}
	var before []model.Value
	visitFrom := func(start int) {
		for i := start; i < len(run.States); i++ {
			m.Work(64 * (1 + len(view.Changes)))
			reading := readOn(t, run.States[i])
			values := make([]model.Value, len(view.Changes))
			for j, term := range view.Changes {
				values[j], _ = reading.Value(term) // a model in which it can fail was refused
			}
			if reading.Holds(view.Where) && (len(before) == 0 || !slices.Equal(values, before)) {
				events, before = append(events, i), values
			}
		}
	}
	visitFrom(0)
	loop = len(events)
	if run.Loop != model.NoLoop {
		visitFrom(run.Loop)
	}
	return events, loop
}

func readOn(t formula.Track, state model.State) *model.Reading {
	return &model.Reading{Tracks: append(make([]*model.Reading, t), model.Read(state, nil))}
}
