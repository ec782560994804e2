package bounded

// Ways to search one circuit. Conflict-driven search alone takes thousands of costly
// conflicts to arrive at what a plain guess gets nearly right.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/sat"
)

// Solve looks for words, for about budget units of work.
func (u *Unrolling) Solve(budget int64) sat.Outcome { return u.circuit.Solve(budget, u.sorted) }

// SolveUnsorted is Solve without the order of Sort, which helps to show that there are no
// words but makes them harder to find.
func (u *Unrolling) SolveUnsorted(budget int64) sat.Outcome { return u.circuit.Solve(budget) }

// SolveLeast is Solve that gives each track in turn the least word that fits. It
// suits conditions that leave little room, as it packs the words.
func (u *Unrolling) SolveLeast(budget int64) sat.Outcome {
	return u.circuit.SolveWishing(budget, u.wishes(least), u.sorted)
}

// SolveShortest is SolveLeast that ends the words as early as it can, and only then
// picks their letters.
func (u *Unrolling) SolveShortest(budget int64) sat.Outcome {
	var wishes []sat.Lit
	for _, cells := range u.letters.cells {
		for _, c := range slices.Backward(cells) {
			wishes = append(wishes, c.running.Not())
		}
	}
	return u.circuit.SolveWishing(budget, append(wishes, u.wishes(least)...), u.sorted)
}

func least(bit sat.Lit, _ bool) sat.Lit { return bit.Not() }

// SolveScattered is Solve that starts from long words of random letters, unsorted.
// It suits conditions that each ask for something to happen somewhere. The seed is
// fixed, so every run gives the same words.
func (u *Unrolling) SolveScattered(budget int64) sat.Outcome {
	scattered := func(bit sat.Lit, isRunning bool) sat.Lit { return bit.Is(isRunning || u.random.Uint64()&1 == 0) }
	return u.circuit.SolveWishing(budget, u.wishes(scattered))
}

// wishes has a value for each bit that is read, track by track as Sort spells them.
func (u *Unrolling) wishes(value func(bit sat.Lit, isRunning bool) sat.Lit) (wishes []sat.Lit) {
	fields := slices.Clone(u.leadingFields)
	for field := range u.letters.alphabet.Fields {
		if !slices.Contains(u.leadingFields, field) {
			fields = append(fields, field)
		}
	}
	for t := range formula.Track(len(u.letters.cells)) {
		if _, isFixed := u.letters.fixed[t]; isFixed {
			continue
		}
		for _, c := range u.letters.cells[t] {
			u.meter.Work(len(fields))
			wishes = append(wishes, value(c.running, true))
			for _, field := range fields {
				for _, bit := range slices.Backward(c.fields[field]) {
					wishes = append(wishes, value(bit, false))
				}
			}
		}
	}
	return wishes
}

// Conflict returns the indexes of some conditions that no words meet together, or nil if it
// finds none within budget.
func (u *Unrolling) Conflict(budget int64, conditions []*formula.Expr) (indexes []int) {
	assumptions := u.all(conditions, 0)
	if u.circuit.Solve(budget, assumptions...) != sat.Unsatisfiable {
		return nil
	}
	for _, l := range u.circuit.Core() {
		indexes = append(indexes, slices.Index(assumptions, l))
	}
	return indexes
}
