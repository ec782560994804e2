package alphabet

import (
	"fmt"
	"slices"

	"github.com/symnfh/symnfh/internal/text"
)

// Join returns the alphabet that two operands share. An inferred alphabet
// grows to fit; otherwise the error names the difference.
func Join(first, second *Alphabet) (*Alphabet, error) {
	first, second = first.fittedTo(second).grownToFit(second), second.fittedTo(first).grownToFit(first)
	problem := excess(first, second, "the first operand", "the second")
	if problem == "" {
		problem = excess(second, first, "the second operand", "the first")
	}
	if problem != "" {
		return nil, text.Errorf(text.Alphabet, "the alphabets differ: %s", problem)
	}
	if first.Inferred && !second.Inferred {
		first, second = second, first
	}
	if second.Comparisons() == nil {
		return first, nil
	}
	joined, err := first.WithComparisons(second.Comparisons())
	if err != nil {
		return nil, err
	}
	return joined, nil
}

// JoinModels returns the alphabet in which models are checked against a specification: the
// latter's, of which each model's must be a part. An open field takes its values from them.
func JoinModels(specification *Alphabet, models ...*Alphabet) (*Alphabet, error) {
	for _, model := range models {
		if err := model.RequireListed(); err != nil {
			return nil, err
		}
		specification = specification.grownToFit(model)
	}
	fields := slices.Clone(specification.Fields)
	for i, f := range specification.Fields {
		for _, model := range models {
			j, ok := model.Index(f.Name)
			if !ok || !f.Open {
				continue
			}
			for _, value := range model.Fields[j].Values {
				if err := f.RequireNumber(value); err != nil {
					return nil, err
				}
			}
			fields[i] = fields[i].With(model.Fields[j].Values...)
			fields[i].Open = false
		}
	}
	joined := New(fields...).Ranked()
	for _, model := range models {
		if problem := excess(model, joined, "the model", "the specification"); problem != "" {
			return nil, text.Errorf(text.Alphabet, "the alphabets differ: %s", problem)
		}
	}
	return joined, joined.RequireListed()
}

// fittedTo adds to each open field of a the constants that other has for it. A field that
// is open only because no declaration lists it becomes what other says that it is.
func (a *Alphabet) fittedTo(other *Alphabet) *Alphabet {
	fitted := *a
	fitted.Fields = slices.Clone(a.Fields)
	for i, f := range a.Fields {
		j, shared := other.Index(f.Name)
		if !shared || !f.Open {
			continue
		}
		g := other.Fields[j]
		if g.Open || a.Inferred {
			f.Open, f.Prop, f.Values = g.Open, g.Prop, g.Values
			fitted.Fields[i] = f.With(a.Fields[i].Values...)
		}
	}
	return &fitted
}

func (a *Alphabet) grownToFit(other *Alphabet) *Alphabet {
	if !a.Inferred || len(a.Fields) > 0 && a.Plain() != other.Plain() {
		return a
	}
	fields := slices.Clone(a.Fields)
	for _, f := range other.Fields {
		if i, ok := a.Index(f.Name); !ok {
			fields = append(fields, f)
		} else if !fields[i].Prop && !f.Prop {
			fields[i] = fields[i].With(f.Values...)
		}
	}
	return NewInferred(fields...)
}

// excess describes something that a has and b lacks, or returns "".
func excess(a, b *Alphabet, nameA, nameB string) string {
	const shown = 8
	var missing []string
	for _, f := range a.Fields {
		if _, ok := b.Index(f.Name); !ok {
			missing = append(missing, f.Name)
		}
	}
	switch {
	case missing != nil && a.Plain():
		return fmt.Sprintf("%s has plain letters (%s) and %s has letters with parts", nameA, text.List(a.Fields[0].Values, shown), nameB)
	case missing != nil:
		return fmt.Sprintf("%s has the fields or propositions %s, which %s lacks", nameA, text.List(missing, shown), nameB)
	}
	for _, f := range a.Fields {
		i, _ := b.Index(f.Name)
		g := b.Fields[i]
		if f.Prop != g.Prop {
			return fmt.Sprintf("%s is a proposition in one and a field in the other", text.QuoteIfNeeded(f.Name))
		}
		if f.Open && !g.Open {
			return fmt.Sprintf("%s leaves the field %s open, and %s lists its values", nameA, text.QuoteIfNeeded(f.Name), nameB)
		}
		for _, v := range f.Values {
			if _, ok := g.Index(v); !ok && !g.Open {
				missing = append(missing, v)
			}
		}
		if missing != nil {
			what := "the letters"
			if !a.Plain() {
				what = "for field " + text.QuoteIfNeeded(f.Name) + " the values"
			}
			return fmt.Sprintf("%s has %s %s, which %s lacks", nameA, what, text.List(missing, shown), nameB)
		}
	}
	return ""
}
