package model

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// MaxInteger bounds the magnitude of every integer that an expression can take,
// so that the sum or difference of two still fits an int64.
const MaxInteger = 1 << 61

// Kind is the type of a value.
type Kind uint8

// The kinds of value.
const (
	Boolean Kind = iota
	Integer
	Symbol
	// Large is a number past MaxInteger, which only a word can hold.
	Large
)

// Value is a constant. Values of different models are compared with ==. The
// value of a word is the number that it stands for; its width is in its Type.
type Value struct {
	Kind Kind
	// Int is the integer, or 0 for false and 1 for true, or the sign of a Large.
	Int int64
	// Name is that of a Symbol, or the bytes of the magnitude of a Large.
	Name string
}

// The Boolean values.
var (
	False = Value{Kind: Boolean}
	True  = Value{Kind: Boolean, Int: 1}
)

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return True
	}
	return False
}

// Int returns n as a value.
func Int(n int64) Value { return Value{Kind: Integer, Int: n} }

// Sym returns the constant of an enumeration.
func Sym(name string) Value { return Value{Kind: Symbol, Name: name} }

// String returns v as a letter's field has it: true, -3 or idle.
func (v Value) String() string {
	switch v.Kind {
	case Boolean:
		return strconv.FormatBool(v == True)
	case Integer:
		return strconv.FormatInt(v.Int, 10)
	case Large:
		return v.Big().String()
	}
	return v.Name
}

// Domain is the values of a variable: those of a Word, or else Listed, or if that
// is nil the integers from Min to Max. It is never empty.
type Domain struct {
	Word Word
	// Listed are distinct. For a Boolean they are False and True, in this order.
	Listed   []Value
	Min, Max int64
}

// Booleans is the domain of a Boolean variable.
var Booleans = Domain{Listed: []Value{False, True}}

// Size returns the number of values of a domain that is no word.
func (d Domain) Size() int64 {
	if d.Listed != nil {
		return int64(len(d.Listed))
	}
	return d.Max - d.Min + 1
}

// At returns the value at a position from 0. The first value of a word is 0.
func (d Domain) At(i int64) Value {
	if d.Listed != nil {
		return d.Listed[i]
	}
	return Int(d.Min + i)
}

// Has reports whether v is in d.
func (d Domain) Has(v Value) bool {
	if d.Word.Width > 0 {
		return d.Word.Has(v)
	}
	if d.Listed != nil {
		return slices.Contains(d.Listed, v)
	}
	return v.Kind == Integer && d.Min <= v.Int && v.Int <= d.Max
}

// String returns d as SMV declares it.
func (d Domain) String() string {
	if d.Word.Width > 0 {
		return d.Word.String()
	}
	if d.Listed == nil {
		return fmt.Sprintf("%d..%d", d.Min, d.Max)
	}
	if d.Listed[0].Kind == Boolean {
		return "boolean"
	}
	names := make([]string, len(d.Listed))
	for i, v := range d.Listed {
		names[i] = v.String()
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// Type returns the least type that has the values of d.
func (d Domain) Type() Type {
	if d.Word.Width > 0 {
		return Type{Word: d.Word}
	}
	if d.Listed == nil {
		return Type{Integers: true, Min: d.Min, Max: d.Max}
	}
	types := make([]Type, len(d.Listed))
	for i, v := range d.Listed {
		types[i] = typeOf(v)
	}
	return Join(types...)
}

// Type has every value that an expression can take, and perhaps more. A
// Boolean type or a word has no other values. An enumeration may mix integers
// and symbols.
type Type struct {
	Boolean bool
	Word    Word
	// Integers means that it has those from Min to Max.
	Integers bool
	Min, Max int64
	// Symbols are sorted.
	Symbols []string
}

func typeOf(v Value) Type {
	switch v.Kind {
	case Boolean:
		return Type{Boolean: true}
	case Integer:
		return Type{Integers: true, Min: v.Int, Max: v.Int}
	}
	return Type{Symbols: []string{v.Name}}
}

// Join returns the least type that includes each of types.
func Join(types ...Type) Type {
	var joined Type
	for _, t := range types {
		joined.Boolean = joined.Boolean || t.Boolean
		joined.Word = cmp.Or(joined.Word, t.Word)
		joined.Symbols = append(joined.Symbols, t.Symbols...)
		if t.Integers && joined.Integers {
			joined.Min, joined.Max = min(joined.Min, t.Min), max(joined.Max, t.Max)
		} else if t.Integers {
			joined.Integers, joined.Min, joined.Max = true, t.Min, t.Max
		}
	}
	slices.Sort(joined.Symbols)
	joined.Symbols = slices.Clip(slices.Compact(joined.Symbols))
	return joined
}

// Numeric reports whether every value of t is an integer.
func (t Type) Numeric() bool { return t.Integers && len(t.Symbols) == 0 }

// IsWord reports whether t is a signed or an unsigned word.
func (t Type) IsWord() bool { return t.Word.Width > 0 }

// Like reports whether one expression can have values of both types.
func (t Type) Like(other Type) bool { return t.Boolean == other.Boolean && t.Word == other.Word }

// Has reports whether v is in t.
func (t Type) Has(v Value) bool {
	if t.IsWord() {
		return t.Word.Has(v)
	}
	switch v.Kind {
	case Boolean:
		return t.Boolean
	case Integer:
		return t.Integers && t.Min <= v.Int && v.Int <= t.Max
	case Large:
		return false
	}
	_, found := slices.BinarySearch(t.Symbols, v.Name)
	return found
}

// String names t in a message.
func (t Type) String() string {
	switch {
	case t.Boolean:
		return "a boolean"
	case t.Numeric():
		return "an integer"
	case t.Word.Signed:
		return "a " + t.Word.String()
	case t.IsWord():
		return "an " + t.Word.String()
	}
	return "an enumeration"
}

// Includes reports whether d has every value of t.
func (d Domain) Includes(t Type) bool {
	if t.IsWord() {
		return d.Word == t.Word
	}
	if t.Boolean {
		return d.Has(True)
	}
	if t.Integers {
		if _, found := (Domain{Min: t.Min, Max: t.Max}).firstOutside(d); found {
			return false
		}
	}
	return !slices.ContainsFunc(t.Symbols, func(name string) bool { return !d.Has(Sym(name)) })
}
