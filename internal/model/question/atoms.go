package question

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// binder turns guards into conditions on the states of the models.
type binder struct {
	model.Builder
	meter      *limit.Meter
	question   *Question
	letters    *alphabet.Alphabet
	conditions map[*formula.Expr]*model.Expr
	terms      map[place]*model.Expr
	// standIns has the conditions that atoms stand in for, by their field.
	standIns map[string]*model.Expr
	// inState is set while a guard is bound that reads only states, and no padding.
	inState bool
	// on places a term of a model on its track.
	on func(formula.Track, *model.Expr) *model.Expr
}

func newBinder(m *limit.Meter, q *Question, letters *alphabet.Alphabet) *binder {
	b := &binder{meter: m, question: q, letters: letters, conditions: map[*formula.Expr]*model.Expr{}, terms: map[place]*model.Expr{}}
	b.on, b.standIns = b.On, map[string]*model.Expr{}
	q.Fields = make([][]model.Define, len(q.Models))
	return b
}

type place struct {
	track formula.Track
	field string
}

func (b *binder) fail(code, format string, args ...any) {
	b.meter.Fail(text.Errorf(code, format, args...))
}

func (b *binder) ended(t formula.Track) *model.Expr {
	if b.inState || !b.question.Finite && (b.question.Views == nil || b.question.Views[t] == nil) {
		return b.Const(model.False)
	}
	return b.Ended(t)
}

// onState is condition for the guard of a view or a selection, where nothing has ended.
func (b *binder) onState(e *formula.Expr) *model.Expr {
	conditions := b.conditions
	b.conditions, b.inState = map[*formula.Expr]*model.Expr{}, true
	defer func() { b.conditions, b.inState = conditions, false }()
	return b.condition(e)
}

// condition takes a guard that is not temporal.
func (b *binder) condition(e *formula.Expr) *model.Expr {
	if b.conditions[e] != nil {
		return b.conditions[e]
	}
	b.meter.Work(32 + len(e.Args))
	if e.Op == formula.OpSum {
		return b.comparison(e)
	}
	args := make([]*model.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = b.condition(arg)
	}
	var result *model.Expr
	switch e.Op {
	case formula.OpFalse, formula.OpTrue:
		result = b.Const(model.Bool(e.Op == formula.OpTrue))
	case formula.OpNot:
		result = b.Not(args[0])
	case formula.OpAnd:
		result = b.And(args...)
	case formula.OpOr:
		result = b.Or(args...)
	case formula.OpIff:
		result = b.Equal(args[0], args[1])
	case formula.OpIte:
		result = b.Ite(args[0], args[1], args[2])
	default:
		result = b.atom(e)
	}
	b.conditions[e] = result
	return result
}

func (b *binder) atom(e *formula.Expr) *model.Expr {
	going := b.Not(b.ended(e.Track))
	switch e.Op {
	case formula.OpEnded:
		return b.ended(e.Track)
	case formula.OpIn:
		if b.standIns[e.Field] != nil {
			return b.standIns[e.Field]
		}
		return b.And(going, b.in(e.Track, e.Field, e.Values))
	case formula.OpBound, formula.OpCompare:
		return b.comparison(e)
	}
	agreements := []*model.Expr{going, b.Not(b.ended(e.Other))}
	switch e.Op {
	case formula.OpSameLetter:
		for _, name := range b.letters.Names() {
			agreements = append(agreements, b.same(e.Track, name, e.Other, name))
		}
	case formula.OpSame, formula.OpSameText:
		agreements = append(agreements, b.same(e.Track, e.Fields()[0], e.Other, e.Fields()[1]))
	default:
		panic(formula.Unexpected(e.Op))
	}
	return b.Or(b.And(b.ended(e.Track), b.ended(e.Other)), b.And(agreements...))
}

func (b *binder) modelOf(t formula.Track) *model.Model {
	return b.question.Models[b.question.variableOf(t)]
}

func (b *binder) modelName(t formula.Track) string {
	return text.Printable(cmp.Or(b.modelOf(t).Name, "the model"))
}

