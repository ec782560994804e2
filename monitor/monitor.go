// Package monitor checks a running system against a hyperautomaton. It takes the
// events of interleaved cases one at a time, each case being a word, and says as
// soon as the verdict on all of them is certain.
//
// Under ∀* a violation can be certain early, and under ∃* an example can. Any other
// verdict needs [Monitor.Close], which gives that of [decide.Member].
package monitor

import (
	"context"
	"errors"
	"slices"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/nfh/traces"
)

// Options adjust a Monitor.
type Options struct {
	// All goes on after the first violation, and gives a Finding for each case when
	// it first takes part in one. It is ignored if the rule starts with exists.
	All bool
	// Clock names a field of numbers or times that the rule compares, and that never goes
	// back from one event to the next, whatever their cases. A deadline is then missed as soon
	// as any event is past it. An event that goes back, or has no value, is bad input.
	Clock string
	// Batches lets a rule about events, views or times put off its findings until a later
	// call, which is many times quicker on a long log. They are the same findings.
	Batches bool
}

// Monitor keeps the cases seen so far. It is for one goroutine at a time.
//
// Bad input gives an [*nfh.InputError] and changes nothing, so the caller may go
// on. After an [*nfh.LimitError], or a value which shows that the rule compares a time
// with a number, every call gives that error.
type Monitor struct {
	ctx      context.Context
	meter    *limit.Meter
	memory   int64 // the most bytes that it may keep, or zero
	property *nfh.NFH
	rule     *rule.Rule
	options  Options
	all      bool
	asText   *alphabet.Alphabet

	cases cases
	line  int // of the newest event
	// The words of the cases are numbers of letters in encoder, or else of events in columns.
	encoder *alphabet.Encoder
	columns *columns
	// watcher follows letters. It is nil if nothing can be found before the end, or nothing more.
	watcher  *watcher
	notes    []nfh.Note
	verdict  decide.Verdict
	findings []Finding // of the present call
	stopped  error
}

// New returns a Monitor for a, which lives as long as ctx. The limits of ctx bound
// what the Monitor itself keeps, and not the heap of the program around it.
func New(ctx context.Context, a *nfh.NFH, options Options) (*Monitor, error) {
	own, memory := limit.WithoutMemory(ctx)
	return limit.Run(own, func(meter *limit.Meter) *Monitor {
		rule := rule.MustOpen(meter, a, rule.Constructs...).Resolved(meter)
		m := &Monitor{
			ctx: own, meter: meter, memory: memory, property: a, rule: rule, all: options.All && !rule.Prefix[0].Exists,
			options: options, asText: asText(rule.Alphabet), cases: cases{byName: map[string]int32{}},
		}
		meter.Fail(requireClock(rule.Alphabet, options.Clock))
		if !rule.Prefix.AlternationFree() {
			m.notes = append(m.notes, nfh.Note(text.Notef("verdict-at-end",
				"the prefix is %s, so the verdict needs the end of the input", rule.Prefix.Fragment())))
		}
		if rule.Events != nil || options.Clock != "" {
			m.columns = newColumns(m)
			return m
		}
		m.encoder, m.cases.keepsLines = alphabet.NewEncoder(rule.Alphabet), readsThePast(rule)
		if rule.Prefix.AlternationFree() || m.all {
			m.watcher = newWatcher(m)
		}
		return m
	})
}

func requireClock(letters *alphabet.Alphabet, clock string) error {
	switch _, isField := letters.Index(clock); {
	case clock == "":
	case !isField:
		return text.Errorf(text.Name, "the clock %s is no field of the rule%s", text.Quote(clock), text.Suggest(clock, letters.Names()))
	case !letters.Field(clock).Numeric:
		return text.Errorf(text.Invalid, "the rule does not compare %s as a time or a number, so it cannot be the clock", text.Quote(clock))
	}
	return nil
}

// Notes says what to expect of this rule: that its verdict needs the end of the input.
func (m *Monitor) Notes() []nfh.Note {
	if m == nil {
		return nil
	}
	return slices.Clone(m.notes)
}

// Verdict is Unknown until the events so far make it certain.
func (m *Monitor) Verdict() decide.Verdict {
	if m == nil {
		return decide.Unknown
	}
	return m.verdict
}

// CatchUp returns the findings that have been put off. That happens with [Options.Batches],
// and otherwise only where events come faster than they can be checked: for a rule that
// relates more than six words at once, or one about events or times that has to read
// thousands of events for each new one. Call it before waiting for more of them.
func (m *Monitor) CatchUp() ([]Finding, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	return m.run(m.catchUp)
}

func (m *Monitor) catchUp() {
	if m.watcher != nil && m.rule.Prefix.AlternationFree() {
		m.watcher.catchUp()
	} else if m.columns != nil {
		m.columns.catchUp()
	}
}

