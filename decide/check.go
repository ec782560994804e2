package decide

import (
	"context"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/events"
)

// Check asks whether a accepts the language of model, for any prefix. The model
// is a word automaton, or an NFH whose prefix is one forall, over the alphabet
// of a or part of it; if it accepts no word, that is an error. The longest word
// of the Assignment is as short as it can be, unless a has views.
//
// Each change of quantifier after the first can cost an exponential.
func Check(ctx context.Context, a, model *nfh.NFH) (Result, error) {
	return CheckEach(ctx, a, []*nfh.NFH{model})
}

// CheckEach is Check with a model for each variable of a, over whose language
// that variable ranges. A single model serves them all.
func CheckEach(ctx context.Context, a *nfh.NFH, models []*nfh.NFH) (Result, error) {
	return limit.RunKeeping(ctx, func(m *limit.Meter, keep func(Result)) Result {
		s, ranges := rule.MustOpen(m, a, rule.Views, rule.Sums, rule.EventFacts).Resolved(m), []*rule.Rule{}
		for _, model := range models {
			m.Fail(rule.MustOpen(m, model, rule.Constructs...).RequireModel())
			ranges = append(ranges, events.Open(m, model).Resolved(m))
		}
		if len(ranges) != 1 && len(ranges) != len(s.Prefix) {
			m.Fail(text.Errorf(text.Invalid, "%s and %s: give one model, or one for each variable",
				text.Count(len(s.Prefix), "variable"), text.Count(len(ranges), "model")))
		}
		alphabets := make([]*alphabet.Alphabet, len(ranges))
		for i, model := range ranges {
			alphabets[i] = model.Alphabet
		}
		letters, err := alphabet.JoinModels(s.Alphabet, alphabets...)
		m.Fail(err)
		notes := rule.NotesAs[nfh.Note](rule.ModelDoubts(m, s, ranges...))
		result := checkWords(m, s, letters, ranges, onlyMethod(m))
		result.Notes = append(notes, result.Notes...)
		return notingTriggers(m, result, s, keep, func(m *limit.Meter, trigger *rule.Rule) bool {
			return checkWords(m, trigger, letters, ranges, "").Verdict == No
		})
	})
}

func checkWords(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet, models []*rule.Rule, only string) Result {
	if s.Events != nil {
		fitted := *s
		fitted.Alphabet = letters // in which the models may list a field that the rule leaves open
		s = events.Lower(m, &fitted)
	}
	if s.Has(rule.Views) {
		return checkAsSystems(m, s, letters, models, only)
	}
	q := check.New(m, s, letters, models...)
	q.Only = only
	found, ok := q.Settle()
	if !ok {
		return Result{Reason: noAnswerBy(only)}
	}
	result := Result{Verdict: verdict(q.Holds(found)), Method: found.Method}
	for t, word := range found.Words {
		result.Assignment = append(result.Assignment, wordBinding(s.Prefix[t].Name, letters, word))
	}
	return result
}

func wordBinding(variable string, letters *alphabet.Alphabet, word []alphabet.Code) Binding {
	return Binding{Variable: variable, Word: alphabet.Spell[nfh.Word](alphabet.Collect(letters, [][]alphabet.Code{word}))[0]}
}
