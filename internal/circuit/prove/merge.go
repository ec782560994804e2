package prove

// Signal correspondence finds the signals that are equal at every step, and merges
// them (van Eijk, 2000, with the speculative reduction of Mony and others, 2005). It
// starts from the guess that all are equal, and splits the classes until they are
// inductive. In a self-composition this leaves one copy of all that no secret reaches.
// A round costs a SAT query for each equality that hashing the gates does not settle.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/cnf"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

const (
	// equalityWork is the least budget for one equality. One that needs more is dropped.
	equalityWork = 1 << 20
	// equalityShare is the part of the work left that it may take, since others may rest on it.
	equalityShare = 8
	// The random walks end after this many steps that split nothing. The first is from
	// an initial state, and splits most. The others follow each counterexample.
	firstPatience, laterPatience = 32, 3
	// mostStale is how many counterexamples that split nothing end a round. They come
	// from equalities that the round still assumes, but has already refuted.
	mostStale = 8
)

// A merged circuit has the variables and the runs of its original, but reads only one
// signal of each class.
type merged struct {
	*circuit.Circuit
	// restore gives values, in place, to the variables that are no longer read.
	restore func(circuit.Run) circuit.Run
}

// reduced returns the part of c that matters, on a graph of its own.
func reduced(m *limit.Meter, c *circuit.Circuit) merged {
	m.Work(2 * c.Nodes())
	smaller, complete := c.Reduced()
	return merged{Circuit: bypassed(m, smaller), restore: complete}
}

// compacted returns c on a graph of its own, without the gates that it does not read.
func compacted(m *limit.Meter, c *circuit.Circuit) *circuit.Circuit {
	g := sameVariables(m, c.Graph)
	copyOf := g.Substitution(c.Graph, func(v circuit.Var) circuit.Lit { return g.Vars[c.Index(v.Lit)].Lit })
	return rebuilt(c, g, copyOf, copyOf)
}

func sameVariables(m *limit.Meter, source *circuit.Graph) *circuit.Graph {
	g := circuit.NewGraph(m)
	for _, v := range source.Vars {
		g.NewVar(v)
	}
	return g
}

// rebuilt returns c on g. What says which steps exist goes through exact, and what
// matters only at such steps goes through loose.
func rebuilt(c *circuit.Circuit, g *circuit.Graph, exact, loose func(circuit.Lit) circuit.Lit) *circuit.Circuit {
	d := c.On(g)
	for i, l := range d.Latches {
		d.Latches[i] = circuit.Latch{Lit: exact(l.Lit), Next: loose(l.Next), Obligation: l.Obligation}
	}
	for _, list := range []*[]circuit.Lit{&d.Init, &d.Invariants, &d.Constraints, &d.Lemmas} {
		*list = g.Conjuncts(mapped(*list, exact)...)
	}
	d.Fairness, d.Settled = mapped(d.Fairness, loose), exact(d.Settled)
	slices.Sort(d.Fairness)
	d.Fairness = slices.DeleteFunc(slices.Compact(d.Fairness), func(l circuit.Lit) bool { return l == circuit.True })
	return d
}

func mapped[From, To any](list []From, f func(From) To) []To {
	results := make([]To, len(list))
	for i, item := range list {
		results[i] = f(item)
	}
	return results
}

// merge merges the equal variables of c, and its equal gates if asked. If that takes
// more than budget, it returns c.
func (c merged) merge(m *limit.Meter, budget int64, withGates bool) merged {
	k := newClasses(m, c.Circuit)
	k.followers = mapped(c.Latches, func(l circuit.Latch) circuit.Lit { return l.Lit })
	for _, v := range k.inputs {
		k.followers = append(k.followers, v.Lit)
	}
	for _, node := range k.leader {
		if _, _, isGate := c.Operands(node); isGate && withGates {
			k.followers = append(k.followers, node)
		}
	}
	if !k.prove(budget) {
		return c
	}
	return merged{Circuit: k.leadersOnly(), restore: func(run circuit.Run) circuit.Run { return c.restore(k.restore(run)) }}
}

// prove guesses that each follower keeps its first value, and splits the classes until
// they are inductive. It reports false if that takes more than budget.
func (k *classes) prove(budget int64) bool {
	deadline, u := k.meter.Spent()+budget, cnf.UnrollFromInit(k.meter, k.c)
	u.Constrain(0)
	if u.Solver.Solve(budget) != sat.Satisfiable {
		return false
	}
	first := u.At(0).Values()
	holds := k.c.Simulate(first)
	for _, node := range k.followers {
		k.leader[node.Node()] = circuit.True.Is(holds(node))
	}
	k.refine(first, firstPatience)
	// The last round of each kind is a proof in a fresh solver, and the classes only get finer.
	for _, isBase := range []bool{true, false} {
		for k.round(isBase, deadline) {
			if k.meter.Spent() > deadline {
				return false
			}
		}
	}
	return true
}

