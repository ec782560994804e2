package circuit

import "slices"

// Support marks, by their index in Vars, the variables that roots read.
func (g *Graph) Support(roots ...Lit) []bool { return g.cone(roots, nil) }

// cone is Support that goes on from each variable to what next has for its index.
func (g *Graph) cone(roots []Lit, next map[int]Lit) []bool {
	marked, seen := make([]bool, len(g.Vars)), make([]bool, len(g.nodes))
	seen[0] = true
	for pending := slices.Clone(roots); len(pending) > 0; {
		id := pending[len(pending)-1].Node()
		pending = pending[:len(pending)-1]
		if seen[id] {
			continue
		}
		seen[id] = true
		if n := g.nodes[id]; n.left == leaf {
			marked[n.right], pending = true, append(pending, next[int(n.right)])
		} else {
			pending = append(pending, n.left, n.right)
		}
	}
	return marked
}

// Reduced returns c with only the latches that matter to its fair runs and to the
// values of kept. It drops those outside the cone of influence, and makes an input of
// each that can have any value in any state. A run of the result is one of c once it
// has been through complete, which leaves NoLoop if the loop gets too long.
func (c *Circuit) Reduced(kept ...Lit) (reduced *Circuit, complete func(Run) Run) {
	d := c.On(c.Graph)
	d.Init = c.Conjuncts(c.Init...)
	roots := slices.Concat(kept, c.Invariants, c.Constraints, c.Fairness, []Lit{c.Settled})
	first := map[Lit]bool{} // the initial values that tie a latch to no other
	for _, l := range d.Init {
		if _, isVar := c.VarIndex(l); isVar && !first[l.Not()] {
			first[l] = true
		} else {
			roots = append(roots, l)
		}
	}
	next := map[int]Lit{}
	for _, l := range c.Latches {
		next[c.Index(l.Lit)] = l.Next
	}
	inCone, free := c.cone(roots, next), c.FreeLatches(kept...)
	d.Init = slices.DeleteFunc(d.Init, func(l Lit) bool { return first[l] && !inCone[c.Index(l)] })
	var dropped, freed []Latch
	d.Latches, d.Invariants = nil, nil
	for _, l := range c.Latches {
		switch i := c.Index(l.Lit); {
		case free[i]:
			freed = append(freed, l)
		case inCone[i]:
			d.Latches = append(d.Latches, l)
		default:
			dropped = append(dropped, l)
		}
	}
	gone := slices.Clone(free)
	for _, l := range dropped {
		gone[c.Index(l.Lit)] = true
	}
	readsFree, readsGone := c.Readers(free), c.Readers(gone)
	d.Lemmas = slices.DeleteFunc(d.Lemmas, func(l Lit) bool { return readsGone[l.Node()] })
	for _, l := range c.Invariants {
		if readsFree[l.Node()] {
			d.Constraints = append(d.Constraints, l)
		} else {
			d.Invariants = append(d.Invariants, l)
		}
	}
	return d, func(run Run) Run { return c.withDropped(c.withFreed(run, freed), dropped, first) }
}

// Readers marks the nodes that read a marked variable.
func (g *Graph) Readers(marked []bool) []bool {
	reads := make([]bool, len(g.nodes))
	for id, n := range g.nodes {
		if n.left == leaf {
			reads[id] = marked[n.right]
		} else {
			reads[id] = reads[n.left.Node()] || reads[n.right.Node()]
		}
	}
	return reads
}

// FreeLatches marks, by their index in Vars, the latches that could as well be inputs:
// nothing restricts their values but invariants that read only such latches. Those that
// kept or Fairness reads are left out, since sets of states must tell their values.
func (c *Circuit) FreeLatches(kept ...Lit) []bool {
	stepping := slices.Concat(c.Constraints, c.Fairness)
	for _, l := range c.Latches {
		if !c.IsRelational(l) {
			stepping = append(stepping, l.Next)
		}
	}
	onSteps, inStates := c.Support(stepping...), c.Support(slices.Concat(kept, c.Init, c.Fairness, []Lit{c.Settled})...)
	free := make([]bool, len(c.Vars))
	for _, l := range c.Latches {
		free[c.Index(l.Lit)] = c.IsRelational(l) && !onSteps[c.Index(l.Next)] && !inStates[c.Index(l.Lit)]
	}
	for changed := true; changed; {
		others := make([]bool, len(free))
		for i := range free {
			others[i] = !free[i]
		}
		readsOther := c.Readers(others)
		mixed := slices.DeleteFunc(slices.Clone(c.Invariants), func(l Lit) bool { return !readsOther[l.Node()] })
		changed = false
		for i, isTied := range c.Support(mixed...) {
			changed, free[i] = changed || isTied && free[i], free[i] && !isTied
		}
	}
	return free
}

// withFreed gives the Next of each latch the value that the latch has after the step.
func (c *Circuit) withFreed(run Run, freed []Latch) Run {
	filled := Run{Loop: run.Loop, Cut: run.Cut}
	for i, values := range run.Steps {
		values = slices.Clone(values)
		for _, l := range freed {
			values[c.Index(l.Next)] = run.Steps[run.After(i)][c.Index(l.Lit)] != l.Next.Negated()
		}
		filled.Steps = append(filled.Steps, values)
	}
	return filled
}

// LongestLoop is the most steps that are taken to close a loop. Nobody reads a longer
// one, and a wide counter has no shorter.
const LongestLoop = 1 << 14

// withDropped simulates some latches along a run, round its loop until they repeat too.
func (c *Circuit) withDropped(run Run, dropped []Latch, first map[Lit]bool) Run {
	state := make([]byte, len(dropped))
	for j, l := range dropped {
		if first[l.Lit] {
			state[j] = 1
		}
	}
	var steps []Values
	seenAt := map[string]int{}
	for i := 0; len(steps) < len(run.Steps)+LongestLoop; i = run.After(i) {
		if i == run.Loop {
			if loop, repeats := seenAt[string(state)]; repeats {
				return Run{Steps: steps, Loop: loop}
			}
			seenAt[string(state)] = len(steps)
		} else if run.Loop == NoLoop && len(steps) == len(run.Steps) {
			break
		}
		values := slices.Clone(run.Steps[i])
		for j, l := range dropped {
			values[c.Index(l.Lit)] = state[j] == 1
		}
		steps = append(steps, values)
		holds := c.Simulate(values)
		for j, l := range dropped {
			state[j] = 0
			if holds(l.Next) {
				state[j] = 1
			}
		}
	}
	return Run{Steps: steps[:len(run.Steps)], Loop: NoLoop, Cut: run.Cut || run.Loop != NoLoop}
}
