package join

// The general way to a temporal formula or an automaton: read the zip of the cases that
// are bound, by the definition. It is linear in the zip and in the formula, and stops
// as soon as the value is settled.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// A zip reads some tracks side by side.
type zip struct {
	*Query
	tracks []track
	// free has the cases that the guards and the length depend on.
	free   variables
	length int32
	// memories are the nodes that keep their values until the zip changes.
	memories []*zipNode
}

type zipNode struct {
	op   formula.Op
	args []*zipNode
	// guard is set in a leaf, and reads the events of cursors.
	guard   *condition
	cursors variables
	// known is by position, if the node has a memory.
	known     []truth
	hasMemory bool
}

func (r *reader) newZip(tracks []formula.Track) *zip {
	z := &zip{Query: r.Query}
	for _, t := range tracks {
		z.tracks, z.free = append(z.tracks, r.track(t)), z.free.with(r.track(t).owner)
	}
	return z
}

func (r *reader) leaf(z *zip, guard *formula.Expr) *zipNode {
	n := &zipNode{guard: r.anywhere.lower(guard)}
	for _, t := range r.tracksRead(guard) {
		n.cursors = append(n.cursors, r.cursor(t))
	}
	z.free = z.free.with(n.guard.free.without(n.cursors)...)
	return n
}

func (r *reader) nodeOf(z *zip, e *formula.Expr) *zipNode {
	return formula.Memoized(func(e *formula.Expr, recur func(*formula.Expr) *zipNode) *zipNode {
		if !e.Temporal {
			return r.leaf(z, e)
		}
		n := &zipNode{op: e.Op, hasMemory: e.Op.IsFixpoint() || e.Depth > rememberEvery}
		for _, arg := range e.Args {
			n.args = append(n.args, recur(arg))
		}
		if n.hasMemory {
			z.memories = append(z.memories, n)
		}
		return n
	})(e)
}

// start turns to the cases that are bound now.
func (z *zip) start() {
	z.length = 0
	for _, t := range z.tracks {
		z.length = max(z.length, t.length())
	}
	z.meter.Work(len(z.tracks) + len(z.memories)*(1+int(z.length)/64))
	for _, n := range z.memories {
		n.known = n.known[:0]
		for range max(z.length, 1) {
			n.known = append(n.known, maybe)
		}
	}
}

func truthOf(value bool) truth {
	if value {
		return yes
	}
	return no
}

func (z *zip) has(position int32) bool { return 0 <= position && position < z.length }

// at also takes position 0 of the empty zip.
func (z *zip) at(n *zipNode, position int32) bool {
	if !n.hasMemory {
		return z.compute(n, position)
	}
	if n.known[position] == maybe {
		n.known[position] = truthOf(z.compute(n, position))
	}
	return n.known[position] == yes
}

func (z *zip) compute(n *zipNode, position int32) bool {
	z.meter.Work(1)
	if n.guard != nil {
		for _, v := range n.cursors {
			v.at = v.track().eventAt(position)
		}
		return n.guard.holds()
	}
	switch step := int32(n.op.Step()); {
	case n.op == formula.OpNot:
		return !z.at(n.args[0], position)
	case n.op == formula.OpAnd, n.op == formula.OpOr:
		return z.deciding(n, position) != nil == (n.op == formula.OpOr)
	case n.op == formula.OpIff:
		return z.at(n.args[0], position) == z.at(n.args[1], position)
	case n.op == formula.OpIte && z.at(n.args[0], position):
		return z.at(n.args[1], position)
	case n.op == formula.OpIte:
		return z.at(n.args[2], position)
	case n.op.IsFixpoint():
		return z.fixpoint(n, position)
	case step != 0 && !z.has(position+step):
		return n.op.AtEnd()
	case step != 0:
		return z.at(n.args[0], position+step)
	}
	panic(formula.Unexpected(n.op))
}

// deciding returns the first argument that settles a junction by itself, or nil.
func (z *zip) deciding(n *zipNode, position int32) *zipNode {
	for _, arg := range n.args {
		if z.at(arg, position) == (n.op == formula.OpOr) {
			return arg
		}
	}
	return nil
}

