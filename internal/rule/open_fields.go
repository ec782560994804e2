package rule

// Questions about all words over open fields. A rule compares values only at one position,
// so those of each position can be renamed without its noticing, if constants and
// equalities are kept. A set of m words therefore needs only m values for each field,
// beside the constants.

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// AlphabetFor is SharedAlphabet for operands that may have open fields. It lists enough
// values for those that every set of so many words is like one over the result, and
// reports whether there were any.
func AlphabetFor(m *limit.Meter, words int, operands ...*Rule) (letters *alphabet.Alphabet, hasOpen bool) {
	shared := joinedAlphabet(m, operands)
	if shared.RequireListed() == nil {
		return shared, false
	}
	var guards []*formula.Expr
	for _, s := range operands {
		if s.Events != nil { // which compare values at different positions
			m.Fail(shared.RequireListed())
		}
		guards = append(guards, s.Guards(m)...)
	}
	fields := slices.Clone(shared.Fields)
	for _, group := range comparedGroups(shared, formula.Atoms(guards...)) {
		values := group.values(words)
		for _, f := range group.fields {
			if !f.Open {
				continue
			}
			if f.Numeric {
				name := text.QuoteIfNeeded(f.Name)
				m.Fail(text.Errorf(text.Alphabet, "field %s is open and is compared as a number, and this question takes "+
					"only ==, != and in on an open field: its values must be listed, as in `field %s 0..99`", name, name))
			}
			m.Work(len(values))
			i, _ := shared.Index(f.Name)
			fields[i] = alphabet.NewField(f.Name, values...)
		}
	}
	return alphabet.New(fields...), true
}

// A fieldGroup is fields that are compared with one another, and so must share their values.
type fieldGroup struct {
	fields []alphabet.Field
	// isCompared is false if its one field is compared only with constants.
	isCompared bool
}

func comparedGroups(letters *alphabet.Alphabet, atoms []*formula.Expr) (groups []*fieldGroup) {
	groupOf := map[string]*fieldGroup{}
	wholeLetters := slices.ContainsFunc(atoms, func(e *formula.Expr) bool { return e.Op == formula.OpSameLetter })
	for _, f := range letters.Fields {
		groupOf[f.Name] = &fieldGroup{fields: []alphabet.Field{f}, isCompared: wholeLetters}
		groups = append(groups, groupOf[f.Name])
	}
	for _, e := range atoms {
		if e.Op != formula.OpSame && e.Op != formula.OpSameText {
			continue
		}
		kept, merged := groupOf[e.Fields()[0]], groupOf[e.Fields()[1]]
		kept.isCompared = true
		if merged == kept {
			continue
		}
		for _, f := range merged.fields {
			groupOf[f.Name] = kept
		}
		kept.fields, merged.fields = append(kept.fields, merged.fields...), nil
	}
	return groups
}

// values returns fresh ones, v1, v2, …, and then all that the fields of g name.
func (g *fieldGroup) values(words int) (values []string) {
	named, fresh := alphabet.Field{}, 0
	for _, f := range g.fields {
		named = named.With(f.Values...)
		if f.Open {
			fresh += words
		}
	}
	if !g.isCompared {
		fresh = min(fresh, 1)
	}
	for n := 1; len(values) < fresh; n++ {
		value := "v" + strconv.Itoa(n)
		if _, isTaken := named.Index(value); !isTaken {
			values = append(values, value)
		}
	}
	return append(values, named.Values...)
}
