package certain

// Connectives, quantifiers over events, and what a track is known to stand for.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
)

// A scope rewrites the formulas that stand under one more bound event than its outer one.
type scope struct {
	*translator
	outer *scope
	// bound is the track of that event in the original rule, and has an entry in references.
	bound      formula.Track
	references map[formula.Track]reference
	done       map[signed]*formula.Expr
	// ended is the scope for when no word that a temporal formula reads has a future.
	ended *scope
	// zip has the words that temporal formulas read side by side.
	zip []formula.Track
	// isLate lets the clock run on for ever.
	isLate bool
}

type signed struct {
	*formula.Expr
	value bool
}

// A reference is what the events so far say of the one that a track will stand for.
type reference struct {
	// If isKnown holds, it is the event on the track exactly, or missing as that is.
	exactly formula.Track
	isKnown *formula.Expr
	// If hasEarliest holds, it is missing, or there is an event on the track earliest
	// which does not come after it.
	earliest    formula.Track
	hasEarliest *formula.Expr
	// exists holds only if it cannot be missing.
	exists *formula.Expr
}

const noTrack formula.Track = -1

func (t *translator) newScope(outer *scope, isLate bool) *scope {
	return &scope{
		translator: t, outer: outer, bound: noTrack, isLate: isLate,
		references: map[formula.Track]reference{}, done: map[signed]*formula.Expr{},
	}
}

func (t *translator) newRoot(zip []formula.Track, isLate bool) *scope {
	root := t.newScope(nil, isLate)
	root.zip, root.ended = zip, t.newScope(root, isLate)
	root.ended.ended = root.ended
	return root
}

// bind returns the scope in which a track stands for the event on another.
func (s *scope) bind(original, event formula.Track, isKnown *formula.Expr) *scope {
	inner := s.newScope(s, s.isLate)
	inner.bound = original
	inner.references[original] = reference{exactly: event, isKnown: isKnown, earliest: event, hasEarliest: formula.True, exists: formula.True}
	return inner
}

// surely holds only if e has the value, however the cases go on.
func (s *scope) surely(e *formula.Expr, value bool) *formula.Expr {
	key := signed{Expr: e, value: value}
	if s.done[key] == nil {
		const nodeCost = 16
		s.meter.Work(nodeCost + len(e.Args))
		s.done[key] = s.rewrite(e, value)
	}
	return s.done[key]
}

func (s *scope) rewrite(e *formula.Expr, value bool) *formula.Expr {
	switch {
	case e.IsConstant():
		return withValue(e, value)
	case e.Op == formula.OpSum, e.IsNumeric():
		return s.comparison(e, value)
	case e.IsAtom():
		return s.atom(e, value)
	case e.BindsEvent():
		return s.quantifier(e, value)
	case e.Op == formula.OpPart:
		return s.newRoot(e.Zip(), s.isLate).part(e, value)
	case e.Op.Step() != 0:
		return s.temporal(e, value)
	}
	arg := func(i int, value bool) *formula.Expr { return s.surely(e.Args[i], value) }
	switch e.Op {
	case formula.OpNot:
		return arg(0, !value)
	case formula.OpAnd, formula.OpOr:
		args := formula.Map(e.Args, func(arg *formula.Expr) *formula.Expr { return s.surely(arg, value) })
		if (e.Op == formula.OpAnd) == value {
			return formula.And(args...)
		}
		return formula.Or(args...)
	case formula.OpIff:
		return formula.Or(formula.And(arg(0, true), arg(1, value)), formula.And(arg(0, false), arg(1, !value)))
	case formula.OpIte:
		then, otherwise := arg(1, value), arg(2, value)
		return formula.Or(formula.And(arg(0, true), then), formula.And(arg(0, false), otherwise), formula.And(then, otherwise))
	}
	panic(formula.Unexpected(e.Op))
}

func withValue(e *formula.Expr, value bool) *formula.Expr { return formula.Signed(e, !value) }

