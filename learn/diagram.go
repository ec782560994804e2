package learn

// The transitions of one state are learned as a decision diagram over the bits of
// a tuple, with states for leaves. Its nodes are told apart by Kearns and Vazirani's
// classification trees, one for each level, as in Nakamura's learner of OBDDs. A
// level exists only once its bit has been seen to matter.
//
// Each refinement adds a node or a level, and costs a binary search over the bits.
// So a diagram of n nodes takes O(n) counterexamples, however many letters it has.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
)

// diagram approximates a function from tuples to states.
type diagram struct {
	meter *limit.Meter
	// truth is the function. Each call may cost membership queries.
	truth func(bits) *state
	width int // of a tuple, in bits
	// layers go from the top down. The last is below every bit, and has the leaves.
	layers []*layer
	top    *class
}

type layer struct {
	level int
	tree  *class
}

// A class is the settings of the bits above a layer that no test has told apart. It
// is a node of the diagram until it is split, and then an inner node of the tree.
type class struct {
	layer *layer
	// access is one of the settings. Its other bits are false.
	access bits
	// outcome is what the test above it in the tree gives.
	outcome *state
	// next has, for each value of the layer's bit, how far down the next tree that edge has come.
	next [2]*class

	test      bits // for the bits from the layer on; nil until the class is split
	byOutcome map[*state]*class
}

func newDiagram(m *limit.Meter, width int, truth func(bits) *state) *diagram {
	leaves := &layer{level: width}
	leaves.tree = &class{layer: leaves, test: make(bits, width), byOutcome: map[*state]*class{}}
	return &diagram{meter: m, truth: truth, width: width, layers: []*layer{leaves}}
}

// spliced returns the bits of upper above a level, and those of lower from there on.
func spliced(upper, lower bits, level int) bits { return slices.Concat(upper[:level], lower[level:]) }

// sift takes an edge down the tree of a layer, from where it had come, to its node.
func (d *diagram) sift(edge *class, in *layer, access func() bits) *class {
	d.meter.Work(1)
	if edge == nil || edge.layer != in {
		edge = in.tree
	}
	for edge.test != nil {
		outcome := d.truth(spliced(access(), edge.test, in.level))
		if edge.byOutcome[outcome] == nil {
			edge.byOutcome[outcome] = &class{layer: in, access: access(), outcome: outcome}
		}
		edge = edge.byOutcome[outcome]
	}
	return edge
}

func (d *diagram) root() *class {
	d.top = d.sift(d.top, d.layers[0], func() bits { return make(bits, d.width) })
	return d.top
}

// child follows an edge from a node of the layer at some depth.
func (d *diagram) child(node *class, depth int, value bool) *class {
	edge := &node.next[0]
	if value {
		edge = &node.next[1]
	}
	*edge = d.sift(*edge, d.layers[depth+1], func() bits { return node.accessWith(value) })
	return *edge
}

func (c *class) accessWith(value bool) bits {
	access := slices.Clone(c.access)
	access[c.layer.level] = value
	return access
}

// path returns the node that a tuple reaches in each layer.
func (d *diagram) path(a bits) []*class {
	nodes := append(make([]*class, 0, len(d.layers)), d.root())
	for depth, l := range d.layers[:len(d.layers)-1] {
		nodes = append(nodes, d.child(nodes[depth], depth, a[l.level]))
	}
	return nodes
}

// guess returns the state that d gives for a tuple.
func (d *diagram) guess(a bits) *state { return d.path(a)[len(d.layers)-1].outcome }

// refine takes a tuple on which d is wrong, and adds a level or a node.
func (d *diagram) refine(a bits) {
	read := make(bits, d.width)
	for _, l := range d.layers[:len(d.layers)-1] {
		read[l.level] = a[l.level]
	}
	truth := d.truth(a)
	if d.truth(read) != truth {
		var unread []int
		for level := range a {
			if a[level] != read[level] {
				unread = append(unread, level)
			}
		}
		i := lastBeforeChange(len(unread), func(i int) bool { return d.truth(spliced(read, a, unread[i])) == truth })
		d.addLayer(unread[i])
		return
	}
	// Somewhere on the path, a node's access stops standing for the bits that led to it.
	path := d.path(read)
	depth := lastBeforeChange(len(path)-1, func(depth int) bool {
		return d.truth(spliced(path[depth].access, read, d.layers[depth].level)) == truth
	})
	node := path[depth+1]
	outcome := d.truth(spliced(node.access, read, node.layer.level))
	node.test = read
	node.byOutcome = map[*state]*class{outcome: {layer: node.layer, access: node.access, outcome: outcome}}
}

// addLayer starts with a copy of the tree below, which keeps all that d knows.
func (d *diagram) addLayer(level int) {
	depth := slices.IndexFunc(d.layers, func(l *layer) bool { return l.level > level })
	added := &layer{level: level}
	var copyOf func(c *class) *class
	copyOf = func(c *class) *class {
		d.meter.Work(1)
		copied := &class{layer: added, access: c.access, outcome: c.outcome, test: c.test}
		if c.test != nil {
			copied.byOutcome = make(map[*state]*class, len(c.byOutcome))
			for outcome, part := range c.byOutcome {
				copied.byOutcome[outcome] = copyOf(part)
			}
		}
		return copied
	}
	added.tree = copyOf(d.layers[depth].tree)
	d.layers = slices.Insert(d.layers, depth, added)
}

// lastBeforeChange returns an i for which holds(i) and not holds(i+1), given that
// holds(0) and not holds(n). It asks about neither of those.
func lastBeforeChange(n int, holds func(int) bool) int {
	yes, no := 0, n
	for no-yes > 1 {
		if middle := (yes + no) / 2; holds(middle) {
			yes = middle
		} else {
			no = middle
		}
	}
	return yes
}
