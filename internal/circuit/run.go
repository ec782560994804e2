package circuit

import (
	"errors"
	"fmt"
	"slices"
)

// Values has the value of each variable at one step, by its index in Vars.
type Values []bool

// Run is a lasso, or a path whose last state is Settled. Constraints hold at every
// step of it, the last one too.
type Run struct {
	Steps []Values
	// Loop is the index of the step that follows the last, or NoLoop.
	Loop int
	// Cut marks a path that is not Settled, but is known to start a fair run whose loop is too long.
	Cut bool
}

// NoLoop is the Loop of a path.
const NoLoop = -1

// After returns the index of the step that follows step i. A path stays at its last.
func (r Run) After(i int) int {
	switch {
	case i+1 < len(r.Steps):
		return i + 1
	case r.Loop == NoLoop:
		return i
	}
	return r.Loop
}

// Simulate returns the value of every literal at a step. Variables past the end of
// values are false.
func (g *Graph) Simulate(values Values) func(Lit) bool {
	nodes := make([]bool, len(g.nodes))
	holds := func(l Lit) bool { return nodes[l.Node()] != l.Negated() }
	for id, n := range g.nodes {
		if n.left == leaf {
			nodes[id] = int(n.right) < len(values) && values[n.right]
		} else {
			nodes[id] = holds(n.left) && holds(n.right)
		}
	}
	return holds
}

// Replay returns an error unless run is a fair lasso of c, or a path to Settled.
func (c *Circuit) Replay(run Run) error {
	if len(run.Steps) == 0 || run.Loop < NoLoop || run.Loop >= len(run.Steps) {
		return errors.New("the run has no steps, or its loop starts outside them")
	}
	unmet := slices.Clone(c.Fairness)
	for i, values := range run.Steps {
		holds, isEnd := c.Simulate(values), run.Loop == NoLoop && i == len(run.Steps)-1
		fails := func(l Lit) bool { return !holds(l) }
		strays := func(l Latch) bool { return holds(l.Next) != run.Steps[run.After(i)][c.Index(l.Lit)] }
		switch {
		case i == 0 && slices.ContainsFunc(c.Init, fails):
			return errors.New("the first state of the run is not initial")
		case slices.ContainsFunc(c.Invariants, fails), slices.ContainsFunc(c.Constraints, fails):
			return fmt.Errorf("step %d of the run breaks a constraint", i+1)
		case isEnd && !run.Cut && fails(c.Settled):
			return errors.New("the run has no loop, and its last state is not settled")
		case isEnd:
			return nil
		case slices.ContainsFunc(c.Latches, strays):
			return fmt.Errorf("the state after step %d of the run is not its successor", i+1)
		case run.Loop != NoLoop && i >= run.Loop:
			unmet = slices.DeleteFunc(unmet, holds)
		}
	}
	if len(unmet) > 0 {
		return errors.New("the loop of the run is not fair")
	}
	return nil
}

// Outcome says whether a circuit has a fair run.
type Outcome uint8

// The outcomes.
const (
	Undecided Outcome = iota
	Found
	Impossible
)

// Answer is what a prover returns.
type Answer struct {
	Outcome Outcome
	// Run builds the run that was Found. That can cost more than knowing of it, so it is
	// called only for the prover that wins. The run has no steps if it is too long.
	Run func() Run
}

// Shortest returns the length and the loop of the shortest lasso that unrolls to the same
// as a given one, whose steps alike compares. A run may go round twice for a tableau's sake.
func Shortest(length, loop int, alike func(i, j int) bool) (shortLength, shortLoop int) {
	repeatsAfter := func(period int) bool {
		for i := loop + period; i < length; i++ {
			if !alike(i, i-period) {
				return false
			}
		}
		return true
	}
	period := 1
	for (length-loop)%period != 0 || !repeatsAfter(period) {
		period++
	}
	for loop > 0 && alike(loop-1, loop-1+period) {
		loop--
	}
	return loop + period, loop
}
