// Package alphabet describes letters: one value for each of some fields.
package alphabet

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// MaxFields bounds fields and propositions together. Every one costs decision
// variables on every track.
const MaxFields = 4096

// PlainField is the only field of an alphabet whose letters have no parts.
const PlainField = "letter"

// The values of a proposition, in this order.
const (
	False = "false"
	True  = "true"
)

// Field is one part of a letter. It is immutable.
type Field struct {
	Name   string
	Values []string
	Prop   bool
	// Open means that Values are only those seen so far.
	Open bool
	// Numeric means that a guard reads the values as numbers.
	Numeric bool

	isLenient bool
	index     map[string]int32
	// comparisons are those of Alphabet.Comparisons that have this field on the left.
	comparisons []*formula.Expr
}

// NewField returns a field with the distinct ones of values.
func NewField(name string, values ...string) Field {
	return Field{Name: name}.With(values...)
}

var propTemplate = Field{Prop: true}.With(False, True)

// Prop returns a proposition.
func Prop(name string) Field {
	f := propTemplate
	f.Name = name
	return f
}

// With returns f with those of values that it lacks added at the end.
func (f Field) With(values ...string) Field {
	all := slices.Concat(f.Values, values)
	f.Values, f.index = all[:0], make(map[string]int32, len(all))
	for _, v := range all {
		if _, seen := f.index[v]; !seen {
			f.index[v] = int32(len(f.Values))
			f.Values = append(f.Values, v)
		}
	}
	return f
}

// Index returns the position of value in f.Values.
func (f Field) Index(value string) (int32, bool) {
	i, ok := f.index[value]
	return i, ok
}

// HasEachRune reports whether every character of s is a value of f.
func (f Field) HasEachRune(s string) bool {
	for _, c := range s {
		if _, ok := f.Index(string(c)); !ok {
			return false
		}
	}
	return true
}

// Alphabet is a set of letters. It is immutable. With no fields it has one
// letter.
type Alphabet struct {
	Fields []Field
	// Inferred means that the file did not declare its letters but only used
	// them, so the alphabet grows to fit what it is combined with.
	Inferred bool

	index map[string]int
}

// New returns the alphabet over fields, whose names must differ.
func New(fields ...Field) *Alphabet {
	a := &Alphabet{Fields: fields, index: make(map[string]int, len(fields))}
	for i, f := range fields {
		a.index[f.Name] = i
	}
	return a
}

// NewInferred is New for letters that a file uses without declaring them.
func NewInferred(fields ...Field) *Alphabet {
	a := New(fields...)
	a.Inferred = true
	return a
}

// Index returns the position of a field in a.Fields.
func (a *Alphabet) Index(field string) (int, bool) {
	i, ok := a.index[field]
	return i, ok
}

// Field returns a field that a is known to have.
func (a *Alphabet) Field(name string) Field { return a.Fields[a.index[name]] }

// Plain reports whether letters are names without parts.
func (a *Alphabet) Plain() bool {
	return len(a.Fields) == 1 && a.Fields[0].Name == PlainField && !a.Fields[0].Prop
}

// Names returns the names of the fields.
func (a *Alphabet) Names() []string {
	names := make([]string, len(a.Fields))
	for i, f := range a.Fields {
		names[i] = f.Name
	}
	return names
}

// Size returns the number of letters.
func (a *Alphabet) Size() *big.Int {
	size := big.NewInt(1)
	for _, f := range a.Fields {
		size.Mul(size, big.NewInt(int64(len(f.Values))))
	}
	return size
}

// RequireListed returns an error if a field is open.
func (a *Alphabet) RequireListed() error {
	for _, f := range a.Fields {
		if f.Open {
			name := text.QuoteIfNeeded(f.Name)
			return text.Errorf(text.Alphabet,
				"field %s is open, and this needs the whole alphabet: its values must be listed, as in `field %s v1 v2`", name, name)
		}
	}
	return nil
}

// Sorted returns the same letters in an order that depends on nothing else.
func (a *Alphabet) Sorted() *Alphabet {
	fields := slices.Clone(a.Fields)
	slices.SortFunc(fields, func(f, g Field) int { return compareNames(f.Name, g.Name) })
	for i, f := range fields {
		if !f.Prop {
			fields[i] = NewField(f.Name, slices.SortedFunc(slices.Values(f.Values), compareNames)...)
		}
	}
	return New(fields...)
}

// compareNames puts p2 before p10.
func compareNames(a, b string) int {
	const digits = "0123456789"
	if c := strings.Compare(strings.TrimRight(a, digits), strings.TrimRight(b, digits)); c != 0 {
		return c
	}
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return strings.Compare(a, b)
}

// WithSpares returns a with n more values in each open field. They stand for
// values not yet seen: n tracks can tell no more than n of those apart.
func (a *Alphabet) WithSpares(n int) *Alphabet {
	fields := slices.Clone(a.Fields)
	for i, f := range fields {
		if f.Open {
			spares := make([]string, n)
			for j := range spares {
				spares[j] = spare(j)
			}
			fields[i] = f.With(spares...)
		}
	}
	return New(fields...)
}

// spare returns a name that is not UTF-8, and so in no file.
func spare(i int) string { return "\xff" + strconv.Itoa(i) }

// WithConstants returns a with the values that guards name added to its fields.
func (a *Alphabet) WithConstants(byField map[string][]string) *Alphabet {
	fields := slices.Clone(a.Fields)
	for i, f := range fields {
		if values := byField[f.Name]; values != nil {
			fields[i] = f.With(values...)
		}
	}
	return New(fields...)
}
