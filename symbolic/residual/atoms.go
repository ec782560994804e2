package residual

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
)

// Letters are numbered letters, to which more may be added, as in an alphabet.Encoder.
type Letters interface {
	Codes() []alphabet.Code
	FieldValues(field int) []string
}

type truth uint8

const (
	fails truth = iota
	holds
	unknown
)

func truthOf(value bool) truth {
	if value {
		return holds
	}
	return fails
}

func (t truth) not() truth {
	if t == unknown {
		return t
	}
	return truthOf(t == fails)
}

type atoms struct {
	letters  Letters
	declared *alphabet.Alphabet
	// hidden has the comparison for which each added proposition stands.
	hidden  map[string]*formula.Expr
	byNode  map[*formula.Expr]*atom
	byGuard map[*formula.Expr]*atom
	list    []*atom
}

type atom struct {
	*formula.Expr
	field, otherField int
	// readFirst and readLater say at which letters it can matter.
	readFirst, readLater bool

	// These are by value, and grow with the values.
	verdicts    []bool
	left, right []number
}

type number struct {
	decimal.Number
	ok bool
}

func (a *atom) markRead(later bool) {
	a.readFirst, a.readLater = a.readFirst || !later, a.readLater || later
}

func (as *atoms) atomOf(n *formula.Expr) *atom {
	if as.byNode[n] == nil {
		a := &atom{Expr: n, field: WholeLetter}
		if comparison := as.hidden[n.Field]; comparison != nil {
			a.Expr = comparison
		}
		if fields := a.Fields(); fields != nil {
			a.field, _ = as.declared.Index(fields[0])
			a.otherField, _ = as.declared.Index(fields[len(fields)-1])
		}
		as.byNode[n], as.byGuard[a.Expr], as.list = a, a, append(as.list, a)
	}
	return as.byNode[n]
}

// truth is formula.AtomHolds on numbered letters.
func (as *atoms) truth(a *atom, tuple []int32) truth {
	letter, other := tuple[a.Track], tuple[a.Track]
	if a.ReadsOther() {
		other = tuple[a.Other]
	}
	switch {
	case letter >= 0 && other >= 0:
		return truthOf(as.holdsOf(a, letter, other))
	case a.IsNumeric() && (letter == Padding || other == Padding):
		return fails
	case letter == Unknown || other == Unknown:
		return unknown
	}
	return truthOf(letter == other && a.Op != formula.OpIn)
}

func (as *atoms) holdsOf(a *atom, letter, other int32) bool {
	if a.field == WholeLetter {
		return a.Op == formula.OpSameLetter && letter == other
	}
	codes := as.letters.Codes()
	value, otherValue := codes[letter][a.field], codes[other][a.otherField]
	switch a.Op {
	case formula.OpSame:
		return value == otherValue
	case formula.OpSameText:
		return as.letters.FieldValues(a.field)[value] == as.letters.FieldValues(a.otherField)[otherValue]
	case formula.OpCompare:
		a.left = as.numbersUpTo(a.left, a.field, value, decimal.Number{})
		a.right = as.numbersUpTo(a.right, a.otherField, otherValue, a.Number)
		left, right := a.left[value], a.right[otherValue]
		return left.ok && right.ok && a.Relation.Holds(left.Number, right.Number)
	}
	for len(a.verdicts) <= int(value) {
		a.verdicts = append(a.verdicts, a.HoldsOfValue(as.letters.FieldValues(a.field)[len(a.verdicts)]))
	}
	return a.verdicts[value]
}

// numbersUpTo extends the values of a field as numbers, each plus offset.
func (as *atoms) numbersUpTo(numbers []number, field int, value int32, offset decimal.Number) []number {
	for len(numbers) <= int(value) {
		n, ok := decimal.Parse(as.letters.FieldValues(field)[len(numbers)])
		numbers = append(numbers, number{Number: n.Add(offset), ok: ok})
	}
	return numbers
}

// AppendClass appends to key all that the body can see of a letter, on any track,
// as the first of a word or as a later one. Letters with one key can stand for
// each other there.
func (as *atoms) AppendClass(key []int32, letter int32, first bool) []int32 {
	for _, a := range as.list {
		switch {
		case first && !a.readFirst, !first && !a.readLater:
		case !a.ReadsOther() || a.Track == a.Other:
			key = append(key, int32(truthOf(as.holdsOf(a, letter, letter))))
		case a.field == WholeLetter:
			key = append(key, letter)
		default:
			code := as.letters.Codes()[letter]
			key = append(key, code[a.field], code[a.otherField])
		}
	}
	return key
}
