// Package join evaluates a rule on the columns of a log, as a database answers a query.
//
// The rule becomes a formula of first-order logic over cases and events (lower.go). Each
// quantifier is a search (search.go), which is unnested into conjunctive queries
// (expand.go) and run as index nested-loop joins (plan.go): every variable's rows are
// filtered by their own conditions, hashed on the equalities (buckets.go) and sorted for the
// inequalities (sorted.go). A temporal formula is read on the zip (zip.go), unless it
// can be restated with keys (temporal.go).
//
// It takes every rule. If a key connects the cases, it costs about n log n for n events,
// plus the matches. If nothing does, it tries all tuples of distinct words.
package join

import (
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
)

// Query is a rule on a log. It belongs to one goroutine, and is of no further use once
// its meter has cut a call short.
type Query struct {
	meter *limit.Meter
	rule  *rule.Rule
	log   *eventlog.Log
	// A case variable takes the first case of each of words.
	words eventlog.Distinct
	whole *view

	variables   int // the number so far
	terms       map[derivation]*term
	wordNumbers []*wordNumbers
	prefixes    []*prefixes
	sorter      sorter

	// leading are the variables of the first block of the prefix, and goal holds if they
	// settle it: as a violation of forall, or as an example for exists.
	leading     variables
	goal        *condition
	explanation explanation
	reader      *reader
	prober      *prober // made when it is first needed
}

// New prepares a query on a log over the rule's alphabet. It fails on a comparison that
// does not fit the columns, such as one of a time with a number.
func New(m *limit.Meter, s *rule.Rule, log *eventlog.Log) *Query {
	m.Work(log.Events())
	q := &Query{meter: m, rule: s, log: log, words: log.Distinct(), whole: &view{starts: log.Starts()}, terms: map[derivation]*term{}}
	cases := make([]*variable, len(s.Prefix))
	for i, v := range s.Prefix {
		cases[i] = q.caseVariable(v.Name)
	}
	leading, body := s.Prefix.Leading(s.Prefix[0].Exists), q.lowerBody(cases)
	q.leading = cases[:leading]
	switch last := len(cases) - 1; {
	case s.Events == nil || s.Events.AtLeast <= 1:
		q.goal = q.quantified(s.Prefix[leading:], cases[leading:], body)
	case leading > last: // so the example has one of the cases that are counted
		q.goal = q.and(body, q.existsAtLeast(s.Events.AtLeast, cases[last], body))
	default:
		q.goal = q.quantified(s.Prefix[leading:last], cases[leading:], q.existsAtLeast(s.Events.AtLeast, cases[last], body))
	}
	if !s.Prefix[0].Exists {
		q.goal = q.not(q.goal)
	}
	return q
}

func (q *Query) quantified(prefix rule.Prefix, cases []*variable, body *condition) *condition {
	if len(prefix) == 0 {
		return body
	}
	block := prefix.Leading(prefix[0].Exists)
	inner := q.quantified(prefix[block:], cases[block:], body)
	if prefix[0].Exists {
		return q.exists(cases[:block], inner)
	}
	return q.not(q.exists(cases[:block], q.not(inner)))
}
