package monitor

import (
	"strings"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/nfh"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// endOfCase is the letter that ends a case, and is not part of its word.
const endOfCase = residual.Padding

// cases are numbered in the order in which they begin.
type cases struct {
	list   []trace
	byName map[string]int32
	// complete has one copy of each word that a case has ended with.
	complete     table.Lists[int32]
	spellings    []string // by letter, as far as they have been needed
	events, open int
	bytes        int64
	// keepsLines is for a rule on letters whose evidence names events.
	keepsLines bool
}

type trace struct {
	name  string
	word  []int32
	lines []int
	ended bool
}

const (
	// bytesPerCase covers its entries in the list, the map and the trie.
	bytesPerCase = 152
	// bytesPerEvent is a number, in a list that may have doubled.
	bytesPerEvent = 8
)

// start returns the number of a new case.
func (cs *cases) start(name string) int32 {
	c, name := int32(len(cs.list)), strings.Clone(name)
	cs.byName[name], cs.list = c, append(cs.list, trace{name: name})
	cs.open++
	cs.bytes += int64(bytesPerCase + len(name))
	return c
}

func (cs *cases) extend(c, letter int32, line int) {
	t := &cs.list[c]
	if letter != endOfCase {
		t.word = append(t.word, letter)
		if cs.keepsLines {
			t.lines, cs.bytes = append(t.lines, line), cs.bytes+2*bytesPerEvent
		}
		cs.events++
		cs.bytes += bytesPerEvent
		return
	}
	id, isNew := cs.complete.Intern(t.word)
	if !isNew {
		cs.bytes -= bytesPerEvent * int64(len(t.word))
	}
	t.word, t.ended = cs.complete.At(id), true
	cs.open--
}

// line takes a position from 0, and is 0 if it is not known.
func (t *trace) line(position int) int {
	if t.lines == nil {
		return 0
	}
	return t.lines[position]
}

func (t *trace) addLines(events []decide.Event) {
	for i, e := range events {
		events[i].Line = t.line(e.Position - 1)
	}
}

func (m *Monitor) spell(letters []int32) nfh.Word {
	word := make(nfh.Word, len(letters))
	if m.columns != nil {
		for i, event := range letters {
			word[i] = m.columns.log.Letter(event)
		}
		return word
	}
	for known := len(m.cases.spellings); known < len(m.encoder.Codes()); known++ {
		m.cases.spellings = append(m.cases.spellings, m.encoder.Spell(int32(known)))
	}
	for i, letter := range letters {
		word[i] = m.cases.spellings[letter]
	}
	return word
}
