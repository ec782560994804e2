package circuit

import (
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// Lit is a node of a Graph or its negation, numbered as in the AIGER format.
type Lit int32

// The constants are the literals of node 0.
const (
	False Lit = 0
	True  Lit = 1
)

// Not negates l.
func (l Lit) Not() Lit { return l ^ 1 }

// Is returns l if value is true, and otherwise its negation.
func (l Lit) Is(value bool) Lit {
	if value {
		return l
	}
	return l.Not()
}

// Negated reports whether l is the negation of its node.
func (l Lit) Negated() bool { return l&1 == 1 }

// Node returns the number of l's node. A gate has a higher one than its operands.
func (l Lit) Node() int { return int(l >> 1) }

// Var is a leaf of a Graph. A Circuit decides whether it is a latch or an input.
type Var struct {
	Lit Lit
	// Name is that of the word to which it belongs, or empty. Bit is its place there,
	// from 0 for the least significant.
	Name string
	Bit  int
	// Track is the copy of a model, or the word, to which it belongs, or NoTrack.
	Track int
	// Primed marks the input that is the Next of a latch made by FreeLatch.
	Primed bool
}

// NoTrack is the Track of a variable of the property.
const NoTrack = -1

// Graph is an and-inverter graph. It folds constants, and makes each gate only once.
// It only grows. Several goroutines may read it; one that adds to it needs a Fork.
type Graph struct {
	// Vars are in the order in which they were made.
	Vars []Var

	meter *limit.Meter
	nodes []node
	gates table.Map
}

// node is a conjunction. If left is leaf, it is the variable of the index right.
type node struct{ left, right Lit }

const leaf Lit = -1

// NewGraph returns a Graph that has only the constants.
func NewGraph(m *limit.Meter) *Graph { return &Graph{meter: m, nodes: []node{{}}} }

// Fork returns a copy of g in which every literal means what it does in g.
func (g *Graph) Fork(m *limit.Meter) *Graph {
	m.Work(len(g.nodes))
	fork := &Graph{Vars: slices.Clone(g.Vars), meter: m, nodes: slices.Clone(g.nodes)}
	fork.gates.Grow(len(g.nodes))
	for i, n := range g.nodes {
		if n.left > True {
			fork.gates.Put(int32(n.left), int32(n.right), 0, int32(2*i))
		}
	}
	return fork
}

// Meter returns the meter that is charged for new nodes.
func (g *Graph) Meter() *limit.Meter { return g.meter }

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.nodes) }

// NewVar adds a variable that is described by v, whose Lit it ignores.
func (g *Graph) NewVar(v Var) Lit {
	g.meter.Work(4)
	v.Lit = Lit(2 * len(g.nodes))
	g.nodes, g.Vars = append(g.nodes, node{left: leaf, right: Lit(len(g.Vars))}), append(g.Vars, v)
	return v.Lit
}

// VarIndex returns the position in Vars of l's node, if that is a variable.
func (g *Graph) VarIndex(l Lit) (index int, isVar bool) {
	n := g.nodes[l.Node()]
	return int(n.right), n.left == leaf
}

// Index is VarIndex for a literal that is known to be of a variable.
func (g *Graph) Index(l Lit) int { return int(g.nodes[l.Node()].right) }

// Operands returns those of l's node, if that is a gate. It ignores the sign of l.
func (g *Graph) Operands(l Lit) (left, right Lit, isGate bool) {
	n := g.nodes[l.Node()]
	return n.left, n.right, n.left > True
}

// Mux recognizes the three gates that Ite, Iff and Xor make. It heeds the sign of l.
func (g *Graph) Mux(l Lit) (condition, then, otherwise Lit, isMux bool) {
	left, right, isGate := g.Operands(l)
	if !isGate || !left.Negated() || !right.Negated() {
		return False, False, False, false
	}
	a, b, leftIsGate := g.Operands(left)
	c, d, rightIsGate := g.Operands(right)
	if b == c.Not() || b == d.Not() {
		a, b = b, a
	}
	if a == d.Not() {
		c, d = d, c
	}
	if !leftIsGate || !rightIsGate || a != c.Not() {
		return False, False, False, false
	}
	return a, b.Is(l.Negated()), d.Is(l.Negated()), true
}

