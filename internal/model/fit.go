package model

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

// Fit returns s as it reads on one model for all its variables, or one for each.
// A sum of words wraps around, and a connective on them works bit by bit, so such
// terms cannot be taken apart as they are for a log.
func Fit(s *rule.Rule, models []*Model) (*rule.Rule, error) {
	if s.Reread == nil || len(models) != 1 && len(models) != len(s.Prefix) {
		return s, nil
	}
	type place struct {
		model *Model
		term  string
	}
	known := map[place]rule.Shape{}
	return s.Reread(func(track formula.Track, term string) rule.Shape {
		at := place{model: models[int(track)%len(models)], term: term}
		if _, found := known[at]; !found {
			known[at] = at.model.shapeOf(term)
		}
		return known[at]
	})
}

// shapeOf leaves a bad term for the question to report.
func (m *Model) shapeOf(term string) rule.Shape {
	if m.Automaton != nil {
		return rule.Shape{}
	}
	e, err := m.Term(term)
	if err != nil {
		return rule.Shape{Elements: m.Elements(term)}
	}
	return rule.Shape{Width: e.Type.Word.Width, Signed: e.Type.Word.Signed}
}
