package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rule/body/partition"
)

// minimize merges equivalent states by partition refinement. A state's
// signature is its diagram with blocks for leaves. While many states change, a
// round is one pass over all nodes, as in MONA; when few do, it visits only the
// nodes above them, so a long chain is not quadratic. If d is tidy, it is already
// numbered and shared as quotient would leave it.
func (d *DFA) minimize(m *limit.Meter, tidy bool) *DFA {
	p := partition.New(d.accepting)
	signatures := uniqueDiagram{meter: m}
	signed := make([]ref, len(d.nodes))
	signature := func(r ref) ref {
		if r.leaf() {
			return leaf(State(p.BlockOf[r.state()]))
		}
		return signed[r]
	}
	sign := func(r ref) {
		m.Work(1)
		n := d.nodes[r]
		signed[r] = signatures.node(n.level, signature(n.low), signature(n.high))
	}

	// Climbing from the changed states jumps about in memory, so it pays only if
	// they are fewer than one in so many.
	const fewChanged = 64
	var above *ancestry
	everyState := partition.AllStates(len(d.roots))
	for changed := everyState; len(changed) > 0 && !p.Discrete(); {
		m.Round()
		dirty := everyState
		if len(changed)*fewChanged >= len(d.roots) {
			signatures.diagram = signatures.diagram[:0]
			signatures.unique.Clear()
			for r := range d.nodes {
				sign(ref(r))
			}
		} else {
			if above == nil {
				above = newAncestry(d)
			}
			var nodes []ref
			nodes, dirty = above.of(changed)
			for _, r := range nodes {
				sign(r)
			}
		}
		m.Work(len(dirty))
		changed = p.Split(dirty, func(q State) int32 { return int32(signature(d.roots[q])) })
	}
	if tidy && p.Discrete() {
		return d
	}
	return d.quotient(m, p.BlockOf)
}

// quotient keeps one reachable state of each block, or every reachable state if
// blockOf is nil, and numbers states and nodes in the order they are met.
func (d *DFA) quotient(m *limit.Meter, blockOf []int32) *DFA {
	built := uniqueDiagram{meter: m}
	result := &DFA{layout: d.layout}
	var kept []State
	numbers := make([]State, len(d.roots)) // by block; one more than the number
	copies, copied := make([]ref, len(d.nodes)), make([]bool, len(d.nodes))
	var copyOf func(ref) ref
	copyOf = func(r ref) ref {
		if r.leaf() {
			b := int32(r.state())
			if blockOf != nil {
				b = blockOf[b]
			}
			if numbers[b] == 0 {
				kept = append(kept, r.state())
				numbers[b] = State(len(kept))
			}
			return leaf(numbers[b] - 1)
		}
		if !copied[r] {
			m.Work(1)
			n := d.nodes[r]
			low, high := copyOf(n.low), copyOf(n.high)
			copies[r], copied[r] = built.node(n.level, low, high), true
		}
		return copies[r]
	}
	copyOf(leaf(0))
	for i := 0; i < len(kept); i++ {
		result.roots = append(result.roots, copyOf(d.roots[kept[i]]))
		result.accepting = append(result.accepting, d.accepting[kept[i]])
	}
	result.nodes = built.diagram
	return result
}

// ancestry is the diagram of a DFA with its arrows reversed. It numbers the
// leaves, then the nodes; a parent that is a leaf stands for that state's root.
type ancestry struct {
	states  int
	starts  []int32
	parents []ref
	marked  []bool
}

func newAncestry(d *DFA) *ancestry {
	n := len(d.roots) + len(d.nodes)
	a := &ancestry{states: len(d.roots), starts: make([]int32, n+1), marked: make([]bool, n)}
	arrows := func(visit func(child, parent ref)) {
		for r, n := range d.nodes {
			visit(n.low, ref(r))
			visit(n.high, ref(r))
		}
		for q, root := range d.roots {
			visit(root, leaf(State(q)))
		}
	}
	arrows(func(child, _ ref) { a.starts[a.index(child)]++ })
	for i := range n {
		a.starts[i+1] += a.starts[i]
	}
	a.parents = make([]ref, a.starts[n])
	arrows(func(child, parent ref) {
		i := a.index(child)
		a.starts[i]--
		a.parents[a.starts[i]] = parent
	})
	return a
}

func (a *ancestry) index(r ref) int { return a.states + int(r) }

// of returns the nodes above the given leaves, children first, and the states
// whose roots are among them.
func (a *ancestry) of(leaves []State) (nodes []ref, sources []State) {
	climb := func(r ref) {
		i := a.index(r)
		for _, parent := range a.parents[a.starts[i]:a.starts[i+1]] {
			if parent.leaf() {
				sources = append(sources, parent.state())
			} else if !a.marked[a.index(parent)] {
				a.marked[a.index(parent)], nodes = true, append(nodes, parent)
			}
		}
	}
	for _, q := range leaves {
		climb(leaf(q))
	}
	for i := 0; i < len(nodes); i++ {
		climb(nodes[i])
	}
	for _, r := range nodes {
		a.marked[a.index(r)] = false
	}
	slices.Sort(nodes)
	return nodes, sources
}
