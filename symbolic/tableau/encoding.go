package tableau

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/symbolic"
)

// encoding has conditions as BDDs over the bits of one letter and the duties
// that follow it.
type encoding struct {
	meter      *limit.Meter
	shapes     *rewrite.Table
	tracksRead []formula.Track
	// Atoms are compiled in space, and copied.
	space    *symbolic.Space
	compiler *symbolic.Compiler

	bdd          *bdd.Manager
	roles        []role // by level
	dutyLevels   map[*formula.Expr]bdd.Level
	letterLevels []bdd.Level // by level in space
	initial      bdd.Node
	present      map[*formula.Expr]bdd.Node
	copies       map[bdd.Node]bdd.Node
}

// A role is a duty or, if that is nil, a level of the space.
type role struct {
	duty      *formula.Expr
	letterBit bdd.Level
}

func encode(m *limit.Meter, shapes *rewrite.Table, tracks int, conditions []*formula.Expr) *encoding {
	e := &encoding{
		meter: m, shapes: shapes, tracksRead: shapes.And(conditions...).Tracks, dutyLevels: map[*formula.Expr]bdd.Level{},
		present: map[*formula.Expr]bdd.Node{}, copies: map[bdd.Node]bdd.Node{bdd.False: bdd.False, bdd.True: bdd.True},
	}
	met := e.meet(conditions)
	var atoms []*formula.Expr
	for _, s := range met {
		if !s.isDuty {
			atoms = append(atoms, s.node)
		}
	}
	e.space = symbolic.NewSpace(m, symbolic.NewLayout(m, shapes.Letters(), tracks, body.Formula{Expr: formula.And(atoms...)}))
	e.compiler = e.space.NewCompiler(symbolic.Tracks(tracks))
	e.roles, e.letterLevels = e.order(met), make([]bdd.Level, len(e.space.Layout.Bits))
	for level, r := range e.roles {
		if r.duty != nil {
			e.dutyLevels[r.duty] = bdd.Level(level)
		} else {
			e.letterLevels[r.letterBit] = bdd.Level(level)
		}
	}
	e.bdd = bdd.New(m, len(e.roles))
	duties := make([]bdd.Node, len(conditions))
	for i, n := range conditions {
		duties[i] = e.bdd.Var(e.dutyLevels[n])
	}
	e.initial = e.fold(duties, e.bdd.And)
	return e
}

// unfolded returns what the duty of a level asks.
func (e *encoding) unfolded(level bdd.Level) bdd.Node { return e.now(e.roles[level].duty) }

func (e *encoding) now(n *formula.Expr) bdd.Node {
	f, ok := e.present[n]
	if !ok {
		e.meter.Work(4)
		f = e.compile(n)
		e.present[n] = f
	}
	return f
}

func (e *encoding) compile(n *formula.Expr) bdd.Node {
	switch {
	case n.Op == formula.OpFalse:
		return bdd.False
	case n.Op == formula.OpTrue:
		return bdd.True
	case n.Op.IsNext():
		return e.bdd.Var(e.dutyLevels[n.Args[0]])
	case n.Unfolds():
		return e.now(e.shapes.Unfold(n))
	case n.Op == formula.OpNot:
		return e.bdd.Not(e.now(e.shapes.Not(n)))
	case n.IsAtom():
		return e.copyOf(e.compiler.Compile(n))
	case n.Op == formula.OpRunning:
		return e.bdd.Not(e.copyOf(e.space.AllEnded(n.Tracks)))
	}
	args := make([]bdd.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = e.now(arg)
	}
	switch n.Op {
	case formula.OpIff:
		return e.bdd.Iff(args[0], args[1])
	case formula.OpAnd:
		return e.fold(args, e.bdd.And)
	}
	return e.fold(args, e.bdd.Or)
}

// fold starts with the lowest function, so that each step copies little.
func (e *encoding) fold(args []bdd.Node, combine func(f, g bdd.Node) bdd.Node) bdd.Node {
	slices.SortStableFunc(args, func(f, g bdd.Node) int { return cmp.Compare(e.bdd.Level(g), e.bdd.Level(f)) })
	result := args[0]
	for _, f := range args[1:] {
		result = combine(f, result)
	}
	return result
}

func (e *encoding) copyOf(letters bdd.Node) bdd.Node {
	f, ok := e.copies[letters]
	if !ok {
		level, low, high := e.space.BDD.Top(letters)
		f = e.bdd.Branch(e.letterLevels[level], e.copyOf(low), e.copyOf(high))
		e.copies[letters] = f
	}
	return f
}
