package formula

import (
	"maps"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// nodeCost is the work of finding or making a formula, in the units of a meter.
const nodeCost = 16

// Table makes formulas in negation normal form, and each only once (hash-consing).
// Its methods take only formulas that it made, unless they say otherwise. It belongs
// to one goroutine, and stays fit for use when its meter cuts a call short.
type Table struct {
	True, False *Expr
	// OneField says that a letter is a single field f, so that x.f == y.f is x == y.
	OneField bool

	meter    *limit.Meter
	keys     table.Lists[int32]
	entries  []entry // by ID
	atoms    map[AtomKey]int32
	guards   map[*Expr]int32
	machines machines
}

// An entry is a formula, with what has been derived from it so far.
type entry struct {
	formula, negation, unfolded *Expr
	conjuncts                   []*Expr
}

// NewTable returns a Table that holds only the constants.
func NewTable(m *limit.Meter) *Table {
	t := &Table{meter: m, atoms: map[AtomKey]int32{}, guards: map[*Expr]int32{}}
	t.False = t.intern(Expr{Op: OpFalse}, Facts{Steady: true})
	t.True = t.intern(Expr{Op: OpTrue}, Facts{Steady: true, OnPadding: true})
	return t
}

// Fork returns a Table for another goroutine, which takes all formulas that t has
// made so far. Many goroutines may fork t at once, if none uses it otherwise.
func (t *Table) Fork(m *limit.Meter) *Table {
	m.Work(len(t.entries) / 4)
	fork := *t
	fork.meter, fork.keys, fork.entries = m, t.keys.Clone(), slices.Clone(t.entries)
	fork.atoms, fork.guards, fork.machines = maps.Clone(t.atoms), maps.Clone(t.guards), t.machines.clone()
	return &fork
}

// Meter returns the meter that counts the work of t.
func (t *Table) Meter() *limit.Meter { return t.meter }

// intern returns the one formula with the operator and the arguments of e, and these
// details. A new one takes its tracks from its arguments, unless facts has them.
func (t *Table) intern(e Expr, facts Facts, details ...int32) *Expr {
	t.meter.Work(nodeCost + len(e.Args) + len(details))
	key := make([]int32, 1, 1+len(e.Args)+len(details))
	key[0] = int32(e.Op)
	for _, arg := range e.Args {
		key = append(key, arg.ID)
	}
	id, isNew := t.keys.Intern(append(key, details...))
	if !isNew {
		return t.entries[id].formula
	}
	e.Temporal, e.Past = e.Temporal || e.Op.IsTemporal(), e.Op.Step() < 0
	for _, arg := range e.Args {
		e.Temporal, e.Past, e.Depth = e.Temporal || arg.Temporal, e.Past || arg.Past, max(e.Depth, arg.Depth+1)
		facts.NextBound = max(facts.NextBound, arg.NextBound)
	}
	if e.Args != nil && facts.Binder == nil {
		facts.Tracks, facts.Named = union(e.Args, tracksOf), union(e.Args, namedOf)
	}
	made := &struct {
		formula Expr
		facts   Facts
	}{e, facts}
	made.facts.ID, made.formula.Facts = id, &made.facts
	t.entries = append(t.entries, entry{formula: &made.formula})
	return &made.formula
}

// Constant returns True or False.
func (t *Table) Constant(value bool) *Expr {
	if value {
		return t.True
	}
	return t.False
}

// Atom takes any atom.
func (t *Table) Atom(e *Expr) *Expr { return t.atomOn(e, func(track Track) Track { return track }) }

func (t *Table) atomOn(e *Expr, to func(Track) Track) *Expr {
	t.meter.Work(nodeCost + 4*len(e.Values))
	if e.Op == OpSame && t.OneField {
		e = SameLetter(e.Track, e.Other)
	}
	moved := *e
	moved.Track = to(e.Track)
	tracks := []Track{moved.Track}
	if e.ReadsOther() {
		moved.Other = to(e.Other)
		tracks = sortedSet(append(tracks, moved.Other))
	}
	if len(tracks) == 1 && (e.Op == OpSame || e.Op == OpSameLetter) {
		return t.True
	}
	return t.intern(moved, Facts{Tracks: tracks, Named: tracks, Steady: true, OnPadding: AtomHolds(&moved, allPadding{})}, numberOf(t.atoms, moved.Key()))
}

// numberOf numbers keys in the order in which they come.
func numberOf[K comparable](numbers map[K]int32, key K) int32 {
	number, known := numbers[key]
	if !known {
		number = int32(len(numbers))
		numbers[key] = number
	}
	return number
}

// Running holds where one of tracks has not ended.
func (t *Table) Running(tracks ...Track) *Expr {
	tracks = sortedSet(slices.Clone(tracks))
	switch len(tracks) {
	case 0:
		return t.False
	case 1:
		return t.Not(t.Atom(Ended(tracks[0])))
	}
	numbers := make([]int32, len(tracks))
	for i, track := range tracks {
		numbers[i] = int32(track)
	}
	return t.intern(Expr{Op: OpRunning}, Facts{Tracks: tracks, Steady: true}, numbers...)
}

// Not negates e.
func (t *Table) Not(e *Expr) *Expr {
	negation := t.entries[e.ID].negation
	if negation == nil {
		negation = t.negate(e)
		t.entries[e.ID].negation = negation
		if t.entries[negation.ID].negation == nil {
			t.entries[negation.ID].negation = e
		}
	}
	return negation
}

// Signed returns e or, if negated, its negation.
func (t *Table) Signed(e *Expr, negated bool) *Expr {
	if negated {
		return t.Not(e)
	}
	return e
}

func (t *Table) negate(e *Expr) *Expr {
	switch {
	case e.IsConstant():
		return t.Constant(!e.OnPadding)
	case e.Op == OpNot:
		return e.Args[0]
	case e.IsAtom(), e.Op == OpRunning, e.Op == OpGuard, e.Op == OpIff, e.Op == OpState:
		return t.intern(Expr{Op: OpNot, Args: []*Expr{e}}, Facts{Steady: e.Steady, OnPadding: !e.OnPadding})
	case e.Binder != nil:
		return t.Quantifier(operators[e.Op].dual, e.Binder, t.Not(e.Args[0]))
	}
	return t.Apply(operators[e.Op].dual, Map(e.Args, t.Not)...)
}

// Apply returns any operator that can be written, over arguments that t made.
func (t *Table) Apply(op Op, args ...*Expr) *Expr {
	switch {
	case op == OpNot:
		return t.Not(args[0])
	case op == OpAnd, op == OpOr:
		return t.junction(op, args)
	case op == OpIff:
		return t.Iff(args[0], args[1])
	case op == OpIte:
		return t.Or(t.And(args[0], args[1]), t.And(t.Not(args[0]), args[2]))
	case op.Step() != 0:
		return t.temporal(op, args)
	}
	panic(Unexpected(op))
}

// And holds where all of args do.
func (t *Table) And(args ...*Expr) *Expr { return t.junction(OpAnd, args) }

// Or holds where one of args does.
func (t *Table) Or(args ...*Expr) *Expr { return t.junction(OpOr, args) }

func (t *Table) junction(op Op, args []*Expr) *Expr {
	deciding := op == OpOr // one argument with this value settles the junction
	neutral, absorbing := t.Constant(!deciding), t.Constant(deciding)
	flat := make([]*Expr, 0, len(args))
	for _, arg := range args {
		switch {
		case arg == absorbing:
			return absorbing
		case arg.Op == op:
			flat = append(flat, arg.Args...)
		case arg != neutral:
			flat = append(flat, arg)
		}
	}
	slices.SortFunc(flat, ByID)
	flat = t.withoutImpliedLengths(slices.Compact(flat), deciding)
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	facts, settled := Facts{OnPadding: !deciding, Steady: true}, false
	for _, arg := range flat {
		if negation := t.entries[arg.ID].negation; negation != nil {
			if _, both := slices.BinarySearchFunc(flat, negation, ByID); both {
				return absorbing
			}
		}
		if arg.OnPadding == deciding {
			facts.OnPadding, settled = deciding, settled || arg.Steady
		}
		facts.Steady = facts.Steady && arg.Steady
	}
	facts.Steady = facts.Steady || settled
	return t.intern(Expr{Op: op, Args: flat}, facts)
}

// withoutImpliedLengths drops from a junction each test of padding that another
// argument makes idle: "x or y is running, and F x != y" is just "F x != y".
func (t *Table) withoutImpliedLengths(args []*Expr, deciding bool) []*Expr {
	for i := len(args) - 1; i >= 0; i-- {
		test := args[i]
		positive, _ := test.Unsigned()
		if positive.Op != OpRunning && positive.Op != OpEnded || test.OnPadding != deciding {
			continue
		}
		t.meter.Work(len(args))
		if slices.ContainsFunc(args, func(other *Expr) bool {
			return other != test && other.Steady && other.OnPadding == deciding && !other.HasQuantifier() && within(other.Tracks, test.Tracks)
		}) {
			args = slices.Delete(args, i, i+1)
		}
	}
	return args
}

// Iff holds where a and b agree.
func (t *Table) Iff(a, b *Expr) *Expr {
	if a.ID > b.ID {
		a, b = b, a
	}
	switch {
	case a == b:
		return t.True
	case a.IsConstant():
		return t.Signed(b, !a.OnPadding)
	case a.Temporal || b.Temporal:
		return t.Or(t.And(a, b), t.And(t.Not(a), t.Not(b)))
	case a.Op == OpNot:
		return t.Not(t.Iff(a.Args[0], b))
	case b.Op == OpNot:
		return t.Not(t.Iff(a, b.Args[0]))
	}
	return t.intern(Expr{Op: OpIff, Args: []*Expr{a, b}}, Facts{Steady: a.Steady && b.Steady, OnPadding: a.OnPadding == b.OnPadding})
}

func (t *Table) temporal(op Op, args []*Expr) *Expr {
	first, last := args[0], args[len(args)-1]
	// Unless this holds, the operator can tell the end of the zip from padding.
	agreesAtEnd := last.OnPadding == op.AtEnd()
	isIdle := last.IsConstant() || op.IsFixpoint() && !last.Past && (first == last || first == t.Constant(op.AtEnd()))
	if agreesAtEnd && isIdle {
		return last
	}
	if op.IsFixpoint() && last.Op == op && last.Args[0] == first {
		return last // F F a is F a
	}
	steady := agreesAtEnd && last.Steady
	if op.Step() < 0 { // the first argument of a fixpoint would carry the past into the padding
		steady = steady && op.IsFixpoint() && first.Steady && first.OnPadding == op.AtEnd()
	}
	return t.intern(Expr{Op: op, Args: args}, Facts{OnPadding: op.AtEnd(), Steady: steady})
}

// Next holds where e does at the next position, be that padding or not.
func (t *Table) Next(e *Expr) *Expr {
	if e.OnPadding {
		return t.Apply(OpWeakNext, e)
	}
	return t.Apply(OpNext, e)
}

// Until needs goal at some position, and hold at all before it.
func (t *Table) Until(hold, goal *Expr) *Expr { return t.Apply(OpUntil, hold, goal) }

// Release needs hold up to and including the first position of trigger, or to the end.
func (t *Table) Release(trigger, hold *Expr) *Expr { return t.Apply(OpRelease, trigger, hold) }

// Quantifier returns OpForall or OpExists over the variables of b.
func (t *Table) Quantifier(op Op, b *Binder, scope *Expr) *Expr {
	if scope.IsConstant() {
		return scope
	}
	facts := Facts{
		Binder: b, NextBound: b.First + b.Count,
		Tracks: slices.DeleteFunc(slices.Clone(scope.Tracks), b.Binds),
		Named:  slices.DeleteFunc(slices.Clone(scope.Named), b.Binds),
	}
	return t.intern(Expr{Op: op, Args: []*Expr{scope}, Temporal: true}, facts, int32(b.Block), int32(b.First), int32(b.Count))
}

// Unfolds reports whether Table.Unfold takes e: a fixpoint, or a state or its negation.
func (e *Expr) Unfolds() bool {
	positive, _ := e.Unsigned()
	return e.Op.IsFixpoint() || positive.Op == OpState
}

// Unfold says e by the present letter and one step. The two agree at every position
// of a zip, but not on the empty one.
func (t *Table) Unfold(e *Expr) *Expr {
	if t.entries[e.ID].unfolded == nil {
		unfolded := t.expand(e)
		t.entries[e.ID].unfolded = unfolded
	}
	return t.entries[e.ID].unfolded
}

// Shifted returns a fixpoint one step away, as its expansion has it.
func (t *Table) Shifted(e *Expr) *Expr { return t.Apply(operators[e.Op].expansion.shift, e) }

func (t *Table) expand(e *Expr) *Expr {
	switch {
	case e.Op.IsFixpoint():
		by := operators[e.Op].expansion
		return t.Apply(by.outer, e.Args[1], t.Apply(by.inner, e.Args[0], t.Shifted(e)))
	case e.Op == OpNot:
		return t.Not(t.Unfold(e.Args[0]))
	case e.Op == OpState:
		var moves []*Expr
		for _, move := range e.Machine.Moves[e.State] {
			moves = append(moves, t.And(e.Machine.Guards[move.Guard], t.Next(t.State(e.Machine, move.To))))
		}
		return t.Or(moves...)
	}
	panic(Unexpected(e.Op))
}
