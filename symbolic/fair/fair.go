// Package fair has the methods for the question that all others about circuits come down
// to: does this circuit have a fair run, and which?
//
// It is part of the engine and not of the promised API.
package fair

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/prove"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/system"
)

// Method is one way to look for a fair run.
type Method = schedule.Method[*circuit.Circuit, circuit.Answer]

// StatesAsBits is the name of the method that finds the shortest finite words.
const StatesAsBits = "states as bits"

// Induction is the name of the method that suits proofs about large circuits.
const Induction = "induction"

// backwardsDelay, a few hundredths of a second, spares the many easy questions a second encoding.
const backwardsDelay = 1 << 20

// walkDelay lets the bounded search go first, as its runs are shorter.
const walkDelay = 1 << 22

// Favour multiplies the share of a method that is likely to win. The others then still get a
// fifth of the work or so.
const Favour = 8

// Methods returns them all. The first always gets an answer in the end.
func Methods() []Method {
	return append([]Method{
		fairCycles(),
		{Name: "fair cycles, backwards", Run: Deciding(system.Backwards), Delay: backwardsDelay},
		boundedSearch(),
		{Name: "walk", Suits: hasLoops, Run: Deciding(prove.Walk), Share: 2, Delay: walkDelay},
	}, Reaching()...)
}

func fairCycles() Method {
	return Method{Name: "fair cycles", Run: Deciding(system.Forwards), Share: 3}
}

func boundedSearch() Method {
	return Method{Name: "bounded search", Run: Deciding(prove.BoundedSearch), Share: 2}
}

func induction() Method { return Method{Name: Induction, Run: Deciding(prove.Induction), Share: 2} }

// Reaching returns those that are worth running on the tableau of a formula on finite
// words, which has no cycle to look for. Short words have a bounded search of their own.
func Reaching() []Method {
	return []Method{
		{Name: StatesAsBits, Applies: isFinite, Run: Deciding(system.Substitution)},
		induction(),
		{Name: "localization", Suits: hasManyConstraints, Run: Deciding(byLocalization), Share: 2},
	}
}

func isFinite(c *circuit.Circuit) bool { return c.Finite }

func hasLoops(c *circuit.Circuit) bool { return !c.Finite }

// Deciding makes the Run of a method that gives up by answering Undecided.
func Deciding[Q any](decide func(*limit.Meter, Q) circuit.Answer) func(Q, *limit.Meter) (circuit.Answer, bool) {
	return func(question Q, m *limit.Meter) (circuit.Answer, bool) {
		answer := decide(m, question)
		return answer, answer.Outcome != circuit.Undecided
	}
}

// Search returns the first answer, and the name of its method. If only is set, just that
// method runs.
func Search(m *limit.Meter, c *circuit.Circuit, only string) (circuit.Answer, string) {
	methods := Methods()
	for i, method := range methods {
		if slices.Contains(favourites(c), method.Name) {
			methods[i].Share *= Favour
		}
	}
	answer, name, _ := schedule.Race(m, c, schedule.Only(only, methods))
	return answer, name
}

// favourites names the methods that nearly always win on models like those of c.
func favourites(c *circuit.Circuit) []string {
	switch {
	case c.Wide:
		return []string{boundedSearch().Name, induction().Name}
	case !c.Weak && len(c.Lemmas) > 0: // a SAT solver is poor at long fair loops, and diagrams have found the states
		return []string{fairCycles().Name}
	}
	return nil
}
