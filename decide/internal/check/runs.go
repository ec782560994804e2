package check

import (
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/system"
)

// The runs of SMV models.

// RunMethods returns the names that Runs takes.
func RunMethods() []string { return schedule.Flags(runMethods(false)) }

// Runs returns the answer to p, and the name of the method that found it. If only is set,
// just that method runs.
func Runs(m *limit.Meter, p *system.Problem, only string) (system.Answer, string) {
	m.Phase("searching")
	answer, name, _ := schedule.Race(m, p, schedule.Only(only, runMethods(p.StandsStill())))
	return answer, name
}

type runMethod = schedule.Method[*system.Problem, system.Answer]

// runMethods differ in what they find soon. All but the last two are complete.
func runMethods(standsStill bool) []runMethod {
	narrowedShare := int64(1)
	if standsStill {
		narrowedShare = 2 // what subsets would have had
	}
	straight := func(p *system.Problem) bool { return !p.Alternates() }
	return []runMethod{
		{Name: "fair cycles", Applies: straight, Run: decided((*system.Problem).Forwards), Share: 3},
		{
			Name:    "fair cycles, with the tracks apart",
			Applies: func(p *system.Problem) bool { return straight(p) && len(p.Prefix) > 1 },
			Run:     decided((*system.Problem).ForwardsApart),
		},
		{
			Name:    "fair cycles, backwards",
			Applies: func(p *system.Problem) bool { return straight(p) && p.Deep() },
			Run:     decided((*system.Problem).Backwards),
		},
		{
			Name: "subsets",
			// It would try constants one at a time, where the game takes them all at once.
			Applies: func(p *system.Problem) bool { return p.Alternates() && !p.StandsStill() },
			Run:     decided((*system.Problem).Subsets),
			Share:   2,
		},
		{Name: "game", Applies: (*system.Problem).Alternates, Run: decided((*system.Problem).Game), Share: 2},
		{Name: "guesses", Applies: (*system.Problem).CanGuess, Run: decided((*system.Problem).Guesses)},
		{
			Name:    "game, with most constants fixed",
			Applies: (*system.Problem).CanNarrow,
			Run:     decided((*system.Problem).Narrowed),
			Share:   narrowedShare,
		},
	}
}

func decided(run func(*system.Problem) system.Answer) func(*system.Problem, *limit.Meter) (system.Answer, bool) {
	return func(p *system.Problem, m *limit.Meter) (system.Answer, bool) {
		answer := run(p.Fork(m))
		return answer, answer.Outcome != system.Undecided
	}
}
