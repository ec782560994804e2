package monitor

// Rules about events, views and times are checked on columns, by the evaluator of member, in
// the form that the package certain gives them. A check reads the cases that have changed and
// those that may be in a tuple with them, and not the whole log.
//
// Checks are paid for by the events, so that they cannot take the square of the log. One
// that covers several events finds by bisection which of them made a tuple certain.

import (
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/join"
	"github.com/symnfh/symnfh/monitor/internal/certain"
)

type columns struct {
	*Monitor
	log *eventlog.Growing
	// kinds is that of the log when the rule's comparisons were last tried on it.
	kinds int
	// rules is nil if nothing can be found before the end.
	rules    *certain.Rules
	partners *partners // nil unless the rules have links

	// moments has that of the last check, and then one for each event or end since.
	moments []moment
	states  []caseState
	// candidates has each case that is one, and some that no longer are.
	candidates []int32
	credit     int64
}

// A moment is the state of the input after an event or the end of a case.
type moment struct {
	Counts
	// of is the case that it belongs to.
	of   int32
	line int
}

// ends returns the number of cases that have ended.
func (at moment) ends() int { return at.Cases - at.Open }

type caseState struct {
	// endNumber counts the ends up to its own, and is 0 while it is open.
	endNumber                         int
	isCandidate, isListed, isReported bool
}

// The credit for checks, in units of work, of which a microsecond has about 50.
const (
	// creditAtOnce lets each event have a check of some hundreds of others.
	creditAtOnce = 1 << 14
	// creditInBatches is about the work of reading an event.
	creditInBatches = 1 << 6
	// queryCost is the work of preparing a query, and cellCost that of giving it a value.
	queryCost, cellCost = 2000, 2
)

func newColumns(m *Monitor) *columns {
	cs := &columns{Monitor: m, log: eventlog.NewGrowing(m.rule.Alphabet), moments: []moment{{}}}
	if m.rule.Prefix.AlternationFree() {
		cs.rules = new(certain.Of(m.meter, m.rule, m.options.Clock))
		cs.partners = newPartners(cs)
	}
	if !m.options.Batches {
		cs.credit = mostCredit
	}
	return cs
}

// step takes note of an event or an end that has been added to a case.
func (cs *columns) step(c int32) {
	now := moment{Counts: cs.Seen(), of: c, line: cs.line}
	if int(c) == len(cs.states) {
		cs.states = append(cs.states, caseState{})
	}
	if cs.cases.list[c].ended {
		cs.states[c].endNumber = now.ends()
	}
	if kinds := cs.log.Kinds(); kinds > cs.kinds && !cs.isDone() {
		cs.kinds = kinds
		join.New(cs.meter, cs.rule, cs.log.Select([]int32{0, 0}, []int32{})) // which refuses a time that is compared with a number
	}
	if cs.rules == nil || cs.isDone() {
		return
	}
	cs.moments = append(cs.moments, now)
	if cs.options.Batches {
		cs.credit += creditInBatches
	} else {
		cs.credit = min(cs.credit+creditAtOnce, mostCredit)
	}
	if cs.credit > 0 {
		cs.catchUp()
	}
}

// catchUp checks the moments since the last check.
func (cs *columns) catchUp() {
	moments, before := cs.moments, cs.meter.Spent()
	if len(moments) == 1 || cs.isDone() {
		return
	}
	now := moments[len(moments)-1]
	suspects := cs.suspects(moments)
	if len(suspects) > 0 {
		cs.check(moments, suspects, now)
	}
	cs.moments = append(moments[:0], now)
	cs.credit -= cs.meter.Spent() - before
}

// mostTuples are followed back to the events that made them certain. Each case that is to be
// reported gets its share of them, but no fewer than fewestTuples.
const mostTuples, fewestTuples = 1 << 16, 4

func shareOf(cases []int32) int { return max(mostTuples/len(cases), fewestTuples) }

func (cs *columns) check(moments []moment, suspects []int32, now moment) {
	among := suspects
	if len(cs.rule.Prefix) > 1 || cs.countsCases() {
		among = cs.partnersOf(suspects, now)
	}
	x := cs.excerpt(now, among)
	if cs.all && len(cs.rule.Prefix) > 1 {
		// A case that has not changed may be in its first violation now.
		found := x.tuples(suspects, shareOf(suspects))
		suspects = among
		if found.isComplete {
			suspects = found.cases
		}
	}
	suspects = x.tuples(cs.unreported(suspects), 1).suspects
	if len(suspects) > 0 {
		cs.locate(x, moments, suspects, shareOf(suspects))
	}
}

func (cs *columns) unreported(cases []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(cases), func(c int32) bool { return cs.states[c].isReported })
}

func (cs *columns) countsCases() bool { return cs.rule.Events != nil && cs.rule.Events.AtLeast > 1 }

