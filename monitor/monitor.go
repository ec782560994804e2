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
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh"
)

// Options adjust a Monitor.
type Options struct {
	// All goes on after the first violation, and gives a Finding for each case when
	// it first takes part in one. It is ignored if the rule starts with exists.
	All bool
}

// Monitor keeps the cases seen so far. It is for one goroutine at a time.
//
// Bad input gives an [*nfh.InputError] and changes nothing, so the caller may go
// on. After an [*nfh.LimitError] every call gives that error.
type Monitor struct {
	ctx      context.Context
	meter    *limit.Meter
	memory   int64 // the most bytes that it may keep, or zero
	property *nfh.NFH
	rule     *rule.Rule
	all      bool

	encoder *alphabet.Encoder
	cases   cases
	// watcher is nil if nothing can be found before the end, or nothing more.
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
		rule := rule.MustOpenAll(meter, a)[0]
		m := &Monitor{
			ctx: own, meter: meter, memory: memory, property: a, rule: rule, all: options.All && !rule.Prefix[0].Exists,
			encoder: alphabet.NewEncoder(rule.Alphabet), cases: cases{byName: map[string]int32{}},
		}
		if !rule.Prefix.AlternationFree() {
			m.notes = append(m.notes, nfh.Note(text.Notef("verdict-at-end",
				"the prefix is %s, so the verdict needs the end of the input", rule.Prefix.Fragment())))
		}
		if rule.Prefix.AlternationFree() || m.all {
			m.watcher = newWatcher(m)
		}
		return m
	})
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

// Event adds a letter, written as in an [nfh.Word], to a case, which it starts if
// it is new. It returns what that makes certain: one Finding in the life of the
// Monitor or, with [Options.All], one for each case.
func (m *Monitor) Event(name, letter string) ([]Finding, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	number, bad := m.encoder.Letter(letter)
	if bad != nil {
		return nil, text.Errorf(bad.Code, "case %s: %s", text.QuoteIfNeeded(name), bad.Message)
	}
	return m.extend(name, number)
}

// End says that a case has no more events, and returns what that makes certain. A
// case that has had none is the empty word.
func (m *Monitor) End(name string) ([]Finding, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	return m.extend(name, endOfCase)
}

func (m *Monitor) extend(name string, letter int32) ([]Finding, error) {
	c := m.cases.named(name)
	if m.cases.list[c].ended {
		return nil, text.Errorf(text.Invalid, "case %s has already ended", text.QuoteIfNeeded(name))
	}
	return m.run(func() { m.step(c, letter) })
}

func (m *Monitor) step(c, letter int32) {
	m.cases.extend(c, letter)
	if m.watcher != nil {
		m.watcher.step(c, letter)
	}
}

// CatchUp returns the findings that have been put off. That happens only to a rule
// that relates more than six words at once, when events come faster than it can be
// searched. Call it before waiting for more of them.
func (m *Monitor) CatchUp() ([]Finding, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	return m.run(func() {
		if m.watcher != nil && m.rule.Prefix.AlternationFree() {
			m.watcher.catchUp()
		}
	})
}

// Close ends the cases that are open, and returns the result of [decide.Member] on
// all the cases, which belongs to no one of them. With [Options.All] it also returns
// the findings that the end brings. Having no case at all is an error.
func (m *Monitor) Close() (last []Finding, whole Finding, err error) {
	if err := m.usable(); err != nil {
		return nil, Finding{}, err
	}
	words, names := m.Words()
	result, err := decide.Member(m.ctx, m.property, words)
	if _, isLimit := errors.AsType[*nfh.LimitError](err); isLimit {
		m.stopped = err
	}
	if err != nil {
		return nil, Finding{}, err
	}
	m.verdict = result.Verdict
	if !m.all || result.Verdict == decide.Yes {
		m.watcher = nil
	}
	last, err = m.run(m.endAll)
	if err == nil {
		m.watcher, m.stopped = nil, text.Errorf(text.Invalid, "the Monitor is closed")
	}
	return last, Finding{Result: result, Names: names, property: m.property}, err
}

func (m *Monitor) endAll() {
	for c := range int32(len(m.cases.list)) {
		if !m.cases.list[c].ended {
			m.step(c, endOfCase)
		}
	}
	if m.watcher != nil {
		m.watcher.catchUp()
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
	if m.verdict != decide.Unknown && !m.all {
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
	bytes := m.cases.bytes + int64(len(m.encoder.Codes()))*int64(bytesPerLetter+bytesPerField*len(m.rule.Alphabet.Fields))
	if m.watcher != nil {
		bytes += m.watcher.bytes()
	}
	return bytes
}
