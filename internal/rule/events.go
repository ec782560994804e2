package rule

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/text"
)

// What a rule has beyond a prefix and a body over the zip of its variables.

// Events describes the tracks after those of the prefix. A rule has it if it uses a
// view, an event, a sum that is no plain comparison, or exists>=N.
type Events struct {
	// Sources are by track, from the first one after the prefix. Some may be unused.
	Sources []Source
	// Zip lists the variables and the views that are read side by side.
	Zip []formula.Track
	// AtLeast is the N of exists>=N on the last variable, or zero.
	AtLeast int
	// Uses has the first use of each construct, for the commands that do not take it.
	Uses []Use
}

// SourceKind is what a track stands for.
type SourceKind uint8

// The kinds of track.
const (
	Viewed SourceKind = iota // the word Of, through View
	Bound                    // the event of Of that a quantifier or a count has chosen
	First                    // the first event of Of that satisfies Condition; padding if there is none
	Last
)

// A Source is what a track after the prefix stands for.
type Source struct {
	Kind SourceKind
	// Name is that of the event as it was bound, or else the text of the track, as in x@calls.
	Name string
	// Of is a variable or, for an event, also a view of one.
	Of   formula.Track
	View *View
	// Condition reads the event on the track of this Source, and may read those bound further out.
	Condition *formula.Expr
}

// A View keeps the events of a word that satisfy Where. If it has Changes, it keeps of
// those the first, and each that differs in one of these fields from the one before.
type View struct {
	Name string
	// Where reads the track 0.
	Where   *formula.Expr
	Changes []string
}

// A Construct is a part of the language that only some commands take.
type Construct string

// The constructs.
const (
	Views       Construct = "a view"
	EventFacts  Construct = "a quantifier over events, first, last or count"
	Sums        Construct = "a sum of fields"
	Times       Construct = "a time or a duration"
	TwoCounts   Construct = "a comparison of two counts"
	CountsCases Construct = "exists>=N"
)

// Constructs lists them all, from those that the fewest commands take.
var Constructs = []Construct{CountsCases, TwoCounts, Times, Views, EventFacts, Sums}

var takenBy = map[Construct]string{
	Views:       "member, monitor and check",
	EventFacts:  "member, monitor and the other commands on finite words",
	Sums:        "member, monitor and check on SMV models or, if the fields list their values, every command",
	Times:       "member and monitor",
	TwoCounts:   "member and monitor",
	CountsCases: "member and monitor",
}

// A Use is where a rule has a Construct.
type Use struct {
	Construct
	Place text.Span
}

// Refuse returns the error of a command that does not take the construct.
func (u Use) Refuse() *text.Error {
	return u.Place.Errorf(text.Invalid, "this command does not take %s; that is for %s", u.Construct, takenBy[u.Construct])
}

// Require stops the computation if s has a construct that is not among those taken. Of
// several it names that which the fewest commands take, so that its advice holds for all.
func (s *Rule) Require(m *limit.Meter, taken ...Construct) {
	for _, c := range Constructs {
		if s.Has(c) && !slices.Contains(taken, c) {
			m.Fail(Use{Construct: c, Place: s.PlaceOf(c)}.Refuse())
		}
	}
}

// Has reports whether s uses a construct.
func (s *Rule) Has(c Construct) bool {
	return s.Events != nil && slices.ContainsFunc(s.Events.Uses, func(u Use) bool { return u.Construct == c })
}

// PlaceOf returns where s first uses a construct that it has.
func (s *Rule) PlaceOf(c Construct) text.Span {
	return s.Events.Uses[slices.IndexFunc(s.Events.Uses, func(u Use) bool { return u.Construct == c })].Place
}

// Source returns what a track stands for, or nil if it is a variable.
func (s *Rule) Source(t formula.Track) *Source {
	if int(t) < len(s.Prefix) {
		return nil
	}
	return &s.Events.Sources[int(t)-len(s.Prefix)]
}

// VariableOf returns the variable that a track is, or is a view or an event of.
func (s *Rule) VariableOf(t formula.Track) formula.Track {
	for s.Source(t) != nil {
		t = s.Source(t).Of
	}
	return t
}

// Guards returns formulas that hold every atom which s reads. Those of a view are on its track.
func (s *Rule) Guards(m *limit.Meter) []*formula.Expr {
	guards := s.Body.Guards(m)
	if s.Events == nil {
		return guards
	}
	for _, t := range s.TracksRead(guards) {
		switch source := s.Source(t); {
		case source == nil, source.Kind == Bound:
		case source.Kind == Viewed:
			guards = append(guards, formula.OnTracks(source.View.Where, []formula.Track{t}))
			for _, field := range source.View.Changes {
				guards = append(guards, formula.Same(t, t, field))
			}
		default:
			guards = append(guards, source.Condition)
		}
	}
	return guards
}

