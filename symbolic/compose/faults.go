package compose

// A case with no true branch, a division by zero or a value out of range is an error
// only in a reachable state, so finding one is a search. Most are ruled out by the guard
// that stands before them, which a SAT solver sees without any search.

import (
	"errors"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/lower"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic/fair"
)

// solvingWork is about a second, after which a search of the states is the better bet.
const solvingWork = 1 << 25

// canHold is false only if some conditions contradict each other.
func (x *examination) canHold(conditions ...circuit.Lit) bool {
	encoder := cnf.NewEncoder(x.meter, sat.NewCircuit(x.meter), x.circuit.Graph)
	encoder.Frame(nil).Require(conditions...)
	return encoder.Solver.Solve(solvingWork) != sat.Unsatisfiable
}

// refuseFaults stops with an error if a rule or one of terms can fail.
func (x *examination) refuseFaults(terms []*model.Expr) {
	terms = slices.Concat(terms, x.Model.Fairness)
	if x.Model.Halt != nil {
		terms = append(terms, x.Model.Halt)
	}
	faults, risk := x.Faults(terms)
	if risk == circuit.False || !x.canHold(risk, x.reachable) {
		return
	}
	if answer, _ := fair.Search(x.meter, faults, ""); answer.Outcome == circuit.Found {
		x.reportFault(answer.Run(), terms)
	}
}

// reportFault has the interpreter say what fails on a path.
func (x *examination) reportFault(path circuit.Run, terms []*model.Expr) {
	var states []model.State
	fail := func(cause *text.Error) {
		if cause != nil {
			x.meter.Fail(&model.Fault{Cause: cause, Model: x.Model, Path: states, Shown: x.Cone})
		}
	}
	var from model.State
	rules := x.Rules()
	for _, values := range path.Steps {
		to := x.Decode(values)
		_, cause := model.Judge(rules, from, to)
		fail(cause)
		from, states = to, append(states, to)
		reading := model.Read(to, nil)
		for _, term := range terms {
			if _, failed := reading.Value(term); failed != nil {
				fail(failed.Fault())
			}
		}
	}
	x.meter.Fail(errors.New("internal error: a fault of the model could not be replayed"))
}

// refuseOtherFaults looks for faults in the assignments to the variables that are
// not marked as checked.
func refuseOtherFaults(meter *limit.Meter, m *model.Model, checked []bool) {
	var suspects []*model.Expr
	var builder model.Builder
	for _, v := range m.Vars {
		if !checked[v.Index] && lower.MayFail(v) {
			suspects = append(suspects, builder.Var(v))
		}
	}
	if suspects == nil {
		return
	}
	track := alone(meter, lower.Slice{Model: m, Cone: m.Cone(suspects...)})
	if _, risk := track.Faults(nil); newExamination(meter, track, 0, 0).canHold(risk) {
		newExamination(meter, track, fullSurvey, fullSurvey).refuseFaults(nil)
	}
}
