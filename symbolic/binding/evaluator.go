package binding

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
)

// evaluator reads nodes without quantifiers on one tuple of words at a time. It
// stops at the first letter that settles a node, takes at most the node's size
// times the words' length, and recurses only as deep as the node.
type evaluator struct {
	meter    *limit.Meter
	formulas *rewrite.Table
	words    *alphabet.Words
	pairings *alphabet.Pairings
	ops      map[*formula.Expr]*op
	tests    map[formula.AtomKey]valueTest

	tuple  [][]int32
	length int
	stamp  int64 // even, and new for each tuple
	steps  int
}

// An op is a node, ready to be read.
type op struct {
	*formula.Expr
	args  []*op
	test  valueTest // of an Atom
	moves []move    // of a State, once it has been entered
	// known has, by position, the stamp of the tuple plus 1 if the node holds there.
	known []int64
}

type move struct{ guard, to *op }

// A valueTest reads an atom on the letters of its two tracks, or of its one twice.
type valueTest func(letter, other int32) bool

// highestUnremembered spares most ops a table. Higher ones need it, because an
// op may be shared, and so reached along exponentially many paths.
const highestUnremembered = 4

func newEvaluator(m *limit.Meter, formulas *rewrite.Table, words *alphabet.Words, pairings *alphabet.Pairings) evaluator {
	return evaluator{
		meter: m, formulas: formulas, words: words, pairings: pairings,
		ops: map[*formula.Expr]*op{}, tests: map[formula.AtomKey]valueTest{},
	}
}

func (e *evaluator) compile(n *formula.Expr) *op {
	if known := e.ops[n]; known != nil {
		return known
	}
	e.meter.Work(4 + len(n.Args))
	o := &op{Expr: n, args: make([]*op, len(n.Args))}
	for i, arg := range n.Args {
		o.args[i] = e.compile(arg)
	}
	if n.IsAtom() {
		o.test = e.testFor(n)
	}
	e.ops[n] = o
	return o
}

// testFor shares a test among all tracks, since it can hold a table of the values.
func (e *evaluator) testFor(atom *formula.Expr) valueTest {
	moved := *atom
	moved.Track = 0
	if moved.ReadsOther() {
		moved.Other = 1
	}
	key := moved.Key()
	if e.tests[key] == nil {
		e.tests[key] = e.newTest(atom)
	}
	return e.tests[key]
}

func (e *evaluator) newTest(atom *formula.Expr) valueTest {
	letters, codes := e.words.Alphabet, e.words.Letters
	field, _ := letters.Index(atom.Field)
	switch atom.Op {
	case formula.OpEnded:
		return func(_, _ int32) bool { return false }
	case formula.OpSameLetter:
		return func(letter, other int32) bool { return letter == other }
	case formula.OpSame:
		return func(letter, other int32) bool { return codes[letter][field] == codes[other][field] }
	}
	if atom.ReadsOther() {
		e.meter.Work(len(letters.Fields[field].Values))
		pairing := e.pairings.Of(atom)
		otherField, _ := letters.Index(atom.OtherField)
		return func(letter, other int32) bool { return pairing.Holds(codes[letter][field], codes[other][otherField]) }
	}
	values := letters.Satisfying(atom)
	e.meter.Work(len(values))
	return func(letter, _ int32) bool {
		_, found := slices.BinarySearch(values, codes[letter][field])
		return found
	}
}

// load puts a word on each track from 0.
func (e *evaluator) load(words ...int32) {
	e.tuple, e.length = e.tuple[:0], 0
	for _, word := range words {
		e.tuple = append(e.tuple, e.words.Words[word])
		e.length = max(e.length, len(e.words.Words[word]))
	}
	e.stamp += 2
}

// read reports whether o holds at a position of the loaded words.
func (e *evaluator) read(o *op, position int) bool {
	e.steps = 2
	holds := e.at(o, position)
	e.meter.Work(e.steps / 2)
	return holds
}

