package monitor

import (
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/internal/rule"
)

// An excerpt is a query on some cases as they were at one moment.
type excerpt struct {
	*columns
	// cases ascend. The log and the query number them by their places here.
	cases []int32
	log   *eventlog.Log
	query *join.Query
}

func (cs *columns) excerpt(at moment, cases []int32) *excerpt {
	return cs.excerptFor(cs.rules.Goal, at, cases)
}

// excerptFor gives each open case a future. That is a copy of the newest event, for its clock.
func (cs *columns) excerptFor(r *rule.Rule, at moment, cases []int32) *excerpt {
	x, starts, events := &excerpt{columns: cs}, []int32{0}, []int32{}
	var futures []int
	for _, c := range cases {
		if int(c) >= at.Cases {
			continue
		}
		events = append(events, cs.eventsOf(c, at)...)
		if cs.isOpen(c, at) {
			futures, events = append(futures, len(events)), append(events, int32(at.Events-1))
		}
		x.cases, starts = append(x.cases, c), append(starts, int32(len(events)))
	}
	if x.cases == nil {
		return x
	}
	cs.meter.Work(queryCost + cellCost*len(events)*len(r.Alphabet.Fields))
	isFuture := make([]uint8, len(events))
	for _, e := range futures {
		isFuture[e] = 1
	}
	x.log = cs.log.Select(starts, events).WithProposition(r.Alphabet, isFuture)
	x.query = join.New(cs.meter, r, x.log)
	return x
}

func (cs *columns) isOpen(c int32, at moment) bool {
	return cs.states[c].endNumber == 0 || cs.states[c].endNumber > at.ends()
}

func (cs *columns) eventsOf(c int32, at moment) []int32 {
	events := cs.Monitor.cases.list[c].word
	length, _ := slices.BinarySearch(events, int32(at.Events))
	return events[:length]
}

// tuplesFound is what an excerpt shows of some suspects.
type tuplesFound struct {
	// suspects are those that are in a tuple, and least has the least tuple of each, as places.
	suspects []int32
	least    [][]int32
	// cases are those of the tuples. They are all that share one with a suspect, if isComplete.
	cases      []int32
	isComplete bool
}

// tuples looks at most so many for each suspect.
func (x *excerpt) tuples(suspects []int32, most int) tuplesFound {
	found := tuplesFound{isComplete: true}
	if x.cases == nil {
		return found
	}
	words := x.log.Distinct()
	// wanted is, by word, how many more of its cases are kept.
	wanted := make([]int, len(words.First))
	for _, c := range suspects {
		place, hasBegun := slices.BinarySearch(x.cases, c)
		if !hasBegun {
			continue
		}
		tuples := x.query.TuplesWith(int32(place), most)
		if tuples == nil {
			continue
		}
		found.suspects, found.least = append(found.suspects, c), append(found.least, slices.MinFunc(tuples, slices.Compare))
		found.isComplete = found.isComplete && len(tuples) < most
		for _, tuple := range tuples {
			for i := 0; len(tuple) > 1 && i < len(tuple); i++ {
				wanted[words.Of[tuple[i]]] = most
			}
		}
	}
	for place, word := range words.Of {
		switch wanted[word] {
		case 0:
		case 1:
			found.isComplete = false
		default:
			wanted[word]--
			found.cases = append(found.cases, x.cases[place])
		}
	}
	found.cases = sortedSet(append(found.cases, found.suspects...))
	return found
}

// finding takes a tuple of places.
func (x *excerpt) finding(about int32, tuple []int32, at moment) Finding {
	var byVariable []sighting
	for _, place := range tuple {
		c := x.cases[place]
		byVariable = append(byVariable, sighting{of: c, word: x.eventsOf(c, at), isOpen: x.isOpen(c, at)})
	}
	f := x.newFinding(about, byVariable)
	f.Line, f.Seen = at.line, at.Counts
	for _, e := range x.query.Explain(tuple) {
		word := byVariable[e.Variable].word
		position := int(e.Number - x.log.Starts()[x.log.CaseOf()[e.Number]])
		if position < len(word) {
			cited := &f.Result.Assignment[e.Variable].Events
			*cited = append(*cited, decide.Event{Name: e.Name, Position: position + 1, Line: x.columns.log.Line(word[position])})
		}
	}
	return f
}
