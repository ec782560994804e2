package system

import (
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/model"
)

// runs turns a path into a run of the whole model for each track of the first block,
// and has the interpreter replay each.
func (sp *space) runs(path lasso) []model.Run {
	if len(path.states) == 0 {
		return nil
	}
	var runs []model.Run
	if sp.Finite {
		runs = sp.words(path)
	} else {
		runs = sp.unrolled(path)
	}
	for t, run := range runs {
		sp.meter.Work(len(run.States) * len(sp.Models[t].Vars))
		if err := sp.Models[t].Replay(run); err != nil {
			sp.meter.Fail(fmt.Errorf("internal error: %w", err))
		}
	}
	return runs
}

// extend adds to a run the state that x has on a track, with the variables that were
// left out of the track's slice.
func (sp *space) extend(run *model.Run, track int, x state) {
	a := sp.machines[track]
	sp.meter.Work(64 * len(a.cone))
	var from model.State
	if len(run.States) > 0 {
		from = run.States[len(run.States)-1]
	}
	run.States = append(run.States, a.model.Fill(from, sp.places[track].decode(a.slice, x), a.cone))
}

// words cuts each run where it ends. It returns nil if the path stops before that.
func (sp *space) words(path lasso) []model.Run {
	runs := make([]model.Run, sp.blocks[0].end)
	for t := range runs {
		runs[t].Loop = model.NoLoop
		end := slices.IndexFunc(path.states, func(x state) bool { return x[sp.places[t].ended] })
		if end < 0 {
			return nil
		}
		for _, x := range path.states[:end] {
			sp.extend(&runs[t], t, x)
		}
	}
	return runs
}

// unrolled goes round the loop until the variables outside the slices repeat too.
func (sp *space) unrolled(path lasso) []model.Run {
	runs := make([]model.Run, sp.blocks[0].end)
	extendAll := func(states ...state) {
		for _, x := range states {
			for t := range runs {
				sp.extend(&runs[t], t, x)
			}
		}
	}
	cut := func(length, loop int) []model.Run {
		return mapped(runs, func(run model.Run) model.Run { return model.Run{States: run.States[:length], Loop: loop} })
	}
	if path.loop == model.NoLoop {
		extendAll(path.states...)
		return cut(len(path.states), model.NoLoop)
	}
	extendAll(path.states[:path.loop]...)
	seenAt := map[string]int{}
	for length := path.loop; length <= len(path.states)+longestLoop; length = len(runs[0].States) {
		extendAll(path.states[path.loop:]...)
		key := fmt.Sprint(mapped(runs, func(run model.Run) model.State { return run.States[length] }))
		if loop, repeats := seenAt[key]; repeats {
			return shortened(cut(length, loop))
		}
		seenAt[key] = length
	}
	return cut(len(path.states), model.NoLoop)
}

// shortened returns the same infinite runs, with the shortest loop that they share
// and the earliest start for it. A path may go round twice for an automaton's sake.
func shortened(runs []model.Run) []model.Run {
	alike := func(i, j int) bool {
		return !slices.ContainsFunc(runs, func(run model.Run) bool { return !slices.Equal(run.States[i], run.States[j]) })
	}
	length, loop := len(runs[0].States), runs[0].Loop
	repeatsAfter := func(period int) bool {
		for i := loop + period; i < length; i++ {
			if !alike(i, i-period) {
				return false
			}
		}
		return true
	}
	period := 1
	for (length-loop)%period != 0 || !repeatsAfter(period) {
		period++
	}
	for loop > 0 && alike(loop-1, loop-1+period) {
		loop--
	}
	return mapped(runs, func(run model.Run) model.Run { return model.Run{States: run.States[:loop+period], Loop: loop} })
}
