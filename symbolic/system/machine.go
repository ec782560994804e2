package system

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/rule"
	"github.com/symnfh/symnfh/internal/text"
)

// machine is a slice of a model as a system, in a manager of its own. What is
// learnt about it there serves each of its copies.
type machine struct {
	slice
	*system
	encoder *encoder
	// states has every reachable state, and no other if explored is set.
	states   bdd.Node
	explored bool
	// deep means that they are too many steps away to be found one step at a time.
	deep bool
	// free are the variables that can have any value in any state.
	free     []*model.Var
	failures failures
	notes    []text.Note
}

// Knowing the reachable states makes all else cheaper, but is not worth any price.
const (
	// exploringWork is about a second.
	exploringWork = 1 << 25
	// exploringNodes is the size past which a set no longer makes the others smaller.
	exploringNodes = 1 << 14
	// shallow is more rounds than a program's control takes. A counter takes a round for each value.
	shallow = 1 << 11
)

// newMachine encodes a slice, in which a rule that fails allows anything.
func newMachine(meter *limit.Meter, s slice, order order) *machine {
	var levels levelCounter
	place := levels.place(order, []slice{s}, func(int) {})[0]
	m := bdd.NewStepwise(meter, int(levels.used))
	a := &machine{slice: s, system: product(m), encoder: newEncoder(m, place, map[string]int64{})}
	var valid []bdd.Node
	for _, v := range s.variables() {
		valid = append(valid, a.encoder.valid(v, false))
		if v.Constant() {
			a.fixed = append(a.fixed, place.bits[v.Index]...)
		} else {
			a.moving = append(a.moving, place.bits[v.Index]...)
			a.parts = append(a.parts, a.encoder.valid(v, true))
		}
	}
	a.states = all(m, valid...)
	initial, primer := []bdd.Node{a.states}, a.primer()
	for _, rule := range s.rules() {
		allows, fails := a.encoder.rule(rule)
		if rule.Kind == model.AfterStep {
			allows, fails = primer.Apply(allows), primer.Apply(fails)
		}
		if rule.Kind == model.AtStart {
			initial, a.failures.atStart = append(initial, allows), m.Or(a.failures.atStart, fails)
			continue
		}
		a.parts = append(a.parts, allows)
		if m.Intersects(fails, m.And(a.states, primer.Apply(a.states))) {
			a.failures.onStep = append(a.failures.onStep, fails)
		}
	}
	a.initial = all(m, initial...)
	slices.SortStableFunc(a.parts, byFirstNextBit(m, a.parts))
	a.fine, a.parts = a.parts, clustered(m, a.parts)
	a.fairness, a.strong = mapped(s.model.Fairness, a.encoder.holds), len(s.model.Fairness) > 0
	return a
}

// byFirstNextBit orders parts by the first bit that they give its next value.
func byFirstNextBit(m *bdd.Manager, parts []bdd.Node) func(f, g bdd.Node) int {
	first := map[bdd.Node]bdd.Level{}
	for _, part := range parts {
		support := m.Support(part)
		if i := slices.IndexFunc(support, func(level bdd.Level) bool { return level&1 == 1 }); i >= 0 {
			first[part] = support[i]
		}
	}
	return func(f, g bdd.Node) int { return cmp.Compare(first[f], first[g]) }
}

func (a *machine) name() string { return text.Printable(cmp.Or(a.model.Name, "the model")) }

func (a *machine) note(code, format string, args ...any) {
	if a.model.Automaton == nil {
		a.notes = append(a.notes, text.Notef(code, format, args...))
	}
}

func (a *machine) explore() {
	if !a.explored {
		a.states, a.explored = a.reachable(), true
	}
}

// exploreIfCheap is explore, unless that turns out to be dear.
func (a *machine) exploreIfCheap() {
	rounds := 0
	tooLarge := func(ring bdd.Node) bdd.Node {
		rounds++
		if rounds > shallow || a.Size(ring) > exploringNodes {
			return ring
		}
		return bdd.False
	}
	a.Meter().Try(exploringWork, func() {
		if forward := a.search(a.initial, bdd.True, unbounded, tooLarge); forward.found == bdd.False {
			a.states, a.explored = forward.reached, true
		}
	})
	a.deep = rounds > shallow
	if a.deep {
		a.Meter().Try(exploringWork, func() { a.states, a.explored = a.reachableBySquaring(), true })
	}
}

// prepare leaves a system whose fair paths are the words of the model, and in which
// every reachable state has one. Terms are those that will be read in its states.
func (a *machine) prepare(terms []*model.Expr) {
	a.exploreIfCheap()
	a.refuseFaults(terms)
	live := a.liveStates()
	if a.model.Words == model.Halting {
		live = a.haltingStates(live)
	}
	if live == a.states && !a.strong && a.model.Words == model.Infinite {
		a.free = slices.DeleteFunc(a.variables(), func(v *model.Var) bool { return !a.isFree(v) })
	}
	if a.explored {
		a.parts = clustered(a.Manager, mapped(a.parts, func(part bdd.Node) bdd.Node { return a.smaller(part, a.states) }))
	}
	a.system = a.within(a.Restrict(live, a.states))
	if a.model.Words != model.Infinite {
		a.system = a.padded()
	}
	if a.initial == bdd.False && a.model.Automaton != nil {
		a.Meter().Fail(rule.EmptyModel())
	}
}

