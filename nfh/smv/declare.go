package smv

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// entity is what a name stands for. Names form a tree, whether they come from
// modules and arrays or are declared with their dots and brackets.
type entity struct {
	// name is the full name, which is empty for the main module.
	name     string
	declared bool
	members  map[string]*entity
	elements map[int64]*entity

	// At most one of these is set. A define and a parameter have a body.
	variable *model.Var
	module   *module
	body     *node

	// scope is the instance in which body is read.
	scope       *entity
	isParameter bool
	// process is the instance in whose turns the assignments of an instance apply.
	process *entity
	// value is set once it is known, unless the entity is an array. busy is set
	// while body is being read, and read after that.
	value      *model.Expr
	busy, read bool
}

func (e *entity) hasValue() bool { return e.variable != nil || e.body != nil || e.value != nil }

// flattener turns a file into a model.
type flattener struct {
	model.Builder
	// text is that of the model. source is what is being read: text, or a term.
	text, source *text.Source

	file      *file
	modules   map[string]*module
	model     *model.Model
	main      *entity
	instances []*entity
	defines   []*entity
	// running has the condition under which each process takes a step, if there
	// are processes, and turns has their assignments to the next value of a variable.
	running map[*entity]*model.Expr
	turns   map[*model.Var][]turn
	// enclosing are the modules whose instances are being declared.
	enclosing []*module
	// shifted and inputs remember the results of next and inputOf.
	shifted map[*model.Expr]*model.Expr
	inputs  map[*model.Expr]*model.Var

	names, bits, steps, depth int
}

func (f *flattener) place(offset int) model.Place {
	return model.Place{Source: f.source, Offset: offset}
}

func (f *flattener) fail(offset int, code, format string, args ...any) {
	panic(f.source.ErrorAt(offset, code, format, args...))
}

// mostNotes is enough to show a pattern. Each costs a pass over the text.
const mostNotes = 20

func (f *flattener) note(offset int, code, format string, args ...any) {
	if len(f.model.Notes) < mostNotes {
		f.model.Notes = append(f.model.Notes, noteAt(f.source, offset, code, fmt.Sprintf(format, args...)))
	}
}

func noteAt(source *text.Source, offset int, code, message string) text.Note {
	at := source.ErrorAt(offset, code, "")
	if at.File == "" {
		return text.Notef(code, "line %d: %s", at.Line, message)
	}
	return text.Notef(code, "%s:%d: %s", text.Printable(at.File), at.Line, message)
}

// declareAll makes the tree of names.
func (f *flattener) declareAll() {
	main := f.mainModule()
	f.main.process = f.main
	f.instantiate(f.main, main)
	f.declareProcesses()
	// A define may add a member to an instance that was passed as an argument,
	// which need not have been declared by then.
	for _, instance := range f.instances {
		for _, d := range instance.module.defines {
			if instance.module.startsWithParameter(d.left) {
				f.define(f.entityOf(d.left, instance), d.right, instance, d.left.start())
			}
		}
	}
}

func (m *module) startsWithParameter(name *node) bool {
	for name.kind != nodeName {
		name = name.args[0]
	}
	return slices.ContainsFunc(m.parameters, func(p token) bool { return p.text == name.text })
}

// instantiate declares the defines of m first, since a range may name them.
func (f *flattener) instantiate(instance *entity, m *module) {
	f.expandIncludes(m, nil)
	instance.module = m
	f.instances, f.enclosing = append(f.instances, instance), append(f.enclosing, m)
	isVariable := map[string]bool{}
	for _, v := range m.variables {
		isVariable[v.name.String()] = true
	}
	for _, d := range m.defines {
		f.step(d.left.at, 1+len(m.parameters))
		if isVariable[d.left.String()] {
			f.note(d.left.start(), "ignored", "%s is a variable, so its DEFINE is ignored", d.left)
		} else if !m.startsWithParameter(d.left) {
			f.define(f.entityOf(d.left, instance), d.right, instance, d.left.start())
		}
	}
	for _, v := range m.variables {
		f.declare(f.entityOf(v.name, instance), v.typ, v, instance)
	}
	f.enclosing = f.enclosing[:len(f.enclosing)-1]
}

// entityOf returns the entity that a declaration names, which it adds if need be.
func (f *flattener) entityOf(name *node, scope *entity) *entity {
	switch name.kind {
	case nodeMember:
		return f.member(f.container(name.args[0], scope), name.text, name.at)
	case nodeIndex:
		return f.element(f.container(name.args[0], scope), f.integerConstant(name.args[1], scope), name.at)
	}
	return f.member(scope, name.text, name.at)
}

func (f *flattener) container(name *node, scope *entity) *entity {
	if e := f.entityOf(name, scope); !e.isParameter {
		return e
	}
	return f.one(name, scope)
}

func (f *flattener) member(parent *entity, name string, at int) *entity {
	if parent.members == nil {
		parent.members = map[string]*entity{}
	}
	if parent.members[name] == nil {
		full := name
		if parent != f.main {
			full = parent.name + "." + name
		}
		parent.members[name] = f.newEntity(full, at)
	}
	return parent.members[name]
}

func (f *flattener) element(array *entity, index int64, at int) *entity {
	if array.elements == nil {
		array.elements = map[int64]*entity{}
	}
	if array.elements[index] == nil {
		array.elements[index] = f.newEntity(fmt.Sprintf("%s[%d]", array.name, index), at)
	}
	return array.elements[index]
}

