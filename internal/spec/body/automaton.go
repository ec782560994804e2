package body

// Predecessors returns for each state the sources of its incoming transitions,
// once for each transition.
func (a *Automaton[G]) Predecessors() [][]State {
	counts, total := make([]int32, len(a.Edges)), 0
	for _, edges := range a.Edges {
		total += len(edges)
		for _, e := range edges {
			counts[e.To]++
		}
	}
	pool, sources := make([]State, total), make([][]State, len(a.Edges))
	for q, n := range counts {
		sources[q], pool = pool[:0:n], pool[n:]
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
			productive[q], pending = true, append(pending, State(q))
		}
	}
	sources := a.Predecessors()
	for i := 0; i < len(pending); i++ {
		for _, p := range sources[pending[i]] {
			if !productive[p] {
				productive[p], pending = true, append(pending, p)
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
	total := 0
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
	for _, edges := range a.Edges {
		total += len(edges)
	}
	pool := make([]Edge[G], 0, total)
	for i := 0; i < len(order); i++ {
		start := len(pool)
		for _, e := range a.Edges[order[i]] {
			if productive[e.To] {
				pool = append(pool, Edge[G]{e.Guard, rename(e.To)})
			}
		}
		trimmed.Accepting = append(trimmed.Accepting, a.Accepting[order[i]])
		trimmed.Edges = append(trimmed.Edges, pool[start:len(pool):len(pool)])
	}
	return trimmed
}
