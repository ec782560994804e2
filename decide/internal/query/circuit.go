package query

// The methods for circuits, on the tableau of the conditions: a latch for each temporal
// subformula, or for each state of an automaton. They suit formulas, whose automata have a
// state for each set of subformulas.

import (
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/symbolic/fair"
	"github.com/symnfh/symnfh/symbolic/words"
)

// onCircuit returns the Run that puts a query to one method for circuits.
func onCircuit(method fair.Method) func(*Query, *limit.Meter) (Solution, bool) {
	return func(q *Query, m *limit.Meter) (Solution, bool) {
		q = q.Fork(m)
		// The instances that the SAT search adds by the thousand would swamp it.
		for own := q.newInstances(); ; {
			p := words.Finite(m, q.shapes, q.tracks, q.shapes.And(own.nodes...))
			answer, decided := method.Run(p.Circuit, m)
			if answer.Outcome != circuit.Found {
				return nil, decided
			}
			run := answer.Run()
			if len(run.Steps) == 0 {
				return nil, false
			}
			if found := p.Words(run); !own.addViolated(found) {
				return q.replayed(found)
			}
		}
	}
}
