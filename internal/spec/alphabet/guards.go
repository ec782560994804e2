package alphabet

import (
	"slices"

	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/text"
)

// Holds evaluates a guard that is not temporal on one letter for each track.
func (a *Alphabet) Holds(e *guard.Expr, tuple []Code) bool {
	return guard.Holds(e, codedTuple{alphabet: a, letters: tuple})
}

type codedTuple struct {
	alphabet *Alphabet
	letters  []Code
}

func (c codedTuple) Ended(t guard.Track) bool { return c.letters[t] == nil }

func (c codedTuple) Value(t guard.Track, field string) string {
	i := c.alphabet.index[field]
	return c.alphabet.Fields[i].Values[c.letters[t][i]]
}

func (c codedTuple) SameLetter(t, other guard.Track) bool {
	return slices.Equal(c.letters[t], c.letters[other])
}

// WithComparisons returns a prepared for the OpSameText, OpBound and OpCompare
// atoms of guards, whose fields it must have. Whoever makes an NFH with such
// atoms calls it. The error is for a listed value that is no number.
func (a *Alphabet) WithComparisons(guards []*guard.Expr) (*Alphabet, *text.Error) {
	prepared := *a
	prepared.Fields = slices.Clone(a.Fields)
	for i, f := range a.Fields {
		prepared.Fields[i].comparisons = slices.Clip(f.comparisons)
	}
	guard.Walk(guards, func(e *guard.Expr) {
		if e.Comparison == nil {
			return
		}
		for _, name := range e.Fields() {
			f := &prepared.Fields[a.index[name]]
			f.Numeric = f.Numeric || e.IsNumeric()
		}
		first := &prepared.Fields[a.index[e.Field]]
		first.comparisons = append(first.comparisons, e)
	})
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
