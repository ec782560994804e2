package decide

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/symbolic/compose"
)

// checkAsSystems settles a rule with views on word automata, by reading those as
// transition systems. Letters join the alphabets of them all.
func checkAsSystems(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet, automata []*rule.Rule, only string) Result {
	joined, systems := *s, make([]*model.Model, len(automata))
	joined.Alphabet = letters
	for i, a := range automata {
		systems[i] = &model.Model{Automaton: a, Words: model.Halting}
	}
	p := compose.New(m, question.New(m, &joined, systems))
	answer, method := check.Runs(m, p, only)
	if answer.Outcome == circuit.Undecided {
		return Result{Reason: noAnswerBy(only)}
	}
	result := Result{Verdict: verdict((answer.Outcome == circuit.Found) == s.Prefix[0].Exists), Method: method}
	if result.Verdict == Yes {
		result = result.noting(p.EmptyViews()...)
	}
	if answer.Outcome != circuit.Found {
		return result
	}
	found := p.Evidence(answer)
	for t, run := range found.Runs {
		var word []alphabet.Code
		for _, state := range run.States {
			code := make(alphabet.Code, len(letters.Fields))
			for _, v := range p.Models[t].Vars {
				if field, _ := letters.Index(v.Name); v.Role != model.Hidden {
					code[field] = int32(slices.Index(letters.Fields[field].Values, state.Value(v).String()))
				}
			}
			word = append(word, code)
		}
		result.Assignment = append(result.Assignment, wordBinding(s.Prefix[t].Name, letters, word))
	}
	result.SettledAt = found.SettledAt
	result.Assignment.listEvents(p, found)
	return result
}

func (a Assignment) listEvents(p *compose.Problem, found compose.Evidence) {
	for t := range a {
		if p.Views[t] != nil {
			a[t].View = p.Views[t].Name
		}
	}
	for t, states := range found.Events {
		for _, i := range states {
			a[t].Events = append(a[t].Events, Event{Name: a[t].View, Position: i + 1})
		}
	}
	for i, state := range found.Selected {
		if s := p.Selections[i]; state >= 0 && !p.HasViews() {
			a[s.Of].Events = append(a[s.Of].Events, Event{Name: s.Name, Position: state + 1})
		}
	}
}
