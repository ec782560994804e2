package smv

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// target is an entity that a name stands for, in the states where when holds.
type target struct {
	when   *model.Expr
	entity *entity
}

// locate returns what a name stands for: one entity, or several if it has an
// index that is not constant. It is nil only where mayLack is set, and the name
// is neither declared nor a part of something that is.
func (f *flattener) locate(name *node, scope *entity, mayLack bool) []target {
	f.descend(name.at)
	defer f.ascend()
	if name.kind == nodeName {
		return f.locateIdentifier(name, scope, mayLack)
	}
	if !name.isName() {
		return []target{{when: f.Const(model.True), entity: f.value(name, scope)}}
	}
	var targets []target
	for _, parent := range f.locate(name.args[0], scope, mayLack) {
		for _, t := range f.parts(parent.entity, name, scope, mayLack && !parent.entity.declared) {
			targets = append(targets, target{when: f.And(parent.when, t.when), entity: t.entity})
		}
	}
	return targets
}

func (f *flattener) locateIdentifier(name *node, scope *entity, mayLack bool) []target {
	e := scope.members[name.text]
	switch {
	case e != nil:
		return f.follow(e, name.at)
	case name.text == "self":
		return f.follow(scope, name.at)
	case f.file.constants[name.text]:
		return f.follow(&entity{name: name.text, value: f.Const(model.Sym(name.text))}, name.at)
	case !mayLack:
		f.fail(name.at, text.Name, "%s is not declared%s", text.Quote(name.text), f.hint(name.text, scope))
	}
	return nil
}

func (f *flattener) hint(unknown string, scope *entity) string {
	if before, after, found := strings.Cut(unknown, "-"); found && scope.members[before] != nil {
		if scope.members[after] != nil || isDigit(after[0]) {
			return "; a name may have hyphens, so a subtraction needs spaces: " + before + " - " + after
		}
	}
	if hint := f.yosysHint(); hint != "" {
		return hint
	}
	if unknown == "running" {
		return "; only a process has it, or the main module of a model with processes"
	}
	known := slices.Concat(
		slices.Sorted(maps.Keys(scope.members)), slices.Sorted(maps.Keys(f.file.constants)), []string{"TRUE", "FALSE"})
	return text.Suggest(unknown, known)
}

// parts applies the last dot or index of name to parent.
func (f *flattener) parts(parent *entity, name *node, scope *entity, mayLack bool) []target {
	if name.kind == nodeMember {
		if e := parent.members[name.text]; e != nil {
			return f.follow(e, name.at)
		}
		if !mayLack {
			f.fail(name.at, text.Name, "%s has no member %s%s", name.args[0], text.Quote(name.text),
				cmp.Or(f.yosysHint(), text.Suggest(name.text, slices.Sorted(maps.Keys(parent.members)))))
		}
		return nil
	}
	if parent.elements == nil {
		f.readBody(parent, name.at)
	}
	index := f.single(f.number(name.args[1], scope), name.args[1])
	if e := parent.elements[index.Value.Int]; e != nil && index.Is(model.Int(index.Value.Int)) {
		return f.follow(e, name.at)
	}
	f.step(name.at, len(parent.elements))
	var targets []target
	for _, i := range parent.indexes() {
		if index.Op != model.OpConst && index.Type.Has(model.Int(i)) {
			targets = append(targets, target{when: f.Equal(index, f.Const(model.Int(i))), entity: parent.elements[i]})
		}
	}
	switch {
	case targets != nil || mayLack:
	case parent.elements == nil:
		f.fail(name.at, text.Invalid, "%s is not an array", name.args[0])
	default:
		f.fail(name.at, text.Name, "%s has no element %s", name.args[0], name.args[1])
	}
	return targets
}

// follow looks through a parameter whose argument is a name.
func (f *flattener) follow(e *entity, at int) []target {
	if !e.isParameter || !e.body.isName() || f.isConstant(e.body, e.scope) {
		return []target{{when: f.Const(model.True), entity: e}}
	}
	defer f.occupy(e, at)()
	return f.locate(e.body, e.scope, false)
}

// occupy marks that the body of e is being read, until release is called.
func (f *flattener) occupy(e *entity, at int) (release func()) {
	if e.busy {
		f.fail(at, text.Invalid, "%s is defined in terms of itself", text.Quote(e.name))
	}
	e.busy = true
	return func() { e.busy = false }
}

// isConstant reports whether a name is that of a constant and of nothing in
// scope that has a value.
func (f *flattener) isConstant(name *node, scope *entity) bool {
	return name.kind == nodeName && f.file.constants[name.text] && scope.members[name.text] == nil
}

// one returns the entity that a name always stands for.
func (f *flattener) one(name *node, scope *entity) *entity {
	return f.fixed(f.locate(name, scope, false), name)
}

func (f *flattener) fixed(targets []target, name *node) *entity {
	if len(targets) != 1 || !targets[0].when.Is(model.True) {
		f.fail(name.start(), text.Invalid, "the indexes of %s must be constant here", name)
	}
	return targets[0].entity
}

// reference returns the value of a name.
func (f *flattener) reference(name *node, scope *entity) *entity {
	if name.kind == nodeName && f.file.constants[name.text] {
		constant := f.Const(model.Sym(name.text))
		if e := scope.members[name.text]; e != nil && e.hasValue() && f.valueOf(e, name).value != constant {
			f.fail(name.at, text.Name, "%s is ambiguous: it is declared, and is also a value of an enumeration",
				text.Quote(name.text))
		}
		return &entity{value: constant}
	}
	var conditions []*model.Expr
	var values []operand
	for _, t := range f.locate(name, scope, false) {
		conditions, values = append(conditions, t.when), append(values, operand{f.valueOf(t.entity, name), name})
	}
	if conditions[0].Is(model.True) {
		return values[0].entity
	}
	return f.choose(conditions, values, name.start(), "an index of "+name.String()+" is out of range")
}

// valueOf returns e, which then has a value or elements.
func (f *flattener) valueOf(e *entity, name *node) *entity {
	f.readBody(e, name.at)
	if e.value == nil && e.elements == nil {
		f.fail(name.start(), text.Invalid, "%s has no value; name one of its members", name)
	}
	return e
}

// readBody gives a define or a parameter its value. The body is in the text of
// the model, also when a term of a formula is what needs it.
func (f *flattener) readBody(e *entity, at int) {
	if e.body == nil || e.read {
		return
	}
	defer f.occupy(e, at)()
	defer func(outer *text.Source) { f.source = outer }(f.source)
	f.source = f.text
	result := f.value(e.body, e.scope)
	e.value, e.read = result.value, true
	if result.value == nil {
		e.elements = result.elements
	}
}
