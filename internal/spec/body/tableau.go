package body

import (
	"encoding/binary"
	"slices"

	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/spec/guard"
)

// duties is a sorted set of subformulas that must hold at the next position,
// if there is one. The duty needsPosition says that there must be.
type duties []int32

const needsPosition = 0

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
	return !slices.ContainsFunc(d, func(duty int32) bool { return !slices.Contains(other, duty) })
}

// A move satisfies a formula by reading one of letters and leaving duties.
type move[G comparable] struct {
	letters G
	next    duties
}

type tableau[G comparable] struct {
	meter    *limit.Meter
	algebra  Algebra[G]
	formulas []*guard.Expr
	dutyOf   map[*guard.Expr]int32
	moves    map[*guard.Expr][]move[G]
}

// translate is the tableau construction for LTL on finite words, with sets of
// letters in place of letters. A state is a set of duties, so there are at
// worst exponentially many in the number of temporal operators.
func translate[G comparable](m *limit.Meter, f Formula, algebra Algebra[G]) *Automaton[G] {
	t := tableau[G]{
		meter: m, algebra: algebra, formulas: []*guard.Expr{needsPosition: guard.True},
		dutyOf: map[*guard.Expr]int32{}, moves: map[*guard.Expr][]move[G]{},
	}
	a := &Automaton[G]{}
	states := map[string]State{}
	var owed []duties
	state := func(d duties) State {
		key := d.key()
		q, ok := states[key]
		if !ok {
			q = a.AddState(!slices.Contains(d, needsPosition))
			states[key], owed = q, append(owed, d)
			m.State(len(owed))
		}
		return q
	}
	a.Initial = []State{state(t.owe(normalizer{}.normal(f.Expr, false), !f.HoldsOnEmptyZip()))}
	for q := 0; q < len(owed); q++ {
		moves := t.expand(guard.True)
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

func (t *tableau[G]) owe(e *guard.Expr, strong bool) duties {
	var d duties
	if strong {
		d = duties{needsPosition}
	}
	conjuncts := []*guard.Expr{e}
	if e.Temporal && e.Op == guard.OpAnd {
		conjuncts = e.Args
	}
	for _, conjunct := range conjuncts {
		if conjunct == guard.True {
			continue
		}
		if t.dutyOf[conjunct] == 0 {
			t.dutyOf[conjunct], t.formulas = int32(len(t.formulas)), append(t.formulas, conjunct)
		}
		d = append(d, t.dutyOf[conjunct])
	}
	return d.with(nil)
}

func (t *tableau[G]) expand(e *guard.Expr) []move[G] {
	moves, ok := t.moves[e]
	if ok {
		return moves
	}
	later := func(e *guard.Expr, strong bool) []move[G] {
		return []move[G]{{t.algebra.Compile(guard.True), t.owe(e, strong)}}
	}
	switch {
	case !e.Temporal:
		if letters := t.algebra.Compile(e); !t.algebra.Empty(letters) {
			moves = []move[G]{{letters: letters}}
		}
	case e.Op == guard.OpAnd:
		moves = t.expand(guard.True)
		for _, arg := range e.Args {
			moves = t.both(moves, t.expand(arg))
		}
	case e.Op == guard.OpOr:
		for _, arg := range e.Args {
			moves = append(moves, t.expand(arg)...)
		}
		moves = t.simplify(moves)
	case e.Op == guard.OpNext, e.Op == guard.OpWeakNext:
		moves = later(e.Args[0], e.Op == guard.OpNext)
	case e.Op == guard.OpUntil:
		moves = t.simplify(slices.Concat(t.expand(e.Args[1]), t.both(t.expand(e.Args[0]), later(e, true))))
	default:
		moves = t.both(t.expand(e.Args[1]), t.simplify(slices.Concat(t.expand(e.Args[0]), later(e, false))))
	}
	t.moves[e] = moves
	return moves
}

func (t *tableau[G]) both(left, right []move[G]) []move[G] {
	var moves []move[G]
	for _, l := range left {
		for _, r := range right {
			t.meter.Work(8 + len(l.next))
			if letters := t.algebra.And(l.letters, r.letters); !t.algebra.Empty(letters) {
				moves = append(moves, move[G]{letters, l.next.with(r.next)})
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
			position[key], merged = len(merged), append(merged, mv)
		}
	}
	const mostCompared = 32 // the comparison is quadratic, and only an optimization
	if len(merged) > mostCompared {
		return merged
	}
	var kept []move[G]
	for _, mv := range merged {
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
