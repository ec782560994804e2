package lasso

// A query goes to the methods for circuits, on the tableau of its formulas. With m tracks,
// a rule with r universal variables has m^r instances, and few are ever needed. So words
// are found for some, read against all, and only violated instances are added.

import (
	"errors"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/prove"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/symbolic/fair"
	"github.com/symnfh/symnfh/symbolic/words"
)

// A Query asks for an infinite word on each track.
type Query struct {
	table  *rewrite.Table
	tracks int
	// given are the instances so far, and rules the parts that have more.
	given []*formula.Expr
	rules []universal
}

// A universal has its first variables bound, and must hold whichever tracks the others take.
type universal struct {
	part *formula.Expr
	// binding has the tracks of the bound variables, and room for the others.
	binding []formula.Track
	open    []formula.Track
}

// NewQuery returns one that asks nothing of the words.
func NewQuery(table *rewrite.Table, tracks int) *Query { return &Query{table: table, tracks: tracks} }

// Require has e hold with its first variables on the tracks that binding starts with, and
// the others on any. The rest of binding is the instance to try first.
func (q *Query) Require(e *formula.Expr, binding []formula.Track, bound int) {
	q.given = append(q.given, q.table.Rename(e, binding))
	if bound == len(binding) || q.tracks == 1 {
		return
	}
	for _, part := range q.table.Conjuncts(e) {
		if first, _ := slices.BinarySearch(part.Tracks, formula.Track(bound)); first < len(part.Tracks) {
			q.rules = append(q.rules, universal{part: part, binding: slices.Clone(binding), open: part.Tracks[first:]})
		}
	}
}

// An Answer has no Letters if the words that were Found are too long to be written.
type Answer struct {
	Outcome circuit.Outcome
	Words
	Method string
}

// Answer searches with all methods, or with the only one that is named.
func (q *Query) Answer(only string) Answer {
	m := q.table.Meter()
	for round := 1; ; round++ {
		p := words.Infinite(m, q.table, q.tracks, q.table.And(q.given...))
		answer, method := fair.Search(m, p.Circuit, only)
		if answer.Outcome != circuit.Found {
			return Answer{Outcome: answer.Outcome, Method: method}
		}
		run := answer.Run()
		if isTooLong(run) {
			m.Try(walkBudget, func() { run = walked(m, p.Circuit) })
		}
		switch {
		case isTooLong(run) && q.rules == nil:
			return Answer{Outcome: circuit.Found, Method: method}
		case isTooLong(run):
			q.addAll()
			continue
		case run.Loop == circuit.NoLoop: // nothing more is asked, so any letters may follow
			run.Loop = len(run.Steps) - 1
		}
		found := Words{Letters: p.Words(run), Loop: run.Loop}.shortened()
		// Each round starts the search afresh, so the later ones add more at once.
		if !q.addViolated(q.Replay(found), round) {
			return Answer{Outcome: circuit.Found, Words: found, Method: method}
		}
	}
}

// Replay reads the instances so far on words that should satisfy them, and fails if they do not.
func (q *Query) Replay(found Words) *Reader {
	reader := NewReader(q.table, found)
	if !reader.Holds(q.table.And(q.given...), formula.FirstTracks(q.tracks)) {
		q.table.Meter().Fail(errors.New("internal error: the infinite words that were found do not satisfy the formula"))
	}
	return reader
}

// walkBudget, a few seconds, is for spelling out words that are known to exist but are too
// long for the method that found that out.
const walkBudget = 1 << 28

func isTooLong(run circuit.Run) bool { return len(run.Steps) == 0 || run.Cut }

func walked(m *limit.Meter, c *circuit.Circuit) circuit.Run {
	if answer := prove.Walk(m, c); answer.Outcome == circuit.Found {
		return answer.Run()
	}
	return circuit.Run{}
}

// addViolated adds, for each rule, up to most instances that the words violate.
func (q *Query) addViolated(reader *Reader, most int) (violated bool) {
	for _, r := range q.rules {
		added := 0
		r.each(r.open, reader.Distinct, func() bool {
			if !reader.Holds(r.part, r.binding) {
				q.given, violated = append(q.given, q.table.Rename(r.part, r.binding)), true
				added++
			}
			return added < most
		})
	}
	return violated
}

func (q *Query) addAll() {
	for _, r := range q.rules {
		r.each(r.open, formula.FirstTracks(q.tracks), func() bool {
			q.given = append(q.given, q.table.Rename(r.part, r.binding))
			return true
		})
	}
	q.rules = nil
}

// each binds variables to tracks in every way, for as long as visit returns true.
func (r universal) each(variables, tracks []formula.Track, visit func() bool) bool {
	if len(variables) == 0 {
		return visit()
	}
	for _, t := range tracks {
		r.binding[variables[0]] = t
		if !r.each(variables[1:], tracks, visit) {
			return false
		}
	}
	return true
}
