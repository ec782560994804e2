package decide

import (
	"github.com/symnfh/symnfh/decide/internal/query"
	"github.com/symnfh/symnfh/decide/internal/satisfy"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/events"
	"github.com/symnfh/symnfh/symbolic/phrase"
)

// solve looks for a hyperword that satisfies the conjuncts. It gives the verdict ifModel
// if there is one, and the other if there is none.
func solve(m *limit.Meter, options []Option, ifModel Verdict, whyUndecidable string, conjuncts ...query.Conjunct) Result {
	rules := make([]*rule.Rule, len(conjuncts))
	for i, c := range conjuncts {
		rules[i] = c.Rule
	}
	settings := searchSettings(m, options)
	f, letters := satisfy.Find(m, settings, conjuncts...)
	result := Result{Verdict: ifModel, Method: f.Method, Notes: rule.NotesAs[nfh.Note](rule.Doubts(rules...))}
	if settings.Infinite {
		result.Runs = InfiniteRuns
	}
	switch {
	case f.TooLong:
		result.Notes = append(result.Notes, nfh.Note{Code: "runs-too-long", Message: "the words that prove this are too long to show"})
	case f.Words != nil:
		result.Witness = alphabet.Spell[nfh.Word](alphabet.Collect(letters, f.Words))
		result.Notes = append(result.Notes, rule.NotesAs[nfh.Note](rule.WitnessDoubts(result.Witness))...)
		if settings.Infinite {
			result.LoopStart = f.Loop + 1
		}
	case f.Language != nil:
		result.WitnessLanguage = rule.Seal[nfh.NFH](rule.WordAutomaton(letters, phrase.Body{DFA: f.Language}))
	case f.Refuted:
		result.Verdict, result.Reason = verdict(ifModel == No), f.Reason
	case settings.Only != "":
		result.Verdict, result.Reason = Unknown, noAnswerBy(settings.Only)
	default:
		result.Verdict, result.Reason = Unknown, whyUndecidable+"; "+f.Reason
	}
	return result
}

func searchSettings(m *limit.Meter, options []Option) satisfy.Settings {
	given := gather(options)
	return satisfy.Settings{Minimal: given.minimal, MaxWords: given.maxWords, Only: onlyMethod(m), Infinite: given.infinite}
}

// operands opens those of a question. The ones on infinite words have no events.
func operands(m *limit.Meter, options []Option, given ...*nfh.NFH) []*rule.Rule {
	if gather(options).infinite {
		for _, a := range given {
			s := rule.MustOpen(m, a, rule.Sums, rule.EventFacts)
			if s.Has(rule.EventFacts) {
				m.Fail(s.PlaceOf(rule.EventFacts).Errorf(text.Invalid,
					"%s reads a word to its end, so it says nothing of infinite words; write it with G, F and U, or ask about finite words", rule.EventFacts))
			}
		}
	}
	return events.OpenAll(m, given...)
}
