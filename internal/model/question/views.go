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

// onVariables returns the body of s with each view on the track of its variable, and the
// view of each variable or nil. A variable can be read in only one way, since two views of
// one run can drift apart without bound, which no automaton can follow.
func onVariables(m *limit.Meter, s *rule.Rule) (body.Body, []*rule.View) {
	views := make([]*rule.View, len(s.Prefix))
	if !s.Has(rule.Views) {
		return s.Body, views
	}
	variables, readAs := formula.FirstTracks(len(s.Prefix)+len(s.Events.Sources)), make([]string, len(s.Prefix))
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
		variables[t], readAs[v] = v, name
	}
	moved := formula.Rewriter(func(atom *formula.Expr) *formula.Expr { return atom.OnTracks(variables) })
	return body.Rewritten(m, s.Body, moved), views
}

// view binds the names of a view on a track. It reads states, so there nothing has ended.
func (b *binder) view(t formula.Track, written *rule.View) *View {
	conditions := b.conditions
	b.conditions, b.inView = map[*formula.Expr]*model.Expr{}, true
	name := text.QuoteIfNeeded(b.question.Prefix[t].Name) + "@" + text.QuoteIfNeeded(written.Name)
	v := &View{Name: name, Where: b.condition(formula.OnTracks(written.Where, []formula.Track{t}))}
	b.conditions, b.inView = conditions, false
	for _, field := range written.Changes {
		v.Changes = append(v.Changes, b.term(t, field))
	}
	return v
}
