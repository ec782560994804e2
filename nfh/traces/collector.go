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
	reached []int32 // by word
	byCase  map[string]int32
	current int32

	nodes []node // the first is the empty word
	// branches has the children of a node other than its first. Most have no other.
	branches map[edge]int32

	// holds means that events wait in held until their order is known.
	holds bool
	held  []heldEvent
}

type edge struct{ parent, letter int32 }

type node struct {
	edge
	firstChild int32 // or 0
}

type heldEvent struct{ word, letter int32 }

func newCollector(holds bool) *collector {
	return &collector{byCase: map[string]int32{}, nodes: make([]node, 1), branches: map[edge]int32{}, holds: holds}
}

func (c *collector) beginTrace(name string) {
	c.current = int32(len(c.names))
	c.names, c.reached = append(c.names, name), append(c.reached, 0)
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
	e := edge{parent: c.reached[word], letter: letter}
	child, fresh := c.nodes[e.parent].firstChild, int32(len(c.nodes))
	if child == 0 {
		child, c.nodes[e.parent].firstChild = fresh, fresh
	} else if c.nodes[child].letter != letter {
		child = c.branches[e]
		if child == 0 {
			child, c.branches[e] = fresh, fresh
		}
	}
	if child == fresh {
		c.nodes = append(c.nodes, node{edge: e})
	}
	c.reached[word] = child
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
	words, byNode := make(nfh.Hyperword, len(c.reached)), map[int32]nfh.Word{}
	var backwards []int32
	for i, last := range c.reached {
		word, known := byNode[last]
		if !known {
			backwards = backwards[:0]
			for n := last; n != 0; n = c.nodes[n].parent {
				backwards = append(backwards, c.nodes[n].letter)
			}
			word = make(nfh.Word, len(backwards))
			for j, letter := range backwards {
				word[len(word)-1-j] = spelled(letter)
			}
			byNode[last] = word
		}
		words[i] = word
	}
	return words
}
