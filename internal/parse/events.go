package parse

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// Views and events. Each gets a track after those of the prefix, so that wherever a
// variable may stand, the parser reads a reference to a track.

// events is what the parser knows of them.
type events struct {
	views   map[string]*rule.View
	sources []rule.Source
	places  []text.Span // by source
	// shared has the tracks of x@NAME, first(x) and last(x), which are the same everywhere.
	shared map[rule.Source]formula.Track
	// depth counts the conditions on events that are open.
	depth int

	atLeast      int
	atLeastPlace text.Span
}

func (p *parser) spanFrom(first token) text.Span {
	return text.Span{Source: &p.source, Start: first.start, End: p.End()}
}

func (p *parser) sourceOf(t formula.Track) *rule.Source {
	if int(t) < p.tracks() {
		return nil
	}
	return &p.events.sources[int(t)-p.tracks()]
}

func (p *parser) isEvent(t formula.Track) bool {
	return p.sourceOf(t) != nil && p.sourceOf(t).Kind != rule.Viewed
}

func (p *parser) nameOf(t formula.Track) string {
	if source := p.sourceOf(t); source != nil {
		return source.Name
	}
	return text.QuoteIfNeeded(p.prefix[t].Name)
}

func (p *parser) newSource(first token, source rule.Source) formula.Track {
	p.events.sources, p.events.places = append(p.events.sources, source), append(p.events.places, p.spanFrom(first))
	return formula.Track(p.tracks() + len(p.events.sources) - 1)
}

func (p *parser) sharedSource(first token, source rule.Source) formula.Track {
	if _, known := p.events.shared[source]; !known {
		p.events.shared[source] = p.newSource(first, source)
	}
	return p.events.shared[source]
}

// view reads the rest of "view NAME = where GUARD changes FIELDS".
func (p *parser) view(head token) {
	p.fixLetters(head)
	name := p.name("the name of the view")
	if p.events.views[name.text] != nil {
		p.fail(name, text.Name, "view %s is declared twice", name)
	}
	p.expect("=")
	if !p.peek().spells("where") && !p.peek().spells("changes") {
		p.expected("where or changes")
	}
	view := &rule.View{Name: name.text, Where: formula.True}
	if p.peek().spells("where") {
		p.take()
		view.Where = p.guardOfOneEvent()
	}
	if p.peek().spells("changes") {
		p.take()
		p.names("a field", alphabet.MaxFields, "fields", 0, func(field token) { view.Changes = append(view.Changes, p.field(field).Name) })
		if view.Changes == nil {
			view.Changes = p.letters.Names()
		}
	}
	p.events.views[name.text] = view
}

// guardOfOneEvent reads a guard as in a word automaton, which has no variables.
func (p *parser) guardOfOneEvent() *formula.Expr {
	prefix, variables, lets, implications := p.prefix, p.variables, p.lets, p.implications
	p.prefix, p.variables, p.lets = nil, map[string]formula.Track{}, nil
	guard := p.expression()
	p.prefix, p.variables, p.lets, p.implications = prefix, variables, lets, implications
	return guard
}

// startsCall reports whether a word and a bracket stand n places ahead. No guard
// has a name before a bracket, so the word is not reserved.
func (p *parser) startsCall(n int, words ...string) bool {
	return !p.columns && !p.indexed && p.ahead(n+1).is("(") && slices.ContainsFunc(words, p.ahead(n).spells)
}

// skipCall looks past the brackets of such a call.
func (p *parser) skipCall(n int) (after int) {
	for open := 0; p.ahead(n+1).kind != end; {
		n++
		if p.ahead(n).is("(") {
			open++
		} else if p.ahead(n).is(")") {
			open--
		}
		if open == 0 {
			break
		}
	}
	return n + 1
}

// skipReference looks past the name, x@NAME, first(…) or last(…) that starts n places ahead.
func (p *parser) skipReference(n int) (after int) {
	switch {
	case p.startsCall(n, "first", "last"):
		return p.skipCall(n)
	case p.ahead(n + 1).is("@"):
		return n + 3
	}
	return n + 1
}

// startsReference reports whether a variable, an event or a view starts n places ahead.
func (p *parser) startsReference(n int) bool {
	_, isVariable := p.variables[p.ahead(n).text]
	return p.ahead(n).isName() && (isVariable || p.skipReference(n) > n+1)
}

