package symbolic

// Determinize returns the minimal DFA for a, by the subset construction. Each
// subset copies the tree of its guards, with successors for leaves.
func (s *Space) Determinize(a *NFA) *DFA {
	h := s.NewSubsets(a).LabelTree()
	d := &DFA{layout: s.Layout}
	var reached []Subset
	var numbers []State // by subset; one more than the number
	number := func(set Subset) State {
		for int(set) >= len(numbers) {
			numbers = append(numbers, 0)
		}
		if numbers[set] == 0 {
			reached = append(reached, set)
			numbers[set] = State(len(reached))
			s.Meter.State(len(reached))
		}
		return numbers[set] - 1
	}

	type copied struct {
		by State // one more than the state
		to ref
	}
	var copies []copied // by fork
	var copyFor func(q State, at Fork) ref
	copyFor = func(q State, at Fork) ref {
		for int(at) >= len(copies) {
			copies = append(copies, copied{})
		}
		if copies[at].by == q+1 {
			return copies[at].to
		}
		var r ref
		if level := h.Nodes[at].Level; level == LeafLevel {
			r = leaf(number(h.Follow(reached[q], at)))
		} else {
			low, high := copyFor(q, h.Child(at, 0)), copyFor(q, h.Child(at, 1))
			r = d.nodes.add(s.Meter, level, low, high)
		}
		copies[at] = copied{by: q + 1, to: r}
		return r
	}

	for q := number(h.Initial); int(q) < len(reached); q++ {
		root := leaf(q)
		if reached[q] != h.Everything {
			root = copyFor(q, h.Of(reached[q]))
		}
		d.roots, d.accepting = append(d.roots, root), append(d.accepting, h.Accepting[reached[q]])
	}
	return d.minimize(s.Meter, false)
}

// Complement returns an automaton for the zips that a rejects.
func (s *Space) Complement(a *NFA) *NFA { return s.Edges(s.Determinize(a).Complement()) }