// TracksRead returns, in order, the tracks that some formulas mention, those that the
// conditions of first and last mention, and the words that all their events are of.
func (s *Rule) TracksRead(formulas []*formula.Expr) []formula.Track {
	read := map[formula.Track]bool{}
	s.walk(formulas, func(t formula.Track) { read[t] = true }, func(*formula.Expr) {})
	return slices.Sorted(maps.Keys(read))
}

// walk visits the parts of formulas and of the conditions that they rest on, and reports
// each track that TracksRead lists.
func (s *Rule) walk(formulas []*formula.Expr, onTrack func(formula.Track), visit func(*formula.Expr)) {
	seen := map[formula.Track]bool{}
	var mention func(formula.Track)
	mention = func(t formula.Track) {
		if seen[t] {
			return
		}
		seen[t] = true
		onTrack(t)
		if source := s.Source(t); source != nil && source.Kind != Viewed {
			mention(source.Of)
			if source.Condition != nil {
				formulas = append(formulas, source.Condition)
			}
		}
	}
	for len(formulas) > 0 {
		pending := formulas
		formulas = nil
		formula.Walk(pending, func(e *formula.Expr) {
			visit(e)
			if e.IsAtom() || e.BindsEvent() {
				mention(e.Track)
			}
			if e.ReadsOther() {
				mention(e.Other)
			}
		})
	}
}

// Survey completes s.Events, which has its Sources and AtLeast, from the body.
// It removes them if the rule needs none. Places has where each Source was written.
func (s *Rule) Survey(places []text.Span, atLeast text.Span) {
	events, k := s.Events, len(s.Prefix)
	use := func(c Construct, place text.Span) {
		if !s.Has(c) {
			events.Uses = append(events.Uses, Use{Construct: c, Place: place})
		}
	}
	if events.AtLeast > 0 {
		use(CountsCases, atLeast)
	}
	direct, viewed := map[formula.Track]bool{}, map[formula.Track]bool{}
	onSum := func(e *formula.Expr) {
		if e.Op == formula.OpSum {
			use(constructOf(e), e.Place)
		}
	}
	s.walk(s.Body.Guards(limit.Unlimited()), func(t formula.Track) {
		switch source := s.Source(t); {
		case source == nil:
			direct[t] = true
		case source.Kind == Viewed:
			use(Views, places[int(t)-k])
			viewed[source.Of], events.Zip = true, append(events.Zip, t)
			formula.Walk([]*formula.Expr{source.View.Where}, onSum)
		default:
			use(EventFacts, places[int(t)-k])
		}
	}, onSum)
	for _, t := range formula.FirstTracks(k) {
		if direct[t] || !viewed[t] {
			events.Zip = append(events.Zip, t)
		}
	}
	slices.Sort(events.Zip)
	if events.Uses == nil {
		s.Events = nil
		s.Implications = slices.DeleteFunc(s.Implications, func(i Implication) bool { return needsEvents(i.Left, k) })
	}
}

func constructOf(sum *formula.Expr) Construct {
	counts := 0
	for _, term := range sum.Args {
		if term.BindsEvent() {
			counts++
		}
	}
	switch {
	case sum.Sum.ReadsTime():
		return Times
	case counts > 1:
		return TwoCounts
	case counts == 1:
		return EventFacts
	}
	return Sums
}

func needsEvents(e *formula.Expr, variables int) (needs bool) {
	formula.Walk([]*formula.Expr{e}, func(part *formula.Expr) {
		needs = needs || part.Op == formula.OpSum || part.BindsEvent() || part.IsAtom() && !part.ReadsOnly(variables)
	})
	return needs
}

// OnVariables returns the atoms that prepare an alphabet for comparisons. Those on other
// tracks than the first so many only mark their fields as numbers.
func OnVariables(comparisons []*formula.Expr, variables int) (atoms []*formula.Expr) {
	for _, e := range formula.Atoms(comparisons...) {
		if e.ReadsOnly(variables) {
			atoms = append(atoms, e)
		} else if e.IsNumeric() {
			for _, field := range e.Fields() {
				atoms = append(atoms, formula.Term(0, field))
			}
		}
	}
	return atoms
}
