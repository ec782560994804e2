package system

import (
	"github.com/symnfh/symnfh/internal/model"
)

// Outcome says whether the first block has the runs that are sought.
type Outcome uint8

// The outcomes.
const (
	Undecided Outcome = iota
	Found
	Impossible
)

// Answer is an Outcome, with what it takes to show the runs that were Found.
type Answer struct {
	Outcome Outcome
	space   *space
	path    finding
}

// Runs builds one for each track of the first block. On infinite words they have one
// length and one loop. Where that would be too long they are only a start, or nil.
func (a Answer) Runs() []model.Run {
	if a.Outcome != Found {
		return nil
	}
	a.space.meter.Phase("building the runs")
	return a.space.runs(a.path())
}

func (sp *space) answer(path finding, outcome Outcome) Answer {
	return Answer{Outcome: outcome, space: sp, path: path}
}

func (sp *space) exactAnswer(path finding) Answer {
	if path == nil {
		return Answer{Outcome: Impossible}
	}
	return sp.answer(path, Found)
}

func (sp *space) wholeProduct() *system {
	return product(sp.Manager, sp.innermost(), sp.models(0, 1)).withoutInputs()
}

// Forwards decides a problem that does not alternate, from its reachable states.
func (p *Problem) Forwards() Answer {
	sp := p.newSpace(false)
	return sp.exactAnswer(sp.wholeProduct().fairPath())
}

// ForwardsApart is Forwards with the bits of one track after those of another, which
// suits runs that have little in common.
func (p *Problem) ForwardsApart() Answer {
	sp := p.newSpace(true)
	return sp.exactAnswer(sp.wholeProduct().fairPath())
}

// Backwards decides a problem that does not alternate, without a search from the start
// that takes a round for each step.
func (p *Problem) Backwards() Answer {
	sp := p.newSpace(false)
	whole := sp.wholeProduct()
	return sp.exactAnswer(whole.fairPathIn(sp.arena(whole)))
}

// Subsets decides a problem that alternates, by a breadth-first subset construction.
func (p *Problem) Subsets() Answer {
	sp := p.newSpace(false)
	d, ok := sp.duel()
	if !ok {
		return Answer{}
	}
	d.outer = sp.pruned(d.outer)
	s := newSubsets(d)
	return sp.answer(newExplorer(s, s.breadthFirst()).hunt(sp.rooms[0], p.mostMacros))
}

// Game decides a problem that alternates, by a game. The subset construction is
// needed only where the partners lose, and goes first where they lose soonest.
func (p *Problem) Game() Answer {
	sp := p.newSpace(false)
	d, ok := sp.duel()
	if !ok {
		return Answer{}
	}
	return sp.play(d)
}

func (sp *space) play(d duel) Answer {
	d.outer = sp.pruned(d.outer)
	g, s := newGame(d, sp.arena), newSubsets(d)
	// An outer state may be hopeless from the start, and then no game need be played.
	if hopeless := newExplorer(s, g.guide(s)); hopeless.stuck != nil {
		return sp.answer(hopeless.hunt(sp.rooms[0], sp.mostMacros))
	}
	if !g.isWatched() {
		return Answer{Outcome: Impossible}
	}
	g.solve()
	return sp.answer(newExplorer(s, g.guide(s)).hunt(sp.rooms[0], sp.mostMacros))
}
