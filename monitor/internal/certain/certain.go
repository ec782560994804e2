// Package certain rewrites a rule about whole cases into one about cases that may go on,
// which holds only where the verdict stands for every continuation. So the evaluator of
// member can serve a monitor.
//
// Each case that has not ended is given one more event, the future, which stands for all
// that may come and has a proposition that says so. An atom that reads it is unknown, and the
// rest follows by Kleene's logic of three values: each formula becomes one that says that
// it surely holds, and one that says that it surely fails.
package certain

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// future names the proposition, and the events that only the rewriting reads.
const future = join.Uncited + "future"

// Rules are read on a log over the Alphabet of Goal, whose last field marks the futures.
type Rules struct {
	// Goal is settled by the tuples that are sure to settle the original rule.
	Goal *rule.Rule
	// Candidate holds of a case, given to all its variables, if that is in a tuple of Goal
	// or can get into one without an event of its own.
	Candidate *rule.Rule
	// Each tuple of Goal has one of Links, unless that is nil.
	Links []Link
}

// Of rewrites a rule without alternation. If clock names a field, then that never
// decreases, and the future has its latest value.
func Of(m *limit.Meter, r *rule.Rule, clock string) Rules {
	t := newTranslator(m, r, clock)
	f, isFormula := r.Body.(body.Formula)
	zip := t.rule.Events.Zip
	if !isFormula {
		f.Expr = body.AsPart(m, r.Body, "", zip)
	}
	goal := t.newRoot(zip, false).surely(f.Expr, r.Prefix[0].Exists)
	later := goal
	if clock != "" {
		later = t.newRoot(zip, true).surely(f.Expr, r.Prefix[0].Exists)
	}
	var roles []*formula.Expr
	for _, v := range formula.FirstTracks(len(r.Prefix)) {
		roles = append(roles, t.askedOf(v, later))
	}
	return Rules{Goal: t.searchFor(goal, t.rule.Events.AtLeast), Candidate: t.searchFor(formula.Or(roles...), 0), Links: t.links(goal)}
}

type translator struct {
	meter *limit.Meter
	// rule is the original with the future in its alphabet and its views. It gets a new track
	// for each event that the rewritten formulas read.
	rule  *rule.Rule
	clock string

	ends     map[formula.Track]*formula.Expr
	mentions map[formula.Track][]formula.Track
	// isOfOneCase marks the firsts and lasts that depend on no other case or event.
	isOfOneCase map[formula.Track]bool
	tails       func(*formula.Expr) tail
}

func newTranslator(m *limit.Meter, r *rule.Rule, clock string) *translator {
	events := rule.Events{Zip: formula.FirstTracks(len(r.Prefix))}
	if r.Events != nil {
		events = *r.Events
	}
	events.Sources = slices.Clone(events.Sources)
	widened := map[*rule.View]*rule.View{}
	for i, source := range events.Sources {
		if source.View != nil && widened[source.View] == nil {
			widened[source.View] = withFuture(*source.View)
		}
		events.Sources[i].View = widened[source.View]
	}
	t := &translator{
		meter: m, rule: r.WithBody(r.Body), clock: clock,
		ends: map[formula.Track]*formula.Expr{}, mentions: map[formula.Track][]formula.Track{}, isOfOneCase: map[formula.Track]bool{},
	}
	t.rule.Events = &events
	t.rule.Alphabet = alphabet.New(append(slices.Clip(r.Alphabet.Fields), alphabet.Prop(future))...)
	t.tails = formula.Memoized(t.findTail)
	return t
}

func withFuture(view rule.View) *rule.View {
	view.Where = formula.Or(isFuture(0), view.Where)
	if view.Changes != nil {
		view.Changes = append(slices.Clip(view.Changes), future)
	}
	return &view
}

// searchFor returns the rule that some tuple satisfies a formula. No track may be added after it.
func (t *translator) searchFor(e *formula.Expr, atLeast int) *rule.Rule {
	search, events := t.rule.WithBody(body.Formula{Expr: e}), *t.rule.Events
	if !search.Prefix[0].Exists {
		search.Prefix = search.Prefix.Dual()
	}
	events.AtLeast = atLeast
	search.Events = &events
	return search
}

func (t *translator) newTrack(kind rule.SourceKind, name string, of formula.Track) formula.Track {
	events := t.rule.Events
	events.Sources = append(events.Sources, rule.Source{Kind: kind, Name: name, Of: of})
	return formula.Track(len(t.rule.Prefix) + len(events.Sources) - 1)
}

func isFuture(t formula.Track) *formula.Expr { return formula.In(t, future, alphabet.True) }

// haveEnded holds if the cases of some tracks have no future.
func (t *translator) haveEnded(tracks ...formula.Track) *formula.Expr {
	var each []*formula.Expr
	for _, track := range tracks {
		v := t.rule.VariableOf(track)
		if t.ends[v] == nil {
			last := t.newTrack(rule.Last, future, v)
			t.rule.Source(last).Condition, t.ends[v] = formula.True, formula.Not(isFuture(last))
		}
		each = append(each, t.ends[v])
	}
	return formula.And(each...)
}

// mentioned returns a track, and those on which it depends.
func (t *translator) mentioned(track formula.Track) []formula.Track {
	if t.mentions[track] == nil {
		t.mentions[track] = t.rule.TracksRead([]*formula.Expr{formula.Ended(track)})
		t.meter.Work(len(t.mentions[track]))
	}
	return t.mentions[track]
}

func (t *translator) dependsOnlyOn(v, track formula.Track) bool {
	return !slices.ContainsFunc(t.mentioned(track), func(other formula.Track) bool { return t.rule.VariableOf(other) != v })
}

// tracksOf returns those that an atom reads, or that a quantifier binds.
func tracksOf(e *formula.Expr) []formula.Track {
	switch {
	case e.IsAtom():
		return e.TracksRead()
	case e.BindsEvent():
		return []formula.Track{e.Track}
	}
	return nil
}

// askedOf returns what a rewritten formula needs of one variable, whatever the others are.
func (t *translator) askedOf(v formula.Track, goal *formula.Expr) *formula.Expr {
	if len(t.rule.Prefix) == 1 {
		return goal
	}
	// The other cases give the zip its length, so they bear on every temporal operator.
	readsOthers := formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) bool) bool {
		t.meter.Work(1 + len(e.Args))
		isForeign := func(track formula.Track) bool { return !t.dependsOnlyOn(v, track) }
		return e.Temporal || slices.ContainsFunc(tracksOf(e), isForeign) || slices.ContainsFunc(e.Args, recur)
	})
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
		switch {
		case !readsOthers(e):
			return e
		case e.Op == formula.OpAnd:
			return formula.And(formula.Map(e.Args, recur)...)
		case e.Op == formula.OpOr:
			return formula.Or(formula.Map(e.Args, recur)...)
		case e.Op == formula.OpAnyEvent && t.rule.VariableOf(e.Track) == v:
			return formula.AnyEvent(e.Track, recur(e.Args[0]))
		case e.Op == formula.OpAnyEvent:
			return recur(e.Args[0])
		}
		return formula.True
	})(goal)
}
