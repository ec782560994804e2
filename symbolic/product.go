package symbolic

import (
	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/table"
)

// Union puts automata side by side.
func Union(automata ...*NFA) *NFA {
	if len(automata) == 1 {
		return automata[0]
	}
	union := &NFA{}
	for _, a := range automata {
		offset := State(len(union.Edges))
		for _, q := range a.Initial {
			union.Initial = append(union.Initial, q+offset)
		}
		for q, edges := range a.Edges {
			from := union.AddState(a.Accepting[q])
			for _, e := range edges {
				union.AddEdge(from, e.To+offset, e.Guard)
			}
		}
	}
	return union
}

// Intersect returns the product of a and b, reduced.
func (s *Space) Intersect(a, b *NFA) *NFA { return s.reduce(s.product(a, b).Trim()) }

// product builds the reachable pairs of states. Some may be dead.
func (s *Space) product(a, b *NFA) *NFA {
	result := &NFA{}
	var index table.Map
	var pairs [][2]State
	pair := func(p, q State) State {
		id := index.Intern(int32(p), int32(q), 0, int32(len(pairs)))
		if int(id) == len(pairs) {
			pairs = append(pairs, [2]State{p, q})
			result.AddState(a.Accepting[p] && b.Accepting[q])
			s.Meter.State(len(pairs))
		}
		return State(id)
	}
	for _, p := range a.Initial {
		for _, q := range b.Initial {
			result.Initial = append(result.Initial, pair(p, q))
		}
	}
	for i := 0; i < len(pairs); i++ {
		for _, e := range a.Edges[pairs[i][0]] {
			s.Meter.Work(len(b.Edges[pairs[i][1]]))
			for _, f := range b.Edges[pairs[i][1]] {
				if both := s.BDD.And(e.Guard, f.Guard); both != bdd.False {
					to := pair(e.To, f.To)
					result.AddEdge(State(i), to, both)
				}
			}
		}
	}
	return result
}
