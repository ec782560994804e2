package decide

import (
	"cmp"
	"context"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Check asks whether a accepts the language of model, for any prefix. The model
// is a word automaton, or an NFH whose prefix is one forall, over the alphabet
// of a or part of it; if it accepts no word, that is an error. The longest word
// of the Assignment is as short as it can be.
//
// Each change of quantifier after the first can cost an exponential.
func Check(ctx context.Context, a, model *nfh.NFH) (Result, error) {
	return CheckEach(ctx, a, []*nfh.NFH{model})
}

// CheckEach is Check with a model for each variable of a, over whose language
// that variable ranges. A single model serves them all.
func CheckEach(ctx context.Context, a *nfh.NFH, models []*nfh.NFH) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		operands := rule.MustOpenAll(m, append([]*nfh.NFH{a}, models...)...)
		s, ranges := operands[0], operands[1:]
		if len(ranges) != 1 && len(ranges) != len(s.Prefix) {
			m.Fail(text.Errorf(text.Invalid, "%s and %s: give one model, or one for each variable",
				text.Count(len(s.Prefix), "variable"), text.Count(len(ranges), "model")))
		}
		alphabets := make([]*alphabet.Alphabet, len(ranges))
		for i, model := range ranges {
			m.Fail(model.RequireModel())
			alphabets[i] = model.Alphabet
		}
		letters, err := alphabet.JoinModels(s.Alphabet, alphabets...)
		m.Fail(err)
		notes := rule.ModelDoubts(m, s, ranges...)
		if len(ranges) == 1 {
			ranges = forEach(s.Prefix, ranges[0])
		}
		result := check(m, s, ranges, letters)
		result.Notes = rule.NotesAs[nfh.Note](notes)
		return result
	})
}

func forEach(prefix rule.Prefix, model *rule.Rule) []*rule.Rule {
	return slices.Repeat([]*rule.Rule{model}, len(prefix))
}

// checking asks for words of the leading variables that settle an NFH: a violation
// of forall, or an example for exists. The longest must be as short as it can be.
type checking struct {
	*rule.Rule
	meter   *limit.Meter
	letters *alphabet.Alphabet
	models  []*rule.Rule // by variable
	leading int
}

// settling is the answer to a checking.
type settling struct {
	words solution
	// method is set if it says more than the name in checkMethods.
	method string
}

// checkMethods give automata a head start, which settles most small questions.
func checkMethods() []method[checking, settling] {
	return []method[checking, settling]{
		{name: automataMethod, applies: checking.hasFewVariables, run: checking.byAutomata},
		{name: automataMethod, budget: firstTurn, run: checking.byAutomata},
		{name: inwardsMethod, applies: checking.hasOneModel, run: checking.byParts},
		{name: "query", applies: checking.isAlternationFree, run: checking.byQuery},
		{name: automataMethod, run: checking.byAutomata},
	}
}

// hasFewVariables also holds for a pair and its partner, as in noninterference.
func (c checking) hasFewVariables() bool {
	return len(c.Prefix) <= fewVariables || len(c.Prefix) == fewVariables+1 && !c.isAlternationFree()
}

func (c checking) settle() settling {
	s, name := inOrder(c.meter, c, checkMethods())
	s.method = cmp.Or(s.method, name)
	return s
}

func check(m *limit.Meter, s *rule.Rule, models []*rule.Rule, letters *alphabet.Alphabet) Result {
	c := newChecking(m, s, models, letters)
	return c.resultOf(c.settle())
}

func newChecking(m *limit.Meter, s *rule.Rule, models []*rule.Rule, letters *alphabet.Alphabet) checking {
	return checking{Rule: s, meter: m, letters: letters, models: models, leading: s.Prefix.Leading(s.Prefix[0].Exists)}
}

func (c checking) resultOf(found settling) Result {
	result := Result{Verdict: verdict((found.words != nil) == c.Prefix[0].Exists), Method: found.method}
	for t, word := range found.words {
		spelled := alphabet.Spell[nfh.Word](alphabet.Collect(c.letters, solution{word}))
		result.Assignment = append(result.Assignment, Binding{Variable: c.Prefix[t].Name, Word: spelled[0]})
	}
	return result
}
