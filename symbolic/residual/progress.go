package residual

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// State is what is left to hold: a monotone function of obligations, which are the
// subformulas that are asked of the next position. If the formula has past operators,
// it is the number of such a function together with a memory.
type State = bdd.Node

// These states keep their verdict whatever follows.
const (
	Nothing    = bdd.False
	Everything = bdd.True
)

// A Progression steps the states of one formula. It knows the temporal operators only
// through Table.Unfold, and leaves it to its caller to read guards on a letter.
type Progression struct {
	Initial State

	meter       *limit.Meter
	table       *formula.Table
	functions   *bdd.Manager
	obligations []*formula.Expr // by level; each is a next operator
	levels      map[*formula.Expr]bdd.Level

	// A memory has the value of each of previous, as a function of the obligations too.
	previous []*formula.Expr
	places   map[*formula.Expr]int
	states   table.Lists[State] // the function, and then the memory
}

// NewProgression returns the Progression of root. It reports each guard that may be
// read, and whether that can be after the first letter.
func NewProgression(t *formula.Table, root *formula.Expr, report func(guard *formula.Expr, later bool)) *Progression {
	p := &Progression{meter: t.Meter(), table: t, levels: map[*formula.Expr]bdd.Level{}, places: map[*formula.Expr]int{}}
	p.oblige(t.Next(root))
	p.survey(root, report)
	p.functions = bdd.New(p.meter, len(p.obligations))
	parts := []State{p.variable(t.Next(root))}
	for _, n := range p.previous {
		parts = append(parts, constant(n.Op.AtEnd()))
	}
	p.Initial = p.joined(parts)
	return p
}

// joined returns the state for a function, which is the first of parts, and a memory.
func (p *Progression) joined(parts []State) State {
	if len(parts) == 1 || parts[0] <= Everything {
		return parts[0]
	}
	number, _ := p.states.Intern(parts)
	return Everything + 1 + State(number)
}

// parts is the inverse of joined.
func (p *Progression) parts(q State) []State {
	if p.previous == nil || q <= Everything {
		return []State{q}
	}
	return p.states.At(int32(q - Everything - 1))
}

// survey numbers the obligations, related ones side by side.
func (p *Progression) survey(root *formula.Expr, report func(guard *formula.Expr, later bool)) {
	type visit struct {
		node  *formula.Expr
		later bool
	}
	seen := map[visit]bool{}
	var walk func(n *formula.Expr, later bool)
	walk = func(n *formula.Expr, later bool) {
		if seen[visit{node: n, later: later}] {
			return
		}
		seen[visit{node: n, later: later}] = true
		p.meter.Work(4)
		switch positive, negated := n.Unsigned(); {
		case !n.Temporal:
			report(n, later)
		case n.Op.IsNext():
			p.oblige(n)
			walk(n.Args[0], true)
		case n.Op.IsPrevious():
			if _, known := p.places[n]; !known {
				p.places[n], p.previous = len(p.previous), append(p.previous, n)
			}
			walk(n.Args[0], false)
			walk(n.Args[0], true)
		case positive.Op == formula.OpState: // unfolding every state would make nodes for each transition
			for q := range positive.Machine.Moves {
				state := p.table.Signed(p.table.State(positive.Machine, int32(q)), negated)
				seen[visit{node: state, later: later}] = true
				p.oblige(p.table.Next(state))
			}
			for _, g := range positive.Machine.Guards {
				walk(g, later)
				walk(g, true)
			}
		default:
			for _, part := range p.partsOf(n) {
				walk(part, later)
			}
		}
	}
	walk(root, false)
}

// partsOf returns the arguments of a junction, or the expansion of a fixpoint.
func (p *Progression) partsOf(n *formula.Expr) []*formula.Expr {
	if n.Op == formula.OpAnd || n.Op == formula.OpOr {
		return n.Args
	}
	return []*formula.Expr{p.table.Unfold(n)}
}

