package join

import (
	"cmp"

	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/formula"
)

// A formula at a position of the zip that event variables stand for. X and Y read the
// neighbours of those events, and H x.f == y.f compares the numbers of their prefixes. So
// the comparisons under these operators still serve as keys.

// A moment is some steps away from a position of the zip of some tracks.
type moment struct {
	tracks []formula.Track
	// events has those at the position. The other tracks have ended there. running is any of them.
	events  map[formula.Track]*variable
	running *variable
	steps   int
}

// around returns the scope of a moment. What it cannot restate is unusable.
func (r *reader) around(m moment) (s *scope) {
	s = r.newScope(func(t formula.Track) *term { return r.eventAround(m, t) }, func(e *formula.Expr) *condition {
		tracks, t := r.tracksRead(e), r.tail(e)
		isAlone := m.steps == 0 && len(tracks) == 1 && t.isSteady
		switch {
		case isAlone && m.events[tracks[0]] != nil:
			return r.atEvent(e, tracks[0], m.events[tracks[0]])
		case isAlone && t.value != maybe:
			return constant(t.value == yes)
		case m.steps == 0 && len(tracks) == 2:
			if c := s.soFar(e, m); !c.isUnusable {
				return c
			}
		}
		if e.Op.IsFixpoint() || e.Depth > deepestKey { // as each level may double the work
			return unusable()
		}
		next := m
		next.steps += e.Op.Step()
		return r.orAtEnd(e.Op, r.hasNeighbour(m, e.Op.Step()), r.around(next).lower(e.Args[0]))
	})
	return s
}

func (r *reader) eventAround(m moment, t formula.Track) *term {
	from, word := m.events[t], r.track(t)
	switch {
	case from != nil && m.steps == 0:
		return r.eventOf(from)
	case from == nil && m.steps >= 0:
		return padding
	}
	position := r.position(cmp.Or(from, m.running))
	return r.derived(derivation{what: "neighbour", from: position, track: word, number: m.steps}, func() *term {
		return &term{free: setOf(word.owner), value: func() int64 { return int64(word.eventAt(int32(position.value()) + int32(m.steps))) }}
	})
}

// hasNeighbour holds if the zip has a position one step from a moment.
func (r *reader) hasNeighbour(m moment, step int) *condition {
	m.steps += step
	if step < 0 {
		return r.compare([]addend{{r.position(m.running), 1}}, decimal.Scaled(int64(m.steps), 0), formula.AtLeast)
	}
	var each []*condition
	for _, t := range m.tracks {
		each = append(each, r.not(isMissing(r.eventAround(m, t))))
	}
	return r.or(each...)
}

// orAtEnd gives X, WX, Y or Z from whether there is a neighbour, and what holds there.
func (q *Query) orAtEnd(op formula.Op, hasNeighbour, there *condition) *condition {
	if op.AtEnd() {
		return q.or(q.not(hasNeighbour), there)
	}
	return q.and(hasNeighbour, there)
}

// soFar restates that two tracks have agreed up to now, or before now: H, or
// O of a difference, also under Y or Z. It is unusable for any other formula.
func (s *scope) soFar(e *formula.Expr, m moment) *condition {
	past := signed{Expr: e}
	if e.Op.IsPrevious() {
		past.Expr, past.isNegated = e.Args[0].Unsigned()
	}
	if !past.Op.IsFixpoint() || past.Op.Step() > 0 || past.Args[0] != truthValue(!past.Op.AtEnd()) {
		return unusable()
	}
	agreement := signed{past.Args[1], !past.Op.AtEnd()}
	prefixes := s.prefixesFor(agreement)
	if prefixes == nil {
		return unusable()
	}
	tracks := s.tracksRead(e)
	c := equal(prefixes.before(s.track(tracks[0]), m.events[tracks[0]]), prefixes.before(s.track(tracks[1]), m.events[tracks[1]]))
	if !e.Op.IsPrevious() {
		c = s.and(c, s.lowerSigned(agreement))
	}
	if past.isNegated != agreement.isNegated {
		c = s.not(c)
	}
	// At the first position nothing has differed, which may not be what Y or Z says there.
	if agreesAtFirst := past.isNegated == agreement.isNegated; e.Op.IsPrevious() && e.Op.AtEnd() != agreesAtFirst {
		return s.orAtEnd(e.Op, s.hasNeighbour(m, -1), c)
	}
	return c
}

func truthValue(value bool) *formula.Expr {
	if value {
		return formula.True
	}
	return formula.False
}
