package question

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// View says which states of a track the body reads: those in which Where holds and, if
// there are Changes, of those the first and each in which one of them has a new value.
type View struct {
	// Name is such as x@calls.
	Name    string
	Where   *model.Expr
	Changes []*model.Expr
}

// onVariables returns the body of s with each view and quantified event on the track of its
// variable, and the view of each variable or nil. A variable can be read in only one way,
// since two views of one run can drift apart without bound, which no automaton can follow.
func onVariables(m *limit.Meter, s *rule.Rule) (body.Body, []*rule.View) {
	views := make([]*rule.View, len(s.Prefix))
	if s.Events == nil {
		return s.Body, views
	}
	variables, readAs := variablesOf(s), make([]string, len(s.Prefix))
	for t := range formula.Track(len(variables)) {
		if isSelected(s, t) {
			variables[t] = t
		}
	}
	for _, t := range s.Events.Zip {
		v := s.VariableOf(t)
		name := s.Prefix[v].Name
		if source := s.Source(t); source != nil {
			name, views[v] = source.Name, source.View
		}
		if readAs[v] != "" {
			m.Fail(s.PlaceOf(rule.Views).Errorf(text.Invalid,
				"check reads each variable in only one way, and this rule has both %s and %s; "+
					"a view has all the fields, so use one throughout, or use member or monitor",
				text.Printable(readAs[v]), text.Printable(name)))
		}
		readAs[v] = name
	}
	moved := formula.Rewriter(func(atom *formula.Expr) *formula.Expr { return atom.OnTracks(variables) })
	return body.Rewritten(m, s.Body, moved), views
}

// variablesOf returns the variable that each track of s is, or is a view or an event of.
func variablesOf(s *rule.Rule) []formula.Track {
	variables := formula.FirstTracks(len(s.Prefix) + len(s.Events.Sources))
	for t := range variables {
		variables[t] = s.VariableOf(formula.Track(t))
	}
	return variables
}

// view binds the names of a view on a track.
func (b *binder) view(t formula.Track, written *rule.View) *View {
	name := text.QuoteIfNeeded(b.question.Prefix[t].Name) + "@" + text.QuoteIfNeeded(written.Name)
	v := &View{Name: name, Where: b.onState(formula.OnTracks(written.Where, []formula.Track{t}))}
	for _, field := range written.Changes {
		v.Changes = append(v.Changes, b.term(t, field))
	}
	return v
}
