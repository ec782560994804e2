package schedule

import "github.com/symnfh/symnfh/internal/limit"

const (
	// firstBudget is a few milliseconds of work, in which the first way finishes most
	// small problems undisturbed.
	firstBudget = 1 << 20
	// budgetGrowth keeps the work that restarts waste to a third of the last try.
	budgetGrowth = 4
)

// Restarts chooses between two ways that cannot race, because both write to one BDD
// manager. It serves a series of like problems: each starts with the way and the budget
// that finished the one before.
type Restarts struct {
	budget int64
	way    int
}

// Run tries the ways in turn, with a growing budget, until one finishes.
func (r *Restarts) Run(m *limit.Meter, first, second func()) {
	ways := [2]func(){first, second}
	for r.budget = max(r.budget, firstBudget); ; r.budget *= budgetGrowth {
		for range ways {
			if m.Try(r.budget, ways[r.way]) {
				return
			}
			r.way = 1 - r.way
		}
	}
}
