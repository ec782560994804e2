package join

// The events behind a verdict: those that a search found, that a term stands for, and
// at which a temporal operator was settled. What holds because no event is of some kind
// names none.

import (
	"slices"
	"strings"
)

// Uncited in the name of an event keeps it out of the evidence. It is not UTF-8, so no file has it.
const Uncited = "\xff"

// An Event is part of the evidence.
type Event struct {
	// Variable is the place in the prefix of the word that has it.
	Variable int
	// Name is what the rule calls it, such as e or last(x). It is empty for a position.
	Name string
	// Number is that of the event in the log.
	Number int32
}

const (
	// mostCounted events of a count are named, and mostCited in all. More are not read.
	mostCounted, mostCited = 20, 40
	// mostExplained parts of a rule are looked at. Shared parts can have exponentially many paths.
	mostExplained = 10_000
)

// An explanation is being gathered.
type explanation struct {
	events []Event
	steps  int
}

func (q *Query) mayExplain() bool {
	q.explanation.steps++
	return q.explanation.steps <= mostExplained && len(q.explanation.events) < mostCited
}

// cite ignores an event of a word that the evidence does not show.
func (q *Query) cite(owner *variable, name string, event int32) {
	cited, events := Event{Variable: slices.Index(q.leading, owner), Name: name, Number: event}, &q.explanation.events
	if event == noEvent || cited.Variable < 0 || strings.Contains(name, Uncited) {
		return
	}
	same := slices.IndexFunc(*events, func(e Event) bool {
		return e.Variable == cited.Variable && e.Number == event && (e.Name == name || e.Name == "" || name == "")
	})
	if same < 0 {
		*events = append(*events, cited)
	} else if name != "" {
		(*events)[same].Name = name
	}
}

// explain names the events that give c its present value.
func (q *Query) explain(c *condition) {
	switch {
	case !q.mayExplain():
	case c.explain != nil:
		c.explain()
	case c.form == conjunction && !c.holds(), c.form == disjunction && c.holds():
		deciding := slices.IndexFunc(c.args, func(arg *condition) bool { return arg.holds() == (c.form == disjunction) })
		q.explain(c.args[deciding])
	default:
		for _, arg := range c.args {
			q.explain(arg)
		}
		for _, t := range c.terms {
			if t.explain != nil {
				t.explain()
			}
		}
	}
}

// Explain returns the events that make a tuple of cases settle the leading variables, by
// variable and then in order.
func (q *Query) Explain(cases []int32) []Event {
	for i, v := range q.leading {
		v.at = q.words.First[q.words.Of[cases[i]]]
	}
	q.explanation = explanation{}
	q.explain(q.goal)
	events := q.explanation.events
	slices.SortStableFunc(events, func(a, b Event) int {
		if a.Variable != b.Variable {
			return a.Variable - b.Variable
		}
		return int(a.Number - b.Number)
	})
	return events
}
