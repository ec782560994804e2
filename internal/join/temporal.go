package join

// A temporal formula over several cases would have to be read on every tuple of them.
// The usual ones are restated so that a key can find the tuples:
//
//	G x.f == y.f             the words of f have the same number
//	G (x == # | x.f == y.f)  that of x is the number of some prefix of y
//	F guard                  there are events at one position that satisfy the guard
//	x.f == y.f U guard       likewise, with the same number for what comes before them
//
// Such a guard may look around its position (moment.go).

import (
	"slices"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/formula"
)

// mostJoinedTracks bounds the cases that a restatement has: one for each set of tracks
// that may have ended.
const mostJoinedTracks = 3

// A tail says how a formula behaves if the zip goes on after the tracks that it reads.
type tail struct {
	// isSteady means that this changes its value at no position before.
	isSteady bool
	// value is the one that it has at each position after.
	value truth
}

func (r *reader) findTail(e *formula.Expr, recur func(*formula.Expr) tail) tail {
	if !e.Temporal {
		switch r.afterEnd.lower(e) {
		case always:
			return tail{isSteady: true, value: yes}
		case never:
			return tail{isSteady: true, value: no}
		}
		return tail{isSteady: true, value: maybe}
	}
	t, values := tail{isSteady: true, value: maybe}, make([]truth, len(e.Args))
	for i, arg := range e.Args {
		values[i], t.isSteady = recur(arg).value, t.isSteady && recur(arg).isSteady
	}
	switch {
	case e.Op == formula.OpNot:
		t.value = yes - values[0]
	case e.Op == formula.OpAnd:
		t.value = slices.Min(values)
	case e.Op == formula.OpOr:
		t.value = slices.Max(values)
	case e.Op == formula.OpIff && !slices.Contains(values, maybe):
		t.value = truthOf(values[0] == values[1])
	case e.Op.Step() > 0:
		t.value = truthOf(e.Op.AtEnd())
		t.isSteady = t.isSteady && values[len(values)-1] == t.value
	}
	return t
}

// temporal returns a temporal operator at the first position of the zip of some tracks.
func (r *reader) temporal(e *formula.Expr, zipped []formula.Track) *condition {
	tracks := r.tracksRead(e)
	if t := r.tail(e); !t.isSteady || t.value == maybe {
		tracks = zipped
	}
	direct := r.onZip(e, tracks)
	if len(direct.free) < 2 || !e.Op.IsFixpoint() || e.Op.Step() < 0 {
		return direct
	}
	// A release is the negation of an until.
	isRelease := e.Op.AtEnd()
	joined := r.until(signed{e.Args[0], isRelease}, signed{e.Args[1], isRelease}, tracks)
	if joined.isUnusable {
		return direct
	} else if isRelease {
		joined = r.not(joined)
	}
	direct.form, direct.args = restated, []*condition{joined}
	if joined.depth < searchDepth {
		direct.holds, direct.depth = joined.holds, joined.depth
	}
	return direct
}

// signed is a formula or its negation.
type signed struct {
	*formula.Expr
	isNegated bool
}

// parts takes apart junctions, down to some depth, that come to the given one.
func (s signed) parts(op formula.Op, depth int) (parts []signed) {
	if s.Op == formula.OpNot {
		return signed{s.Args[0], !s.isNegated}.parts(op, depth)
	}
	if depth == 0 || s.Op != formula.OpAnd && s.Op != formula.OpOr || (s.Op == op) == s.isNegated {
		return []signed{s}
	}
	for _, arg := range s.Args {
		parts = append(parts, signed{arg, s.isNegated}.parts(op, depth-1)...)
	}
	return parts
}

func (s *scope) lowerSigned(e signed) *condition {
	if e.isNegated {
		return s.not(s.lower(e.Expr))
	}
	return s.lower(e.Expr)
}

// comparedBy returns the columns on which an atom asks two tracks to agree, or nil.
func (r *reader) comparedBy(e *formula.Expr) (columns []*eventlog.Column) {
	if e.Op != formula.OpSame && e.Op != formula.OpSameLetter || len(r.tracksRead(e)) != 2 || len(r.log.Alphabet.Fields) == 0 {
		return nil
	}
	return r.columnsOf(e)
}

// until restates hold U goal, on the zip of some tracks.
func (r *reader) until(hold, goal signed, tracks []formula.Track) *condition {
	if hold.IsConstant() && r.atStart.lowerSigned(hold) == always {
		return r.eventually(goal, tracks, deepestKey)
	}
	prefixes := r.prefixesFor(hold)
	if prefixes == nil || len(tracks) != 2 {
		return unusable()
	}
	return r.somewhere(goal, tracks, func(event *variable, other track, otherEvent *variable) *condition {
		return equal(prefixes.before(event.track(), event), prefixes.before(other, otherEvent))
	})
}

