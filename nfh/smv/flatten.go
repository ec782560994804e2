package smv

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

func newFlattener(source *text.Source, written *file) *flattener {
	return &flattener{
		text: source, source: source, file: written,
		model:   &model.Model{Name: source.Name, Notes: slices.Clone(source.Notes)},
		main:    &entity{},
		modules: map[string]*module{},
		turns:   map[*model.Var][]turn{},
		shifted: map[*model.Expr]*model.Expr{},
		inputs:  map[*model.Expr]*model.Var{},
	}
}

func flatten(source *text.Source, written *file) *model.Model {
	f := newFlattener(source, written)
	if skipped := written.specifications; skipped != nil {
		f.note(skipped[0].start, "specification-skipped", "skipped the model's own %s, from this %s on",
			text.Count(len(skipped), "specification"), skipped[0].text)
	}
	f.declareAll()
	for _, instance := range f.instances {
		for _, a := range instance.module.assignments {
			f.assign(a, instance)
		}
		for _, c := range instance.module.constraints {
			f.constrain(c, instance)
		}
	}
	f.joinTurns()
	f.refuseCycles()
	for _, v := range f.model.Vars {
		if v.Role == model.Frozen {
			v.Next = &model.Assignment{Value: f.Var(v)}
		}
	}
	for _, d := range f.defines {
		f.listDefine(d)
	}
	var busy sync.Mutex
	f.model.Term = func(field string) (*model.Expr, error) {
		busy.Lock()
		defer busy.Unlock()
		return f.term(field)
	}
	f.model.Elements = func(field string) []string {
		busy.Lock()
		defer busy.Unlock()
		indexes, _ := f.termElements(field) // Term reports the error
		return indexes
	}
	return f.model
}

// term reads an expression over one state, in the main module.
func (f *flattener) term(written string) (e *model.Expr, err error) {
	defer text.Catch(&err)
	n := f.parseTerm(written)
	e = f.single(f.expression(n, f.main), n)
	f.refuseNext(e, n, "a formula")
	return e, nil
}

func (f *flattener) termElements(written string) (indexes []string, err error) {
	defer text.Catch(&err)
	n := f.parseTerm(written)
	if array := f.value(n, f.main); array.value == nil {
		f.eachElement(array, n, "", func(index string, _ *model.Expr) { indexes = append(indexes, index) })
	}
	return indexes, nil
}

func (f *flattener) parseTerm(written string) *node {
	f.source, f.steps = &text.Source{Text: written}, 0
	p := newParser(f.source)
	n := p.expression()
	if p.next.kind != endOfText {
		p.expected("an operator")
	}
	return n
}

// listDefine adds a define to the model's list, if it is a function of a state.
// AutoHyper reads only the defines that are used, so an unknown name in one that
// the model does not use is an error only for a formula that does.
func (f *flattener) listDefine(d *entity) {
	read := func() (err error) {
		defer text.Catch(&err)
		f.eachElement(d, d.body, d.name, func(name string, value *model.Expr) {
			if !value.Choice && !value.ReadsNext {
				f.model.Defines = append(f.model.Defines, model.Define{Name: name, Value: value})
			}
		})
		return nil
	}
	if err, failed := errors.AsType[*text.Error](read()); failed {
		if err.Code != text.Name || len(f.model.Notes) == mostNotes {
			panic(err)
		}
		f.note(d.body.start(), "ignored", "the DEFINE of %s is ignored, as nothing uses it and %s", d.name, err.Message)
	}
}

func (f *flattener) constrain(c constraint, scope *entity) {
	e := f.condition(c.condition, scope)
	if c.keyword != "TRANS" {
		f.refuseNext(e, c.condition, c.keyword)
	}
	switch c.keyword {
	case "INIT":
		f.refuseInputs(e, c.condition, c.keyword)
		f.model.Init = append(f.model.Init, e)
	case "INVAR":
		f.refuseInputs(e, c.condition, c.keyword)
		f.model.Invar = append(f.model.Invar, e)
	case "TRANS":
		f.model.Trans = append(f.model.Trans, e)
	case "COMPASSION":
		response := f.condition(c.response, scope)
		f.refuseNext(response, c.response, c.keyword)
		f.addCompassion(e, response, c.condition.start())
	default:
		f.model.Fairness = append(f.model.Fairness, e)
	}
}

// addCompassion requires that a run on which request holds infinitely often also
// has response infinitely often. A hidden variable guesses the point from which
// there is no request, and so makes it an ordinary fairness constraint. A wrong
// guess is only marked: forbidding it would add deadlocks.
func (f *flattener) addCompassion(request, response *model.Expr, at int) {
	undecided, quiet, wrong := f.Const(model.Int(0)), f.Const(model.Int(1)), f.Const(model.Int(2))
	v := f.newVariable(fmt.Sprintf("compassion %d", len(f.model.Fairness)+1), model.Hidden, model.Domain{Max: 2}, at)
	guess, isQuiet := f.Choice(undecided, quiet), f.Equal(f.Var(v), quiet)
	v.Init = &model.Assignment{Value: guess}
	v.Next = &model.Assignment{
		Value: f.Ite(f.Equal(f.Var(v), undecided), guess, f.Ite(f.And(isQuiet, f.Not(request)), quiet, wrong)),
	}
	f.model.Fairness = append(f.model.Fairness, f.Or(isQuiet, response))
}

func (f *flattener) refuseNext(e *model.Expr, n *node, where string) {
	if e.ReadsNext {
		f.fail(n.start(), text.Invalid, "%s cannot read the next state", where)
	}
}

func (f *flattener) refuseInputs(e *model.Expr, n *node, where string) {
	if input := f.inputOf(e); input != nil {
		f.fail(n.start(), text.Invalid, "%s cannot read the input %s, which belongs to a step", where, text.Quote(input.Name))
	}
}

// inputOf returns an input that e reads, or nil.
func (f *flattener) inputOf(e *model.Expr) *model.Var {
	input, known := f.inputs[e]
	if known {
		return input
	}
	if e.Op == model.OpVar && e.Var.Role == model.Input {
		input = e.Var
	}
	for i := 0; i < len(e.Args) && input == nil; i++ {
		input = f.inputOf(e.Args[i])
	}
	f.inputs[e] = input
	return input
}
