package certain

// An atom is certain once its events are known. Three things only grow, and so can settle
// one sooner: a count, the position of an event that is still to come, and the clock.

import (
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

func (s *scope) atom(e *formula.Expr, value bool) *formula.Expr {
	own := s.reference(e.Track)
	other := own
	if e.ReadsOther() {
		other = s.reference(e.Other)
	}
	switch {
	case e.Op == formula.OpEnded && !value:
		return own.exists
	case e.Op == formula.OpEarlier && value:
		return formula.And(own.isKnown, other.hasEarliest, other.exists, formula.Earlier(own.exactly, other.earliest))
	case e.Op == formula.OpEarlier:
		isNoEarlier := formula.And(other.isKnown, own.hasEarliest, formula.Not(formula.Earlier(own.earliest, other.exactly)))
		return formula.Or(isNoEarlier, s.isMissing(e.Track), s.isMissing(e.Other))
	}
	moved := *e
	moved.Track, moved.Other = own.exactly, other.exactly
	return formula.And(own.isKnown, other.isKnown, withValue(&moved, value))
}

// isMissing holds if a track surely has no event.
func (s *scope) isMissing(t formula.Track) *formula.Expr {
	r := s.reference(t)
	if r.exists == formula.True || r.isKnown == formula.True {
		return formula.False // in the second case the atom says so itself
	}
	return formula.And(r.isKnown, formula.Ended(r.exactly))
}

// comparison takes an equality of what grows as two inequalities.
func (s *scope) comparison(e *formula.Expr, value bool) *formula.Expr {
	sum, grows := e.AsSum(), false
	var missing []*formula.Expr
	for term := range sum.Terms() {
		grows = grows || term.BindsEvent() || term.Field == s.clock
		if !term.BindsEvent() && !value {
			missing = append(missing, s.isMissing(term.Track))
		}
	}
	switch {
	case e.Relation != formula.Equal || !grows:
		return formula.Or(append(missing, s.atWorst(e, e.Relation, value))...)
	case value:
		return formula.And(s.atWorst(e, formula.AtMost, value), s.atWorst(e, formula.AtLeast, value))
	}
	return formula.Or(append(missing, s.atWorst(e, formula.AtMost, value), s.atWorst(e, formula.AtLeast, value))...)
}

// atWorst compares the sum of e, with each term at the bound that is least in favour.
func (s *scope) atWorst(e *formula.Expr, r formula.Relation, value bool) *formula.Expr {
	written := e.AsSum()
	worst := written
	worst.Added, worst.Subtracted = nil, nil
	var needs, passes []*formula.Expr
	for term, isSubtracted := range written.Terms() {
		mayGrow := r != formula.Equal && (r&formula.Greater != 0) == (value != isSubtracted)
		bound, isBound := s.boundOf(term, mayGrow, value)
		needs = append(needs, isBound)
		if s.isLate && mayGrow && !term.BindsEvent() && term.Field == s.clock {
			passes = append(passes, isFuture(bound.Track))
		}
		if isSubtracted {
			worst.Subtracted = append(worst.Subtracted, bound)
		} else {
			worst.Added = append(worst.Added, bound)
		}
	}
	compared := withValue(formula.CompareWithZero(worst, r, e.Place), value)
	return formula.And(append(needs, formula.Or(append(passes, compared)...))...)
}

// boundOf returns a term that, if isBound holds, is at most the given one if that may
// grow, and otherwise at least. A comparison that must hold needs the term to exist.
func (s *scope) boundOf(term *formula.Expr, mayGrow, mustExist bool) (bound, isBound *formula.Expr) {
	if term.BindsEvent() {
		return s.boundOfCount(term, mayGrow)
	}
	switch r := s.reference(term.Track); {
	case !mayGrow || term.Field != s.clock:
		return formula.Term(r.exactly, term.Field), r.isKnown
	case mustExist:
		return formula.Term(r.earliest, term.Field), formula.And(r.hasEarliest, r.exists)
	default:
		return formula.Term(r.earliest, term.Field), r.hasEarliest
	}
}

func (s *scope) boundOfCount(count *formula.Expr, mayGrow bool) (bound, isBound *formula.Expr) {
	event, condition := s.copyOf(count.Track, rule.Bound), count.Args[0]
	if mayGrow {
		return formula.Count(event, s.satisfied(condition, count.Track, event)), formula.True
	}
	coming := s.newTrack(rule.Bound, future, s.rule.Source(event).Of)
	mayCome := formula.AnyEvent(coming, formula.And(isFuture(coming), s.possible(condition, count.Track, coming)))
	return formula.Count(event, s.possible(condition, count.Track, event)), formula.Not(mayCome)
}
