package monitor

import (
	"strings"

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
}

type trace struct {
	name  string
	word  []int32
	ended bool
}

const (
	// bytesPerCase covers its entries in the list, the map and the trie.
	bytesPerCase = 128
	// bytesPerEvent is a number, in a list that may have doubled.
	bytesPerEvent = 8
)

// named returns the number of a case, which it starts if need be.
func (cs *cases) named(name string) int32 {
	c, known := cs.byName[name]
	if !known {
		c, name = int32(len(cs.list)), strings.Clone(name)
		cs.byName[name], cs.list = c, append(cs.list, trace{name: name})
		cs.open++
		cs.bytes += int64(bytesPerCase + len(name))
	}
	return c
}

func (cs *cases) extend(c, letter int32) {
	t := &cs.list[c]
	if letter != endOfCase {
		t.word = append(t.word, letter)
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

func (m *Monitor) spell(letters []int32) nfh.Word {
	for known := len(m.cases.spellings); known < len(m.encoder.Codes()); known++ {
		m.cases.spellings = append(m.cases.spellings, m.encoder.Spell(int32(known)))
	}
	word := make(nfh.Word, len(letters))
	for i, letter := range letters {
		word[i] = m.cases.spellings[letter]
	}
	return word
}
