package events

// A part cannot stand under a temporal operator, and a fact can. So first each atom
// that reads both an event and the present position is taken apart by the value of the
// event. Then a temporal operator becomes a choice, by its facts, among copies without them.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/text"
)

// isFact reports whether e is about events alone, and is no Boolean combination.
func (l *lowering) isFact(e *formula.Expr) bool {
	return (e.IsAtom() || e.BindsEvent() || e.Op == formula.OpSum) && !l.reads(e).position
}

// separated leaves each atom and sum either a fact or without events.
func (l *lowering) separated(e *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
	switch {
	case l.isFact(e), e.IsAtom() && !l.reads(e).event:
		return e
	case e.Op == formula.OpSum:
		return l.sum(e, threshold)
	case e.Op == formula.OpSameLetter:
		return recur(l.sameFields(e))
	case e.IsAtom():
		return l.byValueOfEvent(e)
	}
	return e.WithArgs(formula.Map(e.Args, recur))
}

// threshold is the fact that a count is at least n.
func threshold(count *formula.Expr, n int) *formula.Expr {
	return formula.CompareWithZero(formula.Sum{Added: []*formula.Expr{count}, Number: decimal.Scaled(-int64(n), 0)}, formula.AtLeast, text.Span{})
}

// sameFields says an OpSameLetter field by field.
func (l *lowering) sameFields(e *formula.Expr) *formula.Expr {
	if len(l.Alphabet.Fields) == 0 {
		return formula.Iff(formula.Ended(e.Track), formula.Ended(e.Other))
	}
	var same []*formula.Expr
	for _, field := range l.Alphabet.Names() {
		same = append(same, formula.Same(e.Track, e.Other, field))
	}
	return formula.And(same...)
}

// byValueOfEvent takes apart the comparison of an event with the present position of a word.
func (l *lowering) byValueOfEvent(e *formula.Expr) *formula.Expr {
	tracks, fields, event, word := e.TracksRead(), e.Fields(), 0, 1
	if !l.isEvent(e.Track) {
		event, word = word, event
	}
	var values [2]string
	compared := l.byValue(tracks[event], fields[event], func(value string) *formula.Expr {
		values[event] = value
		l.meter.Work(len(l.listed(fields[word])))
		return formula.In(tracks[word], fields[word], slices.DeleteFunc(slices.Clone(l.listed(fields[word])), func(other string) bool {
			values[word] = other
			return !e.HoldsOfValues(values[0], values[1])
		})...)
	})
	if e.Op == formula.OpCompare {
		return compared
	}
	return formula.Or(compared, formula.And(formula.Ended(e.Track), formula.Ended(e.Other)))
}

// lifted takes a formula that is separated.
func (l *lowering) lifted(e *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
	switch {
	case !l.reads(e).event:
		return e
	case l.isFact(e):
		return l.fact(e)
	case e.Op.Step() == 0:
		return e.WithArgs(formula.Map(e.Args, recur))
	}
	// G (A & B) is split by the facts of A and those of B, and not by all their combinations.
	if last := e.Args[len(e.Args)-1]; distributes(e, last.Op) {
		return last.WithArgs(formula.Map(last.Args, func(arg *formula.Expr) *formula.Expr {
			return recur(e.WithArgs([]*formula.Expr{e.Args[0], arg}))
		}))
	}
	fact := l.firstFact(e)
	return formula.Ite(l.fact(fact), recur(l.given(e, fact, true)), recur(l.given(e, fact, false)))
}

// distributes reports whether e is a fixpoint that distributes over a junction in its second argument.
func distributes(e *formula.Expr, junction formula.Op) bool {
	return e.Op.IsFixpoint() && (junction == formula.OpAnd && e.Op.AtEnd() || junction == formula.OpOr && !e.Op.AtEnd())
}

func (l *lowering) firstFact(e *formula.Expr) *formula.Expr {
	for !l.isFact(e) {
		e = e.Args[slices.IndexFunc(e.Args, func(arg *formula.Expr) bool { return l.reads(arg).event })]
	}
	return e
}

// given returns e with a value for a fact, and for those that follow from it.
func (l *lowering) given(e, fact *formula.Expr, holds bool) *formula.Expr {
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
		l.meter.Work(4 + len(e.Args))
		switch {
		case !l.reads(e).event:
			return e
		case !l.isFact(e):
			return e.WithArgs(formula.Map(e.Args, recur))
		case holds && entails(fact, e):
			return formula.True
		case holds && excludes(fact, e), !holds && entails(e, fact):
			return formula.False
		}
		return e
	})(e)
}

// entails and excludes know only what keeps n values, or n thresholds, to n+1 cases.
func entails(a, b *formula.Expr) bool {
	if isThreshold(a) && isThreshold(b) {
		return a.Args[0] == b.Args[0] && a.Sum.Number.Compare(b.Sum.Number) <= 0
	}
	return a == b || testOneValue(a, b) && !slices.ContainsFunc(a.Values, func(v string) bool { return !slices.Contains(b.Values, v) })
}

func excludes(a, b *formula.Expr) bool {
	return testOneValue(a, b) && !slices.ContainsFunc(a.Values, func(v string) bool { return slices.Contains(b.Values, v) })
}

func testOneValue(a, b *formula.Expr) bool {
	return a.Op == formula.OpIn && b.Op == formula.OpIn && a.Track == b.Track && a.Field == b.Field
}

func isThreshold(e *formula.Expr) bool {
	return e.Op == formula.OpSum && len(e.Args) == 1 && e.Args[0].BindsEvent() && e.Relation == formula.AtLeast
}
