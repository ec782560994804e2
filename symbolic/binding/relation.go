package binding

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// A relation is the tuples of words on which a node holds at a position. The node
// reads the tracks from 0, so a rule about all pairs has one relation.
type relation struct {
	placed
	id int32

	// The rest is filled in when it is first needed.
	op       *op
	views    []*partition // by track
	roles    [][]formula.Track
	parts    [2][]condition // conjuncts and disjuncts, on its own tracks
	inner    *problem       // of a quantifier
	asked    table.Lists[int32]
	verdicts []bool // of a quantifier, by the classes in asked
	readings int
	pairs    []cell // of a relation on two tracks, by class and class
	indexing indexing
}

type placed struct {
	node     *formula.Expr
	position int
}

// permuted is a relation whose track i is the track from[i] of some node.
type permuted struct {
	relation *relation
	from     []formula.Track
}

// A slot is a variable of a problem.
type slot = formula.Track

// unbound is the word of a slot that has none yet.
const unbound = -1

// A condition asks that the words of some distinct slots be in a relation.
type condition struct {
	*relation
	slots []slot
}

// mostPermuted is the most tracks whose every order is tried, so that "u before v"
// and "v after u" are one relation.
const mostPermuted = 3

// conditionOf returns n at a position, with its tracks for slots.
func (f *Finder) conditionOf(n *formula.Expr, position int) condition {
	if position >= f.longest && !n.HasQuantifier() {
		n, position = f.formulas.Constant(n.OnPadding), 0
	}
	key := placed{node: f.formulas.Compact(n), position: position}
	found, known := f.relations[key]
	if !known {
		found = f.canonical(key)
		f.relations[key] = found
	}
	return condition{relation: found.relation, slots: through(found.from, n.Tracks)}
}

func (f *Finder) canonical(key placed) permuted {
	tracks := key.node.Tracks
	if len(tracks) <= mostPermuted {
		for _, to := range permutations(tracks) {
			other, known := f.relations[placed{node: f.formulas.Rename(key.node, to), position: key.position}]
			if !known {
				continue
			}
			back := make([]formula.Track, len(to))
			for track, image := range to {
				back[image] = formula.Track(track)
			}
			return permuted{relation: other.relation, from: through(other.from, back)}
		}
	}
	return permuted{relation: &relation{placed: key, id: int32(len(f.relations))}, from: tracks}
}

func permutations(tracks []formula.Track) (all [][]formula.Track) {
	if len(tracks) <= 1 {
		return [][]formula.Track{slices.Clone(tracks)}
	}
	for _, rest := range permutations(tracks[1:]) {
		for i := range tracks {
			all = append(all, slices.Insert(slices.Clone(rest), i, tracks[0]))
		}
	}
	return all
}

// through looks each of places up in slots.
func through(places []formula.Track, slots []slot) []slot {
	found := make([]slot, len(places))
	for i, place := range places {
		found[i] = slots[place]
	}
	return found
}

// conjuncts returns conditions that all hold exactly if c does.
func (f *Finder) conjuncts(c condition) []condition { return f.split(c, 0, f.formulas.Conjuncts) }

// disjuncts returns conditions of which one holds exactly if c does.
func (f *Finder) disjuncts(c condition) []condition { return f.split(c, 1, f.formulas.Disjuncts) }

func (f *Finder) split(c condition, kind int, pieces func(*formula.Expr) []*formula.Expr) []condition {
	if c.parts[kind] == nil {
		for _, piece := range pieces(c.node) {
			c.parts[kind] = append(c.parts[kind], f.conditionOf(piece, c.position))
		}
	}
	parts := make([]condition, len(c.parts[kind]))
	for i, part := range c.parts[kind] {
		f.meter.Work(1 + len(part.slots))
		parts[i] = part.on(c.slots)
	}
	return parts
}

// on moves a condition from the tracks of a relation to the slots that they read.
func (c condition) on(slots []slot) condition {
	return condition{relation: c.relation, slots: through(c.slots, slots)}
}

