package smv

import (
	"fmt"
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// An engine sees only the elements of arrays. This file takes what is done to a
// whole array, and does it to each element.

// operand is a value or an array, with the expression that gave it.
type operand struct {
	entity  *entity
	written *node
}

func (f *flattener) operands(nodes []*node, scope *entity) []operand {
	operands := make([]operand, len(nodes))
	for i, n := range nodes {
		operands[i] = operand{f.value(n, scope), n}
	}
	return operands
}

func (e *entity) indexes() []int64 { return slices.Sorted(maps.Keys(e.elements)) }

// elementwise combines single values, or else the corresponding elements of
// arrays that have the same indexes.
func (f *flattener) elementwise(operands []operand, combine func([]*model.Expr) *model.Expr) *entity {
	first := operands[0]
	f.step(first.written.at, len(operands))
	if first.entity.value != nil {
		values := make([]*model.Expr, len(operands))
		for i, o := range operands {
			values[i] = f.scalar(o.entity, o.written)
		}
		return &entity{value: combine(values)}
	}
	indexes := first.entity.indexes()
	for _, o := range operands[1:] {
		if o.entity.value != nil {
			f.fail(first.written.start(), text.Invalid, "%s is an array, and needs an index", first.written)
		}
		if !slices.Equal(o.entity.indexes(), indexes) {
			f.fail(o.written.start(), text.Invalid, "the arrays %s and %s have different indexes", first.written, o.written)
		}
	}
	result := &entity{elements: map[int64]*entity{}}
	for _, index := range indexes {
		elements := make([]operand, len(operands))
		for i, o := range operands {
			elements[i] = operand{f.valueOf(o.entity.elements[index], o.written), o.written}
		}
		result.elements[index] = f.elementwise(elements, combine)
	}
	return result
}

// eachElement visits the value of e, or else those of its elements, each with its
// indexes added to name.
func (f *flattener) eachElement(e *entity, written *node, name string, visit func(name string, value *model.Expr)) {
	f.step(written.at, 1)
	if f.valueOf(e, written).value != nil {
		visit(name, e.value)
		return
	}
	for _, index := range e.indexes() {
		f.eachElement(e.elements[index], written, fmt.Sprintf("%s[%d]", name, index), visit)
	}
}

// equality reads = or !=.
func (f *flattener) equality(n *node, scope *entity) *model.Expr {
	var agreements []*model.Expr
	f.elementwise(f.operands(n.args, scope), func(sides []*model.Expr) *model.Expr {
		agreement := f.compare("=", sides[0], sides[1], n.at)
		agreements = append(agreements, agreement)
		return agreement
	})
	equal := f.connect(f.And, agreements, n.at)
	if n.text == "!=" {
		return f.each(equal, n.at, f.Not)
	}
	return equal
}

func (f *flattener) array(n *node, scope *entity) *entity {
	e := f.value(n, scope)
	if e.value != nil {
		f.fail(n.start(), text.Invalid, "%s is not an array", n)
	}
	return e
}

// writeElement reads WRITE(array, index, value): the array with one element changed.
func (f *flattener) writeElement(n *node, scope *entity) *entity {
	array, index := f.array(n.args[0], scope), f.single(f.number(n.args[1], scope), n.args[1])
	written := operand{f.value(n.args[2], scope), n.args[2]}
	indexes := array.indexes()
	first, last := f.Const(model.Int(indexes[0])), f.Const(model.Int(indexes[len(indexes)-1]))
	inRange := f.And(f.Not(f.Less(index, first)), f.Not(f.Less(last, index)))
	if w := index.Type.Word; w.Width > 0 && !w.Signed && first.Is(model.Int(0)) && !w.Has(model.Int(last.Value.Int+1)) {
		inRange = f.Const(model.True)
	}
	result := &entity{elements: map[int64]*entity{}}
	for _, i := range indexes {
		kept := operand{f.valueOf(array.elements[i], n.args[0]), n.args[0]}
		conditions := []*model.Expr{f.Equal(index, f.Const(model.Int(i))), inRange}
		result.elements[i] = f.choose(conditions, []operand{written, kept}, n.at, "the index of this WRITE is out of range")
	}
	return result
}

// constantArray reads CONSTARRAY(typeof(array), value).
func (f *flattener) constantArray(n *node, scope *entity) *entity {
	typeOf := n.args[0]
	if !typeOf.isCall("typeof") || len(typeOf.args) != 1 {
		f.fail(typeOf.start(), text.Invalid, "expected the type of an array, as in typeof(memory)")
	}
	value, result := f.value(n.args[1], scope), &entity{elements: map[int64]*entity{}}
	for i := range f.array(typeOf.args[0], scope).elements {
		result.elements[i] = value
	}
	f.step(n.at, len(result.elements))
	return result
}
