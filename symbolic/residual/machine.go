// Package residual reads a body one tuple letter at a time, and keeps what is left
// to hold (progression, after Bacchus and Kabanza). It needs no list of the letters,
// so it serves while the values of open fields are still arriving, and it builds
// only the states that the letters reach.
//
// It is part of the engine and not of the promised API.
package residual

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/rewrite"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/table"
)

// A tuple has the number of a letter for each track, or one of these.
const (
	Padding = -1
	Unknown = -2
)

// A Guess says what becomes of a condition on an Unknown letter.
type Guess bool

// The guesses. A step gives a state that holds wherever the true one does if it
// is optimistic, and only there if it is pessimistic.
const (
	Optimistic  Guess = true
	Pessimistic Guess = false
)

// Machine reads one body. If its meter stops a call, it must be thrown away.
type Machine struct {
	*Progression
	formulas *rewrite.Table
	tracks   int
	atoms

	// Steps are remembered as decision trees, which ask for one atom at a time.
	roots     table.Map // by state and guess
	tree      []decision
	viability viability
}

type decision struct {
	atom     *atom    // nil in a leaf
	children [3]int32 // by truth; 0 if that has not occurred
	next     State
}

// New returns a Machine for the body of s or, if negated, its negation. Variable i
// reads tracks[i], and those are all the tracks from 0 to some last one.
func New(m *limit.Meter, s *rule.Rule, negated bool, tracks []formula.Track, letters Letters) *Machine {
	mc := &Machine{
		tracks: int(slices.Max(tracks)) + 1, tree: make([]decision, 1),
		atoms: atoms{letters: letters, declared: s.Alphabet, byNode: map[*formula.Expr]*atom{}, byGuard: map[*formula.Expr]*atom{}},
	}
	content, possible := mc.abstracted(m, s.Body, tracks)
	mc.formulas = rewrite.NewTable(m, possible)
	root := mc.formulas.Signed(mc.formulas.Of(content, mc.tracks), negated)
	marks := map[bool]func(*formula.Expr) bool{false: mc.marker(false), true: mc.marker(true)}
	mc.Progression = NewProgression(mc.formulas.Table, root, func(guard *formula.Expr, later bool) { marks[later](guard) })
	return mc
}

// Tracks returns the length of a tuple.
func (mc *Machine) Tracks() int { return mc.tracks }

// Size returns the number of decisions that are remembered.
func (mc *Machine) Size() int { return len(mc.tree) }

// Step returns what is left of q after a tuple letter.
func (mc *Machine) Step(q State, tuple []int32, guess Guess) State {
	if q == Nothing || q == Everything {
		return q
	}
	at, known := mc.roots.Get(int32(q), guess.number(), 0)
	if !known {
		return mc.learn(q, tuple, guess)
	}
	steps := 1
	for ; at != 0 && mc.tree[at].atom != nil; steps++ {
		at = mc.tree[at].children[mc.truth(mc.tree[at].atom, tuple)]
	}
	mc.meter.Work(steps)
	if at == 0 {
		return mc.learn(q, tuple, guess)
	}
	return mc.tree[at].next
}

func (g Guess) number() int32 {
	if g {
		return 1
	}
	return 0
}

// learn computes a step, and adds the atoms that it asked for to the tree. Equal
// answers lead to equal questions, so its path starts as one that is there.
func (mc *Machine) learn(q State, tuple []int32, guess Guess) State {
	var asked []*atom
	next := mc.progress(q, guess, func(a *atom) truth {
		asked = append(asked, a)
		return mc.truth(a, tuple)
	})
	at := mc.roots.Intern(int32(q), guess.number(), 0, int32(len(mc.tree)))
	for _, a := range asked {
		if int(at) == len(mc.tree) {
			mc.tree = append(mc.tree, decision{atom: a})
		}
		child := &mc.tree[at].children[mc.truth(a, tuple)]
		if *child == 0 {
			*child = int32(len(mc.tree))
		}
		at = *child
	}
	mc.tree = append(mc.tree, decision{next: next})
	return next
}

// An Equality says that two tracks agree on a field, or on the WholeLetter.
type Equality struct {
	Tracks [2]formula.Track
	Field  int
}

// WholeLetter is the Field of an Equality of letters.
const WholeLetter = -1

// Equalities returns some that must hold of the next letter, or q leads to Everything.
func (mc *Machine) Equalities(q State) (needed []Equality) {
	for _, candidate := range mc.list {
		if candidate.Op != formula.OpSame && candidate.Op != formula.OpSameLetter {
			continue
		}
		onlyCandidateFails := func(a *atom) truth {
			if a == candidate {
				return fails
			}
			return unknown
		}
		if mc.progress(q, Pessimistic, onlyCandidateFails) == Everything {
			needed = append(needed, Equality{Tracks: [2]formula.Track{candidate.Track, candidate.Other}, Field: candidate.field})
		}
	}
	return needed
}