// settling returns the argument that settles a fixpoint at a position, or nil.
func (z *zip) settling(n *zipNode, position int32) (arg *zipNode, value bool) {
	switch atEnd := n.op.AtEnd(); {
	case z.at(n.args[1], position) != atEnd:
		return n.args[1], !atEnd
	case z.at(n.args[0], position) == atEnd:
		return n.args[0], atEnd
	}
	return nil, false
}

// fixpoint walks to where the value is settled, which all positions on the way share.
func (z *zip) fixpoint(n *zipNode, from int32) bool {
	step, value, to := int32(n.op.Step()), n.op.AtEnd(), from
	for ; z.has(to); to += step {
		if n.known[to] != maybe {
			value = n.known[to] == yes
			break
		}
		if arg, settled := z.settling(n, to); arg != nil {
			value = settled
			break
		}
	}
	for position := from; position != to; position += step {
		n.known[position] = truthOf(value)
	}
	return value
}

// explain names the events that give a node its value at a position.
func (z *zip) explain(n *zipNode, position int32) {
	if !z.mayExplain() {
		return
	}
	switch step := int32(n.op.Step()); {
	case n.guard != nil:
		z.compute(n, position)
		z.Query.explain(n.guard)
	case n.op.IsFixpoint():
		for ; z.has(position); position += step {
			if arg, _ := z.settling(n, position); arg != nil {
				z.explain(arg, position)
				break
			}
		}
	case step != 0 && !z.has(position+step):
	case (n.op == formula.OpAnd || n.op == formula.OpOr) && z.deciding(n, position) != nil:
		z.explain(z.deciding(n, position), position)
	default:
		for _, arg := range n.args {
			z.explain(arg, position+step)
		}
	}
}

// onZip returns a formula at the first position of the zip of some tracks.
func (r *reader) onZip(e *formula.Expr, tracks []formula.Track) *condition {
	z := r.newZip(tracks)
	root := r.nodeOf(z, e)
	return &condition{
		free: z.free, depth: searchDepth,
		holds: remembered(r.Query, z.free, func() bool {
			z.start()
			return z.at(root, 0)
		}),
		explain: func() {
			z.start()
			z.explain(root, 0)
		},
	}
}

// atEvent returns a steady formula of one track at an event of that.
func (r *reader) atEvent(e *formula.Expr, t formula.Track, event *variable) *condition {
	z := r.newZip([]formula.Track{t})
	root, position := r.nodeOf(z, e), r.position(event)
	start := rememberedOnce(z.free, func() bool {
		z.start()
		return true
	})
	return &condition{
		free: z.free.with(event), depth: searchDepth,
		holds: func() bool { return start() && z.at(root, int32(position.value())) },
	}
}

// accepts runs an automaton on the zip of some tracks, in all the states that it can be in.
func (r *reader) accepts(g *body.Graph, zipped []formula.Track) *condition {
	z, guards := r.newZip(zipped), map[*formula.Expr]*zipNode{}
	edges := make([][]*zipNode, len(g.Edges))
	for state, out := range g.Edges {
		for _, edge := range out {
			if guards[edge.Guard] == nil {
				guards[edge.Guard] = r.leaf(z, edge.Guard)
			}
			edges[state] = append(edges[state], guards[edge.Guard])
		}
	}
	var states, next []body.State
	isNext := make([]bool, len(g.Edges))
	return &condition{free: z.free, depth: searchDepth, holds: remembered(r.Query, z.free, func() bool {
		z.start()
		states = append(states[:0], g.Initial...)
		for position := int32(0); position < z.length && len(states) > 0; position++ {
			for _, state := range states {
				for i, edge := range g.Edges[state] {
					if !isNext[edge.To] && z.compute(edges[state][i], position) {
						isNext[edge.To], next = true, append(next, edge.To)
					}
				}
			}
			for _, state := range next {
				isNext[state] = false
			}
			states, next = next, states[:0]
		}
		return slices.ContainsFunc(states, func(state body.State) bool { return g.Accepting[state] })
	})}
}
