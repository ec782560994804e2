package system

// A case with no true branch, a division by zero or a value out of range is an
// error only in a reachable state, so finding one is a search.

import (
	"errors"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// failures says where the rules of a machine fail.
type failures struct {
	atStart bdd.Node
	onStep  []bdd.Node
}

// refuseFaults stops with an error if a rule or one of terms can fail.
func (a *machine) refuseFaults(terms []*model.Expr) {
	terms = slices.Concat(terms, a.model.Fairness)
	if a.model.Halt != nil {
		terms = append(terms, a.model.Halt)
	}
	if faulty := a.And(a.initial, a.failures.atStart); faulty != bdd.False {
		a.reportFault([]state{a.pick(faulty, nil)}, terms)
	}
	inState := some(a.Manager, mapped(terms, func(e *model.Expr) bdd.Node { return a.encoder.encode(e).fails })...)
	failing := mapped(a.failures.onStep, func(fails bdd.Node) *system {
		return product(a.Manager, product(a.Manager).with(fails), a.system)
	})
	canStep := func(steps *system) bool { return steps.successors(a.states) != bdd.False }
	if !a.Intersects(inState, a.states) && (failing == nil || a.explored && !slices.ContainsFunc(failing, canStep)) {
		return
	}
	var culprit *system
	forward := a.search(a.initial, bdd.True, unbounded, func(ring bdd.Node) bdd.Node {
		if a.Intersects(ring, inState) {
			return a.And(ring, inState)
		}
		for _, steps := range failing {
			if after := steps.successors(ring); after != bdd.False {
				culprit = steps
				return a.And(ring, steps.predecessors(after))
			}
		}
		return bdd.False
	})
	if forward.found == bdd.False {
		a.states, a.explored = forward.reached, true
		return
	}
	path := a.pathThrough(forward.rings, forward.found, nil)
	if culprit != nil {
		path = append(path, a.pick(culprit.successors(a.only(path[len(path)-1])), nil))
	}
	a.reportFault(path, terms)
}

// reportFault has the interpreter say what fails on a path.
func (a *machine) reportFault(path []state, terms []*model.Expr) {
	var states []model.State
	fail := func(cause *text.Error) {
		if cause != nil {
			a.Meter().Fail(&model.Fault{Cause: cause, Model: a.model, Path: states, Shown: a.cone})
		}
	}
	var from model.State
	rules := a.rules()
	for _, x := range path {
		to := a.encoder.place.decode(a.slice, x)
		_, cause := model.Judge(rules, from, to)
		fail(cause)
		from, states = to, append(states, to)
	}
	for _, term := range terms {
		if _, failed := model.Read(from, nil).Value(term); failed != nil {
			fail(failed.Fault())
		}
	}
	a.Meter().Fail(errors.New("internal error: a fault of the model could not be replayed"))
}

// refuseOtherFaults looks for faults in the assignments to the variables that are
// not marked as checked.
func refuseOtherFaults(meter *limit.Meter, m *model.Model, checked []bool) {
	var suspects []*model.Expr
	var builder model.Builder
	for _, v := range m.Vars {
		mayFail := func(e *model.Expr) bool { return e.CanFail || !v.Domain.Includes(e.Type) }
		if !checked[v.Index] && slices.ContainsFunc(v.Assigned(), mayFail) {
			suspects = append(suspects, builder.Var(v))
		}
	}
	if suspects != nil {
		s := slice{model: m, cone: m.Cone(suspects...)}
		a := newMachine(meter, s, newOrder(meter, []slice{s}, nil))
		if a.failures.onStep != nil {
			a.exploreIfCheap()
		}
		a.refuseFaults(nil)
	}
}
