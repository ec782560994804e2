package compose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

const (
	// unrollingWork is about a second, and a million values of variables.
	unrollingWork = 1 << 26
	// leastForMark is a few hundredths of a second.
	leastForMark = 1 << 20
)

// Evidence is what proves a verdict.
type Evidence struct {
	Runs []model.Run
	// SettledAt is the position from 1, in what the body reads, that settles the question, or 0.
	SettledAt int
	// Events has, if there are views, the indexes of the states that the body reads of each
	// run. They go up to SettledAt if that is set.
	Events [][]int
	// Selected has the index of the state of each selection, or -1.
	Selected []int
}

// Evidence returns, for an answer that found some, a run of the whole model for each track of
// the first block, which the interpreter has replayed. On infinite words they have one
// length and one loop. Where that would be too long they are only a start, or nil.
func (p *Problem) Evidence(answer circuit.Answer) (e Evidence) {
	p.meter.Phase("building the runs")
	found := answer.Run()
	path := found
	if p.HasViews() && len(path.Steps) > 0 {
		path = p.unviewed(path)
	}
	if len(path.Steps) == 0 {
		return e
	}
	if p.Finite {
		e.Runs = p.words(path)
	} else {
		e.Runs = p.unrolled(path)
	}
	for t, run := range e.Runs {
		p.meter.Work(len(run.States) * len(p.Models[t].Vars))
		if err := p.Models[t].Replay(run); err != nil {
			p.meter.Fail(fmt.Errorf("internal error: %w", err))
		}
	}
	if e.Runs != nil {
		p.meter.Try(unrollingWork, func() { p.mark(&e, found) })
	}
	return e
}

// mark finds the position that settles it, whichever method found the run of the circuits.
func (p *Problem) mark(e *Evidence, found circuit.Run) {
	zip := p.ZipOf(p.meter, e.Runs)
	if p.Alternation == nil {
		e.SettledAt = p.SettledAt(p.meter, e.Runs, zip)
	} else {
		// This encodes the models once more, and must not take long beside the verdict.
		p.meter.Try(max(leastForMark, p.meter.Spent()/8), func() { e.SettledAt = p.Alternation.PartnersLostAt(p.meter, found) })
	}
	// A selection is read at the first position, wherever it is.
	if e.SettledAt > zip.Length || e.SettledAt == 1 && p.Selections != nil {
		e.SettledAt = 0
	}
	e.Selected = p.Selected(e.Runs, zip)
	if p.HasViews() {
		e.Events = mapped(zip.Events, func(events []int) []int { return events[:min(len(events), cmp.Or(e.SettledAt, zip.Length))] })
	}
}

// extend adds to a run the state that x has on a track, with the variables that were
// left out of the track's slice.
func (p *Problem) extend(run *model.Run, track int, x circuit.Values) {
	a := p.tracks.List[track]
	p.meter.Work(64 * len(a.Cone))
	var from model.State
	if len(run.States) > 0 {
		from = run.States[len(run.States)-1]
	}
	run.States = append(run.States, a.Model.Fill(from, a.Decode(x), a.Cone))
}

// words cuts each run where it ends. It returns nil if the path stops before that.
func (p *Problem) words(path circuit.Run) []model.Run {
	runs := make([]model.Run, p.leading)
	for t := range runs {
		runs[t].Loop = model.NoLoop
		end := slices.IndexFunc(path.Steps, func(x circuit.Values) bool { return x[p.tracks.Index(p.tracks.List[t].Ended.Lit)] })
		if end < 0 {
			return nil
		}
		for _, x := range path.Steps[:end] {
			p.extend(&runs[t], t, x)
		}
	}
	return runs
}

// unrolled goes round the loop until the variables outside the slices repeat too.
func (p *Problem) unrolled(path circuit.Run) []model.Run {
	runs := make([]model.Run, p.leading)
	extendAll := func(states ...circuit.Values) {
		for _, x := range states {
			for t := range runs {
				p.extend(&runs[t], t, x)
			}
		}
	}
	cut := func(length, loop int) []model.Run {
		return mapped(runs, func(run model.Run) model.Run { return model.Run{States: run.States[:length], Loop: loop} })
	}
	if path.Loop == circuit.NoLoop {
		extendAll(path.Steps...)
		return cut(len(path.Steps), model.NoLoop)
	}
	extendAll(path.Steps...)
	start := cut(len(path.Steps), model.NoLoop)
	stateAt := func(i int) string {
		return fmt.Sprint(mapped(runs, func(run model.Run) model.State { return run.States[i] }))
	}
	seenAt, lasso := map[string]int{stateAt(path.Loop): path.Loop}, start
	p.meter.Try(unrollingWork, func() {
		for length := len(path.Steps); length <= len(path.Steps)+circuit.LongestLoop; length = len(runs[0].States) {
			extendAll(path.Steps[path.Loop])
			if loop, repeats := seenAt[stateAt(length)]; repeats {
				lasso = shortened(cut(length, loop))
				return
			}
			seenAt[stateAt(length)] = length
			extendAll(path.Steps[path.Loop+1:]...)
		}
	})
	return lasso
}

// shortened returns the same infinite runs, with the shortest loop that they share
// and the earliest start for it.
func shortened(runs []model.Run) []model.Run {
	alike := func(i, j int) bool {
		return !slices.ContainsFunc(runs, func(run model.Run) bool { return !slices.Equal(run.States[i], run.States[j]) })
	}
	length, loop := circuit.Shortest(len(runs[0].States), runs[0].Loop, alike)
	return mapped(runs, func(run model.Run) model.Run { return model.Run{States: run.States[:length], Loop: loop} })
}
