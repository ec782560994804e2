package body

// From a formula to an automaton: the tableau construction for LTL on finite words,
// with sets of letters in place of letters. A state is the set of subformulas that
// are still owed, and of the Y formulas that hold. Each is expanded into what the present letter must satisfy and
// what is owed after it. There are at worst exponentially many states in the
// temporal operators, so a long list of rules is better split into its Conjuncts.

import (
	"encoding/binary"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// obligations is a sorted set of subformulas that must hold at the next position,
// if there is one. The obligation needsPosition says that there must be.
type obligations []int32

const needsPosition = 0

// mostCompared bounds the moves of which simplify compares each pair. That is
// quadratic, and only saves states.
const mostCompared = 32

func (d obligations) key() string {
	var key []byte
	for _, obligation := range d {
		key = binary.AppendUvarint(key, uint64(obligation))
	}
	return string(key)
}

func (d obligations) with(other obligations) obligations {
	all := slices.Concat(d, other)
	slices.Sort(all)
	return slices.Compact(all)
}

func (d obligations) within(other obligations) bool {
	for _, obligation := range d {
		i, found := slices.BinarySearch(other, obligation)
		if !found {
			return false
		}
		other = other[i+1:]
	}
	return true
}

// A move satisfies a formula by reading one of letters and leaving obligations.
type move[G comparable] struct {
	letters G
	next    obligations
}

type tableau[G comparable] struct {
	meter    *limit.Meter
	algebra  Algebra[G]
	table    *formula.Table
	write    func(*formula.Expr) *formula.Expr
	formulas []*formula.Expr // by obligation
	numberOf map[*formula.Expr]int32
	moves    map[*formula.Expr][]move[G] // what expand has returned
	// held has the Y formulas that hold in the state that is being expanded, and
	// pastMoves what expand has returned there for formulas that may depend on them.
	held      obligations
	pastMoves map[*formula.Expr][]move[G]
}

func translate[G comparable](m *limit.Meter, f Formula, algebra Algebra[G]) *Automaton[G] {
	table := formula.NewTable(m)
	t := tableau[G]{
		meter:    m,
		algebra:  algebra,
		table:    table,
		write:    formula.Writer(),
		formulas: []*formula.Expr{needsPosition: table.True},
		numberOf: map[*formula.Expr]int32{},
		moves:    map[*formula.Expr][]move[G]{},
	}
	a := &Automaton[G]{}
	states := map[string]State{}
	type content struct{ owed, held obligations }
	var contents []content // by state
	state := func(owed, held obligations) State {
		key := slices.Concat(owed, obligations{-1}, held).key()
		q, known := states[key]
		if !known {
			q = a.AddState(!slices.Contains(owed, needsPosition))
			states[key] = q
			contents = append(contents, content{owed: owed, held: held})
			m.State(len(contents))
		}
		return q
	}
	root := table.Skeleton(f.Expr)
	a.Initial = []State{state(t.owe(root, !root.OnPadding), nil)}
	for q := 0; q < len(contents); q++ {
		t.held, t.pastMoves = contents[q].held, map[*formula.Expr][]move[G]{}
		moves := t.expand(table.True)
		for _, obligation := range contents[q].owed {
			moves = t.both(moves, t.expand(t.formulas[obligation]))
		}
		for _, mv := range moves {
			t.remember(mv, t.previousWithin(mv.next), nil, func(mv move[G], held obligations) {
				to := state(mv.next, held)
				a.AddEdge(State(q), to, mv.letters)
			})
		}
	}
	return a
}

// owe returns an obligation for each conjunct of e and, if strong, needsPosition.
func (t *tableau[G]) owe(e *formula.Expr, strong bool) obligations {
	var d obligations
	if strong {
		d = obligations{needsPosition}
	}
	conjuncts := []*formula.Expr{e}
	if e.Temporal && e.Op == formula.OpAnd {
		conjuncts = e.Args
	}
	for _, conjunct := range conjuncts {
		if conjunct == t.table.True {
			continue
		}
		d = append(d, t.number(conjunct))
	}
	slices.Sort(d)
	return slices.Compact(d)
}

func (t *tableau[G]) number(e *formula.Expr) int32 {
	if _, known := t.numberOf[e]; !known {
		t.numberOf[e] = int32(len(t.formulas))
		t.formulas = append(t.formulas, e)
	}
	return t.numberOf[e]
}

// previousWithin returns the Y formulas on which owed, or its negation, can depend.
func (t *tableau[G]) previousWithin(owed obligations) (previous []*formula.Expr) {
	seen := map[*formula.Expr]bool{}
	var walk func(*formula.Expr)
	walk = func(e *formula.Expr) {
		if !e.Past || seen[e] {
			return
		}
		t.meter.Work(4)
		seen[e] = true
		if e.Op == formula.OpPrevious {
			previous = append(previous, e)
		}
		walk(t.table.Not(e))
		for _, arg := range e.Args {
			walk(arg)
		}
		if e.Unfolds() {
			walk(t.table.Unfold(e))
		}
	}
	for _, obligation := range owed {
		walk(t.formulas[obligation])
	}
	return previous
}

// remember splits a move by which of previous hold after it, beside those in held.
func (t *tableau[G]) remember(mv move[G], previous []*formula.Expr, held obligations, emit func(move[G], obligations)) {
	if len(previous) == 0 {
		emit(mv, held)
		return
	}
	now := previous[0].Args[0]
	for _, part := range t.both([]move[G]{mv}, t.expand(now)) {
		t.remember(part, previous[1:], held.with(obligations{t.number(previous[0])}), emit)
	}
	for _, part := range t.both([]move[G]{mv}, t.expand(t.table.Not(now))) {
		t.remember(part, previous[1:], held, emit)
	}
}

// expand returns the ways to satisfy e, which is in normal form, at one position.
func (t *tableau[G]) expand(e *formula.Expr) []move[G] {
	done := t.moves
	if e.Past {
		done = t.pastMoves
	}
	moves, known := done[e]
	if known {
		return moves
	}
	switch {
	case !e.Temporal:
		if letters := t.algebra.Compile(t.write(e)); !t.algebra.Empty(letters) {
			moves = []move[G]{{letters: letters}}
		}
	case e.Op == formula.OpAnd:
		moves = t.expand(t.table.True)
		for _, arg := range e.Args {
			moves = t.both(moves, t.expand(arg))
		}
	case e.Op == formula.OpOr:
		for _, arg := range e.Args {
			moves = append(moves, t.expand(arg)...)
		}
		moves = t.simplify(moves)
	case e.Op.IsNext():
		moves = []move[G]{{letters: t.algebra.Compile(formula.True), next: t.owe(e.Args[0], !e.Op.AtEnd())}}
	case e.Op.IsPrevious():
		weak := e.Op.AtEnd() // Z A is !Y !A
		holds := slices.Contains(t.held, t.number(t.table.Signed(e, weak))) != weak
		moves = t.expand(t.table.Constant(holds))
	default:
		moves = t.expand(t.table.Unfold(e))
	}
	done[e] = moves
	return moves
}

func (t *tableau[G]) both(left, right []move[G]) []move[G] {
	var moves []move[G]
	for _, l := range left {
		for _, r := range right {
			t.meter.Work(8 + len(l.next))
			if letters := t.algebra.And(l.letters, r.letters); !t.algebra.Empty(letters) {
				moves = append(moves, move[G]{letters: letters, next: l.next.with(r.next)})
			}
		}
	}
	return t.simplify(moves)
}

// simplify merges moves that leave the same obligations, and takes from each the
// letters on which another leaves fewer. That makes most formulas deterministic.
func (t *tableau[G]) simplify(moves []move[G]) []move[G] {
	var merged []move[G]
	position := map[string]int{}
	for _, mv := range moves {
		key := mv.next.key()
		if i, ok := position[key]; ok {
			merged[i].letters = t.algebra.Or(merged[i].letters, mv.letters)
		} else {
			position[key] = len(merged)
			merged = append(merged, mv)
		}
	}
	if len(merged) > mostCompared {
		return merged
	}
	var kept []move[G]
	for _, mv := range merged {
		t.meter.Work(len(merged) * (8 + len(mv.next)) / 16)
		for _, lighter := range merged {
			if len(lighter.next) < len(mv.next) && lighter.next.within(mv.next) {
				mv.letters = t.algebra.And(mv.letters, t.algebra.Not(lighter.letters))
			}
		}
		if !t.algebra.Empty(mv.letters) {
			kept = append(kept, mv)
		}
	}
	return kept
}
