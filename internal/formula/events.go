package formula

import (
	"iter"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/text"
)

// Formulas about events, and sums. An event has a track of its own, past those of the
// prefix, which the rule describes. So every atom can read one. A Table takes none of
// these: they are evaluated on a log, or first turned into automata.

// AllEvents holds if condition does for each event that the track e can stand for.
func AllEvents(e Track, condition *Expr) *Expr { return overEvents(OpAllEvents, e, condition) }

// AnyEvent holds if condition does for one.
func AnyEvent(e Track, condition *Expr) *Expr { return overEvents(OpAnyEvent, e, condition) }

// Count is the term for the number of events that satisfy condition.
func Count(e Track, condition *Expr) *Expr { return overEvents(OpCount, e, condition) }

func overEvents(op Op, e Track, condition *Expr) *Expr {
	bound := compound(op, condition)
	bound.Track = e
	return bound
}

// OverEvents applies AllEvents or AnyEvent for some events, the first outermost.
func OverEvents(quantify func(Track, *Expr) *Expr, events []Track, condition *Expr) *Expr {
	for _, e := range slices.Backward(events) {
		condition = quantify(e, condition)
	}
	return condition
}

// BindsEvent reports whether e lets its Track range over events.
func (e *Expr) BindsEvent() bool { return e.Op == OpAllEvents || e.Op == OpAnyEvent || e.Op == OpCount }

// Earlier holds if both events exist, and e comes before f. They are of one word.
func Earlier(e, f Track) *Expr { return &Expr{Op: OpEarlier, Track: e, Other: f} }

// Ordered holds if both events exist, and their positions have the relation.
func Ordered(e Track, r Relation, f Track) *Expr {
	if r&Greater != 0 {
		e, f = f, e
	}
	if r&Equal == 0 {
		return Earlier(e, f)
	}
	return And(Not(Ended(e)), Not(Ended(f)), Not(Earlier(f, e)))
}

// Term is the number or the time in a field of t.
func Term(t Track, field string) *Expr { return &Expr{Op: OpTerm, Track: t, Field: field} }

// A Sum is some terms, each a Term or a Count, and some constants.
type Sum struct {
	Added, Subtracted []*Expr
	Number            decimal.Number
	// Seconds is the total of the durations, if HasDuration.
	Seconds     decimal.Number
	HasDuration bool
	// Times are the quoted ones, as they were written.
	AddedTimes, SubtractedTimes []string
}

// Plus returns s + other.
func (s Sum) Plus(other Sum) Sum {
	return Sum{
		Added: append(slices.Clip(s.Added), other.Added...), Subtracted: append(slices.Clip(s.Subtracted), other.Subtracted...),
		Number: s.Number.Add(other.Number), Seconds: s.Seconds.Add(other.Seconds), HasDuration: s.HasDuration || other.HasDuration,
		AddedTimes: slices.Concat(s.AddedTimes, other.AddedTimes), SubtractedTimes: slices.Concat(s.SubtractedTimes, other.SubtractedTimes),
	}
}

// Negated returns -s.
func (s Sum) Negated() Sum {
	return Sum{
		Added: s.Subtracted, Subtracted: s.Added, Number: s.Number.Neg(), Seconds: s.Seconds.Neg(), HasDuration: s.HasDuration,
		AddedTimes: s.SubtractedTimes, SubtractedTimes: s.AddedTimes,
	}
}

// ReadsTime reports whether s has a duration or a quoted time.
func (s Sum) ReadsTime() bool {
	return s.HasDuration || s.AddedTimes != nil || s.SubtractedTimes != nil
}

// Terms gives each term, and whether it is subtracted.
func (s Sum) Terms() iter.Seq2[*Expr, bool] {
	return func(yield func(*Expr, bool) bool) {
		for i, term := range slices.Concat(s.Added, s.Subtracted) {
			if !yield(term, i >= len(s.Added)) {
				return
			}
		}
	}
}

// Constants returns the total of all but the terms, with times in seconds, and what
// chrono.CheckSum must know of them.
func (s Sum) Constants() (total decimal.Number, operands []chrono.Operand) {
	add := func(name string, kind chrono.Kind, isNegative bool) {
		operands = append(operands, chrono.Operand{Name: name, Kind: kind, IsNegative: isNegative, IsConstant: true})
	}
	// Adding 0 is how an equality of numbers, or of times, is written.
	if s.Number.Sign() != 0 || len(s.Added)+len(s.Subtracted) == 1 && !s.ReadsTime() {
		add(strings.TrimPrefix(s.Number.String(), "-"), chrono.Kind{Category: chrono.Number}, false)
	}
	if s.HasDuration {
		add(strings.TrimPrefix(chrono.FormatDuration(s.Seconds), "-"), chrono.Kind{Category: chrono.Elapsed}, false)
	}
	total = s.Number.Add(s.Seconds)
	for i, written := range slices.Concat(s.AddedTimes, s.SubtractedTimes) {
		seconds, kind, _ := chrono.Constant(written) // whoever made s has checked it
		if i >= len(s.AddedTimes) {
			seconds = seconds.Neg()
		}
		total = total.Add(seconds)
		add(text.Quote(written), kind, i >= len(s.AddedTimes))
	}
	return total, operands
}

// AsSum returns what an OpBound, an OpCompare or an OpSum compares with zero.
func (e *Expr) AsSum() Sum {
	if e.Op == OpSum {
		return *e.Sum
	}
	s := Sum{Added: []*Expr{Term(e.Track, e.Field)}, Number: e.Number.Neg()}
	if e.Op == OpCompare {
		s.Subtracted = []*Expr{Term(e.Other, e.OtherField)}
	}
	return s
}

// CompareWithZero holds if every term of s has a value, and s has the relation to zero.
// It is an OpBound or an OpCompare where one will do. There must be a term.
func CompareWithZero(s Sum, r Relation, place text.Span) (e *Expr) {
	if len(s.Added) == 0 {
		s, r = s.Negated(), r.Mirrored()
	}
	terms := slices.Concat(s.Added, s.Subtracted)
	switch left := terms[0]; {
	case len(s.Added) > 1, len(s.Subtracted) > 1, s.ReadsTime(), slices.ContainsFunc(terms, (*Expr).BindsEvent):
		e = compound(OpSum, terms...)
		e.Comparison = &Comparison{Relation: r, Sum: &s}
	case len(terms) == 1:
		e = Bound(left.Track, left.Field, r, s.Number.Neg())
	default:
		e = Compare(left.Track, left.Field, r, terms[1].Track, terms[1].Field, s.Number.Neg())
	}
	e.Place = place
	return e
}