// term returns a field on a track.
func (b *binder) term(t formula.Track, field string) *model.Expr {
	if known := b.terms[place{track: t, field: field}]; known != nil {
		return known
	}
	term, err := b.modelOf(t).Term(field)
	if fault, ok := errors.AsType[*text.Error](err); ok && fault.File == "" {
		b.fail(fault.Code, "the property reads %s in %s, but %s", text.Quote(field), b.modelName(t), fault.Message)
	}
	b.meter.Fail(err)
	term = b.withinList(term, t, field)
	if s := b.question.selection(t); s != nil {
		s.Terms = append(s.Terms, term)
		b.term(s.Of, field)
	} else {
		b.question.Fields[t] = append(b.question.Fields[t], model.Define{Name: field, Value: term})
	}
	b.terms[place{track: t, field: field}] = b.on(t, term)
	return b.on(t, term)
}

// withinList returns term, which fails where it has a value that the property
// does not list for its field. Guards mean nothing outside their alphabet.
func (b *binder) withinList(term *model.Expr, t formula.Track, name string) *model.Expr {
	field := b.letters.Field(name)
	switch {
	case field.Prop && term.Type.Word == model.Bit:
		return b.IsSet(term)
	case field.Prop && !term.Type.Boolean:
		b.fail(text.Invalid, "the property takes %s for a boolean, but in %s it is %s", text.Quote(name), b.modelName(t), term.Type)
	case field.Prop, field.Open, b.letters.Inferred:
		return term
	}
	var listed []*model.Expr
	for _, written := range field.Values {
		listed = append(listed, b.has(term, parseValue(written, term.Type)))
	}
	failure := fmt.Sprintf("%s gives %s a value that the property does not list", b.modelName(t), text.Quote(name))
	return b.Case([]*model.Expr{b.Or(listed...), term}, model.Place{}, failure)
}

// parseValue reads the value of a letter's field as one of a type.
func parseValue(written string, t model.Type) model.Value {
	if truth := strings.ToLower(written); t.Boolean && (truth == alphabet.True || truth == alphabet.False) {
		return model.Bool(truth == alphabet.True)
	}
	if n, ok := new(big.Int).SetString(written, 10); ok && n.String() == written {
		return model.Number(n)
	}
	return model.Sym(written)
}

func (b *binder) has(term *model.Expr, value model.Value) *model.Expr {
	if !term.Type.Has(value) {
		return b.Const(model.False)
	}
	if term.Type.IsWord() {
		return b.Equal(term, b.WordConst(term.Type.Word, value.Big()))
	}
	return b.Equal(term, b.Const(value))
}

func (b *binder) in(t formula.Track, field string, values []string) *model.Expr {
	term := b.term(t, field)
	var matches []*model.Expr
	for _, written := range values {
		value := parseValue(written, term.Type)
		if !term.Type.Has(value) {
			b.doubt(t, field, term.Type, value)
		}
		matches = append(matches, b.has(term, value))
	}
	return b.Or(matches...)
}

// doubt reports a value that a field never has. One that the property does not
// list either, and that is not just a number out of range, must be a mistake.
func (b *binder) doubt(t formula.Track, name string, typ model.Type, value model.Value) {
	if field := b.letters.Field(name); !field.Open && !b.letters.Inferred && !typ.Boolean {
		return
	}
	message := fmt.Sprintf("%s is never %s in %s", text.Quote(name), text.Quote(value.String()), b.modelName(t))
	if !value.IsNumber() || !typ.Integers && !typ.IsWord() {
		b.fail(text.Name, "%s, where it is %s%s", message, typ, text.Suggest(value.String(), typ.Symbols))
	}
	if note := text.Notef("unused-constant", "%s", message); !slices.Contains(b.question.Notes, note) {
		b.question.Notes = append(b.question.Notes, note)
	}
}

func (b *binder) same(t formula.Track, field string, other formula.Track, otherField string) *model.Expr {
	x, y := b.term(t, field), b.term(other, otherField)
	if x.Type.Boolean && y.Type.Word == model.Bit {
		y = b.IsSet(y)
	} else if y.Type.Boolean && x.Type.Word == model.Bit {
		x = b.IsSet(x)
	}
	hasWord := x.Type.IsWord() || y.Type.IsWord()
	if x.Type.Boolean != y.Type.Boolean || hasWord && !(isNumber(x) && isNumber(y)) {
		b.fail(text.Invalid, "the property compares %s, which is %s, with %s, which is %s",
			text.Quote(field), x.Type, text.Quote(otherField), y.Type)
	}
	return b.Equal(x, y)
}
