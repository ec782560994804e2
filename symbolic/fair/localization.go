package fair

// Localization keeps only the constraints that it takes to rule out the short runs, and puts
// that smaller circuit to the other methods. If it has a run, it starts again with longer
// ones. It suits large conjunctions with a small conflict, and never finds a run.

import (
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/circuit/prove"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
)

// manyConstraints is a formula of a page or so. Below that the other methods need no help.
const manyConstraints = 64

// firstDepth is past the runs that are ruled out only for being too short.
const firstDepth = 4

func hasManyConstraints(c *circuit.Circuit) bool { return len(c.Constraints) >= manyConstraints }

func byLocalization(m *limit.Meter, c *circuit.Circuit) circuit.Answer {
	methods, localizer := []Method{fairCycles(), boundedSearch(), induction()}, prove.NewLocalizer(m, c)
	for depth := firstDepth; ; depth *= 2 {
		smaller := localizer.Within(depth)
		if smaller == nil || 2*len(smaller.Latches) > len(c.Latches) && 2*len(smaller.Constraints) > len(c.Constraints) {
			return circuit.Answer{}
		}
		if answer, _, _ := schedule.Race(m, smaller, methods); answer.Outcome == circuit.Impossible {
			return answer
		}
	}
}
