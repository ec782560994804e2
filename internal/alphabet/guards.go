package alphabet

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// Holds evaluates a guard that is not temporal on one letter for each track.
func (a *Alphabet) Holds(e *formula.Expr, tuple []Code) bool {
	return formula.Holds(e, codedTuple{alphabet: a, letters: tuple})
}

type codedTuple struct {
	alphabet *Alphabet
	letters  []Code
}

func (c codedTuple) Ended(t formula.Track) bool { return c.letters[t] == nil }

func (c codedTuple) Value(t formula.Track, field string) string {
	i := c.alphabet.index[field]
	return c.alphabet.Fields[i].Values[c.letters[t][i]]
}

func (c codedTuple) SameLetter(t, other formula.Track) bool {
	return slices.Equal(c.letters[t], c.letters[other])
}

// WithComparisons returns a prepared for the OpSameText, OpBound and OpCompare
// atoms of guards, whose fields it must have. Whoever makes an NFH with such
// atoms calls it. The error is for a listed value that is no number.
func (a *Alphabet) WithComparisons(guards []*formula.Expr) (*Alphabet, *text.Error) {
	prepared := *a
	prepared.Fields = slices.Clone(a.Fields)
	for i, f := range a.Fields {
		prepared.Fields[i].comparisons = slices.Clip(f.comparisons)
	}
	atoms := formula.Atoms(guards...)
	for _, e := range atoms {
		for _, name := range e.Fields() {
			f := &prepared.Fields[a.index[name]]
			f.Numeric = f.Numeric || e.IsNumeric()
		}
	}
	for _, e := range atoms {
		if e.Comparison != nil || e.Op != formula.OpTerm && e.Fields() != nil && prepared.Field(e.Field).Numeric {
			first := &prepared.Fields[a.index[e.Field]]
			first.comparisons = append(first.comparisons, e)
		}
	}
	for _, f := range prepared.Fields {
		if !f.Numeric {
			continue
		}
		if err := f.RequireListedNumbers(); err != nil {
			return nil, err
		}
	}
	return prepared.Ranked(), nil
}

// Shown returns an alphabet in which atoms can be read: that of declared, which
// may be nil, with whatever else they name taken to be open.
func Shown(declared *Alphabet, atoms []*formula.Expr) *Alphabet {
	shown := NewInferred()
	add := func(f Field) {
		shown.index[f.Name] = len(shown.Fields)
		shown.Fields = append(shown.Fields, f)
	}
	if declared != nil {
		shown.Inferred = declared.Inferred
		for _, f := range declared.Fields {
			add(f)
		}
	}
	constants := map[string][]string{}
	for _, e := range atoms {
		for _, name := range e.Fields() {
			if _, known := shown.index[name]; !known {
				add(Field{Name: name, Open: true})
			}
			f := &shown.Fields[shown.index[name]]
			switch {
			case e.AsProposition && f.Open:
				*f = Prop(name)
			case f.Open:
				f.Numeric = f.Numeric || e.IsNumeric()
				constants[name] = append(constants[name], e.Values...)
			}
		}
	}
	for i, f := range shown.Fields {
		if f.Open {
			shown.Fields[i] = f.With(constants[f.Name]...)
		}
	}
	return shown
}

// Comparisons returns the atoms that a was prepared for, and those among the same
// guards that read a numeric field as text.
func (a *Alphabet) Comparisons() (atoms []*formula.Expr) {
	for _, f := range a.Fields {
		atoms = append(atoms, f.comparisons...)
	}
	return atoms
}

// WithComparisonsMoved returns a with the Comparisons of some alphabets of the same
// letters in place of its own, each with track i moved to tracks[i].
func (a *Alphabet) WithComparisonsMoved(from []*Alphabet, tracks [][]formula.Track) *Alphabet {
	moved := *a
	moved.Fields = slices.Clone(a.Fields)
	for i := range moved.Fields {
		moved.Fields[i].comparisons = nil
	}
	for i, operand := range from {
		for _, e := range operand.Comparisons() {
			if f := &moved.Fields[a.index[e.Field]]; e.ReadsOnly(len(tracks[i])) {
				f.comparisons = append(f.comparisons, e.OnTracks(tracks[i]))
			}
		}
	}
	return &moved
}

// RequireListedNumbers returns an error if f lists a value that is neither a
// number nor empty. The values of an open field are only the constants of text
// comparisons, which no letter need have.
func (f Field) RequireListedNumbers() *text.Error {
	if f.Open {
		return nil
	}
	f.Numeric = true
	for _, value := range f.Values {
		if err := f.RequireNumber(value); err != nil {
			return err
		}
	}
	return nil
}
