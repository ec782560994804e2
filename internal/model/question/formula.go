package question

import (
	"encoding/binary"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/model"
)

// Op is the kind of a Formula.
type Op uint8

// The kinds of formula.
const (
	Condition Op = iota
	// Promise holds where the outermost runs declare that Args[0] does, or, if it
	// is Negated, where they do not. To the rest it is a condition like any other.
	Promise
	And
	Or
	Next
	Until   // Args[0] holds until Args[1] does
	Release // Args[1] holds up to and including the first position of Args[0], or for ever
)

// Formula is LTL on infinite words, in negation normal form. Equal formulas of
// one question are one node.
type Formula struct {
	Op        Op
	Negated   bool
	Condition *model.Expr
	Args      []*Formula
	// LastTrack is the innermost track that it reads, or -1.
	LastTrack formula.Track

	table    *formulaTable
	serial   uint32
	negation *Formula
}

// formulaTable makes equal formulas one node.
type formulaTable struct {
	*model.Builder
	nodes      map[formulaKey]*Formula
	lastTracks map[*model.Expr]formula.Track
}

type formulaKey struct {
	op        Op
	negated   bool
	condition *model.Expr
	args      string
}

func (t *formulaTable) intern(f Formula) *Formula {
	var args []byte
	f.LastTrack = t.lastTrack(f.Condition)
	for _, arg := range f.Args {
		args = binary.LittleEndian.AppendUint32(args, arg.serial)
		f.LastTrack = max(f.LastTrack, arg.LastTrack)
	}
	key := formulaKey{op: f.Op, negated: f.Negated, condition: f.Condition, args: string(args)}
	if t.nodes[key] == nil {
		f.table, f.serial = t, uint32(len(t.nodes))
		t.nodes[key] = &f
	}
	return t.nodes[key]
}

func (t *formulaTable) lastTrack(e *model.Expr) formula.Track {
	if e == nil {
		return -1
	}
	if e.Op == model.OpOn || e.Op == model.OpEnded {
		return e.Track
	}
	last, known := t.lastTracks[e]
	if !known {
		last = -1
		for _, arg := range e.Args {
			last = max(last, t.lastTrack(arg))
		}
		t.lastTracks[e] = last
	}
	return last
}

func (t *formulaTable) condition(e *model.Expr) *Formula {
	return t.intern(Formula{Op: Condition, Condition: e})
}

func (t *formulaTable) constant(b bool) *Formula { return t.condition(t.Const(model.Bool(b))) }

// Is reports whether f is a constant.
func (f *Formula) Is(b bool) bool { return f.Op == Condition && f.Condition.Is(model.Bool(b)) }

// make applies an operator. It flattens junctions and folds their constants.
func (t *formulaTable) make(op Op, args ...*Formula) *Formula {
	if op != And && op != Or {
		if last := args[len(args)-1]; last.Is(true) || last.Is(false) {
			return last
		}
		return t.intern(Formula{Op: op, Args: args})
	}
	var kept []*Formula
	seen := map[*Formula]bool{t.constant(op == And): true}
	for _, arg := range args {
		for _, part := range arg.Parts(op) {
			if part.Is(op == Or) {
				return part
			}
			if !seen[part] {
				seen[part], kept = true, append(kept, part)
			}
		}
	}
	switch len(kept) {
	case 0:
		return t.constant(op == And)
	case 1:
		return kept[0]
	}
	return t.intern(Formula{Op: op, Args: kept})
}

// Parts returns the operands of a junction, or else f alone.
func (f *Formula) Parts(junction Op) []*Formula {
	if f.Op == junction {
		return f.Args
	}
	return []*Formula{f}
}

var duals = map[Op]Op{And: Or, Or: And, Next: Next, Until: Release, Release: Until}

// Not negates f.
func (f *Formula) Not() *Formula {
	switch {
	case f.negation != nil:
	case f.Op == Condition:
		f.negation = f.table.condition(f.table.Not(f.Condition))
	case f.Op == Promise:
		f.negation = f.table.intern(Formula{Op: Promise, Negated: !f.Negated, Args: f.Args})
	default:
		args := make([]*Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = arg.Not()
		}
		f.negation = f.table.make(duals[f.Op], args...)
	}
	return f.negation
}

// Walk visits once each subformula of f, arguments first, but not what is promised.
func (f *Formula) Walk(visit func(*Formula)) {
	seen := map[*Formula]bool{}
	var walk func(*Formula)
	walk = func(f *Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		for i := 0; i < len(f.Args) && f.Op != Promise; i++ {
			walk(f.Args[i])
		}
		visit(f)
	}
	walk(f)
}

// Conditions returns those of f, but not of what is promised.
func (f *Formula) Conditions() (conditions []*model.Expr) {
	f.Walk(func(g *Formula) {
		if g.Op == Condition {
			conditions = append(conditions, g.Condition)
		}
	})
	return conditions
}

// Weak reports whether no Until lies under a Release, as in a Boolean combination
// of safety and co-safety. Nothing can then be asked for again and again.
func (f *Formula) Weak() bool {
	weak, hasUntil := true, map[*Formula]bool{}
	f.Walk(func(g *Formula) {
		for _, arg := range g.Args {
			hasUntil[g] = hasUntil[g] || hasUntil[arg] && g.Op != Promise
		}
		weak = weak && (g.Op != Release || !hasUntil[g])
		hasUntil[g] = hasUntil[g] || g.Op == Until
	})
	return weak
}

// translator brings the formula of a body into this form.
type translator struct {
	formulaTable
	binder *binder
	done   map[*formula.Expr]*Formula
}

func newTranslator(b *binder) *translator {
	table := formulaTable{Builder: &b.Builder, nodes: map[formulaKey]*Formula{}, lastTracks: map[*model.Expr]formula.Track{}}
	return &translator{formulaTable: table, binder: b, done: map[*formula.Expr]*Formula{}}
}

func (t *translator) formula(e *formula.Expr) *Formula {
	if t.done[e] == nil {
		t.binder.meter.Work(64)
		t.done[e] = t.translate(e)
	}
	return t.done[e]
}

func (t *translator) translate(e *formula.Expr) *Formula {
	if !e.Temporal {
		return t.condition(t.binder.condition(e))
	}
	args := make([]*Formula, len(e.Args))
	for i, arg := range e.Args {
		args[i] = t.formula(arg)
	}
	// On finite words, no operator looks past the end of the longest.
	alive := t.condition(t.binder.question.Alive)
	switch e.Op {
	case formula.OpNot:
		return args[0].Not()
	case formula.OpAnd:
		return t.make(And, args...)
	case formula.OpOr:
		return t.make(Or, args...)
	case formula.OpIff:
		return t.make(Or, t.make(And, args[0], args[1]), t.make(And, args[0].Not(), args[1].Not()))
	case formula.OpIte:
		return t.make(Or, t.make(And, args[0], args[1]), t.make(And, args[0].Not(), args[2]))
	case formula.OpNext:
		return t.make(Next, t.make(And, alive, args[0]))
	case formula.OpWeakNext:
		return t.make(Next, t.make(Or, alive.Not(), args[0]))
	case formula.OpUntil:
		return t.make(Until, t.make(And, alive, args[0]), t.make(And, alive, args[1]))
	}
	return t.make(Release, t.make(Or, alive.Not(), args[0]), t.make(Or, alive.Not(), args[1]))
}
