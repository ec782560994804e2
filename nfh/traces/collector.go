package traces

import (
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/eventlog"
	"github.com/symnfh/symnfh/internal/text"
)

// collector is the sink of Load. The events of a log go into columns. Words that are
// written out come whole, with their letters numbered, and each is kept once.
type collector struct {
	names   []string
	current int32

	events *eventlog.Builder
	// cases has the names, if they come from enterCase.
	cases eventlog.Dictionary

	words *alphabet.WordSet
	word  []int32
	isLog func() bool
}

func (r *reader) newCollector() *collector {
	return &collector{events: eventlog.NewBuilder(r.letters), words: alphabet.NewWordSet(), isLog: func() bool { return r.isLog }}
}

func (c *collector) beginTrace(name string) {
	if c.isLog() {
		c.current = c.events.NewCase()
	} else if len(c.names) > 0 {
		c.endWord()
	}
	c.names = append(c.names, name)
}

func (c *collector) endWord() {
	c.words.Add(c.word)
	c.word = c.word[:0]
}

func (c *collector) enterCase(name string) (isNew bool) {
	if len(c.names) > 0 && c.names[c.current] == name {
		return false
	}
	index, known := c.cases.Find(name)
	if known {
		c.current = index
	} else {
		c.beginTrace(c.cases.At(c.cases.Add(name)))
	}
	return !known
}

func (c *collector) hasCase(name string) bool {
	_, known := c.cases.Find(name)
	return known
}

func (c *collector) add(letter int32) { c.word = append(c.word, letter) }

func (c *collector) addCells(cells []string, line int) (field int, err *text.Error) {
	return c.events.Add(c.current, cells, line)
}

func (c *collector) end() {}

// collected returns all that was read, with each case in its order.
func (r *reader) collected(c *collector) *eventlog.Log {
	if !r.isLog {
		c.endWord()
		c.words.Alphabet, c.words.Letters = r.encoder.Alphabet(), r.encoder.Codes()
		log, err := eventlog.FromWords(r.letters, &c.words.Words)
		if err != nil {
			panic(r.in.Errorf(err.Code, "%s", err.Message))
		}
		return log
	}
	log, ambiguity := c.events.Log()
	if ambiguity != nil {
		panic(r.in.PlaceAt(text.Position{Line: ambiguity.Line, Column: 1}, ambiguity.Cause))
	}
	if len(r.order) > 0 {
		return r.sorted(log, c.events.Places(), c.names)
	}
	return log
}
