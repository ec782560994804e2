package question

// Comparisons of numbers. They are exact: a sum never wraps around, and the decimals that a
// word automaton may list are scaled to integers.

import (
	"cmp"
	"maps"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/text"
)

// comparison takes an OpBound, an OpCompare or an OpSum.
func (b *binder) comparison(e *formula.Expr) *model.Expr {
	sum, places := e.AsSum(), 0
	for term := range sum.Terms() {
		for _, n := range b.listedNumbers(term) {
			places = max(places, n.Places())
		}
	}
	var present []*model.Expr
	total := func(terms []*formula.Expr) *model.Expr {
		total := b.Const(model.Int(0))
		for _, term := range terms {
			value, isPresent := b.number(term, places)
			total, present = b.plus(total, value), append(present, b.Not(b.ended(term.Track)), isPresent)
		}
		return total
	}
	holds := b.compare(total(sum.Added), e.Relation, total(sum.Subtracted), sum.Number.Neg().Shifted(places))
	return b.And(append(present, holds)...)
}

func isNumber(e *model.Expr) bool { return e.Type.Numeric() || e.Type.IsWord() }

// listedNumbers returns, for a field of a word automaton that has other values than plain
// integers, the numbers among them by their spelling.
func (b *binder) listedNumbers(term *formula.Expr) map[string]decimal.Number {
	field := b.term(term.Track, term.Field)
	if b.modelOf(term.Track).Automaton == nil || isNumber(field) || field.Type.Boolean {
		return nil
	}
	numbers := map[string]decimal.Number{}
	for _, value := range model.Support(field)[0].Domain.Listed {
		n, ok := decimal.Parse(value.String())
		if ok {
			numbers[value.String()] = n
		} else if value.String() != "" {
			b.meter.Fail(alphabet.NoNumber(term.Field, value.String()))
		}
	}
	return numbers
}

// number returns a field times a power of ten, and the condition that it is not empty.
func (b *binder) number(term *formula.Expr, places int) (value, isPresent *model.Expr) {
	field, listed := b.term(term.Track, term.Field), b.listedNumbers(term)
	if listed == nil && !isNumber(field) {
		b.fail(text.Invalid, "the property takes %s for a number, but in %s it is %s", text.Quote(term.Field), b.modelName(term.Track), field.Type)
	}
	if listed == nil {
		for range places {
			twice := b.plus(field, field)
			fourTimes := b.plus(twice, twice)
			field = b.plus(twice, b.plus(fourTimes, fourTimes))
		}
		return field, b.Const(model.True)
	}
	var cases, conditions []*model.Expr
	for _, written := range slices.Sorted(maps.Keys(listed)) {
		scaled, _ := floor(listed[written].Shifted(places))
		if model.Number(scaled).Kind != model.Integer {
			b.fail(text.Size, "the value %s of %s has too many digits for a model", text.Quote(written), text.Quote(term.Field))
		}
		is := b.has(field, parseValue(written, field.Type))
		cases, conditions = append(cases, is, b.constant(scaled)), append(conditions, is)
	}
	return b.Case(append(cases, b.Const(model.True), b.Const(model.Int(0))), model.Place{}, ""), b.Or(conditions...)
}

// constant is a word past the limit of integers.
func (b *binder) constant(n *big.Int) *model.Expr {
	if value := model.Number(n); value.Kind == model.Integer {
		return b.Const(value)
	}
	if n.BitLen() > model.MaxWidth {
		b.fail(text.Size, "a number has more than %d bits, which is the limit in a model", model.MaxWidth)
	}
	return b.WordConst(model.Word{Width: n.BitLen() + 1, Signed: true}, n)
}

// plus adds without wrapping around. A sum past the limit of integers is a word that is wide enough.
func (b *binder) plus(x, y *model.Expr) *model.Expr {
	switch {
	case x.Is(model.Int(0)):
		return y
	case y.Is(model.Int(0)):
		return x
	case !x.Type.IsWord() && !y.Type.IsWord():
		if sum, ok := b.Arithmetic(model.OpAdd, x, y, model.Place{}); ok {
			return sum
		}
	}
	width := func(t model.Type) int { return cmp.Or(t.Word.Width, bits.Len64(uint64(max(t.Max, -t.Min)))) }
	const signAndCarry = 2
	wide := model.Word{Width: max(width(x.Type), width(y.Type)) + signAndCarry, Signed: true}
	return b.WordOperation(model.OpAdd, b.Convert(x, wide), b.Convert(y, wide), model.Place{})
}

func floor(n decimal.Number) (whole *big.Int, isFraction bool) {
	digits, _, isFraction := strings.Cut(n.String(), ".")
	whole, _ = new(big.Int).SetString(digits, 10)
	if isFraction && n.Sign() < 0 {
		whole.Sub(whole, big.NewInt(1))
	}
	return whole, isFraction
}

// compare holds when the number x has a relation to the number y plus offset.
func (b *binder) compare(x *model.Expr, relation formula.Relation, y *model.Expr, offset decimal.Number) *model.Expr {
	whole, isFraction := floor(offset)
	y = b.plus(y, b.constant(whole))
	less, greater := b.Less(x, y), b.Less(y, x)
	if isFraction {
		less = b.Not(greater)
	}
	switch {
	case relation == formula.Less:
		return less
	case relation == formula.Greater:
		return greater
	case relation == formula.AtMost:
		return b.Not(greater)
	case relation == formula.AtLeast:
		return b.Not(less)
	case isFraction:
		return b.Const(model.False)
	}
	return b.Equal(x, y)
}