// holds decides a condition whose slots all have words.
func (f *Finder) holds(c condition, words []int32) bool {
	mark := len(f.arguments)
	for _, s := range c.slots {
		f.arguments = append(f.arguments, words[s])
	}
	holds := f.relates(c.relation, f.arguments[mark:])
	f.arguments = f.arguments[:mark]
	return holds
}

func (f *Finder) allHold(conditions []condition, words []int32) bool {
	return f.firstFailing(conditions, words) < 0
}

func (f *Finder) firstFailing(conditions []condition, words []int32) int {
	for i, c := range conditions {
		if !f.holds(c, words) {
			return i
		}
	}
	return -1
}

func (f *Finder) relates(r *relation, words []int32) bool {
	if r.node.HasQuantifier() {
		return f.quantified(r, words)
	}
	if r.pairs == nil {
		r.readings++
		if r.readings == readingsBeforeTable {
			f.tabulate(r)
		}
		return f.evaluate(r, words)
	}
	f.meter.Work(1)
	cell := &r.pairs[int(r.views[0].classOf[words[0]])*len(r.views[1].firsts)+int(r.views[1].classOf[words[1]])]
	if *cell == unread {
		*cell = unrelated
		if f.evaluate(r, words) {
			*cell = related
		}
	}
	return *cell == related
}

func (f *Finder) evaluate(r *relation, words []int32) bool {
	if r.op == nil {
		r.op = f.compile(r.node)
	}
	f.load(words...)
	return f.read(r.op, r.position)
}

// A cell is what is known of a pair of classes.
type cell uint8

const (
	unread cell = iota
	unrelated
	related
)

const (
	// readingsBeforeTable keeps tables to the few relations that a search dwells on.
	readingsBeforeTable = 1 << 12
	// mostCells stay in the processor's cache, beyond which reading the words is as quick.
	mostCells = 1 << 20
)

func (f *Finder) tabulate(r *relation) {
	if len(r.node.Tracks) != 2 {
		return
	}
	views := f.viewsOf(r)
	if cells := len(views[0].firsts) * len(views[1].firsts); cells <= mostCells {
		f.meter.Work(cells / 64)
		r.pairs = make([]cell, cells)
	}
}

// mostVerdicts bounds what one relation remembers, to some tens of megabytes.
const mostVerdicts = 1 << 20

// quantified decides a relation with a quantifier, once for each tuple of classes.
func (f *Finder) quantified(r *relation, words []int32) bool {
	if len(r.verdicts) == mostVerdicts {
		r.asked, r.verdicts = table.Lists[int32]{}, nil
	}
	views, classes := f.viewsOf(r), make([]int32, 0, mostInLeaf)
	for t, word := range words {
		classes = append(classes, views[t].classOf[word])
	}
	f.meter.Work(4 + len(words))
	id, isNew := r.asked.Intern(classes)
	if isNew { // a relation is never part of itself, so no other verdict comes first
		r.verdicts = append(r.verdicts, f.decideQuantified(r, words))
	}
	return r.verdicts[id]
}

func (f *Finder) decideQuantified(r *relation, words []int32) bool {
	if r.node.Binder != nil {
		return (f.settling(r, words) != nil) == (r.node.Op == formula.OpExists)
	}
	if r.parts[0] == nil || r.parts[1] == nil {
		whole := condition{relation: r, slots: r.node.Tracks}
		f.conjuncts(whole)
		f.disjuncts(whole)
	}
	if r.node.Op == formula.OpAnd {
		return f.allHold(r.parts[0], words)
	}
	return slices.ContainsFunc(r.parts[1], func(c condition) bool { return f.holds(c, words) })
}

// settling extends the words of a quantifier with an example for exists, or a
// counterexample for forall. It returns nil if there is none.
func (f *Finder) settling(r *relation, words []int32) []int32 {
	scope := r.node.Args[0]
	if r.inner == nil {
		goal := f.formulas.Compact(scope)
		if r.node.Op == formula.OpForall {
			goal = f.formulas.Not(goal)
		}
		r.inner = f.newProblem(goal, len(scope.Tracks), len(words))
	}
	found := f.solve(r.inner, r.inner.start(words))
	if found == nil {
		return nil
	}
	return found[:len(scope.Tracks)]
}
