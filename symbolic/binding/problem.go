package binding

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
)

// A problem asks for words in its free slots that meet all its conditions. The
// other slots are given words each time that it is solved.
type problem struct {
	free    []slot       // in the order in which to try them first
	classes []*partition // by slot; nil if it is given
	domains []*domain    // likewise: the first word of each class
	// Leaves have few free slots, and are searched. Wide ones are split into cases.
	leaves, wide []condition
	// hasInstance means that a universal quantifier among them has been looked into.
	hasInstance bool

	// What arrange makes of the leaves.
	closed []condition   // without a free slot
	ready  [][]condition // by slot: those of which it is the last in free
	plan   *plan         // nil until a greedy try has failed
}

// mostInLeaf is the most free slots of a leaf: a triple and the longest word.
const mostInLeaf = 4

// emptyProblem has slots that suit goal, and no condition.
func (f *Finder) emptyProblem(goal condition, slots, given int) *problem {
	p := &problem{classes: make([]*partition, given), domains: make([]*domain, given)}
	views := slices.Repeat([]*partition{f.oneClass()}, slots)
	for t, view := range f.viewsOf(goal.relation) {
		views[goal.slots[t]] = view
	}
	for _, view := range views[given:] {
		f.addFree(p, view)
	}
	return p
}

func (f *Finder) addFree(p *problem, classes *partition) slot {
	s := slot(len(p.classes))
	p.free, p.classes, p.domains = append(p.free, s), append(p.classes, classes), append(p.domains, f.domainOf(classes.firsts))
	return s
}

// newProblem asks for goal, whose tracks are the slots. The first ones are given.
func (f *Finder) newProblem(goal *formula.Expr, slots, given int) *problem {
	measured := measuredTracks(goal, slots, given)
	if measured != nil {
		goal = f.withLongest(goal, measured, slot(slots))
		slots++
	}
	whole := f.conditionOf(goal, 0)
	p := f.emptyProblem(whole, slots, given)
	if measured != nil { // most conditions wait for the length
		p.free = slices.Insert(p.free[:len(p.free)-1], 0, slot(slots-1))
	}
	f.require(p, whole)
	return p
}

// measuredTracks returns the free tracks whose longest word goal asks for, if they
// are more than a pair. "G u != v" does, since it must hold up to the end of the zip.
func measuredTracks(goal *formula.Expr, slots, given int) (measured []formula.Track) {
	if slots-given <= 2 {
		return nil
	}
	roots := []*formula.Expr{goal}
	formula.Walk(roots, func(n *formula.Expr) {
		if measured != nil || n.Op != formula.OpRunning && len(n.Named) == len(n.Tracks) {
			return
		}
		free := slices.DeleteFunc(slices.Clone(n.Tracks), func(t formula.Track) bool { return int(t) < given || int(t) >= slots })
		if len(free) > 2 {
			measured = free
		}
	})
	return measured
}

// withLongest has one more track stand for the longest of measured, so that the
// conditions on two words read three and not all.
func (f *Finder) withLongest(goal *formula.Expr, measured []formula.Track, longest formula.Track) *formula.Expr {
	t := f.formulas
	outlasts := func(a, b formula.Track) *formula.Expr {
		return t.Release(t.False, t.Or(t.Running(a), t.Not(t.Running(b))))
	}
	conditions := []*formula.Expr{t.WithLongest(goal, measured, longest)}
	var reached []*formula.Expr
	for _, track := range measured {
		conditions, reached = append(conditions, outlasts(longest, track)), append(reached, outlasts(track, longest))
	}
	return t.And(append(conditions, t.Or(reached...))...)
}

// start returns the words of the slots before a search.
func (p *problem) start(given []int32) []int32 {
	return p.extended(slices.Clone(given))
}

func (p *problem) extended(words []int32) []int32 {
	for len(words) < len(p.classes) {
		words = append(words, unbound)
	}
	return words
}