// speculate copies the circuit into g as if the classes were right. For each node, own
// is what it computes from the leaders of its operands, and used is its leader.
func (k *classes) speculate(g *circuit.Graph, leaves []circuit.Lit) (own, used func(circuit.Lit) circuit.Lit) {
	gates := make([]circuit.Lit, k.c.Nodes())
	own = func(l circuit.Lit) circuit.Lit {
		if index, isVar := k.c.VarIndex(l); isVar {
			return leaves[index].Is(!l.Negated())
		}
		return gates[l.Node()].Is(!l.Negated())
	}
	used = func(l circuit.Lit) circuit.Lit { return own(k.leader[l.Node()]).Is(!l.Negated()) }
	for id := range gates {
		if left, right, isGate := k.c.Operands(circuit.Lit(2 * id)); isGate {
			gates[id] = g.And(used(left), used(right))
		}
	}
	return own, used
}

// round checks the classes at the first step, or else at one that follows a step at
// which they hold. It reports whether it is not yet proved that they do.
func (k *classes) round(isBase bool, deadline int64) (again bool) {
	c, g := k.c, circuit.NewGraph(k.meter)
	frame := cnf.NewEncoder(k.meter, sat.NewCircuit(k.meter), g).Frame(nil)
	leaves, conditions := mapped(c.Vars, g.NewVar), slices.Concat(c.Invariants, c.Constraints)
	if isBase {
		conditions = append(conditions, c.Init...)
	} else {
		k.assumeStepBefore(g, frame, leaves)
	}
	free := frame.Lits(mapped(g.Vars, func(v circuit.Var) circuit.Lit { return v.Lit }))
	frame.Require(mapped(conditions, g.Substitution(c.Graph, func(v circuit.Var) circuit.Lit { return leaves[c.Index(v.Lit)] }))...)
	own, used := k.speculate(g, leaves)
	nodes, leaders := slices.Clone(k.followers), slices.Clone(k.leader)
	differences := mapped(nodes, func(node circuit.Lit) circuit.Lit { return g.Xor(own(node), used(node)) })
	values, stale := frame.Lits(leaves), 0
	k.scramble(frame.Solver, free)
	for i, node := range nodes {
		if differences[i] == circuit.False || k.leader[node.Node()] != leaders[node.Node()] {
			continue
		}
		frame.Solver.Refocus()
		switch frame.Solver.Solve(max(equalityWork, (deadline-k.meter.Spent())/equalityShare), frame.Lit(differences[i])) {
		case sat.Satisfiable:
			again = true
			if !k.refine(mapped(values, frame.Solver.Value), laterPatience) {
				stale++
			}
			k.scramble(frame.Solver, free)
		case sat.Unsatisfiable:
			frame.Solver.Add(frame.Lit(differences[i]).Not())
		case sat.Undecided:
			again = true
			k.isolate(node)
		}
		if stale > mostStale || k.meter.Spent() > deadline {
			return true
		}
	}
	return again
}

// scramble makes the next counterexample a random one, which splits more.
func (k *classes) scramble(s *sat.Circuit, free []sat.Lit) {
	k.meter.Work(len(free) / 2)
	for _, l := range free {
		s.Prefer(l.Is(k.random.Uint64()&1 == 0))
	}
}

// assumeStepBefore requires a step at which the classes hold, and sets the latches in
// leaves to their values after it.
func (k *classes) assumeStepBefore(g *circuit.Graph, frame *cnf.Frame, leaves []circuit.Lit) {
	c, before := k.c, mapped(k.c.Vars, g.NewVar)
	own, used := k.speculate(g, before)
	facts := mapped(slices.Concat(c.Invariants, c.Constraints, c.Lemmas), used)
	for _, node := range k.followers {
		if _, isVar := c.VarIndex(node); !isVar {
			facts = append(facts, g.Iff(own(node), used(node)))
		}
	}
	frame.Require(facts...)
	for _, l := range c.Latches {
		leaves[c.Index(l.Lit)] = used(l.Next)
	}
}

// leadersOnly returns the circuit that reads only leaders. The classes hold only where the
// constraints do, so these keep their gates, and a merged latch leaves one behind.
func (k *classes) leadersOnly() *circuit.Circuit {
	c, g := k.c, sameVariables(k.meter, k.c.Graph)
	_, used := k.speculate(g, mapped(g.Vars, func(v circuit.Var) circuit.Lit { return v.Lit }))
	rest, next := c.On(c.Graph), map[int]circuit.Lit{circuit.False.Node(): circuit.False}
	for _, l := range c.Latches {
		next[l.Lit.Node()] = l.Next
	}
	var agreements []circuit.Lit
	rest.Latches = slices.DeleteFunc(rest.Latches, func(l circuit.Latch) bool {
		leader := k.leader[l.Lit.Node()]
		agreements = append(agreements, g.Iff(used(l.Next), used(next[leader.Node()]).Is(!leader.Negated())))
		return leader != l.Lit
	})
	d := rebuilt(rest, g, g.Substitution(c.Graph, func(v circuit.Var) circuit.Lit { return used(v.Lit) }), used)
	d.Constraints = append(d.Constraints, agreements...)
	return compacted(k.meter, d)
}

func (k *classes) restore(run circuit.Run) circuit.Run {
	for _, values := range run.Steps {
		for _, node := range k.followers {
			if index, isVar := k.c.VarIndex(node); isVar {
				leader := k.leader[node.Node()]
				values[index] = (leader > circuit.True && values[k.c.Index(leader)]) != leader.Negated()
			}
		}
	}
	return run
}
