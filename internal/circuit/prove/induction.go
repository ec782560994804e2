package prove

// If there is no fair run, there is a number of times that no path meets all of Fairness.
// So IC3 is asked about one round of fairness, then two, and so on, and keeps its lemmas
// (Claessen and Sörensson's k-liveness, 2012). For a safety property one round is enough.
// A path that IC3 finds is a good start for a run, and a bounded search tries to close it.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/sat"
)

const (
	// plainWork, about half a second, is what IC3 gets before equal gates are looked for,
	// and gateWork is what that may take. Few circuits need it, but those cannot do without.
	plainWork = 1 << 25
	gateWork  = 1 << 25
	// mostRoundLatches bounds the latches that count rounds. Lemmas over more are too slow to finish.
	mostRoundLatches = 1 << 14
)

// Induction proves by IC3 that c has no fair run. It also finds runs, which may be long.
func Induction(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	hasCopies, lean := len(c.Copies()) > 0, c
	if hasCopies || !c.Finite { // more latches then stop changing, which shortens the count of rounds
		m.Try(mergeBudget(c), func() { lean = withLeastObligations(m, c) })
	}
	d := reduced(m, lean)
	d = d.merge(m, mergeBudget(d.Circuit), false)
	proof := newLiveness(m, d.Circuit)
	run, outcome := proof.run(m.Spent() + plainWork/8)
	if outcome == circuit.Undecided && hasCopies {
		run, outcome = randomRun(m, d.Circuit)
	}
	if outcome == circuit.Undecided {
		run, outcome = proof.run(m.Spent() + plainWork)
	}
	if outcome == circuit.Undecided {
		// Starting again pays only if much is merged.
		if smaller := d.merge(m, gateWork, true); 8*len(smaller.Latches) < 7*len(d.Latches) || 4*smaller.Nodes() < 3*d.Nodes() {
			d, proof = smaller, newLiveness(m, smaller.Circuit)
		}
		run, outcome = proof.run(sat.Unlimited)
	}
	return d.answer(m, c, run, outcome)
}

type liveness struct {
	meter *limit.Meter
	c     *circuit.Circuit
	// seeded is c with more lemmas.
	seeded *circuit.Circuit
	// counting is seeded with latches that count rounds, and counted holds after the last.
	counting *circuit.Circuit
	counted  circuit.Lit
	rounds   int
	prover   *ic3
	// closingWork is what has been spent on closing paths.
	closingWork int64
}

func newLiveness(m *limit.Meter, c *circuit.Circuit) *liveness {
	l := &liveness{meter: m, c: c, seeded: withConditionalEqualities(m, c)}
	l.restart()
	if c.Finite {
		l.counted = l.counting.Settled
	} else {
		l.counted = l.addFlag(circuit.True) // a tableau starts with nothing put off, which is no round
		l.addRound()
	}
	l.prover.aim(l.counting, l.counted)
	return l
}

func (l *liveness) restart() {
	l.counting, l.counted, l.prover = l.seeded.On(l.seeded.Fork(l.meter)), circuit.True, &ic3{meter: l.meter}
}

// addFlag adds a latch that is set for good after the first step that meets condition.
func (l *liveness) addFlag(condition circuit.Lit) circuit.Lit {
	d := l.counting
	flag := d.NewVar(circuit.Var{Track: circuit.NoTrack})
	d.Latches, d.Init = append(d.Latches, circuit.Latch{Lit: flag, Next: d.Or(flag, condition)}), append(d.Init, flag.Not())
	return flag
}

func (l *liveness) addRound() {
	d, fairness := l.counting, l.counting.Fairness
	if l.c.Weak || len(fairness) == 0 {
		fairness = []circuit.Lit{d.And(fairness...)}
	}
	l.counted = d.And(mapped(fairness, func(fair circuit.Lit) circuit.Lit { return l.addFlag(d.And(l.counted, fair)) })...)
	l.rounds++
}

// countFromStable starts again, and counts only the rounds after a point of the path's own
// choice, from which all holds that must hold in the end.
func (l *liveness) countFromStable() {
	l.restart()
	d := l.counting
	stable := stabilizing(l.meter, d)
	l.counted = l.addFlag(d.NewVar(circuit.Var{Track: circuit.NoTrack}))
	for _, fact := range stable {
		d.Constraints = append(d.Constraints, d.Implies(l.counted, fact))
	}
	// What holds at every step from there on needs no latch in each round.
	d.Fairness = slices.DeleteFunc(d.Fairness, func(fair circuit.Lit) bool { return slices.Contains(stable, fair) })
}

// run goes on until the meter passes deadline.
func (l *liveness) run(deadline int64) (circuit.Run, circuit.Outcome) {
	for len(l.counting.Latches)-len(l.c.Latches) <= mostRoundLatches {
		path, outcome := l.prover.run(deadline)
		if outcome != circuit.Found {
			return circuit.Run{}, outcome
		}
		if run, found := l.close(path); found {
			return run, circuit.Found
		}
		if l.rounds == 1 {
			l.countFromStable()
		}
		// Too many rounds cost little, and each path that IC3 must find costs much.
		for range 1 + l.rounds/4 {
			l.addRound()
		}
		l.prover.aim(l.counting, l.counted)
	}
	return circuit.Run{}, circuit.Undecided
}

// close looks for a fair run that starts with path. It gets a quarter of all work.
func (l *liveness) close(path []circuit.Values) (circuit.Run, bool) {
	started := l.meter.Spent()
	run, found := completed(l.meter, l.c, path, max(glanceWork, started/4)-l.closingWork)
	l.closingWork += l.meter.Spent() - started
	return run, found
}

// completed looks for a fair run in a path, or from its end.
func completed(m *limit.Meter, c *circuit.Circuit, path []circuit.Values, budget int64) (circuit.Run, bool) {
	seen := newHistory(m, c)
	for _, step := range path {
		if run, found := seen.add(step); found {
			return run, true
		}
	}
	last := len(path) - 1
	rest, outcome := newBoundedSearch(m, startingAt(c, path[last])).search(budget)
	return joined(path[:last], rest), outcome == circuit.Found
}
