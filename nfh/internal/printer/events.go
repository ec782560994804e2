package printer

import (
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// Views, events and sums.

func (p *printer) views() {
	written := map[*rule.View]bool{}
	for _, t := range p.Events.Zip {
		source := p.Source(t)
		if source == nil || written[source.View] {
			continue
		}
		written[source.View] = true
		line := "view " + p.names.constant(source.View.Name) + " ="
		if where := source.View.Where; where != formula.True || source.View.Changes == nil {
			oneEvent := rule.WordAutomaton(p.Alphabet, nil)
			oneEvent.Events = &rule.Events{} // so that it gets no let
			line += " where " + newGuardPrinter(newPrinter(p.meter, p.out, oneEvent), nil).say(where).text
		}
		if source.View.Changes != nil {
			line += " changes " + strings.Join(mapped(source.View.Changes, p.names.constant), " ")
		}
		p.line(line)
	}
}

// source writes a track after those of the prefix.
func (g *guardPrinter) source(t formula.Track) string {
	source := g.Source(t)
	switch {
	case source.Kind == rule.Viewed:
		return g.variable(source.Of) + "@" + g.names.constant(source.View.Name)
	case source.Kind == rule.Bound, g.defining[t]:
		return g.event(t)
	}
	call := map[rule.SourceKind]string{rule.First: "first(", rule.Last: "last("}[source.Kind]
	if source.Condition == formula.True {
		return call + g.variable(source.Of) + ")"
	}
	g.defining[t] = true
	defer delete(g.defining, t)
	return call + g.binder(t, source.Condition) + ")"
}

// event gives each event a name that hides no other.
func (g *guardPrinter) event(t formula.Track) string {
	if g.events[t] == "" {
		name := g.Source(t).Name
		if spell(name) != name || g.names.constant(name) != name {
			name = "e"
		}
		g.events[t] = g.names.fresh(name)
	}
	return g.events[t]
}

func (g *guardPrinter) binder(t formula.Track, condition *formula.Expr) string {
	return g.event(t) + " of " + g.variable(g.Source(t).Of) + ": " + g.say(condition).text
}

// aboutEvents writes a quantifier over events, a count, the order of two events, a term or a sum.
func (g *guardPrinter) aboutEvents(e *formula.Expr) said {
	switch e.Op {
	case formula.OpEarlier:
		return said{text: g.variable(e.Track) + " < " + g.variable(e.Other), binding: compared}
	case formula.OpTerm:
		return said{text: g.field(e.Track, e.Field), binding: indivisible}
	case formula.OpSum:
		return said{text: g.side(*e.Sum) + " " + e.Relation.String() + " " + g.side(e.Sum.Negated()), binding: compared}
	}
	call := map[formula.Op]string{formula.OpAllEvents: "all(", formula.OpAnyEvent: "any(", formula.OpCount: "count("}[e.Op]
	return said{text: call + g.binder(e.Track, e.Args[0]) + ")", binding: indivisible}
}

// side writes what a sum adds. What it subtracts goes on the other side.
func (g *guardPrinter) side(sum formula.Sum) string {
	terms := mapped(sum.AddedTimes, text.Quote)
	for _, term := range sum.Added {
		terms = append(terms, g.say(term).text)
	}
	if sum.HasDuration && sum.Seconds.Sign() >= 0 {
		terms = append(terms, sum.Seconds.String()+"s")
	}
	if sum.Number.Sign() > 0 || terms == nil {
		terms = append(terms, slices.MaxFunc([]decimal.Number{sum.Number, {}}, decimal.Number.Compare).String())
	}
	return strings.Join(terms, " + ")
}
