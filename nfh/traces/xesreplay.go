package traces

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/text"
)

// xesReplay turns the records of an xesLog into rows.
type xesReplay struct {
	*xesLog
	events *eventLog
	// sources are by want. That of the case is nil if the traces are the cases.
	sources []*xesAttribute
	// hidden has, by want, an attribute that fits less well than the source, or nil.
	hidden []*xesAttribute
	// current has the value of each attribute, and start the place of the trace.
	current []xesValue
	start   text.Position
	// loaded counts the events so far.
	loaded int
}

func (l *xesLog) replay() {
	p := &xesReplay{xesLog: l, current: make([]xesValue, len(l.attributes))}
	p.events = l.newLog(p.placeCell)
	p.events.eventLine = func() int { return int(l.lines[p.loaded-1]) }
	if l.lines != nil {
		p.chooseSources()
	}
	dropped := 0
	for number, t := range l.traces {
		p.start = t.start
		p.load(t.record, true)
		if l.wanted.caseIsNamed() {
			p.addToCases(t)
		} else if !p.addAsWord(t, l.traceName(number, p.current)) {
			dropped++
		}
	}
	p.events.noteDropped(dropped + len(p.events.dropped))
}

func (p *xesReplay) chooseSources() {
	choices := slices.Repeat([]choice{noChoice}, len(p.wanted.all))
	for _, a := range p.attributes {
		for _, m := range a.matches {
			choices[m.want].offer(a.number, m.rank)
		}
	}
	p.sources, p.hidden = make([]*xesAttribute, len(choices)), make([]*xesAttribute, len(choices))
	for i, c := range choices {
		var problem *text.Error
		switch w := p.wanted.all[i]; {
		case w.name == "":
		case c.column == noColumn:
			problem = w.missing(p.header)
		case c.rival != noColumn:
			problem = w.ambiguous(p.attributes[c.column].column, p.attributes[c.rival].column, p.header)
		default:
			p.sources[i] = p.attributes[c.column]
			p.events.columns[i] = p.sources[i].column
			// Events and traces both have a name, and nobody means the one by the other.
			if c.second != noColumn && p.attributes[c.second].column != casePrefix+nameKey {
				p.hidden[i] = p.attributes[c.second]
			}
		}
		if problem != nil {
			panic(p.in.Errorf(problem.Code, "%s", problem.Message))
		}
	}
	p.groupedBy(p.events.columns)
}

// placeCell points at the first place of a value, since the others are not kept.
func (p *xesReplay) placeCell(want int, cause *text.Error) *text.Error {
	a := p.sources[want]
	value := p.current[a.number]
	if value.first.Line == 0 {
		cause = text.Errorf(cause.Code, "an event of this trace has no %s: %s", text.Quote(a.column), cause.Message)
	}
	return p.in.PlaceAt(cmp.Or(value.first, p.start), cause)
}

func (p *xesReplay) addToCases(t xesTrace) {
	for rest := t.events; rest != ""; {
		rest = p.loadRow(rest)
		p.events.addRow()
	}
}

// addAsWord returns false if the trace has events, and --where keeps none.
func (p *xesReplay) addAsWord(t xesTrace, name string) (added bool) {
	if t.events == "" {
		added = p.keepsEmptyTrace()
		if added {
			p.beginTrace(name)
		}
		return added
	}
	for rest := t.events; rest != ""; {
		rest = p.loadRow(rest)
		if !p.events.isKept() {
			continue
		}
		if !added {
			added = true
			p.beginTrace(name)
		}
		p.events.addLetter()
	}
	return added
}

// keepsEmptyTrace applies --where only if that reads nothing but attributes of traces.
func (p *xesReplay) keepsEmptyTrace() bool {
	if p.sources == nil {
		return true
	}
	for want := p.wanted.where.from; want < p.wanted.where.to; want++ {
		if !p.sources[want].ofTrace {
			return true
		}
		p.loadCell(want)
	}
	return p.events.isKept()
}

// loadRow reads the first of some events, and returns the others.
func (p *xesReplay) loadRow(records string) (rest string) {
	rest = p.load(records, false)
	p.loaded++
	for want, a := range p.sources {
		if a != nil {
			p.loadCell(want)
		}
	}
	return rest
}

func (p *xesReplay) loadCell(want int) {
	a := p.sources[want]
	if p.current[a.number].isCompound {
		panic(p.placeCell(want, text.Errorf(text.Syntax, "%s is a list or a container, which has no one value", text.Quote(a.column))))
	}
	p.events.row[want] = p.current[a.number].text
	if other := p.hidden[want]; other != nil && p.current[other.number].text != "" && p.current[other.number].text != p.events.row[want] {
		p.noteSecondChoice(want, a.column, other.column)
		p.hidden[want] = nil
	}
}

// load sets the attributes of a trace or of an event from the first record, and
// returns the others.
func (p *xesReplay) load(records string, ofTrace bool) (rest string) {
	for _, a := range p.attributes {
		if a.ofTrace == ofTrace {
			p.current[a.number] = a.byDefault
		}
	}
	for {
		var tag, number int
		tag, records = cutVarint(records)
		if tag == 0 {
			return records
		}
		number, records = cutVarint(records)
		a := p.attributes[tag-1]
		if earlier := p.current[a.number]; earlier != a.byDefault && earlier != a.values[number] {
			p.note("repeated-key", "the trace at %s:%d has the attribute %s twice in one place; the last value counts",
				p.name, p.start.Line, text.Quote(a.column))
		}
		p.current[a.number] = a.values[number]
	}
}

// cutVarint reads what binary.AppendUvarint wrote.
func cutVarint(s string) (n int, rest string) {
	const (
		more = 0x80
		bits = 7
	)
	for i := 0; ; i++ {
		n |= int(s[i]&^more) << (bits * i)
		if s[i]&more == 0 {
			return n, s[i+1:]
		}
	}
}
