package question

// What a rule says of several events is turned into automata, which remember values one by
// one. So it needs lists of them, and the types in the models supply those that it leaves open.

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
)

// mostListed is the most values of one type that are listed. To compare two events takes
// about their square in states.
const mostListed = 1 << 10

// ListingValues returns s with the values of the models in each open field that an event
// or a sum reads, unless those are too many. It checks every name and constant, since the
// automata may drop a wrong one.
func ListingValues(m *limit.Meter, s *rule.Rule, given []*model.Model) *rule.Rule {
	q, variables := withoutBody(m, s, given), variablesOf(s)
	onVariables(m, s) // which may refuse s, before any automaton is built
	isEvent := func(t formula.Track) bool { return s.Source(t) != nil && s.Source(t).Kind != rule.Viewed }
	isWanted := map[string]bool{}
	for _, atom := range formula.Atoms(s.Guards(m)...) {
		switch atom.Op {
		case formula.OpEarlier:
		case formula.OpTerm:
			q.binder.number(atom.OnTracks(variables), 0)
		default:
			q.binder.condition(atom.OnTracks(variables))
		}
		fields := atom.Fields()
		if atom.Op == formula.OpSameLetter {
			fields = s.Alphabet.Names()
		}
		for _, name := range fields {
			isWanted[name] = isWanted[name] || atom.Op == formula.OpTerm || slices.ContainsFunc(atom.TracksRead(), isEvent)
		}
	}
	fields := slices.Clone(s.Alphabet.Fields)
	for i, f := range fields {
		if f.Open && isWanted[f.Name] {
			fields[i] = q.listed(f)
		}
	}
	listed := *s
	listed.Alphabet, listed.Notes = alphabet.New(fields...).Ranked(), slices.Concat(s.Notes, q.Notes)
	return &listed
}

// listed returns f with the values that it can have on any track, or as it is.
func (q *Question) listed(f alphabet.Field) alphabet.Field {
	var types []model.Type
	for _, read := range slices.Concat(q.Fields...) {
		if read.Name == f.Name {
			types = append(types, read.Value.Type)
		}
	}
	closed := f
	for _, t := range types {
		values := valuesOf(t)
		if values == nil {
			return f
		}
		// The rule may spell a value in its own way, as in TRUE.
		for _, written := range f.Values {
			named := parseValue(written, t).String()
			values = slices.DeleteFunc(values, func(v string) bool { return v == named })
		}
		closed = closed.With(values...)
	}
	closed.Open = false
	return closed
}

// valuesOf returns nil if they are too many.
func valuesOf(t model.Type) (values []string) {
	switch {
	case t.Boolean:
		return []string{alphabet.False, alphabet.True}
	case t.Word.Width >= bits.Len(mostListed), t.Integers && t.Max-t.Min >= mostListed:
		return nil
	}
	for n := int64(0); t.IsWord() && n < 1<<t.Word.Width; n++ {
		values = append(values, t.Word.Wrap(big.NewInt(n)).String())
	}
	for n := t.Min; t.Integers && n <= t.Max; n++ {
		values = append(values, model.Int(n).String())
	}
	return append(values, t.Symbols...)
}
