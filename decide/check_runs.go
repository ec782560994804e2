package decide

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/decide/internal/check"
	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/smv"
	"github.com/symnfh/symnfh/symbolic/compose"
	"github.com/symnfh/symnfh/symbolic/events"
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
//
// A limit or a cancellation that comes after the verdict is proved is no error. The
// result then has the note "cut-short", and may lack its runs and other notes.
func CheckRuns(ctx context.Context, a *nfh.NFH, models ...*smv.Model) (Result, error) {
	return limit.RunKeeping(ctx, func(m *limit.Meter, keep func(Result)) Result {
		opened := openModels(m, models)
		s, err := model.Fit(rule.MustOpen(m, a, rule.Views, rule.Sums, rule.EventFacts), opened)
		m.Fail(err)
		s = withEventsLowered(m, s, opened)
		result := runsCheck{meter: m, models: opened, only: onlyMethod(m), keep: keep}.settle(s)
		return notingTriggers(m, result, s, keep, func(m *limit.Meter, trigger *rule.Rule) bool {
			return !runsCheck{meter: m, models: opened}.canHold(withEventsLowered(m, trigger, opened))
		})
	})
}

// withEventsLowered builds automata for events, unless the circuit can do without.
func withEventsLowered(m *limit.Meter, s *rule.Rule, models []*model.Model) *rule.Rule {
	if !s.Has(rule.EventFacts) || question.TakesEvents(s) {
		return s
	}
	return events.Lower(m, question.ListingValues(m, s, models))
}

// cutShort is on each result that is kept in case a limit ends the call.
var cutShort = text.Notef("cut-short", "the verdict is proved, but the call was stopped before its evidence and notes were complete")

// A runsCheck checks rules on some models.
type runsCheck struct {
	meter  *limit.Meter
	models []*model.Model
	only   string
	// keep gets each result that has a verdict, but not yet all its evidence and notes.
	keep func(Result)
}

func (c runsCheck) whole(s *rule.Rule) Result {
	p := compose.New(c.meter, question.New(c.meter, s, c.models))
	answer, name := check.Runs(c.meter, p, c.only)
	p.RefuseEmptyModels(answer)
	result := runsVerdict(s, p, answer, name)
	if result.Verdict == Unknown {
		if c.only != "" {
			result.Reason = noAnswerBy(c.only)
		}
		return result
	}
	c.keep(result.noting(cutShort))
	if answer.Outcome == circuit.Found {
		result = result.withRuns(p, answer, s.Alphabet.Names())
		c.keep(result.noting(cutShort))
	}
	if result.Verdict == Yes {
		result = result.noting(p.EmptyViews()...)
	}
	return result.noting(p.LateDoubts(answer)...)
}

// canHold takes a rule with only exists variables, and builds no runs.
func (c runsCheck) canHold(s *rule.Rule) bool {
	hasRuns := func(part narrow.Part) bool {
		answer, _ := check.Runs(c.meter, compose.New(c.meter, question.New(c.meter, part.Rule, c.models)), "")
		return answer.Outcome != circuit.Impossible
	}
	parts, _ := c.parts(s)
	if parts == nil {
		return hasRuns(narrow.Part{Rule: s})
	}
	c.models = c.models[:1]
	return slices.ContainsFunc(parts, hasRuns)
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

// runsVerdict returns what is known as soon as a method has answered.
func runsVerdict(s *rule.Rule, p *compose.Problem, answer circuit.Answer, method string) Result {
	result := Result{Method: method, Runs: InfiniteRuns}.noting(s.Notes...)
	if p.Finite {
		result.Runs = FiniteRuns
	}
	for _, m := range p.Models {
		result = result.noting(m.Notes...)
	}
	if answer.Outcome == circuit.Undecided {
		result.Reason = "no strategy picks the inner runs step by step, and the subset construction " +
			"found no outer run without a partner before it grew too large"
	} else {
		result.Verdict = verdict((answer.Outcome == circuit.Found) == p.Prefix[0].Exists)
	}
	return result.noting(p.Notes...).noting(p.Doubts...)
}

// noting returns r with those of some notes that are new.
func (r Result) noting(notes ...text.Note) Result {
	r.Notes = slices.Clip(r.Notes)
	for _, note := range notes {
		if !r.hasNote(nfh.Note(note)) {
			r.Notes = append(r.Notes, nfh.Note(note))
		}
	}
	return r
}

func (r Result) hasNote(note nfh.Note) bool { return slices.Contains(r.Notes, note) }

// withRuns returns r with the runs that were found, shown by some fields.
func (r Result) withRuns(p *compose.Problem, answer circuit.Answer, fields []string) Result {
	found := p.Evidence(answer)
	if found.Runs == nil {
		return r.noting(text.Notef("runs-too-long", "the runs that prove this are too long to show"))
	}
	r.LoopStart, r.SettledAt = found.Runs[0].Loop+1, found.SettledAt
	for t, run := range found.Runs {
		r.Assignment = append(r.Assignment, runBinding(p.Prefix[t].Name, p.Models[t], fields, run))
	}
	r.Assignment.listEvents(p, found)
	if !p.Finite && r.LoopStart == 0 {
		return r.noting(text.Notef("runs-too-long", "the runs take too long to repeat, so only their start is shown"))
	}
	return r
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
