package decide

// Narrowing for CheckRuns. A rule about all pairs of k runs needs two copies of its model,
// and not k. The parts are checked in place of the whole rule and not beside it, since each
// has fewer copies and reads no more of them.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/schedule"
)

func (c runsCheck) settle(s *rule.Rule) Result {
	isAsked := c.only == schedule.Flag(narrow.Name)
	if c.only != "" && !isAsked {
		return c.whole(s)
	}
	parts, q := c.parts(s)
	if parts == nil {
		return c.whole(s) // which no method answers, if this one was asked for
	}
	c.only, c.models = "", c.models[:1]
	settling, result := verdict(s.Prefix[0].Exists), Result{}.noting(s.Notes...).noting(q.Notes...)
	isOpen := false
	for i, part := range parts {
		isFinal := func(r Result) bool { return r.Verdict == settling || i == len(parts)-1 && !isOpen }
		own := c
		own.keep = func(r Result) {
			if isFinal(r) {
				c.keep(widened(r, part, s, result))
			}
		}
		r := widened(own.whole(part.Rule), part, s, result)
		if isFinal(r) {
			return r
		}
		result.Notes = r.Notes
		if r.Verdict == Unknown {
			result, isOpen = r, true
		}
	}
	return result
}

// parts returns nil unless all variables have one model and s can be split. The question
// about the whole has checked every name in s, also those that no part keeps.
func (c runsCheck) parts(s *rule.Rule) ([]narrow.Part, *question.Question) {
	hasSeveralModels := slices.ContainsFunc(c.models, func(m *model.Model) bool { return m != c.models[0] })
	if len(s.Prefix) == 1 || s.Events != nil || hasSeveralModels {
		return nil, nil
	}
	q, table := question.New(c.meter, s, c.models), rewrite.NewTable(c.meter, s.Alphabet)
	table.Infinite = !q.Finite
	return narrow.Merged(narrow.Parts(table, s)), q
}

// widened says the result of a part for the whole rule, after the notes of an earlier one.
func widened(r Result, part narrow.Part, whole *rule.Rule, earlier Result) Result {
	r.Notes = slices.Concat(earlier.Notes, slices.DeleteFunc(slices.Clone(r.Notes), earlier.hasNote))
	if r.Verdict != Unknown {
		r.Method = narrow.Then(r.Method)
	}
	if r.Assignment != nil {
		r.Assignment = narrow.Pick(r.Assignment, part.From)
		for t := range r.Assignment {
			r.Assignment[t].Variable = whole.Prefix[t].Name
		}
	}
	return r
}
