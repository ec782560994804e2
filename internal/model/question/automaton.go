package question

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
)

// ofAutomaton returns a transition system that halts with the words of a word
// automaton. A state is a letter, the state to which it leads, and whether it is
// the last. A field that only the property lists can be anything.
func ofAutomaton(m *limit.Meter, s *rule.Rule, property *alphabet.Alphabet) *model.Model {
	m.Fail(s.Alphabet.RequireListed())
	graph := body.Build(m, s.Body, guardAlgebra{})
	system := &model.Model{Automaton: s, Words: model.Halting}
	declare := func(name string, domain model.Domain, role model.Role) *model.Var {
		system.Vars = append(system.Vars, &model.Var{Name: name, Index: len(system.Vars), Role: role, Domain: domain})
		return system.Vars[len(system.Vars)-1]
	}
	state := declare("state", model.Domain{Max: int64(max(len(graph.Edges)-1, 0))}, model.Hidden)
	last := declare("last", model.Booleans, model.Hidden)
	fields := map[string]*model.Var{}
	for _, f := range slices.Concat(s.Alphabet.Fields, property.Fields) {
		if fields[f.Name] == nil && !f.Open && len(f.Values) > 0 {
			fields[f.Name] = declare(f.Name, domainOf(f), model.Plain)
		}
	}

	now := newBinder(m, &Question{Models: []*model.Model{system}}, s.Alphabet)
	next := newBinder(m, &Question{Models: []*model.Model{system}}, s.Alphabet)
	system.Term = func(name string) (*model.Expr, error) {
		if fields[name] == nil {
			return nil, text.Errorf(text.Name, "the word automaton has no such field%s", text.Suggest(name, s.Alphabet.Names()))
		}
		return now.Var(fields[name]), nil
	}
	// The variables have just the listed values, so the check of that can go.
	now.on = func(_ formula.Track, term *model.Expr) *model.Expr { return now.Var(model.Support(term)[0]) }
	next.on = func(_ formula.Track, term *model.Expr) *model.Expr { return next.NextVar(model.Support(term)[0]) }

	// A run goes on anywhere once its word is over.
	starts, steps, finals := []*model.Expr{}, []*model.Expr{now.Var(last)}, []*model.Expr{now.Not(now.Var(last))}
	number := func(q body.State) *model.Expr { return now.Const(model.Int(int64(q))) }
	for _, q := range graph.Initial {
		system.EmptyWord = system.EmptyWord || graph.Accepting[q]
		for _, e := range graph.Edges[q] {
			starts = append(starts, now.And(now.condition(e.Guard), now.Equal(now.Var(state), number(e.To))))
		}
	}
	for q, edges := range graph.Edges {
		here := now.Equal(now.Var(state), number(body.State(q)))
		var moves []*model.Expr
		for _, e := range edges {
			moves = append(moves, now.And(next.condition(e.Guard), now.Equal(now.NextVar(state), number(e.To))))
		}
		steps = append(steps, now.And(here, now.Or(moves...)))
		if graph.Accepting[q] {
			finals = append(finals, here)
		}
	}
	system.Init, system.Trans = []*model.Expr{now.Or(starts...)}, []*model.Expr{now.Or(steps...)}
	system.Invar, system.Halt = []*model.Expr{now.Or(finals...)}, now.Var(last)
	return system
}

func domainOf(f alphabet.Field) model.Domain {
	if f.Prop {
		return model.Booleans
	}
	var domain model.Domain
	for _, written := range f.Values {
		domain.Listed = append(domain.Listed, parseValue(written, model.Type{}))
	}
	return domain
}

// guardAlgebra leaves guards as they are written.
type guardAlgebra struct{}

func (guardAlgebra) Compile(e *formula.Expr) *formula.Expr { return e }
func (guardAlgebra) And(a, b *formula.Expr) *formula.Expr  { return formula.And(a, b) }
func (guardAlgebra) Or(a, b *formula.Expr) *formula.Expr   { return formula.Or(a, b) }
func (guardAlgebra) Not(e *formula.Expr) *formula.Expr     { return formula.Not(e) }
func (guardAlgebra) Empty(e *formula.Expr) bool            { return e == formula.False }
