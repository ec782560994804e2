package monitor

// The way in for events. A rule is followed on letters (watcher.go) if automata can read it
// and the events, and otherwise on columns (columns.go).

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/chrono"
	"github.com/symnfh/symnfh/internal/decimal"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/text"
	"github.com/symnfh/symnfh/nfh/traces"
)

// Event adds a letter, written as in an [nfh.Word], to a case, which it starts if
// it is new. It returns what that makes certain: one Finding in the life of the
// Monitor or, with [Options.All], one for each case.
func (m *Monitor) Event(name, letter string) ([]Finding, error) {
	return m.Take(traces.Event{Case: name, Letter: letter})
}

// End says that a case has no more events, and returns what that makes certain. A
// case that has had none is the empty word.
func (m *Monitor) End(name string) ([]Finding, error) {
	return m.Take(traces.Event{Case: name, End: true})
}

// Take is Event or End for what a [traces.Stream] gives, and the findings then name the
// lines of their events. It reads the Values of e if there is one for each field, and
// otherwise the Letter.
func (m *Monitor) Take(e traces.Event) ([]Finding, error) {
	if err := m.usable(); err != nil {
		return nil, err
	}
	c, isKnown := m.cases.byName[e.Case]
	if isKnown && m.cases.list[c].ended {
		return nil, text.Errorf(text.Invalid, "case %s has already ended", text.QuoteIfNeeded(e.Case))
	}
	var bad *text.Error
	findings, err := m.run(func() {
		letter := int32(endOfCase)
		if !e.End {
			letter, bad = m.number(e)
		}
		if bad != nil {
			return
		}
		if !isKnown {
			c = m.cases.start(e.Case)
		}
		m.line = e.Line
		m.step(c, letter)
	})
	if bad != nil {
		return findings, text.Errorf(bad.Code, "case %s: %s", text.QuoteIfNeeded(e.Case), bad.Message)
	}
	return findings, err
}

func (m *Monitor) step(c, letter int32) {
	m.cases.extend(c, letter, m.line)
	if m.watcher != nil {
		m.watcher.step(c, letter)
	} else if m.columns != nil {
		m.columns.step(c)
	}
}

// number returns that of a letter or, on columns, that of the event.
func (m *Monitor) number(e traces.Event) (int32, *text.Error) {
	if m.columns != nil {
		return m.columns.add(e)
	}
	var letter int32
	var bad *text.Error
	if m.hasValues(e) {
		letter, _, bad = m.encoder.Values(e.Values)
	} else {
		letter, bad = m.encoder.Letter(e.Letter)
	}
	if bad == nil {
		return letter, nil
	}
	// Only a value shows that a compared field holds times.
	if !m.fitsColumns(e) {
		return 0, bad
	}
	m.turnToColumns()
	return m.columns.add(e)
}

func (m *Monitor) hasValues(e traces.Event) bool {
	return len(e.Values) > 0 && len(e.Values) == len(m.rule.Alphabet.Fields)
}

func (m *Monitor) cellsOf(e traces.Event) (cells []string, bad *text.Error) {
	if m.hasValues(e) {
		return e.Values, nil
	}
	parts, bad := m.asText.Parse(e.Letter)
	for _, part := range parts {
		cells = append(cells, part.Value)
	}
	return cells, bad
}

// asText returns a with open fields that take any value. The columns say which are no numbers.
func asText(a *alphabet.Alphabet) *alphabet.Alphabet {
	changed := *a
	changed.Fields = slices.Clone(a.Fields)
	for i, f := range a.Fields {
		changed.Fields[i].Numeric = f.Numeric && !f.Open
	}
	return &changed
}

func (cs *columns) add(e traces.Event) (int32, *text.Error) {
	cells, bad := cs.cellsOf(e)
	if bad != nil {
		return 0, bad
	}
	return cs.log.Add(cells, e.Line, cs.options.Clock)
}

// fitsColumns reports whether e can stand in columns after the values so far.
func (m *Monitor) fitsColumns(e traces.Event) bool {
	cells, bad := m.cellsOf(e)
	if bad != nil {
		return false
	}
	lenient := m.rule.Alphabet.Lenient()
	for i, f := range lenient.Fields {
		if _, bad := lenient.ResolveCell(f, cells[i]); bad != nil {
			return false
		}
	}
	for i, f := range lenient.Fields {
		if f.Numeric && !continues(m.encoder.FieldValues(i), cells[i]) {
			return false
		}
	}
	return true
}

// continues reports whether a cell is clear, and of the kind of the numbers before it.
func continues(numbers []string, cell string) bool {
	if cell == "" || chrono.IsMissing(cell) {
		return true
	}
	var column chrono.Column
	for _, number := range numbers {
		if _, isNumber := decimal.Parse(number); isNumber { // which a constant of the rule need not be
			_, _ = column.Next(number)
		}
	}
	_, err := column.Next(cell)
	return err == nil
}

// turnToColumns copies the cases. What they have shown so far has been reported.
func (m *Monitor) turnToColumns() {
	m.catchUp()
	cs, ends := newColumns(m), 0
	for c, t := range m.cases.list {
		events := m.copyInto(cs.log, t)
		state := caseState{isCandidate: true, isListed: true, isReported: m.watcher != nil && m.all && m.watcher.blame.reported[c]}
		if t.ended {
			ends++
			state.endNumber = ends
		}
		m.cases.list[c].word, cs.states, cs.candidates = events, append(cs.states, state), append(cs.candidates, int32(c))
	}
	cs.partners.forget(cs.candidates)
	m.watcher, m.encoder, m.columns, m.cases.keepsLines = nil, nil, cs, false
}

// copyInto adds the letters of a case to a log, and returns their numbers there.
func (m *Monitor) copyInto(log *eventlog.Growing, t trace) []int32 {
	events, cells := make([]int32, len(t.word)), make([]string, len(m.rule.Alphabet.Fields))
	m.meter.Work(len(events) * len(cells))
	for i, letter := range t.word {
		for field, value := range m.encoder.Codes()[letter] {
			cells[field] = m.encoder.FieldValues(field)[value]
		}
		event, bad := log.Add(cells, t.line(i), "")
		if bad != nil {
			m.meter.Fail(bad)
		}
		events[i] = event
	}
	return events
}