func (e *evaluator) at(o *op, position int) bool {
	e.steps++
	switch {
	case position >= e.length && (o.Steady || position == 0):
		return o.OnPadding
	case o.IsAtom():
		return e.atom(o, position)
	case o.Op == formula.OpNot:
		return !e.at(o.args[0], position)
	case o.knows(position, e.stamp):
		return o.known[position]&1 == 1
	}
	holds := e.compound(o, position)
	if o.Depth > highestUnremembered {
		e.remember(o, position, position, holds)
	}
	return holds
}

func (o *op) knows(position int, stamp int64) bool {
	return position < len(o.known) && o.known[position]&^1 == stamp
}

func (e *evaluator) remember(o *op, first, last int, holds bool) {
	if last >= len(o.known) {
		o.known = append(o.known, make([]int64, last+1-len(o.known))...)
	}
	value := e.stamp
	if holds {
		value++
	}
	for position := first; position <= last; position++ {
		o.known[position] = value
	}
}

// atom is formula.AtomHolds on numbered letters.
func (e *evaluator) atom(o *op, position int) bool {
	first, second := e.tuple[o.Track], e.tuple[o.Track]
	if len(o.Tracks) > 1 {
		second = e.tuple[o.Other]
	}
	if position < len(first) && position < len(second) {
		return o.test(first[position], second[position])
	}
	return position >= len(first) && position >= len(second) && o.OnPadding
}

func (e *evaluator) compound(o *op, position int) bool {
	switch {
	case o.IsConstant():
		return o.OnPadding
	case o.Op == formula.OpRunning:
		e.steps += len(o.Tracks) / 4
		return slices.ContainsFunc(o.Tracks, func(t formula.Track) bool { return position < len(e.tuple[t]) })
	case o.Op == formula.OpIff:
		return e.at(o.args[0], position) == e.at(o.args[1], position)
	case o.Op == formula.OpAnd, o.Op == formula.OpOr:
		decisive := o.Op == formula.OpOr
		for _, arg := range o.args {
			if e.at(arg, position) == decisive {
				return decisive
			}
		}
		return !decisive
	case o.Op.IsFixpoint():
		return e.scan(o, position)
	case o.Op.IsPrevious() && position == 0:
		return o.Op.AtEnd()
	case o.Op.Step() != 0:
		return e.at(o.args[0], position+o.Op.Step())
	case o.Op == formula.OpState:
		return e.accepts(o, position)
	}
	panic(formula.Unexpected(o.Op))
}

// scan reads a fixpoint up to the position that settles it. It has
// the same value at all those on the way.
func (e *evaluator) scan(o *op, start int) bool {
	settles, holds, position := !o.Op.AtEnd(), o.OnPadding, start
	for ; 0 <= position && position < e.length; position += o.Op.Step() {
		if o.knows(position, e.stamp) {
			holds = o.known[position]&1 == 1
			break
		}
		if e.at(o.args[1], position) == settles {
			holds = settles
			break
		}
		if e.at(o.args[0], position) != settles {
			holds = !settles
			break
		}
	}
	if start > 0 { // only under another operator will it be asked again
		e.remember(o, max(min(start, position), 0), max(start, position), holds)
	}
	return holds
}

// accepts runs an automaton on the set of its live states.
func (e *evaluator) accepts(start *op, position int) bool {
	live, next := []*op{start}, []*op(nil)
	for ; position < e.length && len(live) > 0; position++ {
		for _, state := range live {
			for _, m := range e.movesOf(state) {
				if e.at(m.guard, position) {
					next = append(next, m.to)
				}
			}
		}
		slices.SortFunc(next, func(a, b *op) int { return int(a.ID - b.ID) })
		live, next = slices.Compact(next), live[:0]
	}
	return slices.ContainsFunc(live, func(state *op) bool { return state.OnPadding })
}

func (e *evaluator) movesOf(state *op) []move {
	if state.moves == nil {
		state.moves = []move{}
		for _, m := range state.Machine.Moves[state.State] {
			to := e.formulas.State(state.Machine, m.To)
			state.moves = append(state.moves, move{guard: e.compile(state.Machine.Guards[m.Guard]), to: e.compile(to)})
		}
	}
	return state.moves
}
