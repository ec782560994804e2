package join

// From a rule's formula to a condition.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// A reader lowers the body of the rule, with a case variable for each of its prefix.
type reader struct {
	*Query
	cases []*variable
	// cursors has the event of each track at the position that a zip is reading.
	cursors map[formula.Track]*variable
	views   map[*rule.View]*view
	// bound and events are by the tracks that stand for one event.
	bound  map[formula.Track]*variable
	events map[formula.Track]*term

	// The scopes read the first position, that of the cursors, and one after all words.
	atStart, anywhere, afterEnd *scope
	// tracksRead returns the tracks whose present position a formula reads.
	tracksRead func(*formula.Expr) []formula.Track
	tail       func(*formula.Expr) tail
}

// A scope lowers formulas at one position.
type scope struct {
	*reader
	eventOn func(formula.Track) *term
	lower   func(*formula.Expr) *condition
}

func (q *Query) lowerBody(cases []*variable) *condition {
	r := &reader{
		Query: q, cases: cases, views: map[*rule.View]*view{},
		cursors: map[formula.Track]*variable{}, bound: map[formula.Track]*variable{}, events: map[formula.Track]*term{},
	}
	q.reader = r
	zipped := formula.FirstTracks(len(cases))
	if q.rule.Events != nil {
		zipped = q.rule.Events.Zip
	}
	r.tracksRead, r.tail = formula.Memoized(r.findTracksRead), formula.Memoized(r.findTail)
	r.atStart = r.startOf(zipped)
	r.anywhere = r.newScope(func(t formula.Track) *term { return q.eventOf(r.cursor(t)) }, nil)
	r.afterEnd = r.newScope(func(formula.Track) *term { return padding }, nil)
	if f, isFormula := q.rule.Body.(body.Formula); isFormula {
		return r.atStart.lower(f.Expr)
	}
	return r.accepts(q.rule.Body.(body.Regular).Graph(q.meter), zipped)
}

// startOf returns the scope of the first position in the zip of some tracks.
func (r *reader) startOf(zipped []formula.Track) *scope {
	return r.newScope(
		func(t formula.Track) *term { return r.endOf(r.track(t), r.nameOf(t), false) },
		func(e *formula.Expr) *condition {
			switch {
			case e.Op != formula.OpPart:
				return r.temporal(e, zipped)
			case e.Part.Frame == nil:
				return r.startOf(e.Zip()).lower(e.Args[1])
			}
			return r.accepts(body.OfPart(e).(*body.Graph), e.Zip())
		})
}

func (r *reader) cursor(t formula.Track) *variable {
	if r.cursors[t] == nil {
		v := r.eventVariable(r.nameOf(t), r.track(t))
		v.mayBeMissing, r.cursors[t] = true, v
		r.eventOf(v).explain = func() { r.cite(v.owner, v.name, v.at) }
	}
	return r.cursors[t]
}

func (r *reader) findTracksRead(e *formula.Expr, recur func(*formula.Expr) []formula.Track) (tracks []formula.Track) {
	if e.IsAtom() && !r.isEvent(e.Track) {
		tracks = append(tracks, e.Track)
	}
	if e.ReadsOther() && !r.isEvent(e.Other) {
		tracks = append(tracks, e.Other)
	}
	for _, arg := range e.Args {
		tracks = append(tracks, recur(arg)...)
	}
	r.meter.Work(1 + len(tracks))
	slices.Sort(tracks)
	return slices.Compact(tracks)
}

// isFact reports whether a formula is about whole words, and so the same at every position.
func (r *reader) isFact(e *formula.Expr) bool { return !e.Temporal && len(r.tracksRead(e)) == 0 }

func (r *reader) newScope(eventOn func(formula.Track) *term, temporal func(*formula.Expr) *condition) *scope {
	s := &scope{reader: r, eventOn: eventOn}
	s.lower = formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) *condition) *condition {
		r.meter.Work(1 + len(e.Args))
		switch {
		case e.IsConstant():
			return constant(e.Op == formula.OpTrue)
		case s != r.atStart && r.isFact(e):
			return r.atStart.lower(e)
		case e.Op == formula.OpSum, e.IsNumeric():
			return s.comparison(e)
		case e.IsAtom():
			return s.atom(e)
		case e.BindsEvent():
			return r.quantifier(e)
		case e.Op.IsTemporal():
			return temporal(e)
		}
		args := make([]*condition, len(e.Args))
		for i, arg := range e.Args {
			args[i] = recur(arg)
		}
		return r.connective(e.Op, args)
	})
	return s
}

func (q *Query) connective(op formula.Op, args []*condition) *condition {
	switch op {
	case formula.OpNot:
		return q.not(args[0])
	case formula.OpAnd:
		return q.and(args...)
	case formula.OpOr:
		return q.or(args...)
	case formula.OpIff:
		return q.choice(args[0], args[1], q.not(args[1]))
	case formula.OpIte:
		return q.choice(args[0], args[1], args[2])
	}
	panic(formula.Unexpected(op))
}

func (s *scope) atom(e *formula.Expr) *condition {
	switch event := s.event(e.Track); e.Op {
	case formula.OpEnded:
		return s.not(s.implying(s.not(isMissing(event)), event.needs))
	case formula.OpIn:
		return s.isAmong(event, s.log.Column(e.Field), e.Values)
	case formula.OpSame, formula.OpSameLetter:
		return s.agree(event, s.event(e.Other), s.columnsOf(e))
	case formula.OpSameText:
		column := s.log.Column(e.Field)
		return equal(s.text(event, column), s.textAs(s.event(e.Other), s.log.Column(e.OtherField), column))
	case formula.OpEarlier:
		return s.order(s.rank(event), formula.Less, s.rank(s.event(e.Other)))
	}
	panic(formula.Unexpected(e.Op))
}

// columnsOf returns those on which an OpSame or an OpSameLetter compares.
func (q *Query) columnsOf(e *formula.Expr) []*eventlog.Column {
	if e.Op == formula.OpSame {
		return []*eventlog.Column{q.log.Column(e.Field)}
	}
	return q.columns(q.log.Alphabet.Names())
}

func (q *Query) columns(fields []string) (columns []*eventlog.Column) {
	for _, field := range fields {
		columns = append(columns, q.log.Column(field))
	}
	return columns
}

// agree holds if two events are both missing, or have the same text in the columns.
func (q *Query) agree(a, b *term, columns []*eventlog.Column) *condition {
	if len(columns) == 0 {
		return q.choice(isMissing(a), isMissing(b), q.not(isMissing(b)))
	}
	each := make([]*condition, len(columns))
	for i, column := range columns {
		each[i] = equal(q.text(a, column), q.text(b, column))
	}
	return q.and(each...)
}