func (g *Graph) and(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch a {
	case False, b.Not():
		return False
	case True, b:
		return b
	}
	g.meter.Work(2)
	fresh := Lit(2 * len(g.nodes))
	gate := Lit(g.gates.Intern(int32(a), int32(b), 0, int32(fresh)))
	if gate == fresh {
		g.nodes = append(g.nodes, node{left: a, right: b})
	}
	return gate
}

// balanced conjoins lits, each with its sign flipped by flip, in a tree of least depth.
func (g *Graph) balanced(lits []Lit, flip Lit) Lit {
	switch len(lits) {
	case 0:
		return True
	case 1:
		return lits[0] ^ flip
	}
	half := len(lits) / 2
	return g.and(g.balanced(lits[:half], flip), g.balanced(lits[half:], flip))
}

// And holds when all of lits do.
func (g *Graph) And(lits ...Lit) Lit { return g.balanced(lits, 0) }

// Or holds when one of lits does.
func (g *Graph) Or(lits ...Lit) Lit { return g.balanced(lits, 1).Not() }

// Implies holds unless a does and b does not.
func (g *Graph) Implies(a, b Lit) Lit { return g.and(a, b.Not()).Not() }

// Iff holds when a and b agree.
func (g *Graph) Iff(a, b Lit) Lit {
	sameSign := a.Negated() == b.Negated()
	a, b = min(a, b)&^1, max(a, b)&^1
	return g.Or(g.and(a, b), g.and(a.Not(), b.Not())).Is(sameSign)
}

// Xor holds when a and b differ.
func (g *Graph) Xor(a, b Lit) Lit { return g.Iff(a, b).Not() }

// Ite is then where condition holds, and otherwise elsewhere.
func (g *Graph) Ite(condition, then, otherwise Lit) Lit {
	switch {
	case then == otherwise:
		return then
	case then == otherwise.Not():
		return g.Iff(condition, then)
	case then == True, then == condition:
		return g.Or(condition, otherwise)
	case otherwise == True, otherwise == condition.Not():
		return g.Implies(condition, then)
	}
	return g.Or(g.and(condition, then), g.and(condition.Not(), otherwise))
}

// Conjunction returns the operands of l, if it holds where both do and is no Mux.
func (g *Graph) Conjunction(l Lit) (left, right Lit, is bool) {
	left, right, isGate := g.Operands(l)
	_, _, _, isMux := g.Mux(l)
	return left, right, isGate && !l.Negated() && !isMux
}

// Conjuncts returns distinct literals whose conjunction is that of lits, and none of
// which is True or a conjunction. It does not take a Mux apart.
func (g *Graph) Conjuncts(lits ...Lit) (conjuncts []Lit) {
	seen, pending := map[Lit]bool{True: true}, slices.Clone(lits)
	slices.Reverse(pending)
	for len(pending) > 0 {
		l := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[l] {
			continue
		}
		seen[l] = true
		if left, right, splits := g.Conjunction(l); splits {
			pending = append(pending, right, left)
		} else {
			conjuncts = append(conjuncts, l)
		}
	}
	return conjuncts
}

// Substitution returns a function that rebuilds literals of source in g, with each
// variable replaced. It remembers its results. Source may be g.
func (g *Graph) Substitution(source *Graph, replace func(Var) Lit) func(Lit) Lit {
	var done table.Map
	var rebuild func(Lit) Lit
	rebuild = func(l Lit) Lit {
		if l <= True {
			return l
		}
		result, known := done.Get(int32(l>>1), 0, 0)
		if !known {
			if n := source.nodes[l.Node()]; n.left == leaf {
				result = int32(replace(source.Vars[n.right]))
			} else {
				result = int32(g.and(rebuild(n.left), rebuild(n.right)))
			}
			done.Put(int32(l>>1), 0, 0, result)
		}
		return Lit(result) ^ l&1
	}
	return rebuild
}

// Cofactor returns l where a literal of a variable holds.
func (g *Graph) Cofactor(l, given Lit) Lit {
	return g.Substitution(g, func(v Var) Lit {
		if v.Lit == given&^1 {
			return True.Is(!given.Negated())
		}
		return v.Lit
	})(l)
}
