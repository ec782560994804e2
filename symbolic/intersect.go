package symbolic

import (
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// Intersect returns the automaton for the words that both accept. It walks the
// two diagrams together, once for each pair of nodes that a letter can reach.
func (d *DFA) Intersect(m *limit.Meter, other *DFA) *DFA {
	if len(other.nodes) > len(d.nodes) {
		d, other = other, d
	}
	result := &DFA{layout: d.layout, nodes: make(diagram, 0, len(d.nodes)+len(other.nodes))}
	done := newPairMemo(m, d, other)
	var pairs [][2]State
	addPair := func(p, q State) ref {
		pairs = append(pairs, [2]State{p, q})
		m.State(len(pairs))
		return leaf(State(len(pairs) - 1))
	}
	sinkD, sinkOther := d.sink(false), other.sink(false)
	var sink ref // zero until it is needed
	var combine func(x, y ref) ref
	combine = func(x, y ref) ref {
		if x.leaf() && x.state() == sinkD || y.leaf() && y.state() == sinkOther {
			if sink == 0 {
				sink = addPair(None, None)
			}
			return sink
		}
		r, ok := done.get(x, y)
		if ok {
			return r
		}
		if x.leaf() && y.leaf() {
			r = addPair(x.state(), y.state())
		} else {
			level := min(d.nodes.level(x), other.nodes.level(y))
			x0, x1 := d.nodes.cofactors(x, level)
			y0, y1 := other.nodes.cofactors(y, level)
			m.Work(1)
			low, high := combine(x0, y0), combine(x1, y1)
			r = result.nodes.add(m, level, low, high)
		}
		done.put(x, y, r)
		return r
	}
	combine(leaf(0), leaf(0))
	for i := 0; i < len(pairs); i++ {
		root, accepts := leaf(State(i)), false
		if p, q := pairs[i][0], pairs[i][1]; p != None {
			root, accepts = combine(d.roots[p], other.roots[q]), d.accepting[p] && other.accepting[q]
		}
		result.roots, result.accepting = append(result.roots, root), append(result.accepting, accepts)
	}
	// Only merging pairs into the sink can make two nodes alike.
	return result.minimize(m, sink == 0)
}

// Union returns the automaton for the words that either accepts.
func (d *DFA) Union(m *limit.Meter, other *DFA) *DFA {
	return d.Complement().Intersect(m, other.Complement()).Complement()
}

// pairMemo maps a ref of one diagram and a ref of another to a ref. Folding
// images makes the second tiny, and then an array with a cell for every pair is
// no larger than a hash table, and is read nearly in order.
type pairMemo struct {
	cells         []ref // with the sign bit flipped, so that zero means free
	width, offset int
	hashed        table.Map
}

const signBit = -1 << 31

func newPairMemo(m *limit.Meter, first, second *DFA) *pairMemo {
	// widest keeps the array within four times the memory of a hash table.
	const widest = 16
	height, width := len(first.roots)+len(first.nodes), len(second.roots)+len(second.nodes)
	memo := &pairMemo{width: width, offset: len(first.roots)*width + len(second.roots)}
	m.Work(height)
	if width <= widest {
		memo.cells = make([]ref, height*width)
	} else {
		memo.hashed.Grow(height)
	}
	return memo
}

func (p *pairMemo) get(x, y ref) (ref, bool) {
	if p.cells == nil {
		r, ok := p.hashed.Get(int32(x), int32(y), 0)
		return ref(r), ok
	}
	cell := p.cells[p.offset+int(x)*p.width+int(y)]
	return cell ^ signBit, cell != 0
}

func (p *pairMemo) put(x, y, r ref) {
	if p.cells == nil {
		p.hashed.Put(int32(x), int32(y), 0, int32(r))
	} else {
		p.cells[p.offset+int(x)*p.width+int(y)] = r ^ signBit
	}
}
