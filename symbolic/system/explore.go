package system

// The product of the outer system with the subset automaton. Each macrostate keeps the
// outer states with which it has been reached as one diagram, so only the sets of
// the partners are listed.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// guide ranks the outer states at a macrostate by how soon the partners may fail.
type guide struct {
	// above returns the outer states whose rank is above some rank. Those of rank 0
	// have no answer, and those of no rank below ranks always have one.
	above func(at *macrostate, rank int) bdd.Node
	ranks int
	// deepFirst follows one transition at a time. Otherwise the search is breadth first.
	deepFirst bool
}

// breadthFirst is the guide that looks one step ahead.
func (s *subsets) breadthFirst() guide {
	return guide{ranks: 2, above: func(at *macrostate, rank int) bdd.Node {
		if rank == 0 {
			return s.answered(at)
		}
		return s.conceded(at)
	}}
}

type explorer struct {
	*subsets
	guide
	// visits has one for each macrostate that has been reached.
	visits map[*macrostate]*visit
	// agenda lists, by rank, the macrostates at which outer states wait.
	agenda [][]*macrostate
	// unanswered are outer states of rank 0, at the macrostate stuck.
	unanswered bdd.Node
	stuck      *macrostate
}

type visit struct {
	reached  bdd.Node
	arrivals []arrival
	// waiting has the outer states that are yet to take their step, by a rank that
	// is at most theirs.
	waiting map[int]bdd.Node
}

// arrival says that some outer states were first reached from others, at a macrostate
// that is nil for the initial ones.
type arrival struct {
	states, sources bdd.Node
	from            *macrostate
}

func newExplorer(s *subsets, g guide) *explorer {
	e := &explorer{subsets: s, guide: g, visits: map[*macrostate]*visit{}, agenda: make([][]*macrostate, g.ranks)}
	e.arrive(s.macrostates[0], arrival{states: s.outer.initial})
	return e
}

func (e *explorer) arrive(at *macrostate, a arrival) {
	if e.visits[at] == nil {
		e.visits[at] = &visit{waiting: map[int]bdd.Node{}}
	}
	v := e.visits[at]
	a.states = e.Without(a.states, v.reached)
	if a.states == bdd.False {
		return
	}
	v.reached, v.arrivals = e.Or(v.reached, a.states), append(v.arrivals, a)
	if lost := e.AndNot(a.states, e.above(at, 0)); lost != bdd.False && e.stuck == nil {
		e.unanswered, e.stuck = lost, at
	}
	open := e.Without(e.And(a.states, e.above(at, 0)), e.above(at, e.ranks-1))
	e.schedule(at, open, 1)
}

// schedule has states wait at the least of their ranks, which is at least low.
func (e *explorer) schedule(at *macrostate, states bdd.Node, low int) {
	if states == bdd.False {
		return
	}
	for high := e.ranks - 1; low < high; {
		if middle := (low + high) / 2; e.Implies(states, e.above(at, middle)) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	waiting := e.visits[at].waiting
	if waiting[low] == bdd.False {
		e.agenda[low] = append(e.agenda[low], at)
	}
	waiting[low] = e.Or(waiting[low], states)
}

// step moves some outer states of the least rank, and reports whether any were left.
func (e *explorer) step() bool {
	rank := slices.IndexFunc(e.agenda, func(macrostates []*macrostate) bool { return len(macrostates) > 0 })
	if rank < 0 {
		return false
	}
	var at *macrostate
	if queue := e.agenda[rank]; e.deepFirst {
		at, e.agenda[rank] = queue[len(queue)-1], queue[:len(queue)-1]
	} else {
		at, e.agenda[rank] = queue[0], queue[1:]
	}
	states := e.visits[at].waiting[rank]
	delete(e.visits[at].waiting, rank)
	for states != bdd.False {
		best := e.Without(states, e.above(at, rank))
		t := e.transition(at, e.outer.pick(best, nil))
		sources := e.And(best, t.guard)
		states = e.AndNot(states, sources)
		if e.deepFirst {
			e.schedule(at, states, rank)
			states = bdd.False
		}
		e.arrive(t.to, arrival{states: e.outer.successors(sources), sources: sources, from: at})
	}
	return true
}

// pathToStuck returns an outer path that has no answer, however it goes on.
func (e *explorer) pathToStuck() []state {
	path := []state{e.outer.pick(e.unanswered, nil)}
	for at := e.stuck; ; {
		x, arrivals := path[len(path)-1], e.visits[at].arrivals
		a := arrivals[slices.IndexFunc(arrivals, func(a arrival) bool { return e.Eval(a.states, x.at) })]
		if a.from == nil {
			slices.Reverse(path)
			return path
		}
		path, at = append(path, e.outer.before(x, a.sources)), a.from
	}
}

// firstCycleCheck is the number of transitions at which the explored part is first
// searched for a cycle. The number then doubles, so the searches cost about as
// much as the last one.
const firstCycleCheck = 4

// findUnanswered looks for a fair outer path with no accepted answer. Each reachable outer
// state must have a fair path. It gives up past so many macrostates.
func (e *explorer) findUnanswered(room []bdd.Level, mostMacrostates int) (path finding, decided bool) {
	for due := firstCycleCheck; len(e.macrostates) <= mostMacrostates; {
		if e.stuck != nil {
			return func() lasso { return e.outer.closed(e.pathToStuck(), bdd.True) }, true
		}
		goesOn := e.step()
		if len(e.inner.fairness) > 0 && len(e.transitions) > 0 && (!goesOn || len(e.transitions) >= due) {
			due = 2 * len(e.transitions)
			path := product(e.Manager, e.complement().encode(e.Manager, room), e.outer).fairPath(false)
			if path != nil {
				return path, true
			}
		}
		if !goesOn {
			return nil, true
		}
	}
	return nil, false
}
