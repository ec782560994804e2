// Package events turns what a rule says of events, and its sums, into parts and plain
// guards, so that every method on finite words can read it.
//
// As in MONA, an event is one more track, and "any" projects it away (facts.go). A fact
// is the same at every position, so a temporal operator is split by the facts within it
// (lift.go). A sum becomes a decision diagram over the values of its terms (sums.go).
// The cost is that of the automata: one that compares a field between events remembers
// its value, and each alternation of all and any can make a subset construction.
package events

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/symbolic"
)

// Constructs are those that Lower removes.
var Constructs = []rule.Construct{rule.EventFacts, rule.Sums}

// Open is rule.MustOpen for a command on finite words. It lowers the rule.
func Open[T any, P rule.Handle[T]](m *limit.Meter, a P, taken ...rule.Construct) *rule.Rule {
	return Lower(m, rule.MustOpen(m, a, slices.Concat(taken, Constructs)...))
}

// OpenAll opens, lowers and resolves at least one operand.
func OpenAll[T any, P rule.Handle[T]](m *limit.Meter, operands ...P) []*rule.Rule {
	if len(operands) == 0 {
		m.Fail(text.Errorf(text.Invalid, "there are no operands"))
	}
	rules := make([]*rule.Rule, len(operands))
	for i, a := range operands {
		rules[i] = Open(m, a).Resolved(m)
	}
	return rules
}

// Lower returns a rule that means s on finite words, and has none of Constructs. If s
// has only sums, it means s on infinite words too.
func Lower(m *limit.Meter, s *rule.Rule) *rule.Rule {
	if !slices.ContainsFunc(Constructs, s.Has) {
		return s
	}
	m.Phase("building automata for events")
	l := newLowering(m, s)
	lowered := s.WithBody(body.Rewritten(m, s.Body, l.formula))
	for _, c := range s.Conjuncts {
		lowered.Conjuncts = append(lowered.Conjuncts, rule.Conjunct{Place: c.Place, Expr: l.formula(c.Expr)})
	}
	// Those that read events would cost as much again, for the sake of a note.
	lowered.Implications = slices.DeleteFunc(slices.Clone(s.Implications), func(i rule.Implication) bool { return l.reads(i.Left).event })
	for i, implication := range lowered.Implications {
		lowered.Implications[i].Left = l.formula(implication.Left)
	}
	lowered.Events = l.views()
	return lowered
}

type lowering struct {
	*rule.Rule
	meter *limit.Meter
	// letters has one more value in each open field, which stands for all that the rule does not name.
	letters *alphabet.Alphabet
	spaces  map[int]*symbolic.Space // by the number of tracks
	// scratch is a track that the rule does not use.
	scratch formula.Track

	reads                func(*formula.Expr) reading
	separate, lift, fact func(*formula.Expr) *formula.Expr
	isDefining           map[formula.Track]bool
	selections           map[formula.Track]selection
	counters             map[*formula.Expr]*counter
}

// A reading says what a formula depends on.
type reading struct{ event, position bool }

func newLowering(m *limit.Meter, s *rule.Rule) *lowering {
	l := &lowering{
		Rule: s, meter: m, letters: s.Alphabet.WithComparisonsMoved(nil, nil).WithSpares(1), spaces: map[int]*symbolic.Space{},
		scratch:    formula.Track(len(s.Prefix) + len(s.Events.Sources)),
		isDefining: map[formula.Track]bool{}, selections: map[formula.Track]selection{}, counters: map[*formula.Expr]*counter{},
	}
	l.reads, l.separate = formula.Memoized(l.findReading), formula.Memoized(l.separated)
	l.lift, l.fact = formula.Memoized(l.lifted), formula.Memoized(l.onTracks)
	return l
}

func (l *lowering) formula(e *formula.Expr) *formula.Expr { return l.lift(l.separate(e)) }

func (l *lowering) isEvent(t formula.Track) bool {
	return l.Source(t) != nil && l.Source(t).Kind != rule.Viewed
}

func (l *lowering) findReading(e *formula.Expr, recur func(*formula.Expr) reading) reading {
	l.meter.Work(1 + len(e.Args))
	r := reading{event: e.BindsEvent(), position: e.Temporal}
	if e.IsAtom() {
		for _, t := range e.TracksRead() {
			r.event, r.position = r.event || l.isEvent(t), r.position || !l.isEvent(t)
		}
	}
	for _, arg := range e.Args {
		r.event, r.position = r.event || recur(arg).event, r.position || recur(arg).position
	}
	return r
}

// views returns what is left of the Events of the rule.
func (l *lowering) views() *rule.Events {
	left := *l.Events
	left.Uses = slices.DeleteFunc(slices.Clone(left.Uses), func(u rule.Use) bool { return slices.Contains(Constructs, u.Construct) })
	if len(left.Uses) == 0 {
		return nil
	}
	left.Sources = slices.Clone(left.Sources)
	for i, source := range left.Sources {
		if source.Kind == rule.Viewed {
			view := *source.View
			view.Where = l.separate(view.Where)
			left.Sources[i].View = &view
		}
	}
	return &left
}

// listed returns the values of a field that is read as a number, or compared with an event.
func (l *lowering) listed(field string) []string {
	f := l.Alphabet.Field(field)
	if f.Open {
		name := text.QuoteIfNeeded(field)
		l.meter.Fail(text.Errorf(text.Alphabet,
			"field %s is open, so only member and monitor can add it or compare it between events; for this command list its values, as in `field %s v1 v2`", name, name))
	}
	return f.Values
}