// isFree reports whether nothing but its domain says what value v takes.
func (a *machine) isFree(v *model.Var) bool {
	if slices.ContainsFunc(v.Assigned(), func(e *model.Expr) bool { return model.Support(e) != nil }) {
		return false
	}
	bits := a.encoder.place.bits[v.Index]
	leavesFree := func(f bdd.Node, hide *bdd.Quantifier, valid bdd.Node) bool {
		return a.Implies(a.And(hide.Apply(f), valid), f)
	}
	hideNext, validNext := a.hider(mapped(bits, next)), a.encoder.valid(v, true)
	return leavesFree(a.initial, a.hider(bits), a.encoder.valid(v, false)) &&
		!slices.ContainsFunc(a.parts, func(part bdd.Node) bool { return !leavesFree(part, hideNext, validNext) })
}

// withInputs returns the system in which some free variables are no part of a state.
func (a *machine) withInputs(inputs []*model.Var) *system {
	s, valid := a.with(), bdd.True
	s.detailed = nil
	for _, v := range inputs {
		s.inputs, valid = append(s.inputs, a.encoder.place.bits[v.Index]...), a.And(valid, a.encoder.valid(v, false))
	}
	isInput := a.mark(s.inputs)
	s.moving = slices.DeleteFunc(s.moving, func(level bdd.Level) bool { return isInput[level] })
	s.initial = a.hider(s.inputs).Apply(s.initial)
	s.parts = clustered(a.Manager, append([]bdd.Node{valid}, mapped(s.parts, a.hider(mapped(s.inputs, next)).Apply)...))
	return s
}

func (a *machine) refuse(format string, args ...any) {
	if a.model.Automaton == nil {
		a.Meter().Fail(text.Errorf(text.Invalid, format, args...))
	}
}

// liveStates returns the states that have a fair infinite run.
func (a *machine) liveStates() bdd.Node {
	if a.initial == bdd.False {
		a.refuse("%s has no initial state", a.name())
	}
	live := a.states
	mayStop := len(a.model.Trans)+len(a.model.Invar) > 0 && !a.Implies(a.states, a.predecessors(bdd.True))
	if mayStop {
		a.explore()
		a.noteDeadlock()
	}
	if mayStop || a.strong {
		live = a.fairStates(a.states)
	}
	switch {
	case a.Intersects(a.initial, live):
	case a.strong:
		a.refuse("%s has no infinite run that meets its fairness constraints", a.name())
	default:
		a.refuse("%s has no infinite run: each ends in a deadlock; let a final state step to itself", a.name())
	}
	return live
}

func (a *machine) inputBits() (levels []bdd.Level) {
	for _, v := range a.variables() {
		if v.Role == model.Input {
			levels = append(levels, a.encoder.place.bits[v.Index]...)
		}
	}
	return levels
}

func (a *machine) noteDeadlock() {
	canStep := a.hider(a.inputBits()).And(a.predecessors(bdd.True), a.states)
	if stuck := a.AndNot(a.states, canStep); stuck != bdd.False {
		values := a.encoder.place.decode(a.slice, a.pick(stuck, nil))
		a.note("deadlock", "%s can reach a deadlock, such as %s; a path that ends there is no run",
			a.name(), a.model.Describe(values, a.cone))
	}
}

// haltingStates returns the live states from which a run halts.
func (a *machine) haltingStates(live bdd.Node) bdd.Node {
	halt := a.encoder.holds(a.model.Halt)
	halting := a.leadingTo(halt, live)
	if !a.Intersects(a.initial, halting) {
		a.refuse("no run of %s halts, and the empty set is no hyperword", a.name())
	}
	if a.model.Automaton == nil && a.Intersects(a.initial, a.fairStates(a.AndNot(live, halt))) {
		a.note("never-halts", "some runs of %s never halt, and give no word", a.name())
	}
	return halting
}

// padded returns the system in which each word ends, and is followed for ever by
// one state that has the bit ended.
func (a *machine) padded() *system {
	level := a.encoder.place.ended
	ended, ends := a.Var(level), a.Var(next(level))
	blank := a.Cube(slices.Sorted(slices.Values(a.moving)), state(nil).at)
	s := product(a.Manager)
	s.moving, s.fixed, s.fairness = append(slices.Clone(a.moving), level), a.fixed, []bdd.Node{ended}
	s.initial = a.AndNot(a.initial, ended)
	if a.model.EmptyWord {
		s.initial = a.Or(s.initial, a.And(ended, blank))
	}
	control := a.Or(a.Not(ended), ends)
	if a.model.Words == model.Halting {
		control = a.Iff(ends, a.Or(ended, a.encoder.holds(a.model.Halt)))
	}
	s.parts = []bdd.Node{control, a.Or(a.Not(ends), a.primer().Apply(blank))}
	for _, part := range a.parts {
		s.parts = append(s.parts, a.Or(ends, part))
	}
	s.parts = clustered(a.Manager, s.parts)
	return s
}
