package formula

import (
	"slices"

	"github.com/symnfh/symnfh/internal/decimal"
)

// Tuple is a tuple letter, in whatever form its owner keeps it.
type Tuple interface {
	Ended(t Track) bool
	// Value and SameLetter are asked only of tracks that have not ended.
	Value(t Track, field string) string
	SameLetter(t, other Track) bool
}

// allPadding is the tuple letter after the end of all words.
type allPadding struct{}

func (allPadding) Ended(Track) bool           { return true }
func (allPadding) Value(Track, string) string { return "" }
func (allPadding) SameLetter(_, _ Track) bool { return true }

// Holds evaluates a guard that is not temporal.
func Holds(e *Expr, tuple Tuple) bool {
	return Evaluate(e, func(atom *Expr) bool { return AtomHolds(atom, tuple) })
}

// AtomHolds is the definition of the atoms. A value that is no number satisfies
// no numeric atom; it is for readers to refuse it.
func AtomHolds(e *Expr, tuple Tuple) bool {
	ended := tuple.Ended(e.Track)
	switch {
	case e.Op == OpEarlier, e.Op == OpTerm:
		panic(Unexpected(e.Op))
	case e.Op == OpEnded:
		return ended
	case !e.ReadsOther():
		return !ended && e.HoldsOfValue(tuple.Value(e.Track, e.Field))
	case ended || tuple.Ended(e.Other):
		return ended && tuple.Ended(e.Other) && e.Op != OpCompare
	case e.Op == OpSameLetter:
		return tuple.SameLetter(e.Track, e.Other)
	case e.Op == OpSame:
		return tuple.Value(e.Track, e.Field) == tuple.Value(e.Other, e.Field)
	}
	return e.HoldsOfValues(tuple.Value(e.Track, e.Field), tuple.Value(e.Other, e.OtherField))
}

// HoldsOfValue evaluates OpIn or OpBound on the value of its field.
func (e *Expr) HoldsOfValue(value string) bool {
	switch e.Op {
	case OpIn:
		return slices.Contains(e.Values, value)
	case OpBound:
		number, ok := decimal.Parse(value)
		return ok && e.Relation.Holds(number, e.Number)
	}
	panic(Unexpected(e.Op))
}

// HoldsOfValues evaluates OpSame, OpSameText or OpCompare on the values of its
// two fields.
func (e *Expr) HoldsOfValues(value, other string) bool {
	switch e.Op {
	case OpSame, OpSameText:
		return value == other
	case OpCompare:
		left, leftOK := decimal.Parse(value)
		right, rightOK := decimal.Parse(other)
		return leftOK && rightOK && e.Relation.Holds(left, right.Add(e.Number))
	}
	panic(Unexpected(e.Op))
}

// Evaluate gives the value of a guard that is not temporal from those of its
// atoms, sums and quantifiers over events. It goes from left to right, and asks for no atom that cannot matter.
func Evaluate(e *Expr, atom func(*Expr) bool) bool {
	v := evaluation{atom: atom}
	return v.holds(e)
}

// deepestUnremembered spares most guards a map. Deeper ones need it, because n
// names that each use the last one twice have 2^n paths.
const deepestUnremembered = 4

type evaluation struct {
	atom  func(*Expr) bool
	known map[*Expr]bool
}

func (v *evaluation) holds(e *Expr) bool {
	if e.Depth <= deepestUnremembered {
		return v.compute(e)
	}
	if v.known == nil {
		v.known = map[*Expr]bool{}
	}
	result, ok := v.known[e]
	if !ok {
		result = v.compute(e)
		v.known[e] = result
	}
	return result
}

func (v *evaluation) compute(e *Expr) bool {
	switch e.Op {
	case OpFalse, OpTrue:
		return e.Op == OpTrue
	case OpNot:
		return !v.holds(e.Args[0])
	case OpAnd, OpOr:
		decisive := e.Op == OpOr
		for _, arg := range e.Args {
			if v.holds(arg) == decisive {
				return decisive
			}
		}
		return !decisive
	case OpIff:
		return v.holds(e.Args[0]) == v.holds(e.Args[1])
	case OpIte:
		if v.holds(e.Args[0]) {
			return v.holds(e.Args[1])
		}
		return v.holds(e.Args[2])
	}
	if !e.IsAtom() && e.Op != OpSum && !e.BindsEvent() {
		panic(Unexpected(e.Op))
	}
	return v.atom(e)
}
