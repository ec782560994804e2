package symbolic

// Determinize returns the minimal DFA for a, by the subset construction. Each
// subset copies the shape of its guards, with successors for leaves.
func (s *Space) Determinize(a *NFA) *DFA {
	h := s.subsets(a).shapes()
	d := &DFA{layout: s.layout}
	var reached []subset
	var numbers []state // by subset; one more than the number
	number := func(set subset) state {
		for int(set) >= len(numbers) {
			numbers = append(numbers, 0)
		}
		if numbers[set] == 0 {
			reached = append(reached, set)
			numbers[set] = state(len(reached))
			s.meter.State(len(reached))
		}
		return numbers[set] - 1
	}

	type copied struct {
		by state // one more than the state
		to ref
	}
	var copies []copied // by shape
	var copyFor func(q state, at shape) ref
	copyFor = func(q state, at shape) ref {
		for int(at) >= len(copies) {
			copies = append(copies, copied{})
		}
		if copies[at].by == q+1 {
			return copies[at].to
		}
		var r ref
		if level := h.nodes[at].level; level == leafLevel {
			r = leaf(number(h.follow(reached[q], at)))
		} else {
			low, high := copyFor(q, h.child(at, 0)), copyFor(q, h.child(at, 1))
			r = d.nodes.add(s.meter, level, low, high)
		}
		copies[at] = copied{q + 1, r}
		return r
	}

	for q := number(h.initial); int(q) < len(reached); q++ {
		root := leaf(q)
		if reached[q] != h.everything {
			root = copyFor(q, h.of(reached[q]))
		}
		d.roots, d.accepting = append(d.roots, root), append(d.accepting, h.accepting[reached[q]])
	}
	return d.minimize(s.meter, false)
}

// Complement returns an automaton for the zips that a rejects.
func (s *Space) Complement(a *NFA) *NFA { return s.Edges(s.Determinize(a).Complement()) }