// Close ends the cases that are open, and returns the result of [decide.Member] on
// all the cases, which belongs to no one of them. With [Options.All] it also returns
// the findings that were put off or that the end brings. Having no case at all is an error.
func (m *Monitor) Close() (last []Finding, whole Finding, err error) {
	if err := m.usable(); err != nil {
		return nil, Finding{}, err
	}
	result, log, err := m.member()
	if _, isLimit := errors.AsType[*nfh.LimitError](err); isLimit {
		m.stopped = err
	}
	if err != nil {
		return nil, Finding{}, err
	}
	m.verdict, m.line = result.Verdict, 0
	if !m.all || result.Verdict == decide.Yes {
		m.watcher = nil
	}
	last, err = m.run(func() { m.endAll(log) })
	if err == nil {
		m.watcher, m.stopped = nil, text.Errorf(text.Invalid, "the Monitor is closed")
	}
	whole = Finding{Result: result, Seen: m.Seen(), property: m.property}
	for _, c := range m.cases.list {
		whole.Names = append(whole.Names, c.name)
	}
	return last, whole, err
}

// member also returns the log, if the cases are in columns.
func (m *Monitor) member() (result decide.Result, log *eventlog.Log, err error) {
	if m.columns == nil || len(m.cases.list) == 0 {
		words, _ := m.Words()
		result, err = decide.Member(m.ctx, m.property, words)
		for _, b := range result.Assignment {
			m.cases.list[b.Indexes[0]].addLines(b.Events)
		}
		return result, nil, err
	}
	log = m.columns.whole()
	result, err = decide.MemberOfLog(m.ctx, m.property, eventlog.Seal[traces.Log](log))
	result.Notes = append(result.Notes, rule.NotesAs[nfh.Note](m.columns.log.MissingNotes())...)
	return result, log, err
}

func (m *Monitor) endAll(log *eventlog.Log) {
	isWanted := m.all && m.verdict == decide.No
	if m.columns != nil {
		if isWanted {
			m.columns.catchUp()
		}
		m.columns.rules = nil
	}
	for c := range int32(len(m.cases.list)) {
		if !m.cases.list[c].ended {
			m.step(c, endOfCase)
		}
	}
	if m.watcher != nil {
		m.watcher.catchUp()
	} else if m.columns != nil && isWanted {
		m.columns.reportRest(log)
	}
}

// Counts says how much a Monitor has seen.
type Counts struct {
	Events, Cases int
	// Open counts the cases that have not ended.
	Open int
}

// Seen returns the counts so far.
func (m *Monitor) Seen() Counts {
	if m == nil {
		return Counts{}
	}
	return Counts{Events: m.cases.events, Cases: len(m.cases.list), Open: m.cases.open}
}

// Words returns each case so far and its name, in the order in which they began.
// Equal words may share their memory.
func (m *Monitor) Words() (words nfh.Hyperword, names []string) {
	if m == nil {
		return nil, nil
	}
	spelled := map[*int32]nfh.Word{} // ended cases with one word share an array
	for _, c := range m.cases.list {
		word := nfh.Word{}
		if len(c.word) > 0 {
			if spelled[&c.word[0]] == nil {
				spelled[&c.word[0]] = m.spell(c.word)
			}
			word = spelled[&c.word[0]]
		}
		words, names = append(words, word), append(names, c.name)
	}
	return words, names
}

func (m *Monitor) usable() error {
	if m == nil || m.meter == nil {
		return text.Errorf(text.Invalid, "the Monitor was not made by New")
	}
	if m.stopped == nil {
		m.stopped = limit.Ended(m.ctx)
	}
	return m.stopped
}

// run does some work under the limits, and returns what it found.
func (m *Monitor) run(work func()) ([]Finding, error) {
	m.findings = nil
	m.stopped = m.meter.Resume(func() {
		work()
		if m.memory > 0 {
			m.meter.Require(limit.Memory, m.bytes(), m.memory)
		}
	})
	if m.isDone() {
		m.watcher = nil
	}
	return m.findings, m.stopped
}

const (
	// bytesPerLetter covers its entries in the encoder's maps and in the lists by letter.
	bytesPerLetter = 128
	// bytesPerField covers a short value, which a letter has as text, as a key and as a code.
	bytesPerField = 48
)

// bytes estimates what m keeps.
func (m *Monitor) bytes() int64 {
	if m.columns != nil {
		return m.cases.bytes + m.columns.bytes()
	}
	bytes := m.cases.bytes + int64(len(m.encoder.Codes()))*int64(bytesPerLetter+bytesPerField*len(m.rule.Alphabet.Fields))
	if m.watcher != nil {
		bytes += m.watcher.bytes()
	}
	return bytes
}
