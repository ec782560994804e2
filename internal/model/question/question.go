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

	// The body is a Formula, or else an Automaton on finite words.
	Formula   *Formula
	Automaton *body.Automaton[*model.Expr]
	// Alive holds until every word has ended.
	Alive *model.Expr

	// Fields has, for each track, what the body reads of its model.
	Fields [][]model.Define
	Notes  []text.Note
}

// New takes one model for all variables, or one for each.
func New(m *limit.Meter, s *rule.Rule, given []*model.Model) *Question {
	if len(given) != 1 && len(given) != len(s.Prefix) {
		m.Fail(text.Errorf(text.Invalid, "there are %d models for %s; give one for all, or one for each",
			len(given), text.Count(len(s.Prefix), "variable")))
	}
	q := &Question{Prefix: s.Prefix, Finite: given[0].Words != model.Infinite}
	if slices.ContainsFunc(given, func(other *model.Model) bool { return (other.Words != model.Infinite) != q.Finite }) {
		m.Fail(text.Errorf(text.Invalid, "some of the models have finite words, and others infinite runs; %s", finiteHint))
	}
	q.Models = systems(m, s, given)
	b := newBinder(m, q, s.Alphabet)
	var ended []*model.Expr
	for t := range q.Models {
		ended = append(ended, b.ended(formula.Track(t)))
	}
	q.Alive = b.Not(b.And(ended...))
	if formula, ok := s.Body.(body.Formula); ok {
		q.Formula = newTranslator(b).formula(formula.Expr)
		return q
	}
	if !q.Finite {
		m.Fail(text.Errorf(text.Invalid, "an automaton or a match reads finite words, and the runs of an SMV model are infinite; %s", finiteHint))
	}
	q.Automaton = b.graph(s.Body.(body.Regular).Graph(m))
	return q
}

const finiteHint = "--finite takes the prefixes of the runs, and --halt each run up to a final state"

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

// Conditions returns every condition on a position that the body has.
func (q *Question) Conditions() []*model.Expr {
	conditions := []*model.Expr{q.Alive}
	if q.Formula != nil {
		return append(conditions, q.Formula.Conditions()...)
	}
	for _, edges := range q.Automaton.Edges {
		for _, e := range edges {
			conditions = append(conditions, e.Guard)
		}
	}
	return conditions
}