func (p *parser) reference() formula.Track {
	if p.startsCall(0, "first", "last") {
		return p.selected()
	}
	first := p.name("a variable")
	track := p.variable(first)
	if !p.accept("@") {
		return track
	}
	name := p.name("the name of a view")
	view := p.events.views[name.text]
	if view == nil {
		p.fail(name, text.Name, "unknown view %s%s", name, text.Suggest(name.text, slices.Sorted(maps.Keys(p.events.views))))
	} else if p.sourceOf(track) != nil {
		p.fail(first, text.Syntax, "only a variable of the prefix has views, and %s is none", first)
	}
	written := p.nameOf(track) + "@" + text.QuoteIfNeeded(view.Name)
	return p.sharedSource(first, rule.Source{Kind: rule.Viewed, Name: written, Of: track, View: view})
}

// word reads a variable or a view of one.
func (p *parser) word() formula.Track {
	first := p.peek()
	track := p.reference()
	if p.isEvent(track) {
		p.fail(first, text.Syntax, "%s is one event, and a word must stand here", p.nameOf(track))
	}
	return track
}

// selected reads first(x), last(x), first(e of x: A) or last(e of x: A).
func (p *parser) selected() formula.Track {
	head, opening := p.take(), p.take()
	defer p.enter(head)()
	kind := rule.First
	if head.spells("last") {
		kind = rule.Last
	}
	if !p.startsEventBinder() {
		of := p.word()
		p.close(opening, ")")
		written := strings.ToLower(head.text) + "(" + p.nameOf(of) + ")"
		return p.sharedSource(head, rule.Source{Kind: kind, Name: written, Of: of, Condition: formula.True})
	}
	track, condition := p.oneEvent(head, opening)
	source := p.sourceOf(track)
	source.Kind, source.Condition = kind, condition
	return track
}

// counted reads count(e of x: A), or count(x) for all events.
func (p *parser) counted() *formula.Expr {
	head, opening := p.take(), p.take()
	defer p.enter(head)()
	if p.startsEventBinder() {
		return formula.Count(p.oneEvent(head, opening))
	}
	of := p.word()
	p.close(opening, ")")
	return formula.Count(p.newSource(head, rule.Source{Kind: rule.Bound, Name: "e", Of: of}), formula.True)
}

func (p *parser) oneEvent(head, opening token) (formula.Track, *formula.Expr) {
	bound, _, condition := p.aboutEvents(head, opening)
	if len(bound) > 1 {
		p.fail(head, text.Syntax, "%s takes one event, and this binds %d", head.text, len(bound))
	}
	return bound[0], condition
}

// quantifiedEvents reads the rest of all(e of x: A) or any(e of x: A).
func (p *parser) quantifiedEvents(head, opening token) *formula.Expr {
	bound, order, condition := p.aboutEvents(head, opening)
	if head.spells("all") {
		return formula.OverEvents(formula.AllEvents, bound, formula.Implies(order, condition))
	}
	return formula.OverEvents(formula.AnyEvent, bound, formula.And(order, condition))
}

// startsEventBinder tells "e < f of x" from "u < v in x y" and from "x".
func (p *parser) startsEventBinder() bool {
	for n := 1; p.ahead(n-1).isName() || p.ahead(n-1).is("<") || p.ahead(n-1).is("!="); n++ {
		if isIn(p.ahead(n)) {
			return false
		} else if p.ahead(n).spells("of") && p.ahead(n-1).isName() {
			return true
		}
	}
	return false
}

// aboutEvents reads "e < f of x, g of y: A)". Order is what the binder asks of the events.
func (p *parser) aboutEvents(head, opening token) (bound []formula.Track, order, condition *formula.Expr) {
	var names []token
	order = formula.True
	for more := true; more; more = p.accept(",") {
		group, links := p.eventNames(names)
		of := p.word()
		for i, name := range group {
			bound = append(bound, p.newSource(head, rule.Source{Kind: rule.Bound, Name: name.text, Of: of}))
			if links[i] {
				order = formula.And(order, formula.Earlier(bound[len(bound)-2], bound[len(bound)-1]))
			}
		}
		names = append(names, group...)
	}
	p.expect(":")
	for i, name := range names {
		defer p.shadow(name.text)()
		p.variables[name.text] = bound[i]
	}
	outside := len(p.implications)
	p.events.depth++
	condition = p.expression()
	p.events.depth--
	p.close(opening, ")")
	for i := outside; i < len(p.implications); i++ {
		left := &p.implications[i].Left
		*left = formula.OverEvents(formula.AnyEvent, bound, formula.And(order, *left))
	}
	return bound, order, condition
}

