package prove

import (
	"errors"
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

// A cube is the set of states in which all its literals hold. They read no input.
type cube []circuit.Lit

// A lemma says that no state of a cube is reached.
type lemma struct {
	excluded cube // sorted
	// signature has a bit for each literal, which settles most tests of inclusion.
	signature uint64
}

func newLemma(excluded cube) lemma {
	l := lemma{excluded: slices.Sorted(slices.Values(excluded))}
	for _, lit := range excluded {
		const golden = 0x9e3779b97f4a7c15 // spreads the literals over the 64 bits
		l.signature |= 1 << (uint64(lit) * golden >> 58)
	}
	return l
}

// implies reports whether every literal of l is in other.
func (l lemma) implies(other lemma) bool {
	if l.signature&^other.signature != 0 {
		return false
	}
	return !slices.ContainsFunc(l.excluded, func(lit circuit.Lit) bool {
		_, found := slices.BinarySearch(other.excluded, lit)
		return !found
	})
}

// frames holds the lemmas of IC3, and one solver with a step of the circuit from any frame.
type frames struct {
	meter *limit.Meter
	// lemmas has each lemma at the last level at which it is known. Level 0 is Init.
	lemmas [][]lemma

	loaded  *circuit.Circuit
	step    *cnf.Unrolling
	solver  *sat.Circuit // that of step
	initial *cnf.Unrolling
	// switches has for each level a literal that turns on its lemmas and the next switch.
	switches []sat.Lit
	// live and stale count the clauses of the solver that are lemmas, and that were.
	live, stale int
}

func (f *frames) top() int { return len(f.lemmas) - 1 }

// load makes new solvers for c.
func (f *frames) load(c *circuit.Circuit) {
	f.loaded, f.step, f.initial = c, cnf.Unroll(f.meter, c), cnf.UnrollFromInit(f.meter, c)
	f.solver, f.switches, f.live, f.stale = f.step.Solver, nil, 0, 0
	f.initial.At(0).Require(c.Invariants...)
	f.step.Constrain(0)
	f.step.At(0).Require(c.Lemmas...)
	f.step.At(1).Require(c.Invariants...)
	for level, lemmas := range f.lemmas {
		f.addSwitch()
		for _, l := range lemmas {
			f.addClause(l, level)
		}
	}
	for _, l := range c.Conjuncts(c.Init...) {
		f.solver.Add(f.switches[0].Not(), f.step.At(0).Lit(l))
	}
}

func (f *frames) addSwitch() {
	f.switches = append(f.switches, f.solver.Var())
	if last := len(f.switches) - 1; last > 0 {
		f.solver.Add(f.switches[last-1].Not(), f.switches[last])
	}
}

func (f *frames) addClause(l lemma, level int) {
	f.live++
	f.solver.Add(mapped(append(f.step.At(0).Lits(l.excluded), f.switches[level]), sat.Lit.Not)...)
}

// within returns the assumptions that put the present state in a frame.
func (f *frames) within(level int) []sat.Lit {
	if level == 0 {
		return []sat.Lit{f.switches[0]}
	}
	return []sat.Lit{f.switches[level-1].Not(), f.switches[level]}
}

// reaches reports whether a step from the last frame can meet l.
func (f *frames) reaches(l circuit.Lit) bool {
	f.solver.Refocus()
	return f.solver.Solve(sat.Unlimited, append(f.within(f.top()), f.step.At(0).Lit(l))...) == sat.Satisfiable
}

// hasInitial reports whether states has an initial one, which is then the model of f.initial.
func (f *frames) hasInitial(states cube) bool {
	f.meter.Work(len(states))
	assumptions := f.initial.At(0).Lits(states)
	return !slices.Contains(assumptions, sat.False) && f.initial.Solver.Solve(sat.Unlimited, assumptions...) == sat.Satisfiable
}

// blocks reports whether no step enters states from the frame before level. If so, it
// returns enough of their literals for that, and for having no initial state. If not,
// such a step is the solver's model. None of states may be initial.
func (f *frames) blocks(states cube, level int) (core cube, isBlocked bool) {
	const queryCost = 32
	f.meter.Work(queryCost + 2*len(states))
	next, outside := f.step.At(1).Lits(states), mapped(f.step.At(0).Lits(states), sat.Lit.Not)
	if f.solver.SolveWithClause(sat.Unlimited, outside, append(f.within(level-1), next...)...) == sat.Satisfiable {
		return nil, false
	}
	core = inCore(f.solver, states, next)
	if !f.hasInitial(core) {
		return core, true
	}
	first := f.initial.At(0).Lits(states)
	if at := slices.Index(first, sat.False); at >= 0 {
		return append(core, states[at]), true
	}
	f.initial.Solver.Solve(sat.Unlimited, first...)
	core = append(core, inCore(f.initial.Solver, states, first)...)
	slices.Sort(core)
	return slices.Compact(core), true
}

// blockedAt returns the last level, if it is at least from, with a lemma that plainly excludes states.
func (f *frames) blockedAt(states cube, from int) (level int, isBlocked bool) {
	wanted := newLemma(states)
	for level := f.top(); level >= from; level-- {
		f.meter.Work(1 + len(f.lemmas[level])/4)
		if slices.ContainsFunc(f.lemmas[level], func(l lemma) bool { return l.implies(wanted) }) {
			return level, true
		}
	}
	return 0, false
}

// exclude adds a lemma up to level, and drops those that it implies.
func (f *frames) exclude(states cube, level int) {
	added := newLemma(states)
	for i, lemmas := range f.lemmas[:level+1] {
		f.meter.Work(1 + len(lemmas)/4)
		f.lemmas[i] = slices.DeleteFunc(lemmas, added.implies)
		dropped := len(lemmas) - len(f.lemmas[i])
		f.live, f.stale = f.live-dropped, f.stale+dropped
	}
	f.lemmas[level] = append(f.lemmas[level], added)
	f.addClause(added, level)
}

// tidy makes a new solver once stale clauses slow the old one more than that costs.
func (f *frames) tidy() {
	const leastStale = 200
	if f.stale > leastStale+f.live+f.loaded.Nodes()/16 {
		f.load(f.loaded)
	}
}

// advance adds a frame, and moves each lemma as far up as it holds. If a level is left
// without lemmas of its own, those above it are inductive.
func (f *frames) advance() (invariant []lemma, found bool) {
	f.lemmas = append(f.lemmas, nil)
	f.addSwitch()
	for level := 1; level < f.top(); level++ {
		for _, l := range slices.Clone(f.lemmas[level]) {
			f.meter.Work(len(f.lemmas[level]) / 4)
			if !slices.ContainsFunc(f.lemmas[level], l.implies) {
				continue // a lemma that has moved up implies it
			}
			f.tidy()
			f.solver.Refocus()
			if core, isBlocked := f.blocks(l.excluded, level+1); isBlocked {
				f.exclude(core, level+1)
			}
		}
		if len(f.lemmas[level]) == 0 {
			return slices.Concat(f.lemmas[level:]...), true
		}
	}
	return nil, false
}

var errNoInvariant = errors.New("internal error: the lemmas of induction are no invariant")

// certify checks in fresh solvers that the lemmas hold at the start, are kept by every
// step, and allow no bad step.
func certify(m *limit.Meter, c *circuit.Circuit, bad circuit.Lit, invariant []lemma) error {
	start, step := cnf.UnrollFromInit(m, c), cnf.Unroll(m, c)
	start.At(0).Require(c.Invariants...)
	step.Constrain(0)
	step.At(0).Require(c.Lemmas...)
	step.At(1).Require(c.Invariants...)
	for _, l := range invariant {
		step.Solver.Add(mapped(step.At(0).Lits(l.excluded), sat.Lit.Not)...)
	}
	isPossible := func(frame *cnf.Frame, lits ...circuit.Lit) bool {
		frame.Solver.Refocus()
		return frame.Solver.Solve(sat.Unlimited, frame.Lits(lits)...) != sat.Unsatisfiable
	}
	isBroken := func(l lemma) bool {
		return isPossible(start.At(0), l.excluded...) || isPossible(step.At(1), l.excluded...)
	}
	if isPossible(step.At(0), bad) || slices.ContainsFunc(invariant, isBroken) {
		return errNoInvariant
	}
	return nil
}
