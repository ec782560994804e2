// Package question joins an NFH with a transition system for each of its
// variables. Names are resolved and types checked here, so an engine meets no bad
// input but for the faults of reachable states.
//
// Finite words are read as infinite ones that are padded for ever.
package question

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// Question asks whether an NFH accepts the words of its models.
type Question struct {
	Prefix rule.Prefix
	// Models has one for each track. Tracks may share one.
	Models []*model.Model
	Finite bool

	// Formula is the body in the normal form of Table, which is padded on finite words.
	Formula *formula.Expr
	Table   *formula.Table

	// Views has that of each track, or nil for one that is read whole. Formula reads the view.
	Views []*View
	// Selections are on tracks past those of the prefix, which only conditions read.
	Selections []*Selection

	// Fields has, for each track, what the body reads of its model.
	Fields [][]model.Define
	Notes  []text.Note

	binder *binder
}

// withoutBody returns a question that has its models, and can bind the names of s.
func withoutBody(m *limit.Meter, s *rule.Rule, given []*model.Model) *Question {
	if len(given) != 1 && len(given) != len(s.Prefix) {
		m.Fail(text.Errorf(text.Invalid, "there are %d models for %s; give one for all, or one for each",
			len(given), text.Count(len(s.Prefix), "variable")))
	}
	q := &Question{Prefix: s.Prefix, Finite: given[0].Words != model.Infinite}
	if slices.ContainsFunc(given, func(other *model.Model) bool { return (other.Words != model.Infinite) != q.Finite }) {
		m.Fail(text.Errorf(text.Invalid, "some of the models have finite words, and others infinite runs; %s", finiteHint))
	}
	if !q.Finite {
		m.Fail(requireInfinite(s))
	}
	q.Models = systems(m, s, given)
	q.binder = newBinder(m, q, s.Alphabet)
	return q
}

// New takes one model for all variables, or one for each. If s has events, TakesEvents must hold.
func New(m *limit.Meter, s *rule.Rule, given []*model.Model) *Question {
	q := withoutBody(m, s, given)
	stated, views := onVariables(m, s)
	q.Views = make([]*View, len(views))
	for t, view := range views {
		if view != nil {
			q.Views[t] = q.binder.view(formula.Track(t), view)
		}
	}
	if s.Has(rule.Sums) || s.Has(rule.EventFacts) {
		q.binder.bindSelections(s)
		stated = q.binder.plain(s, stated)
	}
	// Names are resolved as they were written, since the normal form may drop a wrong one.
	bind := formula.Memoized(func(e *formula.Expr, bind func(*formula.Expr) *formula.Expr) *formula.Expr {
		if e.Temporal {
			formula.Map(e.Args, bind)
		} else {
			q.binder.condition(e)
		}
		return e
	})
	formula.Map(stated.Guards(m), bind)
	table := rewrite.NewTable(m, s.Alphabet)
	q.Table = table.Table
	if q.Finite {
		q.Formula = table.Of(stated, len(s.Prefix))
	} else {
		q.Formula = table.Normal(stated.(body.Formula).Expr)
	}
	return q
}

// HasViews reports whether some track is read through one.
func (q *Question) HasViews() bool {
	return slices.ContainsFunc(q.Views, func(v *View) bool { return v != nil })
}

// Condition returns what an atom of Formula says of the states of the models.
func (q *Question) Condition(atom *formula.Expr) *model.Expr { return q.binder.condition(atom) }

const (
	finiteHint = "--finite takes the prefixes of the runs, and --halt each run up to a final state"
	othersHint = "; member, monitor and the other commands on finite words take it too"
)

// requireInfinite returns an error if s has a meaning only on finite words.
func requireInfinite(s *rule.Rule) error {
	const format = "%s reads finite words, and the runs of an SMV model are infinite; %s"
	switch written, isFormula := s.Body.(body.Formula); {
	case s.Has(rule.EventFacts):
		return s.PlaceOf(rule.EventFacts).Errorf(text.Invalid, format, rule.EventFacts, finiteHint+othersHint)
	case !isFormula:
		return text.Errorf(text.Invalid, format, "an automaton or a match", finiteHint)
	case written.Expr.HasPart:
		return text.Errorf(text.Invalid, format, "a part", finiteHint+othersHint)
	}
	return nil
}

// systems returns the model of each track.
func systems(m *limit.Meter, s *rule.Rule, given []*model.Model) []*model.Model {
	models := make([]*model.Model, len(s.Prefix))
	for t := range models {
		own := given[t%len(given)]
		if first := slices.Index(given, own); first < t {
			own = models[first]
		} else if own.Automaton != nil {
			own = ofAutomaton(m, own.Automaton, s.Alphabet)
		}
		models[t] = own
	}
	return models
}
