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
	// hopes are ever smaller sets of positions. From outside the first, the partners
	// have no accepted answer to any fair path. Once solved, they win from the last.
	hopes []bdd.Node
}

// newGame plays inside a set of positions that has every reachable one.
func newGame(d sides, arena func(*system) bdd.Node) *game {
	m := d.outer.Manager
	whole := product(m, d.judge, d.outer, d.partners)
	return &game{sides: d, Manager: m, hopes: []bdd.Node{whole.fairStates(arena(whole))}}
}

// isWatched reports whether the judge reads an outer bit that can change. If not, the
// outer player has no move that matters, and the first hope is the last.
func (g *game) isWatched() bool {
	moving := g.outer.mark(g.outer.moving)
	return slices.ContainsFunc(g.Support(g.judge.parts...), func(level bdd.Level) bool { return moving[level] })
}

// holdsOn returns the positions of within from which the partners can step to a
// goal, whatever the outer player does.
func (g *game) holdsOn(goals, within bdd.Node) bdd.Node {
	g.Meter().Round()
	escapes := g.outer.predecessors(g.Not(g.partners.predecessors(goals)))
	return g.And(within, g.judge.predecessors(g.Not(escapes)))
}

func (g *game) lastHope() bdd.Node { return g.hopes[len(g.hopes)-1] }

// giveUp narrows the last hope, and reports whether that changed it.
func (g *game) giveUp(left bdd.Node) bool {
	if left == g.lastHope() {
		return false
	}
	g.hopes = append(g.hopes, left)
	return true
}

func (g *game) solve() {
	scope := g.NewScope()
	for changed := true; changed; {
		for g.giveUp(g.holdsOn(g.lastHope(), g.lastHope())) {
			scope.Retain(g.hopes...)
		}
		changed = false
		for _, constraint := range slices.Concat(g.judge.fairness, g.partners.fairness) {
			changed = g.giveUp(g.forcing(constraint, g.lastHope())) || changed
			scope.Retain(g.hopes...)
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
	return guide{ranks: len(g.hopes), deepFirst: true, hope: func(at *macro, rank int) bdd.Node {
		return s.hideInner.And(at.tree[0].states, g.hopes[rank])
	}}
}