func (p *problem) isFree(s slot) bool { return p.classes[s] != nil }

func (p *problem) countFree(c condition) (count int) {
	for _, s := range c.slots {
		if p.isFree(s) {
			count++
		}
	}
	return count
}

func (p *problem) clone() *problem {
	return &problem{
		free: slices.Clip(p.free), classes: slices.Clip(p.classes), domains: slices.Clip(p.domains),
		leaves: slices.Clone(p.leaves), wide: slices.Clone(p.wide), hasInstance: p.hasInstance,
	}
}

// require adds the conjuncts of a condition. What is left wide is a disjunction
// or a universal quantifier.
func (f *Finder) require(p *problem, whole condition) {
	for pending := f.conjuncts(whole); len(pending) > 0; pending = pending[1:] {
		c := pending[0]
		switch {
		case p.countFree(c) <= mostInLeaf:
			p.leaves = append(p.leaves, c)
		case c.node.Op == formula.OpOr, c.node.Op == formula.OpForall:
			p.wide = append(p.wide, c)
		default:
			pending = append(pending, f.conjuncts(f.opened(p, c))...)
		}
	}
	f.arrange(p)
}

// opened says a condition by its arguments, one position at a time. The variables
// of an existential quantifier become free slots.
func (f *Finder) opened(p *problem, c condition) condition {
	t, n, position := f.formulas, c.node, c.position
	positive, negated := n.Unsigned()
	switch {
	case n.Op == formula.OpExists:
		scope, slots := f.conditionOf(t.Compact(n.Args[0]), 0), slices.Clone(c.slots)
		for range len(n.Args[0].Tracks) - len(c.slots) {
			slots = append(slots, f.addFree(p, f.viewFor(scope, slot(len(slots)))))
		}
		return scope.on(slots)
	case n.Op.IsPrevious() && position == 0:
		n = t.Constant(n.Op.AtEnd())
	case n.Op.IsNext(), n.Op.IsPrevious():
		n, position = n.Args[0], position+n.Op.Step()
	case positive.Op == formula.OpIff:
		left, right := positive.Args[0], t.Signed(positive.Args[1], negated)
		n = t.Or(t.And(left, right), t.And(t.Not(left), t.Not(right)))
	case positive.Op == formula.OpRunning:
		each := make([]*formula.Expr, len(n.Tracks))
		for i, track := range n.Tracks {
			each[i] = t.Running(track)
		}
		n = t.Signed(t.Or(each...), negated)
	case n.Op != formula.OpAnd:
		n = t.Unfold(n)
	}
	return f.conditionOf(n, position).on(c.slots)
}

// viewFor returns the classes of words that c treats alike in a slot.
func (f *Finder) viewFor(c condition, s slot) *partition {
	if t := slices.Index(c.slots, s); t >= 0 {
		return f.viewsOf(c.relation)[t]
	}
	return f.oneClass()
}

// arrange puts the leaves with quantifiers last, since each costs a search, and
// files each leaf under the slot that completes it.
func (f *Finder) arrange(p *problem) {
	f.meter.Work(4*len(p.leaves) + len(p.classes))
	var plain, quantified []condition
	for _, c := range p.leaves {
		if c.node.HasQuantifier() {
			quantified = append(quantified, c)
		} else {
			plain = append(plain, c)
		}
	}
	p.leaves = append(plain, quantified...)

	turn := make([]int, len(p.classes)) // from 1, and 0 for a given slot
	for i, s := range p.free {
		turn[s] = i + 1
	}
	p.ready = make([][]condition, len(p.classes))
	for _, c := range p.leaves {
		last := 0
		for _, s := range c.slots {
			last = max(last, turn[s])
		}
		if last == 0 {
			p.closed = append(p.closed, c)
		} else {
			p.ready[p.free[last-1]] = append(p.ready[p.free[last-1]], c)
		}
	}
}
