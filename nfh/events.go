package nfh

// Views and events. Each is a Track too, so that every guard can read one.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// View chooses some of the events of a word. [Builder.View] makes one.
type View struct {
	view    *rule.View
	mistake *text.Error
}

// View keeps the events that satisfy where, or all if that is nil. If fields are given, it
// keeps of those the first, and each that differs in one of them from the one before. The
// field of plain letters is "letter".
func (b *Builder) View(name string, where func(event Track) Guard, changes ...string) View {
	view, g := &rule.View{Name: alphabet.Clean(name), Where: formula.True}, Guard{}
	if len(changes) > 0 {
		view.Changes = alphabet.CleanAll(changes)
	}
	if where != nil {
		event := b.sources().add(rule.Source{Kind: rule.Bound, Name: "e"}, Guard{})
		g = where(event)
		readsOthers := g.expression().Temporal
		formula.Walk([]*formula.Expr{g.expression()}, func(e *formula.Expr) {
			isOther := func(t formula.Track) bool { return t != event.index() }
			readsOthers = readsOthers || e.BindsEvent() || e.IsAtom() && slices.ContainsFunc(e.TracksRead(), isOther)
		})
		if readsOthers {
			g = g.failing(text.Invalid, "the guard of view %s may read only the event that it is given", text.Quote(name))
		}
		view.Where = renumbered(func(formula.Track) formula.Track { return 0 })(g.expression())
	}
	return View{view: view, mistake: g.mistake}
}

// View returns the word of the events of a variable that v keeps, as x@NAME does.
func (t Track) View(v View) Track {
	switch {
	case v.view == nil:
		return t.failing(text.Invalid, "a View must come from Builder.View")
	case t.owner == nil || t.number > firstSource:
		return t.failing(text.Invalid, "only a variable of the prefix has views")
	}
	source := rule.Source{Kind: rule.Viewed, Name: t.name() + "@" + text.QuoteIfNeeded(v.view.Name), Of: t.index(), View: v.view}
	return t.owner.shared(source, combined(nil, t.reading, Guard{mistake: v.mistake}))
}

// All holds if condition does for each event of the word t. Like those of Any, First, Last
// and Count, the condition may read the events that are bound further out, and firsts and
// lasts, but no word at the present position. A nil condition always holds.
func (t Track) All(condition func(event Track) Guard) Guard {
	event, g := t.bind(condition)
	g.expr = formula.AllEvents(event, g.expression())
	return g
}

// Any holds if condition does for some event of the word t.
func (t Track) Any(condition func(event Track) Guard) Guard {
	event, g := t.bind(condition)
	g.expr = formula.AnyEvent(event, g.expression())
	return g
}

// Count is the number of events of the word t that satisfy condition.
func (t Track) Count(condition func(event Track) Guard) Term {
	event, g := t.bind(condition)
	return termOf(formula.Count(event, g.expression()), g)
}

// First is the first event of the word t that satisfies condition. If there is none, it
// reads like a word that has ended.
func (t Track) First(condition func(event Track) Guard) Track {
	return t.selected(rule.First, "first", condition)
}

// Last is as First, for the last such event.
func (t Track) Last(condition func(event Track) Guard) Track {
	return t.selected(rule.Last, "last", condition)
}

// Before holds if the event t comes before another of the same word.
func (t Track) Before(other Track) Guard {
	g := atom(formula.Earlier(t.index(), other.index()), t, other)
	if !t.isEvent() || !other.isEvent() || t.source().Of != other.source().Of {
		return g.failing(text.Invalid, "only events of one word have an order; to compare others, use a field such as their time")
	}
	return g
}

func (t Track) selected(kind rule.SourceKind, keyword string, condition func(Track) Guard) Track {
	event, g := t.bind(condition)
	if g.mistake != nil {
		return Track{reading: g}
	}
	if condition == nil {
		return t.owner.shared(rule.Source{Kind: kind, Name: keyword + "(" + t.name() + ")", Of: t.index(), Condition: formula.True}, g)
	}
	// In its own condition the track of a first or a last stands for the candidate.
	source := &t.owner.list[event-firstSource]
	source.Kind, source.Condition = kind, g.expression()
	g.expr = nil
	return Track{number: event + 1, owner: t.owner, reading: g}
}

// bind returns a new event of t, and what the condition says of it.
func (t Track) bind(condition func(Track) Guard) (formula.Track, Guard) {
	switch {
	case t.owner == nil:
		return 0, combined(nil, t.reading, Guard{mistake: foreignTrack()})
	case t.isEvent():
		return 0, t.reading.failing(text.Invalid, "%s is one event, and has no events of its own", t.name())
	}
	event := t.owner.add(rule.Source{Kind: rule.Bound, Name: t.owner.eventName(), Of: t.index()}, t.reading)
	g := event.reading
	if condition != nil {
		event.reading.uses = &uses{sources: t.owner, unbound: []formula.Track{event.index()}}
		t.owner.depth++
		written := condition(event)
		t.owner.depth--
		g = combined(written.expr, g, written)
	}
	if g.mistake == nil && t.owner.readsPosition(g.expression()) {
		g = g.failing(text.Invalid, "a condition on events has no current position; read an event, such as the one that it is given or a First")
	}
	g.uses = g.uses.binding(event.index())
	return event.index(), g
}

func (t Track) failing(code, format string, args ...any) Track {
	return Track{reading: t.reading.failing(code, format, args...)}
}

// source returns nil for a variable.
func (t Track) source() *rule.Source {
	if t.number <= firstSource || t.owner == nil {
		return nil
	}
	return &t.owner.list[t.index()-firstSource]
}

func (t Track) isEvent() bool { return t.source() != nil && t.source().Kind != rule.Viewed }

func (t Track) name() string {
	if source := t.source(); source != nil {
		return source.Name
	}
	return text.QuoteIfNeeded(t.reading.header.Prefix[t.index()].Name)
}
