package smv

import (
	"slices"

	"github.com/symnfh/symnfh/internal/model"
)

// Processes interleave. An input picks one of them, or the main module, for each
// step, and only the next assignments of that one take effect. A variable that
// only others assign keeps its value. All other sections apply in every step.

// selectorName is what NuSMV calls that input.
const selectorName = "_process_selector_"

// turn is the assignment of a process to the next value of a variable.
type turn struct {
	process    *entity
	assignment *model.Assignment
}

// declareProcesses adds the selector and each running, if there are processes.
func (f *flattener) declareProcesses() {
	processes := slices.DeleteFunc(slices.Clone(f.instances), func(e *entity) bool { return e.process != e })
	if len(processes) == 1 {
		return
	}
	names := []model.Value{model.Sym("main")}
	for _, p := range processes[1:] {
		name := model.Sym(p.name)
		if name == names[0] {
			name = model.Sym("self.main")
		}
		names = append(names, name)
	}
	at := f.main.module.name.start
	selector := f.member(f.main, selectorName, at)
	f.claim(selector, at)
	selector.variable = f.newVariable(selectorName, model.Input, model.Domain{Listed: names}, at)
	selector.value = f.Var(selector.variable)
	f.running = map[*entity]*model.Expr{}
	for i, p := range processes {
		running := f.member(p, "running", p.module.name.start)
		f.claim(running, p.module.name.start)
		running.value = f.Equal(selector.value, f.Const(names[i]))
		f.running[p] = running.value
	}
}

func (f *flattener) hasTurn(v *model.Var, process *entity) bool {
	return slices.ContainsFunc(f.turns[v], func(t turn) bool { return t.process == process })
}

// joinTurns makes one assignment of those that the processes have for a variable.
func (f *flattener) joinTurns() {
	for _, v := range f.model.Vars {
		if f.turns[v] == nil {
			continue
		}
		joined := &model.Assignment{Place: f.turns[v][0].assignment.Place}
		var branches []*model.Expr
		for _, t := range f.turns[v] {
			branches = append(branches, f.running[t.process], t.assignment.Value)
			joined.Parts = append(joined.Parts, model.Part{Running: f.running[t.process], Place: t.assignment.Place})
		}
		joined.Value = f.Case(append(branches, f.Const(model.True), f.Var(v)), joined.Place, "")
		v.Next = joined
	}
}
