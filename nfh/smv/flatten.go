package smv

import (
	"errors"
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

func flatten(source *text.Source, written *file) *model.Model {
	f := &flattener{
		text: source, source: source, file: written,
		model:   &model.Model{Name: source.Name, Notes: slices.Clone(source.Notes)},
		main:    &entity{},
		modules: map[string]*module{},
		shifted: map[*model.Expr]*model.Expr{},
		inputs:  map[*model.Expr]*model.Var{},
	}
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
	return f.model
}

// term reads an expression over one state, in the main module.
func (f *flattener) term(written string) (e *model.Expr, err error) {
	defer text.Catch(&err)
	f.source, f.steps = &text.Source{Text: written}, 0
	p := newParser(f.source)
	n := p.expression()
	if p.next.kind != endOfText {
		p.expected("an operator")
	}
	e = f.single(f.expression(n, f.main), n)
	f.refuseNext(e, n, "a formula")
	return e, nil
}

// listDefine adds a define to the model's list, if it is a function of a state.
// AutoHyper reads only the defines that are used, so an unknown name in one that
// the model does not use is an error only for a formula that does.
func (f *flattener) listDefine(d *entity) {
	read := func() (err error) {
		defer text.Catch(&err)
		f.valueOf(d, d.body)
		return nil
	}
	if err, failed := errors.AsType[*text.Error](read()); failed {
		if err.Code != text.Name || len(f.model.Notes) == mostNotes {
			panic(err)
		}
		f.note(d.body.start(), "ignored", "the DEFINE of %s is ignored, as nothing uses it and %s", d.name, err.Message)
	} else if !d.value.Choice && !d.value.ReadsNext {
		f.model.Defines = append(f.model.Defines, model.Define{Name: d.name, Value: d.value})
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
	default:
		f.model.Fairness = append(f.model.Fairness, e)
	}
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
