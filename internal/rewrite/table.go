package rewrite

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// nodeCost is the work of finding or making a node, in the units of a meter.
const nodeCost = 16

// Table makes nodes over one alphabet, and belongs to one goroutine. It stays
// fit for use when its meter cuts a call short.
type Table struct {
	True, False *Node

	meter    *limit.Meter
	letters  *alphabet.Alphabet
	keys     table.Lists[int32]
	nodes    []*Node // by key
	atoms    map[formula.AtomKey]int32
	machines machines
}

// NewTable returns a Table that holds only the constants.
func NewTable(m *limit.Meter, letters *alphabet.Alphabet) *Table {
	t := &Table{meter: m, letters: letters, atoms: map[formula.AtomKey]int32{}}
	t.False, t.True = t.intern(Node{Kind: False}), t.intern(Node{Kind: True, OnPadding: true})
	return t
}

// Letters returns the alphabet.
func (t *Table) Letters() *alphabet.Alphabet { return t.letters }

// intern returns the one node with the kind, the sign and the arguments of n, and
// these details. A new one takes what its arguments determine from them.
func (t *Table) intern(n Node, details ...int32) *Node {
	t.meter.Work(nodeCost + len(n.Args) + len(details))
	key := make([]int32, 1, 1+len(n.Args)+len(details))
	key[0] = 2 * int32(n.Kind)
	if n.Negated {
		key[0]++
	}
	for _, arg := range n.Args {
		key = append(key, arg.ID)
	}
	id, isNew := t.keys.Intern(append(key, details...))
	if !isNew {
		return t.nodes[id]
	}
	made := n
	made.ID = id
	for _, arg := range n.Args {
		made.Temporal = made.Temporal || arg.Temporal
		made.nextBound = max(made.nextBound, arg.nextBound)
	}
	if n.Args != nil && n.binder == nil {
		made.Tracks, made.Named = union(n.Args, tracksOf), union(n.Args, namedOf)
	}
	t.nodes = append(t.nodes, &made)
	return &made
}

func (t *Table) constant(value bool) *Node {
	if value {
		return t.True
	}
	return t.False
}

// Running holds where one of tracks has not ended.
func (t *Table) Running(tracks ...formula.Track) *Node {
	tracks = sortedSet(slices.Clone(tracks))
	switch len(tracks) {
	case 0:
		return t.False
	case 1:
		return t.Not(t.Atom(formula.Ended(tracks[0])))
	}
	return t.intern(Node{Kind: Running, Tracks: tracks}, numbers(tracks)...)
}

func numbers(tracks []formula.Track) []int32 {
	numbers := make([]int32, len(tracks))
	for i, track := range tracks {
		numbers[i] = int32(track)
	}
	return numbers
}

// Not negates n.
func (t *Table) Not(n *Node) *Node {
	if n.negation == nil {
		n.negation = t.negate(n)
	}
	if n.negation.negation == nil {
		n.negation.negation = n
	}
	return n.negation
}

func (t *Table) negate(n *Node) *Node {
	flipped := Node{
		Kind: n.Kind, Negated: !n.Negated, Temporal: n.Temporal, OnPadding: !n.OnPadding,
		Atom: n.Atom, Args: n.Args, Tracks: n.Tracks, Named: n.Named, machine: n.machine, state: n.state,
	}
	switch n.Kind {
	case False, True:
		return t.constant(n.Kind == False)
	case Atom, Running, Iff, State:
		details := t.keys.At(n.ID)[1+len(n.Args):]
		return t.intern(flipped, details...)
	}
	args := mapped(n.Args, t.Not)
	switch n.Kind {
	case And:
		return t.Or(args...)
	case Or:
		return t.And(args...)
	case Next:
		return t.Next(args[0])
	case Until:
		return t.Release(args[0], args[1])
	case Release:
		return t.Until(args[0], args[1])
	}
	return t.quantifier(n.Kind == forall, n.binder, args[0])
}

func mapped(nodes []*Node, change func(*Node) *Node) []*Node {
	changed := make([]*Node, len(nodes))
	for i, n := range nodes {
		changed[i] = change(n)
	}
	return changed
}

// And holds where all of args do.
func (t *Table) And(args ...*Node) *Node { return t.junction(And, args) }