// suspects returns cases of which each tuple that became certain in these moments has one.
func (cs *columns) suspects(moments []moment) (suspects []int32) {
	var changed []int32
	for _, at := range moments[1:] {
		if len(cs.rule.Prefix) > 1 || !cs.states[at.of].isReported {
			changed = append(changed, at.of)
		}
	}
	changed = sortedSet(changed)
	cs.partners.forget(changed)
	x := cs.excerptFor(cs.rules.Candidate, moments[len(moments)-1], changed)
	for i, c := range x.cases {
		state := &cs.states[c]
		state.isCandidate = x.query.SettlesAlone(int32(i))
		if state.isCandidate && !state.isListed {
			state.isListed, cs.candidates = true, append(cs.candidates, c)
		}
		if state.isCandidate {
			suspects = append(suspects, c)
		}
	}
	if cs.options.Clock == "" {
		return suspects
	}
	for _, c := range cs.allCandidates() {
		if cs.states[c].endNumber == 0 {
			suspects = append(suspects, c)
		}
	}
	return sortedSet(suspects)
}

func (cs *columns) allCandidates() []int32 {
	cs.meter.Work(len(cs.candidates))
	cs.candidates = slices.DeleteFunc(cs.candidates, func(c int32) bool {
		state := &cs.states[c]
		state.isListed = state.isCandidate && (len(cs.rule.Prefix) > 1 || !state.isReported)
		return !state.isListed
	})
	slices.Sort(cs.candidates)
	return cs.candidates
}

// partnersOf returns the suspects, and the cases that may be in a tuple with one.
func (cs *columns) partnersOf(suspects []int32, now moment) []int32 {
	// To read so many other cases costs about as much as to look up the keys of one.
	const casesPerLookup = 16
	if cs.partners == nil || casesPerLookup*len(suspects) > len(cs.candidates) {
		return slices.Clone(cs.allCandidates())
	}
	return cs.partners.of(suspects, now)
}

// locate reports those of the suspects that x has in a tuple. It shows the last of the moments,
// and no suspect was in a tuple at the first.
func (cs *columns) locate(x *excerpt, moments []moment, suspects []int32, mostEach int) {
	found, last := x.tuples(suspects, mostEach), len(moments)-1
	if last == 1 {
		cs.report(x, found, moments[last])
		return
	}
	// Where the tuples are too many, each case keeps some, and may be found later than it could be.
	among := x.cases
	if (found.isComplete || cs.all) && !cs.countsCases() {
		among = found.cases
	}
	for _, half := range [][]moment{moments[:last/2+1], moments[last/2:]} {
		if rest := cs.unreported(found.suspects); len(rest) > 0 && !cs.isDone() {
			cs.locate(cs.excerpt(half[len(half)-1], among), half, rest, mostEach)
		}
	}
}

// report makes a finding for each suspect or, unless all are wanted, for the one that has
// just changed if it is among them.
func (cs *columns) report(x *excerpt, found tuplesFound, at moment) {
	for i, c := range found.suspects {
		if cs.all || c == at.of || !slices.Contains(found.suspects, at.of) && !cs.isDone() {
			cs.states[c].isReported = true
			cs.findings = append(cs.findings, x.finding(c, found.least[i], at))
		}
	}
}

// reportRest is for the cases that the end of the input has put into a violation.
func (cs *columns) reportRest(whole *eventlog.Log) {
	x := &excerpt{columns: cs, log: whole, query: join.New(cs.meter, cs.rule, whole)}
	for c := range int32(whole.Cases()) {
		x.cases = append(x.cases, c)
	}
	for c, state := range cs.states {
		if state.isReported {
			continue
		}
		for _, tuple := range x.query.TuplesWith(int32(c), 1) {
			cs.findings = append(cs.findings, x.finding(int32(c), tuple, moment{Counts: cs.Seen()}))
		}
	}
}

// whole returns all the cases.
func (cs *columns) whole() *eventlog.Log {
	starts, events := []int32{0}, make([]int32, 0, cs.cases.events)
	for _, c := range cs.cases.list {
		events = append(events, c.word...)
		starts = append(starts, int32(len(events)))
	}
	return cs.log.Select(starts, events)
}

func (cs *columns) bytes() int64 {
	const bytesPerMoment, bytesPerState = 40, 24
	return cs.log.Bytes() + cs.partners.bytes() + int64(cap(cs.moments)*bytesPerMoment+cap(cs.states)*bytesPerState)
}

// isDone reports whether nothing more is to be found.
func (m *Monitor) isDone() bool { return m.verdict != decide.Unknown && !m.all }

func sortedSet(cases []int32) []int32 {
	slices.Sort(cases)
	return slices.Compact(cases)
}
