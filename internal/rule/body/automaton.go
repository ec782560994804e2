package body

// The NFA that every engine shares, whatever it uses for guards, and what can be
// done to one without looking into a guard. Each operation is linear.

// State is a state of an automaton.
type State int32

// Edge is a transition on the tuple letters that satisfy Guard.
type Edge[G comparable] struct {
	Guard G
	To    State
}

// Automaton is an NFA whose guards have type G. It has len(Accepting) states.
type Automaton[G comparable] struct {
	Initial   []State
	Accepting []bool
	Edges     [][]Edge[G]
}

// AddState adds a state without transitions.
func (a *Automaton[G]) AddState(accepting bool) State {
	a.Accepting = append(a.Accepting, accepting)
	a.Edges = append(a.Edges, nil)
	return State(len(a.Accepting) - 1)
}

// AddEdge adds a transition.
func (a *Automaton[G]) AddEdge(from, to State, g G) {
	a.Edges[from] = append(a.Edges[from], Edge[G]{Guard: g, To: to})
}

// CountEdges returns the number of transitions. Callers use it to keep them all
// in one array, which spares an allocation for each state.
func (a *Automaton[G]) CountEdges() int {
	total := 0
	for _, edges := range a.Edges {
		total += len(edges)
	}
	return total
}

// Predecessors returns for each state the sources of its incoming transitions,
// once for each transition.
func (a *Automaton[G]) Predecessors() [][]State {
	counts := make([]int32, len(a.Edges))
	for _, edges := range a.Edges {
		for _, e := range edges {
			counts[e.To]++
		}
	}
	pool := make([]State, a.CountEdges())
	sources := make([][]State, len(a.Edges))
	for q, n := range counts {
		sources[q] = pool[:0:n]
		pool = pool[n:]
	}
	for q, edges := range a.Edges {
		for _, e := range edges {
			sources[e.To] = append(sources[e.To], State(q))
		}
	}
	return sources
}

// Productive reports for each state whether it can reach an accepting one.
func (a *Automaton[G]) Productive() []bool {
	productive := make([]bool, len(a.Accepting))
	var pending []State
	for q, accepting := range a.Accepting {
		if accepting {
			productive[q] = true
			pending = append(pending, State(q))
		}
	}
	sources := a.Predecessors()
	for i := 0; i < len(pending); i++ {
		for _, p := range sources[pending[i]] {
			if !productive[p] {
				productive[p] = true
				pending = append(pending, p)
			}
		}
	}
	return productive
}

// Trim returns a without dead and unreachable states, numbered breadth first.
// It takes every guard to be satisfiable.
func (a *Automaton[G]) Trim() *Automaton[G] {
	productive := a.Productive()
	renamed := make([]State, len(a.Accepting)) // one more than the new number
	var order []State
	rename := func(q State) State {
		if renamed[q] == 0 {
			order = append(order, q)
			renamed[q] = State(len(order))
		}
		return renamed[q] - 1
	}
	trimmed := &Automaton[G]{}
	for _, q := range a.Initial {
		if productive[q] && renamed[q] == 0 {
			trimmed.Initial = append(trimmed.Initial, rename(q))
		}
	}
	pool := make([]Edge[G], 0, a.CountEdges())
	for i := 0; i < len(order); i++ {
		start := len(pool)
		for _, e := range a.Edges[order[i]] {
			if productive[e.To] {
				pool = append(pool, Edge[G]{Guard: e.Guard, To: rename(e.To)})
			}
		}
		trimmed.Accepting = append(trimmed.Accepting, a.Accepting[order[i]])
		trimmed.Edges = append(trimmed.Edges, pool[start:len(pool):len(pool)])
	}
	return trimmed
}