func (p *Progression) oblige(next *formula.Expr) {
	if _, known := p.levels[next]; !known && !next.IsConstant() {
		p.levels[next] = bdd.Level(len(p.obligations))
		p.obligations = append(p.obligations, next)
	}
}

func (p *Progression) variable(next *formula.Expr) State {
	if next.IsConstant() {
		return constant(next.OnPadding)
	}
	return p.functions.Var(p.levels[next])
}

// Accepts reports whether q holds if all the words end here.
func (p *Progression) Accepts(q State) bool {
	return p.functions.Eval(p.parts(q)[0], func(level bdd.Level) bool { return p.obligations[level].OnPadding })
}

// Guards visits once each guard that a step from q may read.
func (p *Progression) Guards(q State, visit func(guard *formula.Expr)) {
	seen := map[*formula.Expr]bool{}
	var walk func(*formula.Expr)
	walk = func(n *formula.Expr) {
		if seen[n] {
			return
		}
		p.meter.Work(4)
		seen[n] = true
		if positive, _ := n.Unsigned(); !n.Temporal {
			visit(n)
		} else if positive.Op == formula.OpState {
			for _, move := range positive.Machine.Moves[positive.State] {
				walk(positive.Machine.Guards[move.Guard])
			}
		} else if !n.Op.IsNext() && !n.Op.IsPrevious() {
			for _, part := range p.partsOf(n) {
				walk(part)
			}
		}
	}
	p.functions.Visit(func(level bdd.Level) { walk(p.obligations[level].Args[0]) }, p.parts(q)...)
	for _, n := range p.previous {
		walk(n.Args[0])
	}
}

// Progress returns what is left of q after a letter, on which holds reads the guards.
func (p *Progression) Progress(q State, holds func(guard *formula.Expr) bool) State {
	parts := p.parts(q)
	r := reading{Progression: p, holds: holds, memory: parts[1:], done: map[*formula.Expr]State{}}
	next := []State{r.progress(parts[0])}
	for i := 0; i < len(p.previous) && next[0] > Everything; i++ {
		next = append(next, r.left(p.previous[i].Args[0]))
	}
	return p.joined(next)
}

type reading struct {
	*Progression
	holds  func(guard *formula.Expr) bool
	memory []State
	done   map[*formula.Expr]State
}

// progress replaces each obligation of f by what it leaves.
func (r reading) progress(f State) State {
	b := r.functions
	return b.NewRewriter(func(level bdd.Level, without, with bdd.Node) bdd.Node {
		return b.Or(without, b.And(r.left(r.obligations[level].Args[0]), with))
	}).Apply(f)
}

// left returns what the next position owes for n to hold at this letter.
func (r reading) left(n *formula.Expr) State {
	q, known := r.done[n]
	if !known {
		r.meter.Work(4)
		q = r.unfold(n)
		r.done[n] = q
	}
	return q
}

func (r reading) unfold(n *formula.Expr) State {
	switch positive, negated := n.Unsigned(); {
	case !n.Temporal:
		return constant(r.holds(n))
	case n.Op.IsNext():
		return r.variable(n)
	case n.Op.IsPrevious():
		return r.progress(r.memory[r.places[n]])
	case positive.Op == formula.OpState:
		return r.moves(positive, negated)
	}
	return r.junction(r.partsOf(n), n.Op == formula.OpAnd)
}

// moves owes one of the states that a state can go to or, if it is negated, that all
// of them reject. Unfolding it would make nodes for the moves that it cannot take too.
func (r reading) moves(state *formula.Expr, negated bool) State {
	t, machine := r.table, state.Machine
	var next []*formula.Expr
	for _, move := range machine.Moves[state.State] {
		if r.left(t.Signed(machine.Guards[move.Guard], negated)) != constant(negated) {
			next = append(next, t.Next(t.Signed(t.State(machine, move.To), negated)))
		}
	}
	r.meter.Work(len(machine.Moves[state.State]))
	return r.junction(next, negated)
}

// junction starts with the lowest function, so that each step copies little.
func (r reading) junction(args []*formula.Expr, isAnd bool) State {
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
