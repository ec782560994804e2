package explicit

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body/partition"
	"github.com/symnfh/symnfh/internal/table"
)

// dfa is complete and starts in state 0. It has a row of successors for each state.
type dfa struct {
	rows      [][]state
	accepting []bool
}

func (s *space) newRow() []state {
	s.reserve(4 * s.size())
	return make([]state, s.size())
}

func (s *space) determinize(a *nfa) *dfa {
	var sets table.Lists[state]
	sets.Intern(slices.Sorted(slices.Values(a.Initial)))
	d, p := &dfa{}, stepper{nfa: a}
	for q := int32(0); int(q) < sets.Len(); q++ {
		s.meter.State(sets.Len())
		row := s.newRow()
		p.start(sets.At(q))
		for l := range row {
			s.meter.Work(1 + len(p.cursors))
			next, _ := sets.Intern(p.step(letter(l)))
			row[l] = state(next)
		}
		d.rows, d.accepting = append(d.rows, row), append(d.accepting, p.accepts(sets.At(q)))
	}
	return s.minimize(d)
}

// minimize refines a partition by rows. It uses up d, whose states must all be reachable.
func (s *space) minimize(d *dfa) *dfa {
	sources := make([][]state, len(d.rows))
	for q, row := range d.rows {
		s.meter.Work(len(row)/2 + 1)
		for _, to := range row {
			if n := len(sources[to]); n == 0 || sources[to][n-1] != state(q) {
				sources[to] = append(sources[to], state(q))
			}
		}
	}
	p, scratch := partition.New(d.accepting), s.newRow()
	var signatures table.Lists[state]
	p.Refine(sources, func(q state) int32 {
		s.meter.Work(len(scratch)/2 + 1)
		for l, to := range d.rows[q] {
			scratch[l] = state(p.BlockOf[to])
		}
		id, _ := signatures.Intern(scratch)
		return id
	})
	if p.Discrete() {
		return d
	}
	// The initial state's block changes places with block 0.
	members, first := p.Members(), p.BlockOf[0]
	members[0], members[first] = members[first], members[0]
	numbers := partition.AllStates(len(members))
	numbers[0], numbers[first] = state(first), 0
	result := &dfa{}
	for _, q := range members {
		row := d.rows[q]
		for l, to := range row {
			row[l] = numbers[p.BlockOf[to]]
		}
		result.rows, result.accepting = append(result.rows, row), append(result.accepting, d.accepting[q])
	}
	return result
}

func (d *dfa) complement() *dfa {
	c := &dfa{d.rows, make([]bool, len(d.rows))}
	for q, accepts := range d.accepting {
		c.accepting[q] = !accepts
	}
	return c
}

// dead returns the state that rejects whatever follows, or -1.
func (d *dfa) dead() state {
	for q, row := range d.rows {
		if !d.accepting[q] && !slices.ContainsFunc(row, func(to state) bool { return to != state(q) }) {
			return state(q)
		}
	}
	return -1
}

func (s *space) listed(d *dfa) *nfa {
	a, dead := &nfa{Initial: []state{0}, Accepting: d.accepting, Edges: make([][]move, len(d.rows))}, d.dead()
	for q, row := range d.rows {
		s.meter.Work(len(row))
		for l, to := range row {
			if to != dead {
				a.AddEdge(state(q), to, letter(l))
			}
		}
	}
	return a.Trim()
}

// closure intersects d with its images under each way to read its tracks on
// others, until nothing changes.
func (s *space) closure(d *dfa, generators [][]formula.Track) *dfa {
	images := make([][]state, len(generators))
	for i, tracks := range generators {
		images[i] = s.newRow()
		for l := range images[i] {
			s.meter.Work(len(tracks))
			for t, from := range tracks {
				images[i][l] += state(s.digit(letter(l), from) * s.weights[t])
			}
		}
	}
	for i, stable := 0, 0; stable < len(images); i = (i + 1) % len(images) {
		var changed bool
		d, changed = s.withImage(d, images[i])
		if changed {
			stable = 0
		} else {
			stable++
		}
	}
	return d
}

func (s *space) withImage(d *dfa, image []state) (result *dfa, changed bool) {
	var index table.Map
	result, pairs := &dfa{}, [][2]state{{0, 0}}
	index.Put(0, 0, 0, 0)
	for i := 0; i < len(pairs); i++ {
		s.meter.State(len(pairs))
		p, q, row := pairs[i][0], pairs[i][1], s.newRow()
		for l := range row {
			s.meter.Work(1)
			next := [2]state{d.rows[p][l], d.rows[q][image[l]]}
			row[l] = state(index.Intern(int32(next[0]), int32(next[1]), 0, int32(len(pairs))))
			if int(row[l]) == len(pairs) {
				pairs = append(pairs, next)
			}
		}
		result.rows, result.accepting = append(result.rows, row), append(result.accepting, d.accepting[p] && d.accepting[q])
		changed = changed || d.accepting[p] && !d.accepting[q]
	}
	if !changed {
		return d, false
	}
	return s.minimize(result), true
}
