package system

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/model"
	"github.com/symnfh/symnfh/internal/model/question"
	"github.com/symnfh/symnfh/internal/rule/body"
)

// space is a manager with a copy of a machine on each track. Each method has its own.
type space struct {
	*Problem
	*bdd.Manager
	encoder *encoder
	tracks  []*system
	places  []placement

	// rooms has the bits for a graph at each block.
	rooms [][]bdd.Level
	// ownStart and restStart are the first bits of the two tableaux.
	ownStart, restStart bdd.Level
	formulaBits         map[*question.Formula]bdd.Level
}

// newSpace interleaves the tracks or, if apart is set, puts one after another.
func (p *Problem) newSpace(apart bool) *space {
	var levels levelCounter
	sp := &space{Problem: p, formulaBits: map[*question.Formula]bdd.Level{}}
	for range len(p.blocks) + 1 {
		sp.rooms = append(sp.rooms, levels.bits(graphBits))
	}
	sp.ownStart, sp.restStart = levels.bit(), levels.bit()
	anchored := p.formulasByGroup()
	placeFormulas := func(group int) {
		for _, f := range anchored[group] {
			sp.formulaBits[f] = levels.bit()
		}
	}
	copies := mapped(p.machines, func(a *machine) slice { return a.slice })
	placeFormulas(len(p.order))
	if apart {
		for group := range p.order {
			placeFormulas(group)
		}
		for _, s := range copies {
			sp.places = append(sp.places, levels.place(p.order, []slice{s}, func(int) {})...)
		}
	} else {
		sp.places = levels.place(p.order, copies, placeFormulas)
	}

	sp.Manager = bdd.NewStepwise(p.meter, int(levels.used))
	sp.encoder = newEncoder(sp.Manager, placement{}, map[string]int64{})
	for t, a := range p.machines {
		rename := a.encoder.place.renaming(sp.places[t])
		track := newEncoder(sp.Manager, sp.places[t], sp.encoder.symbols)
		track.care = sp.Importer(a.Manager, rename).Apply(a.states)
		sp.encoder.tracks, sp.tracks = append(sp.encoder.tracks, track), append(sp.tracks, p.systems[t].copyTo(sp.Manager, rename))
	}
	return sp
}

// formulasByGroup lists the subformulas that take a bit, by the first group of the
// order that they read. Those that read none come one past the last.
func (p *Problem) formulasByGroup() [][]*question.Formula {
	groupOf, none := map[string]int{}, len(p.order)
	for i, group := range p.order {
		for _, name := range group {
			groupOf[name] = i
		}
	}
	anchored, first := make([][]*question.Formula, none+1), map[*question.Formula]int{}
	var anchor func(*question.Formula) int
	anchor = func(f *question.Formula) int {
		if f.Negated {
			f = f.Not()
		}
		if group, known := first[f]; known {
			return group
		}
		group := slices.Min(append(mapped(f.Args, anchor), none))
		if f.Op == question.Condition {
			for _, v := range model.Support(f.Condition) {
				p.meter.Work(8)
				group = min(group, groupOf[v.Name])
			}
		}
		if hasBit(f.Op) {
			anchored[group] = append(anchored[group], f)
		}
		first[f] = group
		return group
	}
	if p.rest != nil {
		anchor(p.own)
		anchor(p.rest)
	}
	return anchored
}

// models returns the product of the tracks of some blocks.
func (sp *space) models(firstBlock, endBlock int) *system {
	return product(sp.Manager, sp.tracks[sp.blocks[firstBlock].first:sp.blocks[endBlock-1].end]...)
}

// innermost returns the automaton that the tracks of the last block must satisfy.
func (sp *space) innermost() *system {
	if sp.rest != nil {
		return sp.tableau(sp.rest, sp.restStart)
	}
	g, alive := newGraph(), sp.encoder.holds(sp.Alive)
	const shift = 1 // past the sink
	for q, edges := range sp.Automaton.Edges {
		from := g.AddState(false)
		for _, e := range edges {
			g.AddEdge(from, e.To+shift, sp.And(alive, sp.encoder.holds(e.Guard)))
		}
		if sp.Automaton.Accepting[q] {
			g.AddEdge(from, g.sink, sp.Not(alive))
		}
	}
	g.Initial = mapped(sp.Automaton.Initial, func(q body.State) body.State { return q + shift })
	return g.encode(sp.Manager, sp.rooms[len(sp.blocks)])
}

// outermost returns the tracks of the first block with what they alone must satisfy.
func (sp *space) outermost() *system {
	if sp.own == nil || sp.own.Is(true) {
		return sp.models(0, 1)
	}
	return product(sp.Manager, sp.tableau(sp.own, sp.ownStart), sp.promises(), sp.models(0, 1))
}

// promises returns the system that makes any promises at any time.
func (sp *space) promises() *system {
	s := product(sp.Manager)
	for f, level := range sp.formulaBits {
		if f.Op == question.Promise {
			s.moving = append(s.moving, level)
		}
	}
	slices.Sort(s.moving)
	return s
}

// pruned returns an outermost system without the states that have no fair path.
func (sp *space) pruned(outer *system) *system {
	outer = outer.withoutInputs()
	if outer.settled == bdd.True {
		return outer
	}
	states := sp.arena(outer)
	return outer.within(sp.Restrict(outer.fairStates(states), states))
}

// arena returns a set that has every reachable state of a product of tracks.
func (sp *space) arena(s *system) bdd.Node {
	if !sp.Deep() {
		return s.reachable()
	}
	states := bdd.True
	sp.meter.Try(exploringWork, func() { states = s.reachableBySquaring() })
	return states
}

// duel eliminates all blocks but the first two, from the inside out. It gives up if
// a complement gets too large.
func (sp *space) duel() (d duel, ok bool) {
	judge := sp.innermost()
	for block := len(sp.blocks) - 1; block > 1; block-- {
		sp.meter.Phase("eliminating a block of quantifiers")
		outer := product(sp.Manager, sp.promises(), sp.models(0, block))
		s := newSubsets(duel{outer: outer, partners: sp.models(block, block+1), judge: judge})
		for e := newExplorer(s, s.breadthFirst()); e.step(); {
			if len(s.macros) > sp.mostMacros {
				return duel{}, false
			}
		}
		judge = s.complement().encode(sp.Manager, sp.rooms[block])
	}
	return duel{outer: sp.outermost(), partners: sp.models(1, 2).withoutInputs(), judge: judge}, true
}
