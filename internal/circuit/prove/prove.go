// Package prove has the methods that ask a SAT solver whether a circuit has a fair run:
// [BoundedSearch] for short runs, and [Induction] for proofs. They need no variable
// order, and so suit circuits with wide data, where decision diagrams grow too large.
//
// Each only reads the circuit that it is given. A run is replayed and an invariant is
// checked in a fresh solver before either becomes an answer.
package prove

import (
	"fmt"
	"slices"
	"sync"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

const (
	// mergeWorkPerNode pays for some tens of rounds of signal correspondence, and
	// mostMergeWork, about half a second, keeps it from holding up a large circuit.
	mergeWorkPerNode = 2000
	leastMergeWork   = 1 << 22
	mostMergeWork    = 1 << 25
	// glanceWork, a few milliseconds, is the search before signals are merged. Most runs are found in it.
	glanceWork = 1 << 19
	// leastClosingWork is the least that may be spent on closing a loop.
	leastClosingWork = 1 << 22
)

func mergeBudget(c *circuit.Circuit) int64 {
	obligations := slices.DeleteFunc(slices.Clone(c.Latches), func(l circuit.Latch) bool { return !l.Obligation })
	if 2*len(obligations) > len(c.Latches) {
		return leastMergeWork // a formula has its equal parts merged already
	}
	return min(max(mergeWorkPerNode*int64(c.Nodes()), leastMergeWork), mostMergeWork)
}

// BoundedSearch looks for ever longer runs, until the unrolling is too large.
func BoundedSearch(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	d := reduced(m, c)
	search := newBoundedSearch(m, d.Circuit)
	run, outcome := search.search(glanceWork + mergeBudget(d.Circuit))
	if outcome == circuit.Undecided {
		// Starting again pays only if much is merged.
		if smaller := d.merge(m, mergeBudget(d.Circuit), false); 4*smaller.Nodes() < 3*d.Nodes() {
			d, search = smaller, newBoundedSearch(m, smaller.Circuit)
		}
		run, outcome = search.search(sat.Unlimited)
	}
	return d.answer(m, c, run, outcome)
}

// answer turns a run of c, whose loop may close only in part, into one of its original.
func (c merged) answer(m *limit.Meter, original *circuit.Circuit, run circuit.Run, outcome circuit.Outcome) circuit.Answer {
	if outcome != circuit.Found {
		return circuit.Answer{Outcome: outcome}
	}
	return circuit.Answer{Outcome: circuit.Found, Run: sync.OnceValue(func() circuit.Run {
		if run.Loop == circuit.NoLoop && !c.Finite {
			run = continued(m, c.Circuit, run)
		}
		if run.Loop != circuit.NoLoop {
			run = closed(m, c.Circuit, run)
		}
		for i, values := range run.Steps {
			run.Steps[i] = values[:len(original.Vars)]
		}
		run = c.restore(run)
		m.Work(len(run.Steps) * original.Nodes() / 4)
		if err := original.Replay(run); err != nil {
			m.Fail(fmt.Errorf("internal error: %w", err))
		}
		return run
	})}
}

func closingBudget(m *limit.Meter) int64 { return max(leastClosingWork, m.Spent()/4) }

// continued adds a loop to a path that is settled, if one is found soon.
func continued(m *limit.Meter, c *circuit.Circuit, path circuit.Run) circuit.Run {
	last := len(path.Steps) - 1
	if rest, outcome := newLoopSearch(m, c, path.Steps[last]).search(closingBudget(m)); outcome == circuit.Found {
		return joined(path.Steps[:last], rest)
	}
	return path
}

// newLoopSearch looks for a lasso that starts in the state of step.
func newLoopSearch(m *limit.Meter, c *circuit.Circuit, step circuit.Values) *boundedSearch {
	d := startingAt(c, step)
	d.Settled = circuit.False
	return newBoundedSearch(m, d)
}

// closed takes a lasso whose inputs can be repeated forever, and returns one in which all
// latches repeat. If that is too long, it returns the start of the run.
func closed(m *limit.Meter, c *circuit.Circuit, run circuit.Run) circuit.Run {
	// Two more rounds let registers settle. Beyond that, other inputs may close the loop sooner.
	const rounds = 3
	if short, isClosed := follow(m, c, run, rounds*len(run.Steps)); isClosed {
		return short
	}
	budget := closingBudget(m)
	long, isClosed := follow(m, c, run, min(circuit.LongestLoop, int(4*budget)/c.Nodes()))
	search := newLoopSearch(m, c, run.Steps[run.Loop])
	search.closeAll()
	if rest, outcome := search.search(budget); outcome == circuit.Found && (!isClosed || run.Loop+len(rest.Steps) < len(long.Steps)) {
		return joined(run.Steps[:run.Loop], rest)
	}
	return long
}

// startingAt returns c with the state of step as its only initial one.
func startingAt(c *circuit.Circuit, step circuit.Values) *circuit.Circuit {
	d := *c
	d.Init = mapped(c.Latches, func(l circuit.Latch) circuit.Lit { return l.Lit.Is(step[c.Index(l.Lit)]) })
	return &d
}

func joined(prefix []circuit.Values, rest circuit.Run) circuit.Run {
	if rest.Loop != circuit.NoLoop {
		rest.Loop += len(prefix)
	}
	rest.Steps = slices.Concat(prefix, rest.Steps)
	return rest
}
