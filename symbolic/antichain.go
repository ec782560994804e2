package symbolic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// antichains remembers the visits of a search. One visit subsumes another with
// the same tuple if its subset is smaller and it allows at least the same
// letters: whatever goal the other reaches, it reaches as soon.
type antichains struct {
	*search
	latest  table.Map  // from a tuple and a subset to its last visit
	covered []bdd.Node // by visit: what it and the earlier ones like it allow
	byTuple [][]candidate

	prints []fingerprint // by subset
	marks  []uint32      // by state: stamp, if it is in the subset marked
	marked Subset
	stamp  uint32
}

type candidate struct {
	print fingerprint
	visit int32
}

// A fingerprint has a bit for each state of a subset, modulo its size. It
// refutes most inclusions without a look at the states.
type fingerprint [2]uint64

func (f fingerprint) within(g fingerprint) bool { return f[0]&^g[0]|f[1]&^g[1] == 0 }

// admit reports whether next is not subsumed, and then returns the visit that
// it becomes: one that is still waiting at the same depth, or a new one.
func (c *antichains) admit(next visit) (v int32, isNews bool) {
	covered := bdd.False
	v, again := c.latest.Get(next.tuple, int32(next.set), 0)
	if again {
		covered = c.covered[v]
		if c.BDD.Implies(next.allowed, covered) {
			return v, false
		}
	}
	if c.subsumed(next) {
		return v, false
	}
	if !again || c.visits[v].depth != next.depth || c.visits[v].expanded {
		v, c.covered = int32(len(c.covered)), append(c.covered, bdd.False)
		c.latest.Put(next.tuple, int32(next.set), 0, v)
		if len(c.reject.NFA.Edges) > 0 {
			c.byTuple[next.tuple] = append(c.byTuple[next.tuple], candidate{print: c.fingerprint(next.set), visit: v})
		}
	}
	c.covered[v] = c.BDD.Or(covered, next.allowed)
	return v, true
}

// subsumed looks for a visit with a strictly smaller subset, and for Shortest no deeper.
func (c *antichains) subsumed(v visit) bool {
	if len(c.reject.NFA.Edges) == 0 {
		return false
	}
	for int(v.tuple) >= len(c.byTuple) {
		c.byTuple = append(c.byTuple, nil)
	}
	beats := func(other int32) bool {
		o := c.visits[other]
		return (o.depth <= v.depth || !c.goal.Shortest) && c.BDD.Implies(v.allowed, o.allowed)
	}
	size := len(c.reject.Sets.At(int32(v.set)))
	if size <= 1 {
		// A deterministic automaton has only such subsets, and a scan for each would be quadratic.
		other, ok := c.latest.Get(v.tuple, int32(c.reject.Nothing), 0)
		return size == 1 && ok && beats(other)
	}
	print, candidates := c.fingerprint(v.set), c.byTuple[v.tuple]
	c.Meter.Work(len(candidates)/8 + 1)
	for _, r := range candidates {
		if r.print.within(print) && c.strictlyWithin(c.visits[r.visit].set, v.set) && beats(r.visit) {
			return true
		}
	}
	return false
}

func (c *antichains) fingerprint(set Subset) fingerprint {
	for int(set) >= len(c.prints) {
		var print fingerprint
		for _, q := range c.reject.Sets.At(int32(len(c.prints))) {
			print[q>>6&1] |= 1 << (q & 63)
		}
		c.prints = append(c.prints, print)
	}
	return c.prints[set]
}

func (c *antichains) strictlyWithin(smaller, bigger Subset) bool {
	small, big := c.reject.Sets.At(int32(smaller)), c.reject.Sets.At(int32(bigger))
	if len(small) >= len(big) {
		return false
	}
	if c.marked != bigger {
		c.marked = bigger
		c.stamp++
		if c.stamp == 0 { // it has wrapped around
			clear(c.marks)
			c.stamp = 1
		}
		for _, q := range big {
			c.marks[q] = c.stamp
		}
	}
	for _, q := range small {
		if c.marks[q] != c.stamp {
			return false
		}
	}
	return true
}
