package traces

import (
	"strings"

	"github.com/symnfh/symnfh/nfh"
)

// collector is the sink of Read. It keeps the words in a trie, and for each case
// only the node that it has reached. So however the cases interleave, an event
// that repeats the start of another case takes no memory.
type collector struct {
	names   []string
	reached []node // by word
	byCase  map[string]int32
	current int32

	// The trie is stored as runs of letters, since most nodes have one child. The
	// first run starts at the root, and branches has the others.
	runs     []run
	branches map[edge]int32

	// holds means that events wait in held until their order is known.
	holds bool
	held  []heldEvent
}

// node is the word that ends after some letters of a run. The zero node is the root.
type node struct{ run, length int32 }

type run struct {
	from    node
	letters []int32
}

type edge struct {
	from   node
	letter int32
}

type heldEvent struct{ word, letter int32 }

func newCollector(holds bool) *collector {
	return &collector{byCase: map[string]int32{}, runs: make([]run, 1), branches: map[edge]int32{}, holds: holds}
}

func (c *collector) beginTrace(name string) {
	c.current = int32(len(c.names))
	c.names, c.reached = append(c.names, name), append(c.reached, node{})
}

func (c *collector) enterCase(name string) (isNew bool) {
	if len(c.names) > 0 && c.names[c.current] == name {
		return false
	}
	word, known := c.byCase[name]
	if known {
		c.current = word
		return false
	}
	name = strings.Clone(name)
	c.beginTrace(name)
	c.byCase[name] = c.current
	return true
}

func (c *collector) hasCase(name string) bool {
	_, known := c.byCase[name]
	return known
}

func (c *collector) add(letter int32) {
	if c.holds {
		c.held = append(c.held, heldEvent{word: c.current, letter: letter})
	} else {
		c.extend(c.current, letter)
	}
}

func (c *collector) end() {}

func (c *collector) extend(word, letter int32) {
	at := &c.reached[word]
	switch r := &c.runs[at.run]; {
	case int(at.length) == len(r.letters):
		r.letters = append(r.letters, letter)
	case r.letters[at.length] != letter:
		*at = node{run: c.branch(edge{from: *at, letter: letter})}
	}
	at.length++
}

// branch returns the run that starts with an edge, and adds it if it is new.
func (c *collector) branch(e edge) int32 {
	number, known := c.branches[e]
	if !known {
		const usualLength = 16 // which spares most runs their first four growths
		number = int32(len(c.runs))
		c.branches[e] = number
		c.runs = append(c.runs, run{from: e.from, letters: append(make([]int32, 0, usualLength), e.letter)})
	}
	return number
}

// heldByCase returns the numbers of the held events of each word, in the order
// of the file.
func (c *collector) heldByCase() [][]int32 {
	lengths := make([]int, len(c.names))
	for _, e := range c.held {
		lengths[e.word]++
	}
	byCase, room := make([][]int32, len(c.names)), make([]int32, len(c.held))
	for word, length := range lengths {
		byCase[word], room = room[:0:length], room[length:]
	}
	for i, e := range c.held {
		byCase[e.word] = append(byCase[e.word], int32(i))
	}
	return byCase
}

// addHeld takes what heldByCase returned, in the right order.
func (c *collector) addHeld(byCase [][]int32) {
	for word, events := range byCase {
		for _, e := range events {
			c.extend(int32(word), c.held[e].letter)
		}
	}
	c.held = nil
}

// spell gives equal words one array, by which alphabet.Encode knows them again.
func (c *collector) spell(spelled func(letter int32) string) nfh.Hyperword {
	words, byNode := make(nfh.Hyperword, len(c.reached)), map[node]nfh.Word{}
	for i, last := range c.reached {
		word, known := byNode[last]
		if !known {
			word = c.wordAt(last, spelled)
			byNode[last] = word
		}
		words[i] = word
	}
	return words
}

func (c *collector) wordAt(last node, spelled func(letter int32) string) nfh.Word {
	end := 0
	for n := last; n.length > 0; n = c.runs[n.run].from {
		end += int(n.length)
	}
	word := make(nfh.Word, end)
	for n := last; n.length > 0; n = c.runs[n.run].from {
		end -= int(n.length)
		for i, letter := range c.runs[n.run].letters[:n.length] {
			word[end+i] = spelled(letter)
		}
	}
	return word
}
