package check

// The runs of SMV models.

import (
	"slices"

	"github.com/symnfh/symnfh/decide/internal/narrow"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/symbolic/compose"
	"github.com/symnfh/symnfh/symbolic/fair"
	"github.com/symnfh/symnfh/symbolic/system"
)

// RunMethods returns the names that Runs takes.
func RunMethods() []string {
	return slices.Concat(schedule.Flags(fair.Methods()), schedule.Flags(alternationMethods(false)), []string{schedule.Flag(narrow.Name)})
}

// Runs returns the answer to p, and the name of the method that found it. If only is set,
// just that method runs.
func Runs(m *limit.Meter, p *compose.Problem, only string) (circuit.Answer, string) {
	m.Phase("searching")
	if p.Circuit != nil {
		return fair.Search(m, p.Circuit, only)
	}
	answer, name, _ := schedule.Race(m, p.Alternation, schedule.Only(only, alternationMethods(p.Alternation.StandsStill())))
	return answer, name
}

// alternationMethods differ in what they find soon. The first two are complete.
func alternationMethods(standsStill bool) []schedule.Method[*system.Alternation, circuit.Answer] {
	constantsShare := int64(1)
	if standsStill {
		constantsShare = 2 // what subsets would have had
	}
	return []schedule.Method[*system.Alternation, circuit.Answer]{
		// It would try constants one at a time, where the game takes them all at once.
		{Name: "subsets", Suits: func(*system.Alternation) bool { return !standsStill }, Run: fair.Deciding(system.Subsets), Share: 2},
		{Name: "game", Run: fair.Deciding(system.Game), Share: 2},
		{Name: "guesses", Applies: (*system.Alternation).CanGuess, Run: fair.Deciding(system.Guesses)},
		{
			Name: "game, with most constants fixed", Applies: (*system.Alternation).HasManyConstants,
			Run: fair.Deciding(system.FixedConstants), Share: constantsShare,
		},
	}
}
