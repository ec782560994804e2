package decide

import (
	"context"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec"
	"github.com/symnfh/symnfh/internal/spec/alphabet"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic"
)

// Check asks whether a accepts the language of model, for any prefix. The model
// is a word automaton, or an NFH whose prefix is one forall, over the alphabet
// of a or part of it; if it accepts no word, that is an error. The longest word
// of the Assignment is as short as it can be.
//
// Each change of quantifier after the first can cost an exponential.
func Check(ctx context.Context, a, model *nfh.NFH) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		s := spec.MustOpenAll(m, a, model)
		m.Fail(s[1].RequireModel())
		letters, err := alphabet.JoinModel(s[0].Alphabet, s[1].Alphabet)
		m.Fail(err)
		return check(m, s[0], s[1], letters)
	})
}

func check(m *limit.Meter, s, model *spec.Spec, letters *alphabet.Alphabet) Result {
	k, exists := len(s.Prefix), s.Prefix[0].Exists
	leading := s.Prefix.Leading(exists)
	space := symbolic.NewSpace(m, symbolic.NewLayout(m, letters, k, s.Body))
	e := elimination{meter: m, space: space, model: model}
	goal := symbolic.Goal{Tracks: symbolic.Tracks(leading), Shortest: true}
	if leading == k {
		goal.Accept, goal.Reject = space.Demand(s.Body, goal.Tracks, exists)
	} else {
		e.automaton = space.Instance(s.Body, symbolic.Tracks(k))
		if e.eliminate(s.Prefix, leading); exists != e.negated {
			goal.Accept = append(goal.Accept, e.automaton)
		} else {
			goal.Reject = append(goal.Reject, e.automaton)
		}
	}

	// The leading block is searched on the fly, for words that settle it.
	m.Phase("searching")
	views, readers := make([]view, leading), slices.Concat(goal.Accept, goal.Reject)
	for _, t := range goal.Tracks {
		views[t] = e.view(t, readers...)
		goal.Accept = append(goal.Accept, space.ModelFactor(views[t].seen, t))
	}
	words, found := space.Search(goal)
	result := Result{Verdict: verdict(found == exists)}
	for t, word := range words {
		if v, tracks := views[t], goal.Tracks[t:t+1]; v.seen != v.whole {
			real, _ := space.Search(symbolic.Goal{Tracks: tracks, Accept: []*symbolic.NFA{v.whole, space.Spelling(word, tracks[0], v.read)}})
			word = real[0]
		}
		spelled := alphabet.Spell[nfh.Word](alphabet.Collect(letters, [][]alphabet.Code{word}))
		result.Assignment = append(result.Assignment, Binding{Variable: s.Prefix[t].Name, Word: spelled[0]})
	}
	return result
}

// elimination holds what is left of an NFH once its inner variables have ranged
// over a model: the zips that automaton accepts or, if negated, rejects.
type elimination struct {
	meter     *limit.Meter
	space     *symbolic.Space
	model     *spec.Spec
	automaton *symbolic.NFA
	negated   bool
}

// eliminate removes all but the first variables of prefix, innermost first.
// Exists is a projection, and forall a projection of the negation, so only a
// change of quantifier needs a complement.
func (e *elimination) eliminate(prefix spec.Prefix, kept int) {
	for t := len(prefix) - 1; t >= kept; t-- {
		e.meter.Phase("eliminating " + prefix[t].Name)
		if prefix[t].Exists == e.negated {
			e.automaton, e.negated = e.space.Complement(e.automaton), !e.negated
		}
		e.automaton = e.space.Project(e.automaton, e.view(guard.Track(t), e.automaton).seen, guard.Track(t), symbolic.Tracks(t))
	}
}

// A view is the model on one track: whole, and seen only through the fields
// that some automata read there.
type view struct {
	whole, seen *symbolic.NFA
	read        []bool
}

func (e *elimination) view(t guard.Track, readers ...*symbolic.NFA) view {
	whole := e.space.Restrict(e.space.Instance(e.model.Body, []guard.Track{t}), t, e.model.OwnLetters())
	if len(whole.Initial) == 0 {
		e.meter.Fail(spec.EmptyModel())
	}
	read := e.space.FieldsRead(t, readers)
	return view{whole, e.space.Abstract(whole, t, read), read}
}
