package question

// Events that need no automaton, so that their fields can be as wide as they like. A first
// or a last is a track of its own, whose one state a run announces at its start and must
// make true. A quantifier over one event is F or G.

import (
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// A Selection is the first or the last event in which Where holds. Its Track has ended if
// there is none.
type Selection struct {
	// Name is such as last(x).
	Name      string
	Track, Of formula.Track
	IsLast    bool
	// Where reads the track Of.
	Where *model.Expr
	// Terms are what the body reads of the event, as terms of the model.
	Terms []*model.Expr
}

// TakesEvents reports whether New can read all that s says of events. That is so if it has
// no count and no part, and no condition on an event reads another that is quantified.
func TakesEvents(s *rule.Rule) bool {
	takes := true
	// free returns the quantified events that a formula reads and does not bind.
	free := formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) []formula.Track) (events []formula.Track) {
		for _, arg := range e.Args {
			events = append(events, recur(arg)...)
		}
		for _, t := range e.TracksRead() {
			switch source := s.Source(t); {
			case !e.IsAtom() || source == nil || source.Kind == rule.Viewed:
			case source.Kind == rule.Bound:
				events = append(events, t)
			default:
				takes = takes && readsOnly(source.Condition, t)
			}
		}
		if e.BindsEvent() {
			takes = takes && !slices.ContainsFunc(events, func(t formula.Track) bool { return t != e.Track })
			events = nil
		}
		takes = takes && e.Op != formula.OpCount && e.Op != formula.OpEarlier && e.Op != formula.OpPart
		slices.Sort(events)
		return slices.Compact(events)
	})
	written, isFormula := s.Body.(body.Formula)
	return isFormula && free(written.Expr) == nil && takes
}

func readsOnly(condition *formula.Expr, t formula.Track) bool {
	only := true
	formula.Walk([]*formula.Expr{condition}, func(e *formula.Expr) {
		readsOther := e.IsAtom() && slices.ContainsFunc(e.TracksRead(), func(read formula.Track) bool { return read != t })
		only = only && !readsOther && !e.BindsEvent() && e.Op != formula.OpEarlier
	})
	return only
}

func isSelected(s *rule.Rule, t formula.Track) bool {
	return s.Source(t) != nil && (s.Source(t).Kind == rule.First || s.Source(t).Kind == rule.Last)
}

// bindSelections adds those that s reads to the question.
func (b *binder) bindSelections(s *rule.Rule) {
	tracks := variablesOf(s)
	for _, t := range s.TracksRead(s.Body.Guards(b.meter)) {
		if isSelected(s, t) {
			source := s.Source(t)
			b.question.Selections = append(b.question.Selections, &Selection{
				Name: source.Name, Track: t, Of: tracks[t], IsLast: source.Kind == rule.Last,
				Where: b.onState(formula.OnTracks(source.Condition, tracks)),
			})
		}
	}
}

// selection returns nil for the track of a variable.
func (q *Question) selection(t formula.Track) *Selection {
	for _, s := range q.Selections {
		if s.Track == t {
			return s
		}
	}
	return nil
}

// variableOf returns the track that t is, or is selected from.
func (q *Question) variableOf(t formula.Track) formula.Track {
	if s := q.selection(t); s != nil {
		return s.Of
	}
	return t
}

// A plainer says a formula with only what a Table takes. An atom stands in for each sum, and
// for each atom that reads a selection.
type plainer struct {
	*binder
	rule *rule.Rule
	// atStart takes a formula that is read at the first position, and anywhere any other.
	atStart, anywhere func(*formula.Expr) *formula.Expr
}

func (b *binder) plain(s *rule.Rule, stated body.Body) body.Body {
	p := &plainer{binder: b, rule: s}
	p.anywhere = formula.Memoized(func(e *formula.Expr, _ func(*formula.Expr) *formula.Expr) *formula.Expr {
		return p.rewrite(e, p.anywhere, formula.Prefixes["O"])
	})
	p.atStart = formula.Memoized(func(e *formula.Expr, _ func(*formula.Expr) *formula.Expr) *formula.Expr {
		return p.rewrite(e, p.atStart, func(e *formula.Expr) *formula.Expr { return e })
	})
	return body.Rewritten(b.meter, stated, p.atStart)
}

// rewrite takes e at a position. There, sinceStart tells that what could hold at the start has held.
func (p *plainer) rewrite(e *formula.Expr, recur, sinceStart func(*formula.Expr) *formula.Expr) *formula.Expr {
	going := func(t formula.Track) *formula.Expr { return formula.Not(formula.Ended(t)) }
	switch {
	case e.Op == formula.OpAnyEvent:
		return sinceStart(formula.Eventually(formula.And(going(p.rule.VariableOf(e.Track)), p.anywhere(e.Args[0]))))
	case e.Op == formula.OpAllEvents:
		return formula.Not(recur(formula.AnyEvent(e.Track, formula.Not(e.Args[0]))))
	case e.Op.Step() != 0:
		return e.WithArgs(formula.Map(e.Args, p.anywhere))
	case e.Op != formula.OpSum && !e.IsAtom():
		return e.WithArgs(formula.Map(e.Args, recur))
	}
	// The stand-in is on the last track that it depends on, so that the others can be split off.
	var words, selected []formula.Track
	for _, atom := range formula.Atoms(e) {
		for _, t := range atom.TracksRead() {
			if of := p.question.variableOf(t); of == t {
				words = append(words, t)
			} else {
				selected = append(selected, of)
			}
		}
	}
	if selected == nil && e.Op != formula.OpSum {
		return e
	}
	condition, bothEnded := p.condition(e), formula.False
	switch e.Op {
	case formula.OpEnded:
		return formula.Not(sinceStart(p.standIn(p.Not(condition), selected)))
	case formula.OpSame, formula.OpSameText, formula.OpSameLetter:
		condition, bothEnded = p.And(condition, p.Not(p.ended(e.Track))), recur(formula.And(formula.Ended(e.Track), formula.Ended(e.Other)))
	}
	if words == nil {
		return formula.Or(bothEnded, sinceStart(p.standIn(condition, selected)))
	}
	holds := p.standIn(condition, words)
	if selected != nil && slices.Max(selected) > slices.Max(words) {
		holds = formula.And(holds, sinceStart(going(slices.Max(selected))))
	}
	return formula.Or(bothEnded, holds)
}

// standIn holds where a condition does, and none of some tracks has ended.
func (b *binder) standIn(condition *model.Expr, tracks []formula.Track) *formula.Expr {
	name, last := "\xfe"+strconv.Itoa(len(b.standIns)), slices.Max(tracks) // not UTF-8, so in no file
	b.standIns[name] = b.And(condition, b.Not(b.ended(last)))
	all := []*formula.Expr{formula.In(last, name, alphabet.True)}
	for _, t := range tracks {
		all = append(all, formula.Not(formula.Ended(t)))
	}
	return formula.And(all...)
}

// Selected returns the index of the state that each of Selections has in some runs, or -1.
func (q *Question) Selected(runs []model.Run, z Zip) []int {
	states := slices.Repeat([]int{-1}, len(q.Selections))
	for i, s := range q.Selections {
		for j := 0; int(s.Of) < len(runs) && j < len(z.Events[s.Of]) && (s.IsLast || states[i] < 0); j++ {
			if state := z.Events[s.Of][j]; readOn(s.Of, runs[s.Of].States[state]).Holds(s.Where) {
				states[i] = state
			}
		}
	}
	return states
}
