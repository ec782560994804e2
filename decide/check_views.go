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

// checkViews settles a rule with views on word automata, by reading those as transition
// systems. Letters join the alphabets of them all.
func checkViews(m *limit.Meter, s *rule.Rule, letters *alphabet.Alphabet, automata []*rule.Rule) (found check.Answer, ok bool) {
	joined, systems := *s, make([]*model.Model, len(automata))
	joined.Alphabet = letters
	for i, a := range automata {
		systems[i] = &model.Model{Automaton: a, Words: model.Halting}
	}
	p := compose.New(m, question.New(m, &joined, systems))
	answer, name := check.Runs(m, p, onlyMethod(m))
	found.Method = name
	if answer.Outcome != circuit.Found {
		return found, answer.Outcome == circuit.Impossible
	}
	found.Words = [][]alphabet.Code{}
	runs, _ := p.Runs(answer)
	for t, run := range runs {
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
		found.Words = append(found.Words, word)
	}
	return found, true
}
