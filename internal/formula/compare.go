package formula

import (
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/text"
)

// Relation is a set of the three ways in which one number can stand to another.
type Relation uint8

// The relations between numbers.
const (
	Less Relation = 1 << iota
	Equal
	Greater
	AtMost  = Less | Equal
	AtLeast = Greater | Equal
)

// Holds reports whether left has the relation to right.
func (r Relation) Holds(left, right decimal.Number) bool {
	return r&(Less<<(left.Compare(right)+1)) != 0
}

// Mirrored returns the relation with its sides swapped.
func (r Relation) Mirrored() Relation {
	if r == Equal {
		return r
	}
	return r ^ (Less | Greater)
}

// String writes the operator.
func (r Relation) String() string {
	return [...]string{Less: "<", AtMost: "<=", Equal: "==", AtLeast: ">=", Greater: ">"}[r]
}

// Comparison is the right side of an atom that compares a field with a number or
// with another field.
type Comparison struct {
	Relation   Relation
	OtherField string
	Number     decimal.Number
	// Sum is set in an OpSum, in place of the two above.
	Sum *Sum
	// Place is where it was written. Only a log tells whether a field holds times.
	Place text.Span
}

// Bound holds when t has a number in field that has the relation to bound.
func Bound(t Track, field string, r Relation, bound decimal.Number) *Expr {
	return &Expr{Op: OpBound, Track: t, Field: field, Comparison: &Comparison{Relation: r, Number: bound}}
}

// Compare holds when both tracks have numbers in their fields, and the first has
// the relation to the second plus offset.
func Compare(t Track, field string, r Relation, other Track, otherField string, offset decimal.Number) *Expr {
	right := &Comparison{Relation: r, OtherField: otherField, Number: offset}
	return &Expr{Op: OpCompare, Track: t, Field: field, Other: other, Comparison: right}
}

// SameText holds when two tracks have the same text in their fields, or have
// both ended.
func SameText(t Track, field string, other Track, otherField string) *Expr {
	if field == otherField {
		return Same(t, other, field)
	}
	right := &Comparison{Relation: Equal, OtherField: otherField}
	return &Expr{Op: OpSameText, Track: t, Field: field, Other: other, Comparison: right}
}

// IsNumeric reports whether e is an atom that reads its fields as numbers.
func (e *Expr) IsNumeric() bool { return e.Op == OpBound || e.Op == OpCompare || e.Op == OpTerm }
