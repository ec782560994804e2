package system

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/bdd/dynamic"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
)

// sides are those of one change of quantifier. The outer system looks for a fair path to which
// the partners have no answer that the property accepts.
type sides struct {
	outer, partners *system
	// property is an automaton that reads the states of both.
	property *system
}

// subsets is a deterministic automaton that reads the outer states, and follows
// every answer of the partners. It is built one transition at a time.
type subsets struct {
	sides
	*dynamic.Manager
	inner     *system
	determine determinizer
	// hideOuter and hideInner quantify the bits of either side.
	hideOuter, hideInner *dynamic.Quantifier
	outerBits            []bdd.Level

	macrostates []*macrostate
	// numbers has a list for each macrostate, and moves one for each transition.
	numbers, moves table.Lists[bdd.Node]
	transitions    []transition
	// afterProperty and advanced remember the two halves of a step of the inner system.
	afterProperty, advanced map[bdd.Node]bdd.Node
}

// macrostate is a state of the subset automaton.
type macrostate struct {
	number int32
	tree   []branch
}

type transition struct {
	from, to *macrostate
	guard    bdd.Node
	priority priority
}

func newSubsets(d sides) *subsets {
	m := d.outer.Manager
	inner := product(m, d.property, d.partners)
	s := &subsets{
		sides: d, Manager: m, inner: inner, determine: inner.determinizer(), outerBits: d.outer.bits(),
		hideOuter: inner.Hider(d.outer.bits()), hideInner: inner.Hider(inner.bits()),
		afterProperty: map[bdd.Node]bdd.Node{}, advanced: map[bdd.Node]bdd.Node{},
	}
	s.macrostate([]branch{{states: inner.initial}})
	return s
}

func (s *subsets) macrostate(tree []branch) *macrostate {
	var key []bdd.Node
	for _, b := range tree {
		key = append(key, b.states, bdd.Node(b.parent), bdd.Node(b.awaits))
	}
	number, isNew := s.numbers.Intern(key)
	if isNew {
		s.macrostates = append(s.macrostates, &macrostate{number: number, tree: tree})
		s.Meter().State(len(s.macrostates))
	}
	return s.macrostates[number]
}

func remembered(known map[bdd.Node]bdd.Node, f bdd.Node, compute func(bdd.Node) bdd.Node) bdd.Node {
	result, ok := known[f]
	if !ok {
		result = compute(f)
		known[f] = result
	}
	return result
}

// propertyStep relates each outer state to what is left of some inner states once the
// property has read both.
func (s *subsets) propertyStep(states bdd.Node) bdd.Node {
	return remembered(s.afterProperty, states, s.property.successors)
}

// answered returns the outer states to which some inner state of from has an answer.
func (s *subsets) answered(from *macrostate) bdd.Node {
	return s.hideInner.Apply(s.propertyStep(from.tree[0].states))
}

// conceded returns the outer states after which some answer is accepted, come what may.
func (s *subsets) conceded(from *macrostate) bdd.Node {
	return s.hideInner.And(s.propertyStep(from.tree[0].states), s.property.settled)
}

// transition returns the one that reads x, which must be answered. Its guard has
// all the outer states that the property treats as it does x.
func (s *subsets) transition(from *macrostate, x state) transition {
	letter := s.Cube(s.outerBits, x.at)
	left := mapped(from.tree, func(b branch) bdd.Node { return s.hideOuter.And(s.propertyStep(b.states), letter) })
	number, isNew := s.moves.Intern(append(left, bdd.Node(from.number)))
	if !isNew {
		return s.transitions[number]
	}
	differs, moved := bdd.False, slices.Clone(from.tree)
	for i, b := range from.tree {
		afterProperty := s.propertyStep(b.states)
		differs = some(s.Manager, differs, s.hideInner.And(afterProperty, s.Not(left[i])), s.hideInner.And(s.Not(afterProperty), left[i]))
		moved[i].states = remembered(s.advanced, left[i], s.partners.successors)
	}
	tree, priority := s.determine(moved)
	s.transitions = append(s.transitions, transition{from: from, to: s.macrostate(tree), guard: s.Not(differs), priority: priority})
	return s.transitions[number]
}

// complement returns a Büchi automaton for outer paths that have no accepted answer,
// as far as the transitions are known. A state is a macrostate, with a guess of the odd
// priority that is the least to come.
func (s *subsets) complement() *graph {
	type position struct {
		macrostate *macrostate
		guess      priority
		// met means that the last step had that priority.
		met bool
	}
	leaving := make([][]transition, len(s.macrostates))
	for _, t := range s.transitions {
		leaving[t.from.number] = append(leaving[t.from.number], t)
	}
	g, numbers := newGraph(), map[position]body.State{}
	var pending []position
	number := func(p position) body.State {
		if _, known := numbers[p]; !known {
			numbers[p], pending = g.AddState(p.met), append(pending, p)
			s.Meter().State(len(numbers))
		}
		return numbers[p]
	}
	g.Initial = []body.State{number(position{macrostate: s.macrostates[0], guess: allFailed, met: len(s.inner.fairness) > 0})}
	for ; len(pending) > 0; pending = pending[1:] {
		p := pending[0]
		from := numbers[p]
		if p.guess == allFailed {
			g.AddEdge(from, g.sink, s.Not(s.answered(p.macrostate)))
		}
		for _, t := range leaving[p.macrostate.number] {
			if t.priority >= p.guess {
				g.AddEdge(from, number(position{macrostate: t.to, guess: p.guess, met: t.priority == p.guess}), t.guard)
			}
			if p.guess == allFailed && t.priority != allFailed && t.priority%2 == 1 {
				g.AddEdge(from, number(position{macrostate: t.to, guess: t.priority, met: true}), t.guard)
			}
		}
	}
	return g
}
