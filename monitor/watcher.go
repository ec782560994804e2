package monitor

// The watcher keeps the cases in a trie, in which letters that the rule cannot tell
// apart are one. An event that follows an edge which is there can show nothing new,
// and costs a lookup. A new edge is shown to the parts of the rule.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/table"
	"github.com/symnfh/symnfh/symbolic/residual"
)

type watcher struct {
	*Monitor
	trie
	at []int32 // by case: its node

	// machines read all the parts. Letters of one class are the same to all of them.
	machines []*residual.Machine
	classes  [2]letterClasses // for the first letter of a word, and for later ones

	tuples tuples
	search *search // nil if the tuples follow the whole rule
	blame  *blame  // nil unless all cases are reported
}

type letterClasses struct {
	keys   table.Lists[int32]
	firsts []int32 // by class
	stands []int32 // by letter: the first of its class
}

// mostFollowed is the most variables of a part whose tuples of nodes are kept. Five
// words that a rule allows side by side already make 5^6 tuples at each position.
const mostFollowed = 6

func newWatcher(m *Monitor) *watcher {
	w := &watcher{Monitor: m, trie: newTrie()}
	w.tuples.watcher = w
	if m.all {
		w.blame = &blame{watcher: w, settled: map[int32]*settlement{}}
	}
	var parts []rewrite.Part
	if m.rule.Prefix.AlternationFree() {
		parts = rewrite.NewTable(m.meter, m.rule.Alphabet).Parts(m.rule)
	}
	if parts == nil {
		parts = []rewrite.Part{{Rule: m.rule, From: formula.FirstTracks(len(m.rule.Prefix))}}
	}
	for _, part := range parts {
		if m.rule.Prefix.AlternationFree() && len(part.Prefix) <= mostFollowed {
			w.tuples.follow(part)
			continue
		}
		w.newMachine(part, formula.FirstTracks(len(part.Prefix)))
		if w.search == nil {
			w.search = newSearch(w)
		}
	}
	return w
}

// newMachine reads a part so that the tuples which settle the verdict are those
// that it rejects.
func (w *watcher) newMachine(part rewrite.Part, tracks []formula.Track) *residual.Machine {
	machine := residual.New(w.meter, part.Rule, w.rule.Prefix[0].Exists, tracks, w.encoder)
	w.machines = append(w.machines, machine)
	return machine
}

// step moves a case along a letter that has been added to it.
func (w *watcher) step(c, letter int32) {
	if int(c) == len(w.at) {
		w.at = append(w.at, root)
		w.blame.arrive(c, root)
		if c == 0 {
			w.tuples.start()
		}
	}
	parent := w.at[c]
	if letter != endOfCase {
		letter = w.standIn(letter, parent == root)
	}
	child := w.child(parent, letter)
	isNew := child == none
	if isNew {
		child = w.addChild(parent, letter, c)
	}
	w.blame.leave(c, parent)
	w.at[c] = child
	w.blame.arrive(c, child)
	if isNew {
		w.tuples.grow(parent, child)
	}
	if w.search != nil && w.rule.Prefix.AlternationFree() {
		w.search.afterEvent(isNew)
	}
}

func (w *watcher) catchUp() {
	if w.search != nil && w.search.searched < len(w.nodes) {
		w.search.run()
	}
}

func (w *watcher) standIn(letter int32, first bool) int32 {
	classes := &w.classes[1]
	if first {
		classes = &w.classes[0]
	}
	for next := int32(len(classes.stands)); next <= letter; next++ {
		var key []int32
		for _, machine := range w.machines {
			key = machine.AppendClass(key, next, first)
		}
		w.meter.Work(1 + len(key))
		class, isNew := classes.keys.Intern(key)
		if isNew {
			classes.firsts = append(classes.firsts, next)
		}
		classes.stands = append(classes.stands, classes.firsts[class])
	}
	return classes.stands[letter]
}

// A settlement is a tuple of nodes that settles the verdict, whichever cases pass
// through them and however those go on.
type settlement struct {
	nodes    []int32         // by track
	tracks   []formula.Track // by leading variable of the rule
	position int             // at which it became certain, or zero
}

func (w *watcher) settle(s *settlement) {
	switch {
	case w.all:
		w.blame.spread(s)
	case !w.isDone():
		newest := slices.Max(s.nodes)
		w.report(s, newest, w.nodes[newest].firstCase)
	}
}

// report makes a finding of s, with a case that has passed through one of its nodes.
func (w *watcher) report(s *settlement, through, c int32) {
	own := formula.Track(slices.Index(s.nodes, through))
	byVariable := make([]int32, len(s.tracks))
	for v, t := range s.tracks {
		byVariable[v] = w.nodes[s.nodes[t]].firstCase
		if t == own {
			byVariable[v] = c
		}
	}
	w.find(c, byVariable, s.position)
}

const (
	// bytesPerNode is five numbers.
	bytesPerNode = 20
	// bytesPerIndexed covers a child's entries in the tables of a wide node.
	bytesPerIndexed = 96
	// bytesPerDecision covers a node of a machine's tree and its share of the BDDs.
	bytesPerDecision = 64
)

func (w *watcher) bytes() int64 {
	bytes := cap(w.nodes)*bytesPerNode + w.wide.Len()*bytesPerIndexed + w.tuples.bytes()
	for _, machine := range w.machines {
		bytes += machine.Size() * bytesPerDecision
	}
	return int64(bytes)
}
