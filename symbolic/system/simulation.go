package system

// Symbolic simulation (after Bryant). A model without inputs, such as a protocol whose
// secrets are frozen variables, has one run from each first state. Each latch at each step
// is then a function of the first state, and once all those functions repeat, they are a
// lasso that stands for all runs. The formula is evaluated on it, and the quantifiers range
// over first states, so alternation costs nothing more. There is no relation and no image,
// but the lasso must be short.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/table"
)

// IsClosed reports whether each state of c has at most one successor.
func IsClosed(c *circuit.Circuit) bool {
	isInput := c.Support(c.Roots()...)
	for _, l := range c.Latches {
		isInput[c.Index(l.Lit)] = false
	}
	return !slices.Contains(isInput, true)
}

// CanSimulate reports whether Simulation applies. The formula must not look back.
func (a *Alternation) CanSimulate() bool {
	return a.Wanted != nil && !slices.ContainsFunc(a.Wanted.Latches, func(l circuit.Latch) bool { return !l.Obligation })
}

// simulation is the lasso of all runs.
type simulation struct {
	*encoding
	// steps has for each position the function of each variable, by its index.
	steps [][]bdd.Node
	lassoShape
}

// Simulation gives up if the lasso is longer than the control of a program makes it.
func Simulation(m *limit.Meter, a *Alternation) circuit.Answer {
	g := a.Wanted.Graph
	whole := g.Product(append([]*circuit.Circuit{a.Wanted}, a.Models...)...)
	whole.Order, whole.Lemmas = nil, nil // they are about sets of states
	s := &simulation{encoding: newEncoding(m, whole, 0)}
	if !s.simulate(g.Product(a.Models...)) {
		return circuit.Answer{}
	}
	wanted := s.accepted(a.Wanted)
	for i := len(a.Models) - 1; i > 0; i-- {
		hide := s.Hider(mapped(a.Models[i].Latches, func(l circuit.Latch) bdd.Level { return s.level(l.Lit) }))
		if i%2 == 0 {
			wanted = hide.And(s.startsOfRuns(a.Models[i]), wanted)
		} else {
			wanted = s.Not(hide.And(s.startsOfRuns(a.Models[i]), s.Not(wanted)))
		}
	}
	wanted = s.And(s.startsOfRuns(a.Models[0]), wanted)
	if wanted == bdd.False {
		return circuit.Answer{Outcome: circuit.Impossible}
	}
	return circuit.Answer{Outcome: circuit.Found, Run: func() circuit.Run { return s.runFrom(s.Choose(wanted, state(nil).at)) }}
}

// simulate reports whether the functions repeat soon.
func (s *simulation) simulate(c *circuit.Circuit) bool {
	now := make([]bdd.Node, len(c.Vars))
	for _, l := range c.Latches {
		now[c.Index(l.Lit)] = s.Var(s.level(l.Lit))
	}
	for _, l := range c.Conjuncts(c.Init...) {
		if i, isVar := c.VarIndex(l); isVar {
			now[i] = s.diagram(circuit.True.Is(!l.Negated()))
		}
	}
	var seen table.Lists[bdd.Node]
	nexts := mapped(c.Latches, func(l circuit.Latch) circuit.Lit { return l.Next })
	for ; s.length < shallow; s.length++ {
		s.Meter().Round()
		s.Meter().Work(len(now))
		earlier, isNew := seen.Intern(now)
		if !isNew {
			s.loop = int(earlier)
			return true
		}
		s.steps, now = append(s.steps, now), make([]bdd.Node, len(now))
		for i, f := range s.at(s.length, nexts) {
			now[c.Index(c.Latches[i].Lit)] = f
		}
	}
	return false
}

// at returns the functions of some roots at a position.
func (s *simulation) at(position int, roots []circuit.Lit) []bdd.Node {
	return s.evaluate(roots, s.isVariable, func(variables []circuit.Lit) []bdd.Node {
		return mapped(variables, func(v circuit.Lit) bdd.Node { return s.steps[position][s.graph.Index(v)] })
	})
}

// startsOfRuns returns the first states whose path is a fair run of c.
func (s *simulation) startsOfRuns(c *circuit.Circuit) bdd.Node {
	conditions, met := s.at(0, c.Init), make([]bdd.Node, len(c.Fairness))
	for position := range s.length {
		conditions = append(conditions, s.at(position, slices.Concat(c.Invariants, c.Constraints))...)
	}
	for position := s.loop; position < s.length; position++ {
		for i, f := range s.at(position, c.Fairness) {
			met[i] = s.Or(met[i], f)
		}
	}
	return all(s.Manager, append(conditions, met...)...)
}

// accepted returns the first states on whose run the formula of a tableau holds. It gives the
// Next of each obligation, at each position, the truth of its formula at the one after.
func (s *simulation) accepted(tableau *circuit.Circuit) bdd.Node {
	holdsFirst := map[circuit.Lit]bdd.Node{}
	var solve func(l circuit.Latch)
	solve = func(l circuit.Latch) {
		if _, isKnown := holdsFirst[l.Lit]; isKnown {
			return
		}
		holdsFirst[l.Lit] = bdd.False
		isRead := tableau.Support(l.Demands)
		for _, part := range tableau.Latches {
			if isRead[tableau.Index(part.Next)] {
				solve(part)
			}
		}
		holdsFirst[l.Lit] = s.solved(l, isEndless(tableau, l))
	}
	var conjuncts []bdd.Node
	for _, l := range tableau.Latches {
		if slices.Contains(tableau.Init, l.Lit) {
			solve(l)
			conjuncts = append(conjuncts, holdsFirst[l.Lit])
		}
	}
	return all(s.Manager, conjuncts...)
}

// solved returns where the formula of an obligation holds at the first position, once those of
// its parts are solved. One pass backwards round the loop settles a fixpoint at its start.
func (s *simulation) solved(l circuit.Latch, isEndless bool) bdd.Node {
	holds, index := s.diagram(circuit.True.Is(isEndless)), s.graph.Index(l.Next)
	before := func(position int) bdd.Node { return s.at(position, []circuit.Lit{l.Demands})[0] }

	// G gathers conjuncts, and F those of its negation. Most are the same at many positions,
	// and taking each once spares a large conjunction at every one.
	conjuncts := s.graph.Conjuncts(l.Demands.Is(isEndless))
	if own := slices.Index(conjuncts, l.Next.Is(isEndless)); own >= 0 {
		conjuncts = slices.Delete(conjuncts, own, own+1)
		gathered, isGathered := bdd.True, map[bdd.Node]bool{}
		before = func(position int) bdd.Node {
			fresh := slices.DeleteFunc(s.at(position, conjuncts), func(f bdd.Node) bool { return isGathered[f] })
			for _, f := range fresh {
				isGathered[f] = true
			}
			gathered = s.Local(func() bdd.Node { return s.And(gathered, all(s.Manager, fresh...)) })
			return s.Iff(gathered, s.diagram(circuit.True.Is(isEndless)))
		}
	}
	for _, first := range []int{s.loop, 0} {
		for position := s.length - 1; position >= first; position-- {
			s.steps[position][index] = holds
			holds = before(position)
		}
	}
	return holds
}

func (s *simulation) runFrom(first state) circuit.Run {
	return circuit.Run{Loop: s.loop, Steps: mapped(s.steps, func(functions []bdd.Node) circuit.Values {
		s.Meter().Work(len(functions))
		return mapped(functions, func(f bdd.Node) bool { return s.Eval(f, first.at) })
	})}
}
