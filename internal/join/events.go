package join

// The tracks of a rule that are no variables: views, bound events, first and last.

import (
	"strings"

	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

func (r *reader) isEvent(t formula.Track) bool {
	source := r.rule.Source(t)
	return source != nil && source.Kind != rule.Viewed
}

// track returns a variable or a view of one.
func (r *reader) track(t formula.Track) track {
	source := r.rule.Source(t)
	if source == nil {
		return track{owner: r.cases[t], view: r.whole}
	}
	if r.views[source.View] == nil {
		event := r.eventVariable("", track{owner: r.caseVariable(""), view: r.whole})
		where := r.newScope(func(formula.Track) *term { return r.eventOf(event) }, nil).lower(source.View.Where)
		r.views[source.View] = r.newView(event, where, r.columns(source.View.Changes))
	}
	return track{owner: r.cases[source.Of], view: r.views[source.View]}
}

// nameOf returns that of a view as it is written, and "" for a variable.
func (r *reader) nameOf(t formula.Track) string {
	if source := r.rule.Source(t); source != nil {
		return source.Name
	}
	return ""
}

// variableOf returns the variable that a quantifier, a count, first or last binds.
func (r *reader) variableOf(t formula.Track) *variable {
	if r.bound[t] == nil {
		source := r.rule.Source(t)
		r.bound[t] = r.eventVariable(source.Name, r.track(source.Of))
	}
	return r.bound[t]
}

// event returns what an atom reads on a track.
func (s *scope) event(t formula.Track) *term {
	if !s.isEvent(t) {
		return s.eventOn(t)
	}
	if source := s.rule.Source(t); s.events[t] == nil {
		// In the condition of a first or a last, its track stands for the candidate.
		s.events[t] = s.eventOf(s.variableOf(t))
		if source.Kind != rule.Bound {
			s.events[t] = s.selection(t, source)
		}
	}
	return s.events[t]
}

func (r *reader) selection(t formula.Track, source *rule.Source) *term {
	isLast, name := source.Kind == rule.Last, source.Name
	if !strings.HasSuffix(name, ")") {
		name = map[bool]string{false: "first(", true: "last("}[isLast] + name + " of " + r.wordName(source.Of) + ")"
	}
	if source.Condition == formula.True {
		return r.endOf(r.track(source.Of), name, isLast)
	}
	return r.firstOf(r.variableOf(t), r.atStart.lower(source.Condition), name, isLast)
}

func (r *reader) wordName(t formula.Track) string {
	if r.rule.Source(t) == nil {
		return text.QuoteIfNeeded(r.rule.Prefix[t].Name)
	}
	return r.nameOf(t)
}

// quantifier takes like quantifiers that follow each other as one, so that the plan may
// choose their order.
func (r *reader) quantifier(e *formula.Expr) *condition {
	var bound variables
	op := e.Op
	for ; e.Op == op; e = e.Args[0] {
		bound = bound.with(r.variableOf(e.Track))
	}
	if op == formula.OpAnyEvent {
		return r.exists(bound, r.atStart.lower(e))
	}
	return r.not(r.exists(bound, r.not(r.atStart.lower(e))))
}

// comparison lowers a numeric atom or a sum.
func (s *scope) comparison(e *formula.Expr) *condition {
	written := e.AsSum()
	offset, operands := written.Constants()
	var addends []addend
	for t, isSubtracted := range written.Terms() {
		a := addend{term: s.numberOf(t), sign: 1}
		if isSubtracted {
			a.sign = -1
		}
		addends, operands = append(addends, a), append(operands, chrono.Operand{Name: a.name, Kind: a.kind, IsNegative: isSubtracted})
	}
	if err := chrono.CheckSum(operands); err != nil {
		s.meter.Fail(e.Place.Errorf(text.Invalid, "%v", err))
	}
	c := s.compare(addends, offset, e.Relation)
	for t := range written.Terms() {
		switch needs := s.numberOf(t).needs; {
		case t.Op == formula.OpTerm, len(addends) == 1 && !e.Relation.Holds(offset, decimal.Number{}):
			c = s.implying(c, needs)
		case len(addends) == 1: // a count for which 0 will do
			c = s.not(s.implying(s.not(c), needs))
		}
	}
	return c
}

func (s *scope) numberOf(t *formula.Expr) *term {
	if t.Op == formula.OpTerm {
		return s.number(s.event(t.Track), t.Field)
	}
	return s.derived(derivation{what: "count", number: s.variableOf(t.Track).id}, func() *term {
		return s.countOf(s.variableOf(t.Track), s.atStart.lower(t.Args[0]))
	})
}
