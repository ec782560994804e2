package monitor

import (
	"iter"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic/residual"
)

// A trie has a node for each prefix of a case. The end of a case is a child too.
type trie struct {
	nodes []node
	// wide finds the children of the nodes that have more than fewChildren.
	wide    table.Map
	indexes map[indexKey]*childIndex
}

type node struct {
	letter int32
	// Its children are a list, the newest first.
	firstChild, nextSibling, children int32
	// firstCase made it, and so has its prefix.
	firstCase int32
}

const (
	root = 0
	// none ends a list.
	none = -1
	// fewChildren are found sooner by a walk along their list than by hashing.
	fewChildren = 8
)

func newTrie() trie {
	return trie{
		nodes:   []node{{letter: residual.Unknown, firstChild: none, nextSibling: none}},
		indexes: map[indexKey]*childIndex{},
	}
}

func (t *trie) isEnd(n int32) bool { return t.nodes[n].letter == endOfCase }

// child returns none if there is no such child.
func (t *trie) child(parent, letter int32) int32 {
	if t.nodes[parent].children > fewChildren {
		if child, known := t.wide.Get(parent, letter, 0); known {
			return child
		}
		return none
	}
	child := t.nodes[parent].firstChild
	for child != none && t.nodes[child].letter != letter {
		child = t.nodes[child].nextSibling
	}
	return child
}

func (t *trie) addChild(parent, letter, byCase int32) int32 {
	added := int32(len(t.nodes))
	t.nodes = append(t.nodes, node{letter: letter, firstChild: none, nextSibling: t.nodes[parent].firstChild, firstCase: byCase})
	p := &t.nodes[parent]
	p.firstChild = added
	p.children++
	if p.children == fewChildren+1 {
		for child := range t.childrenOf(parent) {
			t.wide.Put(parent, t.nodes[child].letter, 0, child)
		}
	} else if p.children > fewChildren {
		t.wide.Put(parent, letter, 0, added)
	}
	return added
}

func (t *trie) childrenOf(parent int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for child := t.nodes[parent].firstChild; child != none && yield(child); {
			child = t.nodes[child].nextSibling
		}
	}
}

type indexKey struct {
	parent int32
	field  int
}

// A childIndex groups children by the value of one field.
type childIndex struct {
	byValue map[int32][]int32
	newest  int32 // of those that it has
}

// agreeing appends to found the children that agree with a letter on a field.
func (t *trie) agreeing(found []int32, parent, letter int32, field int, codes []alphabet.Code) []int32 {
	if letter == endOfCase || field == residual.WholeLetter {
		if child := t.child(parent, letter); child != none {
			found = append(found, child)
		}
		return found
	}
	index := t.indexes[indexKey{parent: parent, field: field}]
	if index == nil {
		index = &childIndex{byValue: map[int32][]int32{}, newest: none}
		t.indexes[indexKey{parent: parent, field: field}] = index
	}
	for child := t.nodes[parent].firstChild; child > index.newest; child = t.nodes[child].nextSibling {
		if !t.isEnd(child) {
			value := codes[t.nodes[child].letter][field]
			index.byValue[value] = append(index.byValue[value], child)
		}
	}
	index.newest = t.nodes[parent].firstChild
	return append(found, index.byValue[codes[letter][field]]...)
}
