package nfh

// What a Guard keeps track of, so that Build can give a rule the views and events that the
// parser would.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// firstSource is the track of the first view or event while the prefix may still grow.
const firstSource formula.Track = 1 << 30

// sources are the views and events that the Tracks of one Builder have made.
type sources struct {
	list []rule.Source
	// numbers has the places in list of x@NAME, first(x) and last(x), which are the same everywhere.
	numbers map[rule.Source]formula.Track
	// depth counts the conditions that are being called.
	depth int
}

func (b *Builder) sources() *sources {
	if b.made == nil {
		b.made = &sources{numbers: map[rule.Source]formula.Track{}}
	}
	return b.made
}

// add returns a new track, which reads whatever from does.
func (s *sources) add(source rule.Source, from Guard) Track {
	s.list = append(s.list, source)
	return s.track(formula.Track(len(s.list)-1), from)
}

func (s *sources) shared(source rule.Source, from Guard) Track {
	if _, isMade := s.numbers[source]; !isMade {
		s.numbers[source], s.list = formula.Track(len(s.list)), append(s.list, source)
	}
	return s.track(s.numbers[source], from)
}

func (s *sources) track(place formula.Track, from Guard) Track {
	return Track{number: firstSource + place + 1, owner: s, reading: combined(nil, from, Guard{uses: &uses{sources: s}})}
}

// eventName is for evidence, and tells an event from those that are bound around it.
func (s *sources) eventName() string {
	const usual = "efgh"
	if s.depth < len(usual) {
		return usual[s.depth : s.depth+1]
	}
	return "e" + strconv.Itoa(s.depth+1)
}

func (s *sources) readsPosition(e *formula.Expr) bool {
	isWord := func(t formula.Track) bool { return t < firstSource || s.list[t-firstSource].Kind == rule.Viewed }
	return e.Temporal || slices.ContainsFunc(formula.Atoms(e), func(atom *formula.Expr) bool {
		return slices.ContainsFunc(atom.TracksRead(), isWord)
	})
}

// uses is immutable, and nil for a guard that has none of this.
type uses struct {
	// sources is set if the guard reads one of them.
	sources *sources
	// unbound are the events that it reads outside All, Any and the like.
	unbound []formula.Track
	// lefts are the left sides of its implications, for the note on one that never holds.
	lefts []*formula.Expr
}

// mostLefts are more than a reader would follow up.
const mostLefts = 32

// with is not ok if the two read the sources of different Builders.
func (u *uses) with(other *uses) (both *uses, ok bool) {
	if u == nil || other == nil || u == other {
		return cmp.Or(u, other), true
	}
	lefts := distinct(u.lefts, other.lefts)
	both = &uses{sources: cmp.Or(u.sources, other.sources), unbound: distinct(u.unbound, other.unbound), lefts: lefts[:min(len(lefts), mostLefts)]}
	return both, u.sources == nil || other.sources == nil || u.sources == other.sources
}

func distinct[T comparable](some, others []T) []T {
	all := slices.Clip(some)
	for _, other := range others {
		if !slices.Contains(some, other) {
			all = append(all, other)
		}
	}
	return all
}

// binding returns the uses outside a condition on an event.
func (u *uses) binding(event formula.Track) *uses {
	outside := &uses{sources: u.sources, unbound: slices.DeleteFunc(slices.Clone(u.unbound), func(t formula.Track) bool { return t == event })}
	for _, left := range u.lefts {
		outside.lefts = append(outside.lefts, formula.AnyEvent(event, left))
	}
	return outside
}

// renumbered returns a function that moves each atom and each quantifier over events to other tracks.
func renumbered(to func(formula.Track) formula.Track) func(*formula.Expr) *formula.Expr {
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) *formula.Expr) *formula.Expr {
		e = e.WithArgs(formula.Map(e.Args, recur))
		if !e.IsAtom() && !e.BindsEvent() {
			return e
		}
		moved := *e
		moved.Track = to(e.Track)
		if e.ReadsOther() {
			moved.Other = to(e.Other)
		}
		if moved.Track == e.Track && moved.Other == e.Other {
			return e
		}
		return &moved
	})
}

// eventsOf returns the sources of u on the tracks after so many variables, and the function
// that moves a formula there. A variable that the prefix lacks gets a negative track.
func eventsOf(u *uses, variables int) (*rule.Events, func(*formula.Expr) *formula.Expr) {
	to := func(t formula.Track) formula.Track {
		if t >= firstSource {
			return t - firstSource + formula.Track(variables)
		} else if int(t) >= variables {
			return -1
		}
		return t
	}
	events, move := &rule.Events{}, renumbered(to)
	if u == nil || u.sources == nil {
		return events, move
	}
	for _, source := range u.sources.list {
		source.Of = to(source.Of)
		if source.Condition != nil {
			source.Condition = move(source.Condition)
		}
		events.Sources = append(events.Sources, source)
	}
	return events, move
}

// guardsOf returns formulas with all the atoms of s, unless one reads a track that s lacks.
func guardsOf(s *rule.Rule) ([]*formula.Expr, *text.Error) {
	m := limit.Unlimited()
	for _, e := range s.Body.Guards(m) {
		if e.Depth > rule.MaxDepth {
			return nil, text.Errorf(text.Size, "a guard is %d deep, and the limit is %d", e.Depth, rule.MaxDepth)
		}
	}
	isForeign := func(t formula.Track) bool { return t < 0 || s.Source(t) != nil && s.Source(t).Of < 0 }
	if slices.ContainsFunc(s.TracksRead(s.Body.Guards(m)), isForeign) {
		return nil, foreignTrack()
	}
	return s.Guards(m), nil
}
