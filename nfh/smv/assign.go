package smv

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// assign reads init(x) := e, next(x) := e or x := e, where x may be a whole array.
func (f *flattener) assign(a equation, scope *entity) {
	name, when := a.left, ""
	if a.left.kind == nodeCall {
		name, when = a.left.args[0], a.left.text
	}
	targets := f.locate(name, scope, when != "")
	if targets == nil {
		hint := text.Suggest(name.String(), slices.Sorted(maps.Keys(scope.members)))
		f.note(a.left.start(), "ignored", "%s is ignored, as there is no such variable%s", a.left, hint)
		return
	}
	assigned := f.fixed(targets, name)
	f.requireVariables(assigned, name)
	f.elementwise([]operand{{assigned, name}, {f.value(a.right, scope), a.right}}, func(sides []*model.Expr) *model.Expr {
		f.assignVariable(sides[0].Var, when, sides[1], a, scope)
		return sides[0]
	})
}

// requireVariables refuses all but a variable or an array of them.
func (f *flattener) requireVariables(e *entity, name *node) {
	if e.variable != nil {
		return
	}
	if e.body != nil || e.elements == nil {
		f.fail(name.start(), text.Invalid, "%s is not a variable%s", name, f.yosysHint())
	}
	for _, element := range e.elements {
		f.requireVariables(element, name)
	}
}

func (f *flattener) assignVariable(v *model.Var, when string, value *model.Expr, a equation, scope *entity) {
	name, at := a.left, a.left.start()
	if when != "" {
		name = a.left.args[0]
	}
	slot := map[string]**model.Assignment{"init": &v.Init, "next": &v.Next, "": &v.Always}[when]
	takesTurns := when == "next" && f.running != nil
	switch {
	case v.Role == model.Input:
		f.fail(at, text.Invalid, "%s is an input, and cannot be assigned", name)
	case v.Role == model.Frozen && when != "init":
		f.fail(at, text.Invalid, "%s is frozen, so only its init can be assigned", name)
	case *slot != nil && (!takesTurns || f.hasTurn(v, scope.process)):
		f.fail(at, text.Invalid, "%s is assigned twice", a.left)
	case v.Always != nil || when == "" && (v.Init != nil || v.Next != nil):
		f.fail(at, text.Invalid, "%s is assigned for every state, so it cannot also have init or next", name)
	}
	if now := f.Var(v); !now.Type.Like(value.Type) {
		f.fail(a.right.start(), text.Invalid, "this is %s, and %s is %s%s", value.Type, name, now.Type, conversionHint(now, value))
	}
	if when != "next" {
		f.refuseNext(value, a.right, "the assignment to "+a.left.String())
		f.refuseInputs(value, a.right, "the assignment to "+a.left.String())
	}
	if when != "init" || value != f.Var(v) { // AutoHyper reads init(x) := x as any value
		*slot = &model.Assignment{Value: value, Place: f.place(at)}
	}
	if takesTurns {
		f.turns[v] = append(f.turns[v], turn{process: scope.process, assignment: v.Next})
	}
}

// refuseCycles checks that the assignments can be carried out in some order,
// both for the first state and for a step.
func (f *flattener) refuseCycles() {
	for _, inStep := range []bool{false, true} {
		search := cycleSearch{flattener: f, inStep: inStep, open: map[*model.Var]bool{}, done: map[reading]bool{}}
		for _, v := range f.model.Vars {
			search.variable(v)
		}
	}
}

// reading is an expression, with the kind of leaf that reads the state being made.
type reading struct {
	expr *model.Expr
	leaf model.Op
}

type cycleSearch struct {
	*flattener
	inStep bool
	open   map[*model.Var]bool
	done   map[reading]bool
}

func (s cycleSearch) variable(v *model.Var) {
	a, leaf := v.Init, model.OpVar
	if v.Always != nil {
		a = v.Always
	} else if s.inStep {
		a, leaf = v.Next, model.OpNextVar
	}
	if a == nil {
		return
	}
	if s.open[v] {
		s.fail(a.Place.Offset, text.Invalid, "this assignment to %s depends on itself", text.Quote(v.Name))
	}
	s.open[v] = true
	s.read(reading{expr: a.Value, leaf: leaf}, a.Place.Offset)
	s.open[v] = false
}

func (s cycleSearch) read(r reading, at int) {
	if s.done[r] || r.leaf == model.OpNextVar && !r.expr.ReadsNext {
		return
	}
	s.descend(at)
	defer s.ascend()
	if r.expr.Op == r.leaf {
		s.variable(r.expr.Var)
	}
	for _, arg := range r.expr.Args {
		s.read(reading{expr: arg, leaf: r.leaf}, at)
	}
	s.done[r] = true
}