// prefixesFor returns nil unless a formula only asks two tracks to agree on some columns.
func (r *reader) prefixesFor(agreement signed) *prefixes {
	var columns []*eventlog.Column
	for _, part := range agreement.parts(formula.OpAnd, deepestKey) {
		compared := r.comparedBy(part.Expr)
		if compared == nil || part.isNegated || len(r.tracksRead(agreement.Expr)) != 2 {
			return nil
		}
		columns = append(columns, compared...)
	}
	return r.prefixesOf(columns)
}

func (r *reader) eventually(goal signed, tracks []formula.Track, depth int) *condition {
	var cases []*condition
	for _, part := range goal.parts(formula.OpOr, deepestKey) {
		var facts []*condition
		rest := slices.DeleteFunc(part.parts(formula.OpAnd, deepestKey), func(s signed) bool {
			if r.isFact(s.Expr) {
				facts = append(facts, r.atStart.lowerSigned(s))
			}
			return r.isFact(s.Expr)
		})
		switch columns, isPrefix := r.comparedBy(part.Expr), r.prefixRefutedBy(part); {
		case columns != nil && part.isNegated:
			cases = append(cases, r.not(equal(r.wordOf(r.track(part.Track), columns), r.wordOf(r.track(part.Other), columns))))
		case isPrefix != nil:
			cases = append(cases, r.not(isPrefix))
		case facts != nil && len(rest) == 1 && depth > 0:
			cases = append(cases, r.and(append(facts, r.eventually(rest[0], tracks, depth-1))...))
		case r.tail(part.Expr) == tail{isSteady: true, value: truthOf(part.isNegated)}:
			cases = append(cases, r.somewhere(part, r.tracksRead(part.Expr), r.atSamePosition))
		default:
			cases = append(cases, r.somewhere(part, tracks, r.atSamePosition))
		}
	}
	return r.or(cases...)
}

// prefixRefutedBy returns "x is a prefix of y" for the guard x != # & x.f != y.f, and else nil.
func (r *reader) prefixRefutedBy(guard signed) *condition {
	parts := guard.parts(formula.OpAnd, deepestKey)
	ended := slices.IndexFunc(parts, func(s signed) bool { return s.Op == formula.OpEnded && s.isNegated })
	if len(parts) != 2 || ended < 0 {
		return nil
	}
	difference, start := parts[1-ended], parts[ended].Track
	tracks := r.tracksRead(difference.Expr)
	if !slices.Contains(tracks, start) {
		return nil
	}
	prefixes := r.prefixesFor(signed{difference.Expr, !difference.isNegated})
	if prefixes == nil {
		return nil
	}
	other := r.track(tracks[1-slices.Index(tracks, start)])
	whole, next := prefixes.before(r.track(start), nil), r.eventVariable("", other)
	return r.or(equal(whole, prefixes.before(other, nil)), r.exists(setOf(next), equal(whole, prefixes.before(other, next))))
}

// An alignment holds if another track is at the position of an event: with its own event
// or, if that is nil, with padding.
type alignment func(event *variable, other track, otherEvent *variable) *condition

func (r *reader) atSamePosition(event *variable, other track, otherEvent *variable) *condition {
	if otherEvent == nil {
		return r.order(r.length(other), formula.AtMost, r.position(event))
	}
	return r.order(r.position(otherEvent), formula.Equal, r.position(event))
}

// somewhere holds if goal does at a position at which one of some tracks has not ended.
func (r *reader) somewhere(goal signed, tracks []formula.Track, isAligned alignment) *condition {
	if len(tracks) > mostJoinedTracks {
		return unusable()
	}
	var cases []*condition
	for running := 1; running < 1<<len(tracks); running++ {
		events, bound := map[formula.Track]*variable{}, variables{}
		for i, t := range tracks {
			if running>>i&1 == 1 {
				events[t] = r.eventVariable(r.nameOf(t), r.track(t))
				bound = append(bound, events[t])
			}
		}
		conjuncts := []*condition{r.around(moment{events: events, running: bound[0], tracks: tracks}).lowerSigned(goal)}
		for _, t := range tracks {
			if events[t] != bound[0] {
				conjuncts = append(conjuncts, isAligned(bound[0], r.track(t), events[t]))
			}
		}
		cases = append(cases, r.exists(bound, r.and(conjuncts...)))
	}
	return r.or(cases...)
}
