package system

import (
	"math"
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/circuit"
	"github.com/symnfh/symnfh/internal/limit"
)

// Alternation asks for a fair run of the first block to which the second has no answer.
// An answer is a fair run to which the third block has none, and so on. One of the last
// block must make Body accept. No method changes an Alternation.
type Alternation struct {
	// Blocks are two or more products of models, in which every reachable state has a fair run.
	Blocks []*circuit.Circuit
	// Own is an automaton that reads the first block, and must accept its run too.
	Own  *circuit.Circuit
	Body *circuit.Circuit
	// Wanted is the tableau of all that the first block asks for, if the runs are infinite and
	// each model IsClosed. Models are then the Blocks, without the latches that only Own needs.
	Wanted *circuit.Circuit
	Models []*circuit.Circuit
	// Padded means that the runs are finite words, with padding for ever after.
	Padded bool
	// MostMacrostates is the number of states at which a subset construction is given up.
	MostMacrostates int

	// outer is the first block with Own, and whole has all.
	outer, whole *circuit.Circuit
}

// mostTrees bounds Safra's construction, which can outlast anyone's patience. So
// many trees take about a minute.
const mostTrees = 1 << 18

// NewAlternation adds to the graph of the circuits.
func NewAlternation(blocks []*circuit.Circuit, own, body *circuit.Circuit) *Alternation {
	a := &Alternation{Blocks: blocks, Own: own, Body: body, MostMacrostates: math.MaxInt}
	a.outer, a.whole = own.Product(own, blocks[0]), own.Product(append([]*circuit.Circuit{own, body}, blocks...)...)
	if !body.Weak || slices.ContainsFunc(blocks, func(c *circuit.Circuit) bool { return !c.Weak }) {
		a.MostMacrostates = mostTrees
	}
	return a
}

// StandsStill reports whether the first block only chooses constants, as in synthesis.
func (a *Alternation) StandsStill() bool {
	c := a.Blocks[0]
	free := c.FreeLatches(a.Body.Roots()...)
	return !slices.ContainsFunc(c.Latches, func(l circuit.Latch) bool {
		return !l.Frozen() && !free[c.Index(l.Lit)] && c.Vars[c.Index(l.Lit)].Track != circuit.NoTrack
	})
}

// encoded is an Alternation in the manager of one method.
type encoded struct {
	*Alternation
	*encoding
}

// encode eliminates all blocks but the first two, from the inside out. It gives up if
// a complement gets too large.
func (a *Alternation) encode(m *limit.Meter) (k encoded, d sides, ok bool) {
	k = encoded{Alternation: a, encoding: newEncoding(m, a.whole, len(a.Blocks))}
	// Across a change of quantifier, the free latches that the body reads must stay in the states.
	read := a.Body.Roots()
	blocks := mapped(a.Blocks, func(c *circuit.Circuit) *system { return k.system(c, c.FreeLatches(read...)) })
	own, property := k.system(a.Own, nil), k.system(a.Body, nil)
	for block := len(blocks) - 1; block > 1; block-- {
		m.Phase("eliminating a block of quantifiers")
		s := newSubsets(sides{outer: product(k.Manager, blocks[:block]...), partners: blocks[block], property: property})
		for e := newExplorer(s, s.breadthFirst()); e.step(); {
			if len(s.macrostates) > a.MostMacrostates {
				return k, sides{}, false
			}
		}
		property = s.complement().encode(k.Manager, k.rooms[block])
	}
	return k, sides{outer: product(k.Manager, own, blocks[0]), partners: blocks[1].withoutInputs(), property: property}, true
}

// PartnersLostAt returns the position from 1 at which a run of the first block loses its last
// partner, or 0 if it keeps some all through its steps.
func (a *Alternation) PartnersLostAt(m *limit.Meter, run circuit.Run) int {
	k, d, ok := a.encode(m)
	if !ok {
		return 0
	}
	bits := d.outer.bits()
	hideOuter, partners, scope := k.Hider(bits), k.And(d.property.initial, d.partners.initial), k.NewScope()
	for i, values := range run.Steps {
		x := k.state(slices.Concat(values, make(circuit.Values, len(k.levels)))) // later variables are clear
		partners = hideOuter.Apply(d.property.successors(k.And(partners, k.Cube(bits, x.at))))
		if partners == bdd.False {
			return i + 1
		}
		partners = d.partners.successors(partners)
		scope.Retain(partners)
	}
	return 0
}

// pruned returns an outermost system without the states that have no fair path.
func (k encoded) pruned(outer *system) *system {
	outer = outer.withoutInputs()
	if outer.settled == bdd.True {
		return outer
	}
	states := k.arena(outer)
	return outer.within(k.Restrict(outer.fairStates(states), states))
}

// findUnanswered explores a subset construction until it has an answer, or gets too large.
func (k encoded) findUnanswered(e *explorer) circuit.Answer {
	path, decided := e.findUnanswered(k.rooms[0], k.MostMacrostates)
	if !decided {
		return circuit.Answer{}
	}
	return k.answer(e.outer, path)
}

// Subsets decides an Alternation by a breadth-first subset construction.
func Subsets(m *limit.Meter, a *Alternation) circuit.Answer {
	k, d, ok := a.encode(m)
	if !ok {
		return circuit.Answer{}
	}
	d.outer = k.pruned(d.outer)
	s := newSubsets(d)
	return k.findUnanswered(newExplorer(s, s.breadthFirst()))
}

// Game decides an Alternation by a game. The subset construction is needed only where
// the partners lose, and goes first where they lose soonest.
func Game(m *limit.Meter, a *Alternation) circuit.Answer {
	k, d, ok := a.encode(m)
	if !ok {
		return circuit.Answer{}
	}
	return k.play(d)
}

func (k encoded) play(d sides) circuit.Answer {
	d.outer = k.pruned(d.outer)
	g, s := newGame(d, k.arena), newSubsets(d)
	// An outer state may be lost from the start, and then no game need be played.
	if start := newExplorer(s, g.guide(s)); start.stuck != nil {
		return k.findUnanswered(start)
	}
	if !g.isWatched() {
		return circuit.Answer{Outcome: circuit.Impossible}
	}
	g.solve()
	return k.findUnanswered(newExplorer(s, g.guide(s)))
}
