package monitor

// Following tuples of trie nodes. Each has the state of a part after the letters that
// lead to its nodes, and is kept only while that state could still be violated. So
// observational determinism keeps one tuple for each node.
//
// Cases run at their own speeds. Where one has gone further, the other's track is
// frozen at its last node and reads unknown letters, which may be anything.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/symbolic/residual"
)

type tuples struct {
	*watcher
	instances []*instance
	// pool holds each tuple as its instance, its state, its depth and its nodes.
	pool []int32
	// Each node has a list of the tuples that wait for it to get a child.
	lists   []int32 // by node
	cells   []cell
	pending []int32 // new tuples, whose nodes may have children already
	count   int
	options []int32 // a stack, for the tracks that are being chosen
}

type cell struct{ tuple, next int32 }

// header is the numbers of a tuple before its nodes.
const header = 3

// A tuple has a node for each track, or its complement if the track is frozen.
type tuple struct {
	instance int32
	state    residual.State
	depth    int32
	nodes    [mostFollowed]int32
}

func isFrozen(n int32) bool { return n < 0 }

func thawed(n int32) int32 { return max(n, ^n) }

// follow adds an instance of a part for each way in which its variables can be one
// case, since a case then has only one future. Many variables have too many ways, so
// those get the two extremes.
func (ts *tuples) follow(part rewrite.Part) {
	const mostTied = 4 // variables have 15 ways, and five have 52
	k := len(part.Prefix)
	ways := [][]formula.Track{make([]formula.Track, k), formula.FirstTracks(k)}
	if k <= mostTied {
		ways = partitions(k)
	}
	for _, tracks := range ways {
		in := &instance{Machine: ts.newMachine(part, tracks), needs: map[residual.State][]residual.Equality{}, safe: map[safetyKey]bool{}}
		for _, from := range part.From {
			in.tracks = append(in.tracks, tracks[from])
		}
		ts.instances = append(ts.instances, in)
	}
}

// partitions returns the ways to put k variables on tracks, numbered as they appear.
func partitions(k int) (ways [][]formula.Track) {
	if k == 1 {
		return [][]formula.Track{{0}}
	}
	for _, way := range partitions(k - 1) {
		for track := range slices.Max(way) + 2 {
			ways = append(ways, append(slices.Clip(way), track))
		}
	}
	return ways
}

// start makes the tuples at the root, once there is a case.
func (ts *tuples) start() {
	ts.lists = []int32{none}
	for i, in := range ts.instances {
		ts.admit(tuple{instance: int32(i), state: in.Initial}, nil)
	}
}

// grow makes the tuples that have a new node.
func (ts *tuples) grow(parent, child int32) {
	ts.lists = append(ts.lists, none)
	for at := ts.lists[parent]; at != none && !ts.isDone(); at = ts.cells[at].next {
		from := ts.stored(ts.cells[at].tuple)
		// The last track first, so that evidence shows the case that came first before the other.
		for t, n := range slices.Backward(from.nodes[:ts.instances[from.instance].Tracks()]) {
			if n == parent {
				ts.advance(from, t, child)
			}
		}
	}
	for len(ts.pending) > 0 && !ts.isDone() {
		from := ts.stored(ts.pending[len(ts.pending)-1])
		ts.pending = ts.pending[:len(ts.pending)-1]
		ts.advance(from, none, none)
	}
}

func (ts *tuples) stored(at int32) tuple {
	t := tuple{instance: ts.pool[at], state: residual.State(ts.pool[at+1]), depth: ts.pool[at+2]}
	copy(t.nodes[:ts.instances[t.instance].Tracks()], ts.pool[at+header:])
	return t
}

// mostPooled is what 32-bit places in the pool allow.
const mostPooled = 1<<31 - 1 - header - mostFollowed

// admit takes in a tuple that was reached by a letter.
func (ts *tuples) admit(t tuple, letter []int32) {
	in := ts.instances[t.instance]
	nodes := t.nodes[:in.Tracks()]
	if t.state == residual.Everything {
		return
	}
	if !in.IsViable(t.state, letter) {
		ts.lose(t)
		return
	}
	at, waits, hasChildren := int32(len(ts.pool)), false, false
	for i, n := range nodes {
		if isFrozen(n) || ts.isEnd(n) || slices.Contains(nodes[:i], n) {
			continue
		}
		ts.cells = append(ts.cells, cell{tuple: at, next: ts.lists[n]})
		ts.lists[n] = int32(len(ts.cells) - 1)
		waits, hasChildren = true, hasChildren || ts.nodes[n].children > 0
	}
	if waits {
		ts.keep(t)
	}
	if hasChildren {
		ts.pending = append(ts.pending, at)
	}
}

func (ts *tuples) keep(t tuple) {
	ts.count++
	ts.meter.State(ts.count)
	ts.meter.Require("numbers in tuples of cases", int64(len(ts.pool)), mostPooled)
	before := cap(ts.pool)
	ts.pool = append(ts.pool, t.instance, int32(t.state), t.depth)
	ts.pool = append(ts.pool, t.nodes[:ts.instances[t.instance].Tracks()]...)
	if ts.memory > 0 && cap(ts.pool) > before { // one event can make very many
		ts.meter.Require(limit.Memory, ts.Monitor.bytes(), ts.memory)
	}
}

// lose settles the verdict with a tuple that has no hope left.
func (ts *tuples) lose(t tuple) {
	in := ts.instances[t.instance]
	s := &settlement{tracks: in.tracks, position: max(int(t.depth), 1)}
	for _, n := range t.nodes[:in.Tracks()] {
		s.nodes = append(s.nodes, thawed(n))
	}
	ts.settle(s)
}

func (ts *tuples) bytes() int { return 4 * (cap(ts.pool) + cap(ts.lists) + 2*cap(ts.cells)) }
