package decide

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/symbolic/compose"
)

// Runs says how [CheckRuns] read its models.
type Runs string

// The readings of a model.
const (
	InfiniteRuns Runs = "infinite"
	FiniteRuns   Runs = "finite"
)

// CheckRuns asks whether a accepts the runs of a model, or of one model for each
// variable. The fields of a name the variables and defines of the models.
//
// On infinite runs the body must be a formula. The verdict can be Unknown only
// if the prefix alternates, and a model has fairness constraints or the body has
// F or U under G, W or R, in it or its negation. On finite words it never is.
func CheckRuns(ctx context.Context, a *nfh.NFH, models ...*smv.Model) (Result, error) {
	return limit.Run(ctx, func(m *limit.Meter) Result {
		opened := openModels(m, models)
		s, err := model.Fit(rule.MustOpen(m, a), opened)
		m.Fail(err)
		p := compose.New(m, question.New(m, s, opened))
		only := onlyMethod(m)
		answer, name := check.Runs(m, p, only)
		result := runsResult(s, p, answer, name)
		if result.Verdict == Unknown && only != "" {
			result.Reason = noAnswerBy(only)
		}
		return result
	})
}

func openModels(m *limit.Meter, models []*smv.Model) []*model.Model {
	opened := make([]*model.Model, len(models))
	for i, sealed := range models {
		var err error
		opened[i], err = model.Open(sealed)
		m.Fail(err)
	}
	return opened
}

func runsResult(s *rule.Rule, p *compose.Problem, answer circuit.Answer, method string) Result {
	result := Result{Method: method, Runs: InfiniteRuns}
	if p.Finite {
		result.Runs = FiniteRuns
	}
	notes := slices.Clone(s.Notes)
	for _, m := range p.Models {
		notes = append(notes, m.Notes...)
	}
	notes = slices.Concat(notes, p.Notes, p.Doubts)
	found, runs := answer.Outcome == circuit.Found, p.Runs(answer)
	switch {
	case answer.Outcome == circuit.Undecided:
		result.Reason = "no strategy picks the inner runs step by step, and the subset construction " +
			"found no outer run without a partner before it grew too large"
	case found && runs == nil:
		notes = append(notes, text.Notef("runs-too-long", "the runs that prove this are too long to show"))
	case found && !p.Finite && runs[0].Loop == model.NoLoop:
		notes = append(notes, text.Notef("runs-too-long", "the runs take too long to repeat, so only their start is shown"))
	}
	if answer.Outcome != circuit.Undecided {
		result.Verdict = verdict(found == p.Prefix[0].Exists)
	}
	for t, run := range runs {
		result.LoopStart = run.Loop + 1
		result.Assignment = append(result.Assignment, runBinding(p.Prefix[t].Name, p.Models[t], s.Alphabet.Names(), run))
	}
	for _, note := range notes {
		if !slices.Contains(result.Notes, nfh.Note(note)) {
			result.Notes = append(result.Notes, nfh.Note(note))
		}
	}
	return result
}

// runBinding spells a run by those of some fields that its model has.
func runBinding(variable string, m *model.Model, fields []string, run model.Run) Binding {
	shown := m.Shown(fields)
	binding := Binding{Variable: variable, Word: nfh.Word{}, States: []map[string]string{}}
	for _, state := range run.States {
		values, reading := map[string]string{}, model.Read(state, nil)
		var parts []string
		for _, v := range m.Vars {
			if v.Role != model.Hidden {
				values[v.Name] = state.Value(v).String()
			}
		}
		for _, field := range shown {
			if value, failed := reading.Value(field.Value); failed == nil {
				values[field.Name] = value.String()
				parts = append(parts, text.QuoteIfNeeded(field.Name)+"="+text.QuoteIfNeeded(value.String()))
			}
		}
		binding.Word, binding.States = append(binding.Word, "{"+strings.Join(parts, ", ")+"}"), append(binding.States, values)
	}
	return binding
}

// Census is what [CountStates] finds.
type Census struct {
	// Reachable counts the values that the variables can have together, inputs aside.
	Reachable *big.Int
	Notes     []nfh.Note
}

// CountStates explores a model. An expression that fails in a reachable state is
// an error, as it is for [CheckRuns].
func CountStates(ctx context.Context, m *smv.Model) (Census, error) {
	return limit.Run(ctx, func(meter *limit.Meter) Census {
		inside := openModels(meter, []*smv.Model{m})[0]
		if inside.Automaton != nil {
			meter.Fail(text.Errorf(text.Invalid, "the model is a word automaton, and has no variables"))
		}
		reachable, notes := compose.Count(meter, inside)
		return Census{Reachable: reachable, Notes: rule.NotesAs[nfh.Note](slices.Concat(inside.Notes, notes))}
	})
}
