package symbolic

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// encoding has a product of automata as BDDs over the bits of letters and of
// states. Each bit of a state has two neighbouring levels: now, and next.
type encoding struct {
	space *Space
	bdd   *bdd.Manager

	initial, accepting, transitions bdd.Node

	roles        []bdd.Level // by level: the letter's level in space, or nowBit or nextBit
	letterLevels []bdd.Level // by level in space
	copied       table.Map
	images       table.Map
}

const (
	nowBit bdd.Level = -1 - iota
	nextBit
)

func (s *Space) encode(automata []*NFA) *encoding {
	e := &encoding{space: s, letterLevels: make([]bdd.Level, len(s.Layout.Bits))}
	anchored := make([][]int, len(s.Layout.Bits))
	for i, level := range s.anchors(automata) {
		anchored[level] = append(anchored[level], i)
	}
	first := make([]bdd.Level, len(automata))
	for level, here := range anchored {
		for _, i := range here {
			first[i] = bdd.Level(len(e.roles))
			e.roles = append(e.roles, slices.Repeat([]bdd.Level{nowBit, nextBit}, stateBits(automata[i]))...)
		}
		e.letterLevels[level], e.roles = bdd.Level(len(e.roles)), append(e.roles, bdd.Level(level))
	}
	e.bdd = bdd.New(s.Meter, len(e.roles))

	factors := make([]factor, len(automata))
	for i, a := range automata {
		factors[i] = e.factor(a, first[i])
	}
	// From the bottom up, so that each step copies only what is above it.
	slices.SortStableFunc(factors, func(f, g factor) int { return cmp.Compare(g.first, f.first) })
	e.initial, e.accepting, e.transitions = bdd.True, bdd.True, bdd.True
	for _, f := range factors {
		e.initial = e.bdd.And(f.initial, e.initial)
		e.accepting = e.bdd.And(f.accepting, e.accepting)
		e.transitions = e.bdd.And(f.transitions, e.transitions)
	}
	return e
}

// A factor is one automaton of the product, with its state from the level first on.
type factor struct {
	first                           bdd.Level
	initial, accepting, transitions bdd.Node
}

func (e *encoding) factor(a *NFA, first bdd.Level) factor {
	f := factor{first: first}
	for _, q := range a.Initial {
		f.initial = e.bdd.Or(f.initial, e.state(a, q, first))
	}
	for q, edges := range a.Edges {
		now, moves := e.state(a, State(q), first), bdd.False
		for _, edge := range edges {
			moves = e.bdd.Or(moves, e.bdd.And(e.letters(edge.Guard), e.state(a, edge.To, first+1)))
		}
		f.transitions = e.bdd.Or(f.transitions, e.bdd.And(now, moves))
		if a.Accepting[q] {
			f.accepting = e.bdd.Or(f.accepting, now)
		}
	}
	return f
}

func stateBits(a *NFA) int { return bits.Len(uint(max(len(a.Edges), 1) - 1)) }

// anchors returns for each automaton the level above which its state goes: the
// first value that it reads on its least shared track. The product is then linear
// if many automata each read their own track, or their own fields, and a common one.
func (s *Space) anchors(automata []*NFA) []bdd.Level {
	isPadding := func(level bdd.Level) bool { return s.Layout.Bits[level].Field == PaddingBit }
	firstLevels := make([]map[formula.Track]bdd.Level, len(automata))
	readers := make([]int, s.Layout.tracks)
	for i, a := range automata {
		firstLevels[i] = map[formula.Track]bdd.Level{}
		s.visitLevels(a, func(level bdd.Level) {
			t := s.Layout.Bits[level].Track
			if first, read := firstLevels[i][t]; !read || !isPadding(level) && (isPadding(first) || level < first) {
				firstLevels[i][t] = level
			}
		})
		for t := range firstLevels[i] {
			readers[t]++
		}
	}
	anchors := make([]bdd.Level, len(automata))
	for i, first := range firstLevels {
		fewest := len(automata) + 1
		for t, level := range first {
			if readers[t] < fewest || readers[t] == fewest && level < anchors[i] {
				fewest, anchors[i] = readers[t], level
			}
		}
	}
	return anchors
}

// state returns the assignment that stands for q, on every second level from first.
func (e *encoding) state(a *NFA, q State, first bdd.Level) bdd.Node {
	f := bdd.True
	for bit := stateBits(a) - 1; bit >= 0; bit, q = bit-1, q>>1 {
		f = e.literal(first+bdd.Level(2*bit), q&1 == 1, f)
	}
	return f
}

// literal puts a variable with the given value on top of rest.
func (e *encoding) literal(level bdd.Level, value bool, rest bdd.Node) bdd.Node {
	if value {
		return e.bdd.Branch(level, bdd.False, rest)
	}
	return e.bdd.Branch(level, rest, bdd.False)
}

// letters copies a guard from the space.
func (e *encoding) letters(f bdd.Node) bdd.Node {
	if f <= bdd.True {
		return f
	}
	copied, ok := e.copied.Get(int32(f), 0, 0)
	if !ok {
		level, low, high := e.space.BDD.Top(f)
		copied = int32(e.bdd.Branch(e.letterLevels[level], e.letters(low), e.letters(high)))
		e.copied.Put(int32(f), 0, 0, copied)
	}
	return bdd.Node(copied)
}

// image returns the states to which some of the transitions lead from states.
func (e *encoding) image(states, transitions bdd.Node) bdd.Node {
	if states == bdd.False || transitions == bdd.False {
		return bdd.False
	}
	if transitions == bdd.True {
		return bdd.True
	}
	if result, ok := e.images.Get(int32(states), int32(transitions), 0); ok {
		return bdd.Node(result)
	}
	e.space.Meter.Work(4)
	level := min(e.bdd.Level(states), e.bdd.Level(transitions))
	s0, s1 := e.bdd.Cofactors(states, level)
	t0, t1 := e.bdd.Cofactors(transitions, level)
	result := e.image(s0, t0)
	if e.roles[level] == nextBit {
		result = e.bdd.Branch(level-1, result, e.image(s1, t1))
	} else if result != bdd.True {
		result = e.bdd.Or(result, e.image(s1, t1))
	}
	e.images.Put(int32(states), int32(transitions), 0, int32(result))
	return result
}

// pick returns one assignment that satisfies f: its letter, as the levels that
// are set in the space, and the transitions that lead to its present state.
func (e *encoding) pick(f bdd.Node) (letter []bdd.Level, intoState bdd.Node) {
	levels, _ := e.bdd.Pick(f, func(bdd.Level) bool { return false })
	set := make([]bool, len(e.roles))
	for _, level := range levels {
		set[level] = true
	}
	intoState = bdd.True
	for level, role := range slices.Backward(e.roles) {
		if role == nowBit {
			intoState = e.literal(bdd.Level(level+1), set[level], intoState)
		} else if role >= 0 && set[level] {
			letter = append(letter, role)
		}
	}
	return letter, intoState
}
