package prove

import (
	"slices"

	"github.com/symnfh/symnfh/internal/circuit"
)

// The effort of generalization follows Su, Yang, Ci and Huang's DynAMic: states that
// stand in the way of a shorter lemma are blocked too (Hassan, Bradley and Somenzi's
// counterexamples to generalization), but only for a goal that has proved hard.
const (
	hardAttempts = 10
	// mostObstacles is how many such states may be blocked for one literal, as in Hassan's paper.
	mostObstacles = 3
)

func effortFor(g *goal) (obstacles int) {
	if g.successor != nil && g.successor.attempts >= hardAttempts {
		return mostObstacles
	}
	return 0
}

// abstract returns a cube that is blocked at level, as core is. If it can, that speaks
// of predicates in place of the latches that they read.
// One equality tends to rest on another, so up to effort states in the way are blocked first.
func (p *ic3) abstract(core, described cube, level, effort int) cube {
	for _, wider := range p.predicates.abstractions(core, described) {
		for left := effort; !p.hasInitial(wider); left-- {
			if smaller, isBlocked := p.blocks(wider, level); isBlocked {
				return smaller
			}
			if left == 0 || level == 1 || !p.blockObstacle(p.lift(nil, wider).states, level-1) {
				break
			}
		}
	}
	return core
}

// learn shortens a cube that is blocked at level, and excludes it as far up as it can.
// It returns that level.
func (p *ic3) learn(states cube, level, effort int) int {
	states = p.shorten(states, level, effort)
	for ; level < p.top(); level++ {
		core, isBlocked := p.blocks(states, level+1)
		if !isBlocked {
			break
		}
		states = core
	}
	for _, l := range states {
		p.activity[l.Node()]++
	}
	p.exclude(states, level)
	return level
}

// shorten tries to drop each literal in turn, the least active first.
func (p *ic3) shorten(states cube, level, effort int) cube {
	var needed []circuit.Lit
	for {
		states = p.byActivity(states)
		last := len(states) - 1
		for last >= 0 && slices.Contains(needed, states[last]) {
			last--
		}
		if last < 0 {
			return states
		}
		if core, isBlocked := p.descend(slices.Delete(slices.Clone(states), last, last+1), needed, level, effort); isBlocked {
			states = core
		} else {
			needed = append(needed, states[last])
		}
	}
}

// descend looks for a part of states that is blocked at level and has all of needed
// (Bradley's "down"). A predecessor that cannot be blocked must join the cube.
func (p *ic3) descend(states cube, needed []circuit.Lit, level, effort int) (cube, bool) {
	for !p.hasInitial(states) {
		if core, isBlocked := p.blocks(states, level); isBlocked {
			return core, true
		}
		agreeing, losesNeeded := cube{}, false
		for _, l := range states {
			if p.solver.Value(p.step.At(0).Lit(l)) {
				agreeing = append(agreeing, l)
			} else {
				losesNeeded = losesNeeded || slices.Contains(needed, l)
			}
		}
		if effort > 0 && level > 1 && p.blockObstacle(p.lift(nil, states).states, level-1) {
			effort--
			continue
		}
		if losesNeeded {
			break
		}
		states = agreeing
	}
	return nil, false
}

func (p *ic3) blockObstacle(states cube, level int) bool {
	if p.hasInitial(states) {
		return false
	}
	core, isBlocked := p.blocks(states, level)
	if isBlocked {
		p.learn(p.abstract(core, p.predicates.describe(states), level, 0), level, 0)
	}
	return isBlocked
}