// eventNames reads "e f of" or "e < f of", and says of each name whether < stands before it.
func (p *parser) eventNames(taken []token) (names []token, links []bool) {
	for len(names) == 0 || !p.peek().spells("of") {
		links = append(links, len(names) > 0 && p.accept("<"))
		name := p.name(`a name for an event, < or "of"`)
		if slices.ContainsFunc(slices.Concat(taken, names), func(other token) bool { return other.text == name.text }) {
			p.fail(name, text.Name, "event %s is bound twice", name)
		}
		names = append(names, name)
		p.requireAtMost(name, int64(len(taken)+len(names)), rule.MaxNesting, "events")
	}
	p.take()
	return names, links
}

// startsEventOrder tells e < f from a comparison of numbers.
func (p *parser) startsEventOrder() bool {
	isEvent := func(n int) bool {
		track, isBound := p.variables[p.ahead(n).text]
		return p.startsCall(n, "first", "last") || p.ahead(n).isName() && isBound && p.isEvent(track)
	}
	if !isEvent(0) {
		return false
	}
	n := p.skipReference(0)
	following := p.ahead(p.skipReference(n + 1))
	return isOrdering(p.ahead(n)) && isEvent(n+1) && !following.is(".") && !isSign(following)
}

// eventOrder reads e < f, e >= f, e < f < g and the like.
func (p *parser) eventOrder() *formula.Expr {
	var links []*formula.Expr
	for left := p.reference(); isOrdering(p.peek()); {
		operator := p.take()
		right := p.reference()
		if !p.isEvent(right) || p.sourceOf(left).Of != p.sourceOf(right).Of {
			p.fail(operator, text.Syntax, "only events of one word have an order; to compare others, use a field such as their time")
		}
		links, left = append(links, formula.Ordered(left, relations[operator.text], right)), right
	}
	return formula.And(links...)
}

// requireFact refuses, in a condition on events, what depends on the current position.
func (p *parser) requireFact(at token, e *formula.Expr) {
	if p.events.depth == 0 {
		return
	}
	if e.Temporal {
		p.fail(at, text.Syntax, "a condition on events has no current position, so %s cannot stand in it; order events with <", at)
	}
	for _, atom := range formula.Atoms(e) {
		if !p.isEvent(atom.Track) || atom.ReadsOther() && !p.isEvent(atom.Other) {
			p.fail(at, text.Syntax, "this reads a word at the current position, and a condition on events has none; read an event, such as one that is bound here or first(…)")
		}
	}
}

// requireNoEvents refuses events in a guard of an automaton or an expression.
func (p *parser) requireNoEvents(at token, guard *formula.Expr) {
	if len(p.events.sources) == 0 {
		return
	}
	formula.Walk([]*formula.Expr{guard}, func(e *formula.Expr) {
		if e.BindsEvent() || e.IsAtom() && p.isEvent(e.Track) || e.ReadsOther() && p.isEvent(e.Other) {
			p.fail(at, text.Syntax, "events, first, last and count can stand only in a formula")
		}
	})
}

// countCases reads the >=N of exists>=N.
func (p *parser) countCases(head token) {
	at := p.ahead(1)
	p.take()
	n := p.count()
	if n < 1 || n > math.MaxInt32 {
		p.fail(at, text.Syntax, "the number of cases must be from 1 to %d", math.MaxInt32)
	}
	p.events.atLeast, p.events.atLeastPlace = int(n), p.spanFrom(head)
}

// finish gives s what the parser has gathered beside its body.
func (p *parser) finish(s *rule.Rule) *rule.Rule {
	s.Notes = append(s.Notes, p.notes...)
	s.Implications, s.Conjuncts = rule.MergeImplications(p.implications), p.conjuncts
	if p.hasSums || p.events.sources != nil || p.events.atLeast > 0 {
		s.Events = &rule.Events{Sources: p.events.sources, AtLeast: p.events.atLeast}
		s.Survey(p.events.places, p.events.atLeastPlace)
	}
	return s
}
