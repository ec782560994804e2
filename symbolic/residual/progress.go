package residual

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// progress replaces each promise of q by what it leaves after a letter, of which
// ask tells the atoms. No atom is asked for twice.
func (mc *Machine) progress(q State, guess Guess, ask func(*atom) truth) State {
	r := reading{Machine: mc, guess: guess, ask: ask, answers: map[*atom]truth{}, done: map[*rewrite.Node]State{}}
	b := mc.functions
	return b.NewRewriter(func(level bdd.Level, without, with bdd.Node) bdd.Node {
		return b.Or(without, b.And(r.left(mc.promises[level]), with))
	}).Apply(q)
}

type reading struct {
	*Machine
	guess   Guess
	ask     func(*atom) truth
	answers map[*atom]truth
	done    map[*rewrite.Node]State
}

// left returns what must be promised for n to hold at this letter.
func (r reading) left(n *rewrite.Node) State {
	q, known := r.done[n]
	if !known {
		r.meter.Work(4)
		q = r.unfold(n)
		r.done[n] = q
	}
	return q
}

func (r reading) unfold(n *rewrite.Node) State {
	switch n.Kind {
	case rewrite.False, rewrite.True:
		return constant(n.OnPadding)
	case rewrite.Atom:
		return r.literal(n)
	case rewrite.Running:
		each := make([]*rewrite.Node, len(n.Tracks))
		for i, t := range n.Tracks {
			each[i] = r.signed(r.shapes.Running(t), n.Negated)
		}
		return r.junction(each, n.Negated)
	case rewrite.Iff:
		first, second := n.Args[0], r.signed(n.Args[1], n.Negated)
		both := r.junction([]*rewrite.Node{first, second}, true)
		return r.functions.Or(both, r.junction([]*rewrite.Node{r.shapes.Not(first), r.shapes.Not(second)}, true))
	case rewrite.And, rewrite.Or:
		return r.junction(n.Args, n.Kind == rewrite.And)
	case rewrite.Next:
		return r.functions.Var(r.levels[n.Args[0]])
	case rewrite.State:
		return r.moves(n)
	}
	return r.left(r.shapes.Unfold(n))
}

// moves promises one of the states that n can go to or, if it is negated, that all
// of them reject. Unfolding n would make nodes for the moves that it cannot take too.
func (r reading) moves(n *rewrite.Node) State {
	var next []*rewrite.Node
	for g, to := range r.shapes.Moves(n) {
		if r.left(r.signed(g, n.Negated)) != constant(n.Negated) {
			next = append(next, r.shapes.Next(r.signed(to(), n.Negated)))
		}
	}
	return r.junction(next, n.Negated)
}

func (mc *Machine) signed(n *rewrite.Node, negated bool) *rewrite.Node {
	if negated {
		return mc.shapes.Not(n)
	}
	return n
}

func (r reading) literal(n *rewrite.Node) State {
	a := r.atomOf(r.shapes, n)
	answer, known := r.answers[a]
	if !known {
		answer = r.ask(a)
		r.answers[a] = answer
	}
	if answer == unknown {
		return constant(bool(r.guess))
	}
	return constant(answer == holds != n.Negated)
}

// junction starts with the lowest function, so that each step copies little.
func (r reading) junction(args []*rewrite.Node, isAnd bool) State {
	var parts []State
	for _, arg := range slices.Backward(args) {
		switch part := r.left(arg); part {
		case constant(!isAnd):
			return part
		case constant(isAnd):
		default:
			parts = append(parts, part)
		}
	}
	b := r.functions
	slices.SortStableFunc(parts, func(f, g State) int { return cmp.Compare(b.Level(g), b.Level(f)) })
	combine, result := b.Or, constant(isAnd)
	if isAnd {
		combine = b.And
	}
	for _, part := range parts {
		result = combine(part, result)
	}
	return result
}

func constant(value bool) State {
	if value {
		return Everything
	}
	return Nothing
}
