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
	return slices.Concat(schedule.Flags(fair.Methods()), schedule.Flags(alternationMethods(traits{})), []string{schedule.Flag(narrow.Name)})
}

// Runs returns the answer to p, and the name of the method that found it. If only is set,
// just that method runs.
func Runs(m *limit.Meter, p *compose.Problem, only string) (circuit.Answer, string) {
	m.Phase("searching")
	if p.Circuit != nil {
		return fair.Search(m, p.Circuit, only)
	}
	a := p.Alternation
	methods := alternationMethods(traits{standsStill: a.StandsStill(), isWide: a.Blocks[1].Wide, hasManyConstants: a.HasManyConstants()})
	answer, name, _ := schedule.Race(m, p, schedule.Only(only, methods))
	return answer, name
}

// traits are what the shares of the methods depend on.
type traits struct{ standsStill, isWide, hasManyConstants bool }

// alternationMethods differ in what they find soon. Subsets and game are complete. The first
// two end soon where they do not suit, and so can have large shares.
func alternationMethods(t traits) []schedule.Method[*compose.Problem, circuit.Answer] {
	constantsShare, guessesShare, copyingShare := int64(1), int64(1), int64(8)
	if t.isWide {
		copyingShare *= fair.Favour
	}
	if t.standsStill {
		constantsShare = 2 // what subsets would have had
	} else if t.hasManyConstants {
		guessesShare = 2 // since the constants cost the diagrams far more than the solver
	}
	copying := func(m *limit.Meter, p *compose.Problem) circuit.Answer { return p.Copying(m) }
	return []schedule.Method[*compose.Problem, circuit.Answer]{
		{Name: "simulation", Applies: where((*system.Alternation).CanSimulate), Run: deciding(system.Simulation), Share: 12},
		{Name: "copying", Applies: (*compose.Problem).CanCopy, Run: fair.Deciding(copying), Share: copyingShare},
		// It would try constants one at a time, where the game takes them all at once.
		{Name: "subsets", Suits: func(*compose.Problem) bool { return !t.standsStill }, Run: deciding(system.Subsets), Share: 2},
		{Name: "game", Run: deciding(system.Game), Share: 2},
		{
			Name: "game, with namesakes tied", Applies: where((*system.Alternation).CanTie),
			// With one model, copying does the same for less.
			Suits: func(p *compose.Problem) bool { return p.Models[0] != p.Models[len(p.Models)-1] },
			Run:   deciding(system.Tied), Share: 4,
		},
		{Name: "guesses", Applies: where((*system.Alternation).CanGuess), Run: deciding(system.Guesses), Share: guessesShare},
		{
			Name: "game, with most constants fixed", Applies: where((*system.Alternation).HasManyConstants),
			Run: deciding(system.FixedConstants), Share: constantsShare,
		},
	}
}

func where(holds func(*system.Alternation) bool) func(*compose.Problem) bool {
	return func(p *compose.Problem) bool { return holds(p.Alternation) }
}

func deciding(decide func(*limit.Meter, *system.Alternation) circuit.Answer) func(*compose.Problem, *limit.Meter) (circuit.Answer, bool) {
	return fair.Deciding(func(m *limit.Meter, p *compose.Problem) circuit.Answer { return decide(m, p.Alternation) })
}
