package member

// A log can be checked on its columns, by the package join, or as words, by the other
// methods. The columns take every rule, and need no letters, of which a log with times has
// one for each event. The methods on words know more about rules with many variables, and
// count overlapping violations without listing them.

import (
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/schedule"
)

const (
	// fewEvents take the methods on words a few milliseconds, and manyEvents a tenth of a
	// second unless numbers are compared.
	fewEvents, manyEvents = 1 << 10, 1 << 17
	// manyLetters take as long to make.
	manyLetters = 1 << 16
	// keyedWork, for each event, is enough for a rule whose cases a key connects.
	keyedWork = 64
	// lettersWork, for each event, is about what it costs to make a letter of it.
	lettersWork = 512
)

const columnsName = "columns"

// A LogQuestion is a Question about a log.
type LogQuestion struct {
	Meter *limit.Meter
	*rule.Rule
	Log *eventlog.Log
	// These are as in a Question.
	Counts bool
	Most   int
	Only   string
}

// A LogTally also has the evidence for its Tuples, which number the distinct words.
type LogTally struct {
	Tally
	// Events is by tuple, and may be short.
	Events [][]join.Event
	// RejectedAt is for the first tuple, if that is a violation.
	RejectedAt int
}

// Settle has an answer unless Only is set.
func (q LogQuestion) Settle() (found LogTally, ok bool) {
	columns := schedule.Method[LogQuestion, LogTally]{Name: columnsName, Run: schedule.Forked(LogQuestion.byColumns)}
	words := schedule.Method[LogQuestion, LogTally]{Run: schedule.Forked(LogQuestion.byWords)}
	isNumeric := slices.ContainsFunc(q.Log.Alphabet.Fields, func(f alphabet.Field) bool { return f.Numeric })
	switch events := int64(q.Log.Events()); {
	case q.Only == columnsName, q.Only == "" && !q.hasWords():
		found, _, ok = schedule.Race(q.Meter, q, []schedule.Method[LogQuestion, LogTally]{columns})
		return found, ok
	case !q.hasWords():
		return found, false
	case q.Only != "", events < fewEvents, !isNumeric && (q.Log.IsOfWords() || events < manyEvents):
		return q.byWords()
	case !q.Log.IsOfWords() && !q.Log.HasFewLetters(manyLetters):
		columns.Budget, words.Delay = lettersWork*events, schedule.Later
	case isNumeric, len(q.Prefix) == 1:
		columns.Budget, words.Delay = keyedWork*events, schedule.Later
	default: // a sweep of the trie of the words mostly takes half as long as the columns
		columns.Budget, columns.Delay = lettersWork*events, keyedWork*events
	}
	found, _, ok = schedule.Race(q.Meter, q, []schedule.Method[LogQuestion, LogTally]{columns, words})
	return found, ok
}

// Fork returns q for a method that runs on another goroutine.
func (q LogQuestion) Fork(m *limit.Meter) LogQuestion {
	q.Meter = m
	return q
}

// hasWords reports whether automata can read the rule and the log.
func (q LogQuestion) hasWords() bool { return q.Events == nil && q.Log.HasPlainNumbers() }

func (q LogQuestion) on(log *eventlog.Log) Question {
	words := New(q.Meter, q.Rule, log.Words(q.Meter).Ranked())
	words.Counts, words.Most, words.Only = q.Counts, q.Most, q.Only
	return words
}

func (q LogQuestion) byWords() (found LogTally, ok bool) {
	words := q.on(q.Log)
	found.Tally, ok = words.Settle()
	if q.isViolation(found) {
		found.RejectedAt = words.RejectedAt(found.Tuples[0])
	}
	if len(found.Tuples) > 0 && q.namesEvents() {
		found.Events = q.explain(join.New(q.Meter, q.Rule, q.Log), found.Tuples)
	}
	return found, ok
}

func (q LogQuestion) isViolation(found LogTally) bool {
	return len(found.Tuples) > 0 && !q.Prefix[0].Exists
}

func (q LogQuestion) byColumns() (LogTally, bool) {
	query, words := join.New(q.Meter, q.Rule, q.Log), q.Log.Distinct()
	settled := query.Settle(q.Most, q.Counts)
	found := LogTally{Tally: Tally{Count: big.NewInt(settled.Count), involved: settled.Involved, Method: columnsName}}
	for _, cases := range settled.Tuples {
		found.Tuples = append(found.Tuples, wordsOf(words, cases))
	}
	if q.namesEvents() {
		found.Events = q.explain(query, found.Tuples)
	}
	if q.isViolation(found) && q.hasWords() {
		found.RejectedAt = q.rejectedAt(settled.Tuples[0])
	}
	return found, true
}

// namesEvents reports whether the evidence needs more than the position of the rejection.
func (q LogQuestion) namesEvents() bool {
	f, isFormula := q.Body.(body.Formula)
	return !q.hasWords() || isFormula && f.Expr.Past
}

// explain gives up on the tuples that it cannot do in a few passes over the log, since a
// verdict is worth more than its evidence.
func (q LogQuestion) explain(query *join.Query, tuples [][]int32) (events [][]join.Event) {
	q.Meter.Try(markBudget+lettersWork*int64(q.Log.Events()), func() {
		for _, tuple := range tuples {
			cases := slices.Clone(tuple)
			for i, word := range tuple {
				cases[i] = q.Log.Distinct().First[word]
			}
			events = append(events, query.Explain(cases))
		}
	})
	return events
}

func wordsOf(words eventlog.Distinct, cases []int32) []int32 {
	tuple := slices.Clone(cases)
	for i, c := range cases {
		tuple[i] = words.Of[c]
	}
	return tuple
}

// rejectedAt makes letters only of the cases that matter, and is 0 if those have too many.
func (q LogQuestion) rejectedAt(cases []int32) int {
	log := q.Log
	if q.Prefix.AlternationFree() {
		log = log.SelectCases(cases)
		cases = make([]int32, len(cases))
		for i := range cases {
			cases[i] = int32(i)
		}
	}
	if !log.HasFewLetters(manyLetters) {
		return 0
	}
	return q.on(log).RejectedAt(wordsOf(log.Distinct(), cases))
}