// Or holds where one of args does.
func (t *Table) Or(args ...*Node) *Node { return t.junction(Or, args) }

func (t *Table) junction(kind Kind, args []*Node) *Node {
	neutral, absorbing := t.constant(kind == And), t.constant(kind == Or)
	flat := make([]*Node, 0, len(args))
	for _, arg := range args {
		switch {
		case arg == absorbing:
			return absorbing
		case arg.Kind == kind:
			flat = append(flat, arg.Args...)
		case arg != neutral:
			flat = append(flat, arg)
		}
	}
	slices.SortFunc(flat, byID)
	flat = t.withoutImpliedLengths(slices.Compact(flat), absorbing.OnPadding)
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	onPadding := neutral.OnPadding
	for _, arg := range flat {
		if arg.negation != nil {
			if _, both := slices.BinarySearchFunc(flat, arg.negation, byID); both {
				return absorbing
			}
		}
		if arg.OnPadding == absorbing.OnPadding {
			onPadding = absorbing.OnPadding
		}
	}
	return t.intern(Node{Kind: kind, Args: flat, OnPadding: onPadding})
}

// withoutImpliedLengths drops from a junction each test of padding that another
// argument makes idle: "x or y is running, and F x != y" is just "F x != y". The
// deciding value is false for And, and true for Or.
func (t *Table) withoutImpliedLengths(args []*Node, deciding bool) []*Node {
	for i := len(args) - 1; i >= 0; i-- {
		test := args[i]
		testsPadding := test.Kind == Running || test.Kind == Atom && test.Atom.Op == formula.OpEnded
		if !testsPadding || test.OnPadding != deciding {
			continue
		}
		t.meter.Work(len(args))
		if slices.ContainsFunc(args, func(other *Node) bool {
			return other != test && other.OnPadding == deciding && other.nextBound == 0 && within(other.Tracks, test.Tracks)
		}) {
			args = slices.Delete(args, i, i+1)
		}
	}
	return args
}

// Iff holds where a and b agree.
func (t *Table) Iff(a, b *Node) *Node {
	if a.ID > b.ID {
		a, b = b, a
	}
	switch {
	case a == b:
		return t.True
	case a == t.True:
		return b
	case a == t.False:
		return t.Not(b)
	case a.Temporal || b.Temporal:
		return t.Or(t.And(a, b), t.And(t.Not(a), t.Not(b)))
	case a.Negated:
		return t.Not(t.Iff(t.Not(a), b))
	case b.Negated:
		return t.Not(t.Iff(a, t.Not(b)))
	}
	return t.intern(Node{Kind: Iff, Args: []*Node{a, b}, OnPadding: a.OnPadding == b.OnPadding})
}

// Next holds where n does at the next position, be that padding or not.
func (t *Table) Next(n *Node) *Node {
	if n.Kind <= True {
		return n
	}
	return t.intern(Node{Kind: Next, Args: []*Node{n}, Temporal: true, OnPadding: n.OnPadding})
}

// Until needs goal, which must fail on padding, and hold at all positions before.
func (t *Table) Until(hold, goal *Node) *Node {
	if goal.Kind <= True || hold == t.False || hold == goal {
		return goal
	}
	return t.intern(Node{Kind: Until, Args: []*Node{hold, goal}, Temporal: true})
}

// Release needs hold, which must hold on padding, up to and including the first
// position of trigger, or for ever.
func (t *Table) Release(trigger, hold *Node) *Node {
	if hold.Kind <= True || trigger == t.True || trigger == hold {
		return hold
	}
	return t.intern(Node{Kind: Release, Args: []*Node{trigger, hold}, Temporal: true, OnPadding: true})
}

// Unfold says an Until, a Release or a State by the present letter and Next.
func (t *Table) Unfold(n *Node) *Node {
	if n.unfolded != nil {
		return n.unfolded
	}
	switch n.Kind {
	case Until:
		n.unfolded = t.Or(n.Args[1], t.And(n.Args[0], t.Next(n)))
	case Release:
		n.unfolded = t.And(n.Args[1], t.Or(n.Args[0], t.Next(n)))
	default:
		n.unfolded = t.unfoldState(n)
	}
	return n.unfolded
}
