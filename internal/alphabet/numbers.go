package alphabet

import (
	"errors"
	"slices"

	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// RequireNumber returns an error if guards read f as a number and value is
// neither a number nor empty.
func (f Field) RequireNumber(value string) *text.Error {
	if !f.Numeric || value == "" {
		return nil
	}
	if _, ok := decimal.Parse(value); ok {
		return nil
	}
	if !f.isLenient {
		return NoNumber(f.Name, value)
	}
	if err := new(chrono.Column).Add(value); err != nil && !chrono.IsMissing(value) {
		return Unreadable(f.Name, value, chrono.Kind{}, err)
	}
	return nil
}

// Lenient returns a copy of a whose open numeric fields take whatever a log may
// have there: times, any spelling of a number, and words such as NA. Automata cannot
// read these, so the letters are for an eventlog.Log.
func (a *Alphabet) Lenient() *Alphabet {
	lenient := *a
	lenient.Fields = slices.Clone(a.Fields)
	for i, f := range a.Fields {
		lenient.Fields[i].isLenient = f.Open
	}
	return &lenient
}

// IsMissing reports whether a cell of f is a word such as NA, and counts as empty.
func (f Field) IsMissing(cell string) bool {
	return f.Numeric && f.Open && chrono.IsMissing(cell)
}

// oneNumber matches what is meant as an amount, such as 12.50 EUR, and not as a date.
var oneNumber = text.NewPattern(`^(\D*\pL\D*\d+([.,]\d+)?|\d+([.,]\d+)?\D*\pL\D*)$`)

// Unreadable is the error for a value that chrono refuses, in a column whose values
// before it have the given kind.
func Unreadable(field, value string, before chrono.Kind, cause error) *text.Error {
	if !before.IsTime() && (errors.Is(cause, chrono.ErrNoTime) || oneNumber.MatchString(value)) {
		return NoNumber(field, value)
	}
	return text.Errorf(text.Alphabet, "%s is compared, and its value %s cannot be: %v", text.QuoteIfNeeded(field), text.Quote(value), cause)
}

// NoNumber is the error for a value that a numeric comparison cannot read.
func NoNumber(field, value string) *text.Error {
	return text.Errorf(text.Alphabet, "%s is compared as a number, and its value %s is none",
		text.QuoteIfNeeded(field), text.Quote(value))
}

// NoRank is the rank of a value that is no number.
const NoRank = -1

// Scale is the order of the values of a field as numbers.
type Scale struct {
	// Numbers are distinct and ascend.
	Numbers []decimal.Number
	// Ranks has for each value its position in Numbers, or NoRank.
	Ranks []int32
}

// Scale sorts the values of f.
func (f Field) Scale() Scale {
	type numbered struct {
		number decimal.Number
		value  int
	}
	sorted := make([]numbered, 0, len(f.Values))
	for i, value := range f.Values {
		if number, ok := decimal.Parse(value); ok {
			sorted = append(sorted, numbered{number: number, value: i})
		}
	}
	slices.SortFunc(sorted, func(a, b numbered) int { return a.number.Compare(b.number) })
	s := Scale{Ranks: slices.Repeat([]int32{NoRank}, len(f.Values))}
	for i, entry := range sorted {
		if i == 0 || entry.number != sorted[i-1].number {
			s.Numbers = append(s.Numbers, entry.number)
		}
		s.Ranks[entry.value] = int32(len(s.Numbers) - 1)
	}
	return s
}

// Span is the ranks from From up to, but not including, To.
type Span struct{ From, To int32 }

// Has reports whether rank is in s. NoRank is in no Span.
func (s Span) Has(rank int32) bool { return s.From <= rank && rank < s.To }

// Span returns the ranks of the numbers that have the relation to bound.
func (s Scale) Span(r formula.Relation, bound decimal.Number) Span {
	at, found := slices.BinarySearchFunc(s.Numbers, bound, decimal.Number.Compare)
	below, upTo := int32(at), int32(at)
	if found {
		upTo++
	}
	span := Span{From: below, To: upTo}
	if r&formula.Equal == 0 {
		span = Span{From: upTo, To: below}
	}
	if r&formula.Less != 0 {
		span.From = 0
	}
	if r&formula.Greater != 0 {
		span.To = int32(len(s.Numbers))
	}
	return span
}

// Spans returns for each value of another field the ranks in s that have the
// relation to that value plus offset.
func (s Scale) Spans(r formula.Relation, other Scale, offset decimal.Number) []Span {
	spans := make([]Span, len(other.Ranks))
	for value, rank := range other.Ranks {
		if rank != NoRank {
			spans[value] = s.Span(r, other.Numbers[rank].Add(offset))
		}
	}
	return spans
}

// Pairing is an atom that compares two fields, as a table of linear size.
type Pairing struct {
	// Ranks are by value of the atom's Field, and Spans by value of its OtherField.
	Ranks []int32
	Spans []Span
}

// Holds evaluates the atom on the indexes of its two values.
func (p Pairing) Holds(value, other int32) bool { return p.Spans[other].Has(p.Ranks[value]) }

// Pairing tabulates an OpCompare or an OpSameText.
func (a *Alphabet) Pairing(e *formula.Expr) Pairing {
	left, right := a.Field(e.Field), a.Field(e.OtherField)
	if e.Op == formula.OpCompare {
		scale := left.Scale()
		return Pairing{Ranks: scale.Ranks, Spans: scale.Spans(e.Relation, right.Scale(), e.Number)}
	}
	if e.Op != formula.OpSameText {
		panic(formula.Unexpected(e.Op))
	}
	p := Pairing{Ranks: make([]int32, len(left.Values)), Spans: make([]Span, len(right.Values))}
	for i, value := range left.Values {
		p.Ranks[i] = int32(i)
		if j, shared := right.Index(value); shared {
			p.Spans[j] = Span{From: int32(i), To: int32(i) + 1}
		}
	}
	return p
}

// Satisfying returns the indexes of the values of which an OpIn or an OpBound
// holds, in ascending order.
func (a *Alphabet) Satisfying(e *formula.Expr) []int32 {
	f := a.Field(e.Field)
	var indexes []int32
	if e.Op != formula.OpIn {
		for i, value := range f.Values {
			if e.HoldsOfValue(value) {
				indexes = append(indexes, int32(i))
			}
		}
		return indexes
	}
	for _, value := range e.Values {
		if i, ok := f.Index(value); ok {
			indexes = append(indexes, i)
		}
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}

// Ranked returns a with the values of each numeric field in ascending order,
// and those that are no numbers last. Any order gives the same answers, but in
// this one the BDD of a comparison is linear in the values and not quadratic.
func (a *Alphabet) Ranked() *Alphabet {
	ranked := *a
	ranked.Fields = slices.Clone(a.Fields)
	for i, f := range a.Fields {
		if f.Numeric {
			ranked.Fields[i] = f.ranked()
		}
	}
	return &ranked
}

func (f Field) ranked() Field {
	scale := f.Scale()
	byRank := make([][]string, len(scale.Numbers)+1)
	for i, rank := range scale.Ranks {
		if rank == NoRank {
			rank = int32(len(scale.Numbers))
		}
		byRank[rank] = append(byRank[rank], f.Values[i])
	}
	f.Values = nil
	return f.With(slices.Concat(byRank...)...)
}