func (f *flattener) newEntity(name string, at int) *entity {
	f.names++
	if f.names > maxNames {
		f.fail(at, text.Size, "the modules and arrays expand to more than %d names, which is the limit", maxNames)
	}
	if len(name) > maxNameLength {
		f.fail(at, text.Size, "the full name has %d bytes, and the limit is %d", len(name), maxNameLength)
	}
	return &entity{name: name}
}

func (f *flattener) claim(e *entity, at int) {
	if e.declared {
		f.fail(at, text.Name, "%s is declared twice", text.Quote(e.name))
	}
	e.declared = true
}

func (f *flattener) define(e *entity, body *node, scope *entity, at int) {
	f.claim(e, at)
	if body.kind != nodeArray {
		e.body, e.scope = body, scope
		f.defines = append(f.defines, e)
		return
	}
	for i, item := range body.args {
		f.define(f.element(e, int64(i), at), item, scope, at)
	}
}

func (f *flattener) declare(e *entity, typ *typeNode, d declaration, scope *entity) {
	at := d.name.start()
	f.claim(e, at)
	switch {
	case typ.element != nil:
		low, high := f.indexBounds(typ, at, scope)
		for i := low; i <= high; i++ {
			f.declare(f.element(e, i, at), typ.element, d, scope)
		}
	case typ.instance != nil:
		e.process = scope.process
		if typ.isProcess {
			e.process = e
		}
		f.declareInstance(e, typ.instance, d.role, scope)
	default:
		e.variable = f.newVariable(e.name, d.role, f.domain(typ, scope), at)
		e.value = f.Var(e.variable)
	}
}

func (f *flattener) newVariable(name string, role model.Role, domain model.Domain, at int) *model.Var {
	f.bits += domain.Word.Width
	switch {
	case len(f.model.Vars) == maxVariables:
		f.fail(at, text.Size, "the model has more than %d variables, which is the limit", maxVariables)
	case f.bits > maxWordBits:
		f.fail(at, text.Size, "the words of the model have more than %d bits, which is the limit", maxWordBits)
	}
	v := &model.Var{Name: name, Index: len(f.model.Vars), Role: role, Domain: domain}
	f.model.Vars = append(f.model.Vars, v)
	return v
}

func (f *flattener) indexBounds(array *typeNode, at int, scope *entity) (low, high int64) {
	if array.width != nil {
		width := f.width(array.width, scope)
		if width >= bits.Len(maxVariables) {
			f.fail(at, text.Size, "the array has 2^%d elements, and the limit is %d", width, maxVariables)
		}
		return 0, 1<<width - 1
	}
	low, high = f.rangeBounds(array.values, scope)
	if high-low >= maxVariables {
		f.fail(at, text.Size, "the array has %d elements, and the limit is %d", high-low+1, maxVariables)
	}
	return low, high
}

func (f *flattener) declareInstance(e *entity, call *node, role model.Role, scope *entity) {
	m, name := f.modules[call.text], text.Quote(call.text)
	switch {
	case m == nil:
		known := append(slices.Sorted(maps.Keys(f.modules)), "boolean")
		f.fail(call.at, text.Name, "there is no type or module %s%s", name, text.Suggest(call.text, known))
	case role != model.Plain:
		f.fail(call.at, text.Invalid, "an instance of a module must be declared under VAR")
	case slices.Contains(f.enclosing, m):
		f.fail(call.at, text.Invalid, "module %s contains itself", name)
	case len(f.enclosing) > rule.MaxNesting:
		f.fail(call.at, text.Size, "modules are nested more than %d deep, which is the limit", rule.MaxNesting)
	case len(call.args) != len(m.parameters):
		f.fail(call.at, text.Invalid, "module %s takes %s, not %d", name, text.Count(len(m.parameters), "argument"), len(call.args))
	}
	for i, p := range m.parameters {
		parameter := f.member(e, p.text, p.start)
		f.claim(parameter, p.start)
		parameter.body, parameter.scope, parameter.isParameter = call.args[i], scope, true
	}
	f.instantiate(e, m)
}

// domain reads a type that is neither an array nor a module.
func (f *flattener) domain(typ *typeNode, scope *entity) model.Domain {
	if typ.width != nil {
		return model.Domain{Word: model.Word{Width: f.width(typ.width, scope), Signed: typ.signed}}
	}
	values := typ.values
	if values == nil {
		return model.Booleans
	}
	if values.kind != nodeSet {
		low, high := f.rangeBounds(values, scope)
		return model.Domain{Min: low, Max: high}
	}
	f.step(values.at, len(values.args))
	var listed []model.Value
	seen := map[model.Value]bool{}
	for _, item := range values.args {
		var v model.Value
		switch item.kind {
		case nodeName:
			v = model.Sym(item.text)
		case nodeBoolean:
			return f.booleanDomain(values)
		default:
			v = model.Int(f.integerConstant(item, scope))
		}
		if seen[v] {
			f.fail(item.start(), text.Invalid, "the enumeration has %s twice", v)
		}
		seen[v], listed = true, append(listed, v)
	}
	return model.Domain{Listed: listed}
}

func (f *flattener) booleanDomain(values *node) model.Domain {
	if written := values.String(); written != "{TRUE, FALSE}" && written != "{FALSE, TRUE}" {
		f.fail(values.at, text.Invalid, "an enumeration cannot have TRUE or FALSE among its values; use boolean")
	}
	return model.Booleans
}
