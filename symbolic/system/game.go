package system

// A change of quantifier as a game (fair simulation, after Henzinger, Kupferman and Rajamani). The
// outer player picks its next state, and then the partners pick theirs. They win
// if the outer path is unfair or theirs is accepted, which is a GR(1) condition
// (Piterman, Pnueli and Sa'ar). Where they win, every outer path has an answer. Where
// they lose, they may only have lacked foresight; but the order in which the
// fixpoint gives positions up says where to look for a path that has none.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
)

type game struct {
	sides
	*dynamic.Manager
	// regions are ever smaller sets of positions. From outside the first, the partners
	// have no accepted answer to any fair path. Once solved, they win from the last.
	regions []bdd.Node
}

// newGame plays inside a set of positions that has every reachable one.
func newGame(d sides, arena func(*system) bdd.Node) *game {
	m := d.outer.Manager
	whole := product(m, d.property, d.outer, d.partners)
	return &game{sides: d, Manager: m, regions: []bdd.Node{whole.fairStates(arena(whole))}}
}

// isWatched reports whether the property reads an outer bit that can change. If not, the
// outer player has no move that matters, and the first region is the last.
func (g *game) isWatched() bool {
	moving := g.outer.mark(g.outer.moving)
	return slices.ContainsFunc(g.Support(g.property.parts...), func(level bdd.Level) bool { return moving[level] })
}

// holdsOn returns the positions of within from which the partners can step to a
// goal, whatever the outer player does.
func (g *game) holdsOn(goals, within bdd.Node) bdd.Node {
	g.Meter().Round()
	escapes := g.outer.predecessors(g.Not(g.partners.predecessors(goals)))
	return g.And(within, g.property.predecessors(g.Not(escapes)))
}

func (g *game) lastRegion() bdd.Node { return g.regions[len(g.regions)-1] }

// giveUp narrows the last region, and reports whether that changed it.
func (g *game) giveUp(left bdd.Node) bool {
	if left == g.lastRegion() {
		return false
	}
	g.regions = append(g.regions, left)
	return true
}

func (g *game) solve() {
	scope := g.NewScope()
	for changed := true; changed; {
		for g.giveUp(g.holdsOn(g.lastRegion(), g.lastRegion())) {
			scope.Retain(g.regions...)
		}
		changed = false
		for _, constraint := range slices.Concat(g.property.fairness, g.partners.fairness) {
			changed = g.giveUp(g.forcing(constraint, g.lastRegion())) || changed
			scope.Retain(g.regions...)
		}
	}
}

// forcing returns the positions from which the partners can stay in within, and
// reach a goal unless the outer path is unfair.
func (g *game) forcing(goals, within bdd.Node) bdd.Node {
	won, scope := g.And(goals, within), g.NewScope()
	for {
		for previous := bdd.False; won != previous && won != within; {
			previous, won = won, g.Or(won, g.holdsOn(won, within))
			scope.Retain(previous, won)
		}
		before := won
		for _, assumption := range g.outer.fairness {
			// The partners can also wait, as long as the outer player owes this.
			waiting := g.Or(won, g.AndNot(within, assumption))
			for previous := bdd.False; waiting != previous && waiting != won; {
				previous, waiting = waiting, g.Or(won, g.holdsOn(waiting, waiting))
				scope.Retain(previous, waiting, won, before)
			}
			won = waiting
		}
		if won == before {
			return won
		}
	}
}

// guide ranks an outer state by the best position that the partners have against it.
func (g *game) guide(s *subsets) guide {
	return guide{ranks: len(g.regions), deepFirst: true, above: func(at *macrostate, rank int) bdd.Node {
		return s.hideInner.And(at.tree[0].states, g.regions[rank])
	}}
}