// quantifier lets all range over the future too. It does not count for any, since no
// more events need come. Like quantifiers stay together, for the plan of the join.
func (s *scope) quantifier(e *formula.Expr, value bool) *formula.Expr {
	isAny, inner := (e.Op == formula.OpAnyEvent) == value, s
	var events []formula.Track
	var haveCome []*formula.Expr
	for op := e.Op; e.Op == op; e = e.Args[0] {
		event := s.copyOf(e.Track, rule.Bound)
		isKnown := formula.Not(isFuture(event))
		if isAny {
			haveCome, isKnown = append(haveCome, isKnown), formula.True
		}
		events, inner = append(events, event), inner.bind(e.Track, event, isKnown)
	}
	if isAny {
		return formula.OverEvents(formula.AnyEvent, events, formula.And(append(haveCome, inner.surely(e, value))...))
	}
	return formula.OverEvents(formula.AllEvents, events, inner.surely(e, value))
}

func (s *scope) copyOf(t formula.Track, kind rule.SourceKind) formula.Track {
	source := s.rule.Source(t)
	return s.newTrack(kind, source.Name, source.Of)
}

// satisfied holds if the event on a track has come, and surely satisfies the condition
// that the original rule has on another.
func (s *scope) satisfied(condition *formula.Expr, original, event formula.Track) *formula.Expr {
	return formula.And(formula.Not(isFuture(event)), s.bind(original, event, formula.True).surely(condition, true))
}

// possible holds if it may satisfy it.
func (s *scope) possible(condition *formula.Expr, original, event formula.Track) *formula.Expr {
	return formula.Not(s.bind(original, event, formula.Not(isFuture(event))).surely(condition, false))
}

func (t *translator) isWord(track formula.Track) bool {
	return t.rule.Source(track) == nil || t.rule.Source(track).Kind == rule.Viewed
}

// reference makes a first or a last once, in the outermost scope that has all it reads.
func (s *scope) reference(t formula.Track) reference {
	if s.isWord(t) {
		return s.current(t)
	}
	for binder := s; binder != nil; binder = binder.outer {
		if binder.bound == t {
			return binder.references[t]
		}
	}
	for s.outer != nil && !slices.Contains(s.mentioned(t), s.bound) {
		s = s.outer
	}
	if _, made := s.references[t]; !made {
		s.references[t] = s.selection(t)
	}
	return s.references[t]
}

// current is for the letter of a word at the present position.
func (s *scope) current(t formula.Track) reference {
	r := reference{exactly: t, isKnown: formula.True, earliest: t, hasEarliest: formula.True, exists: formula.Not(formula.Ended(t))}
	if s != s.ended {
		r.hasEarliest = formula.Or(r.exists, s.haveEnded(t))
		r.isKnown, r.exists = formula.And(r.hasEarliest, formula.Not(isFuture(t))), formula.And(r.exists, formula.Not(isFuture(t)))
	}
	return r
}

// selection is known once the first or the last event that may satisfy its condition
// surely does, or none may.
func (s *scope) selection(t formula.Track) reference {
	source := *s.rule.Source(t)
	possible, sure := s.copyOf(t, source.Kind), s.copyOf(t, source.Kind)
	mayHold, holds := s.possible(source.Condition, t, possible), s.satisfied(source.Condition, t, sure)
	s.rule.Source(possible).Condition, s.rule.Source(sure).Condition = mayHold, holds
	s.isOfOneCase[possible] = s.outer == nil && s.dependsOnlyOn(s.rule.VariableOf(t), t)

	r := reference{exactly: possible, earliest: possible, hasEarliest: formula.True, exists: formula.Not(formula.Ended(sure))}
	r.isKnown = formula.Not(isFuture(possible))
	if readsOtherEvents := len(s.mentioned(t)) > len([]formula.Track{t, source.Of}); readsOtherEvents {
		r.isKnown = formula.Or(formula.Ended(possible), s.satisfied(source.Condition, t, possible))
	}
	if source.Kind == rule.Last {
		r.earliest, r.hasEarliest = sure, formula.Or(r.exists, formula.Ended(possible))
	}
	return r
}
