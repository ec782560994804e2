package body

// From a formula to an automaton: the tableau construction for LTL on finite words,
// with sets of letters in place of letters. A state is the set of subformulas that
// are still owed. Each is expanded into what the present letter must satisfy and
// what is owed after it. There are at worst exponentially many states in the
// temporal operators, so a long list of rules is better split into its Conjuncts.

import (
	"encoding/binary"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
)

// duties is a sorted set of subformulas that must hold at the next position,
// if there is one. The duty needsPosition says that there must be.
type duties []int32

const needsPosition = 0

// mostCompared bounds the moves of which simplify compares each pair. That is
// quadratic, and only saves states.
const mostCompared = 32

func (d duties) key() string {
	var key []byte
	for _, duty := range d {
		key = binary.AppendUvarint(key, uint64(duty))
	}
	return string(key)
}

func (d duties) with(other duties) duties {
	all := slices.Concat(d, other)
	slices.Sort(all)
	return slices.Compact(all)
}

func (d duties) within(other duties) bool {
	for _, duty := range d {
		i, found := slices.BinarySearch(other, duty)
		if !found {
			return false
		}
		other = other[i+1:]
	}
	return true
}

// A move satisfies a formula by reading one of letters and leaving duties.
type move[G comparable] struct {
	letters G
	next    duties
}

type tableau[G comparable] struct {
	meter    *limit.Meter
	algebra  Algebra[G]
	formulas []*formula.Expr // by duty
	dutyOf   map[*formula.Expr]int32
	moves    map[*formula.Expr][]move[G] // what expand has returned
}

func translate[G comparable](m *limit.Meter, f Formula, algebra Algebra[G]) *Automaton[G] {
	t := tableau[G]{
		meter:    m,
		algebra:  algebra,
		formulas: []*formula.Expr{needsPosition: formula.True},
		dutyOf:   map[*formula.Expr]int32{},
		moves:    map[*formula.Expr][]move[G]{},
	}
	a := &Automaton[G]{}
	states := map[string]State{}
	var owed []duties // by state
	state := func(d duties) State {
		key := d.key()
		q, known := states[key]
		if !known {
			q = a.AddState(!slices.Contains(d, needsPosition))
			states[key] = q
			owed = append(owed, d)
			m.State(len(owed))
		}
		return q
	}
	a.Initial = []State{state(t.owe(normalForm(f.Expr, false), !f.HoldsOnEmptyZip()))}
	for q := 0; q < len(owed); q++ {
		moves := t.expand(formula.True)
		for _, duty := range owed[q] {
			moves = t.both(moves, t.expand(t.formulas[duty]))
		}
		for _, mv := range moves {
			to := state(mv.next)
			a.AddEdge(State(q), to, mv.letters)
		}
	}
	return a
}

// owe returns a duty for each conjunct of e and, if strong, needsPosition.
func (t *tableau[G]) owe(e *formula.Expr, strong bool) duties {
	var d duties
	if strong {
		d = duties{needsPosition}
	}
	conjuncts := []*formula.Expr{e}
	if e.Temporal && e.Op == formula.OpAnd {
		conjuncts = e.Args
	}
	for _, conjunct := range conjuncts {
		if conjunct == formula.True {
			continue
		}
		if _, known := t.dutyOf[conjunct]; !known {
			t.dutyOf[conjunct] = int32(len(t.formulas))
			t.formulas = append(t.formulas, conjunct)
		}
		d = append(d, t.dutyOf[conjunct])
	}
	slices.Sort(d)
	return slices.Compact(d)
}

// expand returns the ways to satisfy e, which is in normal form, at one position.
func (t *tableau[G]) expand(e *formula.Expr) []move[G] {
	moves, known := t.moves[e]
	if known {
		return moves
	}
	switch {
	case !e.Temporal:
		if letters := t.algebra.Compile(e); !t.algebra.Empty(letters) {
			moves = []move[G]{{letters: letters}}
		}
	case e.Op == formula.OpAnd:
		moves = t.expand(formula.True)
		for _, arg := range e.Args {
			moves = t.both(moves, t.expand(arg))
		}
	case e.Op == formula.OpOr:
		for _, arg := range e.Args {
			moves = append(moves, t.expand(arg)...)
		}
		moves = t.simplify(moves)
	case e.Op == formula.OpNext, e.Op == formula.OpWeakNext:
		moves = t.later(e.Args[0], e.Op == formula.OpNext)
	case e.Op == formula.OpUntil: // a U b is b | a & X (a U b)
		goal := t.expand(e.Args[1])
		moves = t.either(goal, t.both(t.expand(e.Args[0]), t.later(e, true)))
	default: // a R b is b & (a | WX (a R b))
		hold := t.expand(e.Args[1])
		moves = t.both(hold, t.either(t.expand(e.Args[0]), t.later(e, false)))
	}
	t.moves[e] = moves
	return moves
}

// later returns the move that reads any letter and leaves e owed.
func (t *tableau[G]) later(e *formula.Expr, strong bool) []move[G] {
	return []move[G]{{letters: t.algebra.Compile(formula.True), next: t.owe(e, strong)}}
}

func (t *tableau[G]) either(left, right []move[G]) []move[G] {
	return t.simplify(slices.Concat(left, right))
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

// simplify merges moves that leave the same duties, and takes from each the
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
