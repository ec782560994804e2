package compose

import (
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/model"
)

// Runs returns, for an answer that found some, a run of the whole model for each track of
// the first block, which the interpreter has replayed. On infinite words they have one
// length and one loop. Where that would be too long they are only a start, or nil.
func (p *Problem) Runs(answer circuit.Answer) []model.Run {
	if answer.Outcome != circuit.Found {
		return nil
	}
	p.meter.Phase("building the runs")
	path := answer.Run()
	if len(path.Steps) == 0 {
		return nil
	}
	var runs []model.Run
	if p.Finite {
		runs = p.words(path)
	} else {
		runs = p.unrolled(path)
	}
	for t, run := range runs {
		p.meter.Work(len(run.States) * len(p.Models[t].Vars))
		if err := p.Models[t].Replay(run); err != nil {
			p.meter.Fail(fmt.Errorf("internal error: %w", err))
		}
	}
	return runs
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
	extendAll(path.Steps[:path.Loop]...)
	seenAt := map[string]int{}
	for length := path.Loop; length <= len(path.Steps)+circuit.LongestLoop; length = len(runs[0].States) {
		extendAll(path.Steps[path.Loop:]...)
		key := fmt.Sprint(mapped(runs, func(run model.Run) model.State { return run.States[length] }))
		if loop, repeats := seenAt[key]; repeats {
			return shortened(cut(length, loop))
		}
		seenAt[key] = length
	}
	return cut(len(path.Steps), model.NoLoop)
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
