package query

// The methods for circuits, on the tableau of the conditions: a latch for each temporal
// subformula, or for each state of an automaton. They suit formulas, whose automata have a
// state for each set of subformulas. The tableau is built once for all of them.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/fair"
	"github.com/symnfh/symnfh/symbolic/words"
)

// onCircuit returns the step that races the methods for circuits, or the only one of them
// that is named. If it answers, winner has the name of its method.
func (q *Query) onCircuit(only string, share shares, winner *string) schedule.Method[*Query, Solution] {
	methods := schedule.Only(only, fair.Reaching())
	if q.Shortest {
		methods = slices.DeleteFunc(methods, func(method fair.Method) bool { return method.Name != fair.StatesAsBits })
	}
	var total int64
	for i := range methods {
		methods[i].Share = share.provers
		if methods[i].Name == fair.StatesAsBits {
			methods[i].Share = share.bits
		}
		total += methods[i].Share
	}
	run := func(q *Query, m *limit.Meter) (Solution, bool) {
		q = q.Fork(m)
		// The instances that the SAT search adds by the thousand would swamp it.
		for own := q.newInstances(); ; {
			p := words.Finite(m, q.formulas, q.tracks, q.formulas.And(own.nodes...))
			answer, name, decided := schedule.Race(m, p.Circuit, methods)
			*winner = name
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
	return schedule.Method[*Query, Solution]{Applies: func(*Query) bool { return total > 0 }, Run: run, Share: total}
}
