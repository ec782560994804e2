package explicit

import (
	"cmp"
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/table"
)

// nfa has the transitions of each state sorted by letter.
type nfa = body.Automaton[letter]

type (
	state = body.State
	move  = body.Edge[letter]
)

// instance returns the automaton, in normal form, that reads track i of b on tracks[i].
func (s *space) instance(b body.Body, tracks []formula.Track) *nfa {
	c := &compiler{s, tracks, map[*formula.Expr]*letterSet{}}
	ended := make([]*formula.Expr, len(tracks))
	for t := range ended {
		ended[t] = formula.Ended(formula.Track(t))
	}
	padding := c.Compile(formula.And(ended...))
	someLetter := c.Not(padding)
	built := body.Build(s.meter, b, c)
	proper := map[*letterSet]*letterSet{}
	for q, edges := range built.Edges {
		for i, e := range edges {
			if proper[e.Guard] == nil {
				proper[e.Guard] = c.And(e.Guard, someLetter)
			}
			edges[i].Guard = proper[e.Guard]
		}
		built.Edges[q] = slices.DeleteFunc(edges, func(e body.Edge[*letterSet]) bool { return c.Empty(e.Guard) })
	}
	built = built.Trim()

	a := &nfa{Initial: built.Initial, Accepting: built.Accepting, Edges: make([][]move, len(built.Edges))}
	for q, edges := range built.Edges {
		a.Edges[q] = s.list(append(edges, body.Edge[*letterSet]{Guard: padding, To: state(q)}))
	}
	return a
}

// list writes out the transitions of one state in order, 64 letters at a time.
func (s *space) list(edges []body.Edge[*letterSet]) []move {
	total := 0
	for _, e := range edges {
		total += e.Guard.count()
	}
	s.reserve(8 * total)
	moves := make([]move, 0, total)
	present := letterSet{make([]uint64, 1)}
	for i := range edges[0].Guard.words {
		present.words[0] = 0
		for _, e := range edges {
			present.words[0] |= e.Guard.words[i]
		}
		before := len(moves)
		for l := range present.all() {
			for _, e := range edges {
				if l := l + letter(i<<6); e.Guard.has(l) {
					moves = append(moves, move{Guard: l, To: e.To})
				}
			}
		}
		s.meter.Work(1 + len(moves) - before)
	}
	return moves
}

// on returns the transitions on l, and those after them. It is quick when
// letters are asked for in order and l is near the start.
func on(moves []move, l letter) (matching, rest []move) {
	if len(moves) > 0 && moves[0].Guard < l {
		i, _ := slices.BinarySearchFunc(moves, l, func(m move, l letter) int { return cmp.Compare(m.Guard, l) })
		moves = moves[i:]
	}
	n := 0
	for n < len(moves) && moves[n].Guard == l {
		n++
	}
	return moves[:n], moves[n:]
}

func union(automata ...*nfa) *nfa {
	if len(automata) == 1 {
		return automata[0]
	}
	result := &nfa{}
	for _, a := range automata {
		offset := state(len(result.Edges))
		for _, q := range a.Initial {
			result.Initial = append(result.Initial, q+offset)
		}
		for q, moves := range a.Edges {
			moves = slices.Clone(moves)
			for i := range moves {
				moves[i].To += offset
			}
			result.Accepting, result.Edges = append(result.Accepting, a.Accepting[q]), append(result.Edges, moves)
		}
	}
	return result
}

// product runs a and b together, where b reads what view makes of each letter.
func (s *space) product(a, b *nfa, view func(letter) letter) *nfa {
	result := &nfa{}
	var index table.Map
	var pairs [][2]state
	pair := func(p, q state) state {
		id := index.Intern(int32(p), int32(q), 0, int32(len(pairs)))
		if int(id) == len(pairs) {
			pairs = append(pairs, [2]state{p, q})
			result.AddState(a.Accepting[p] && b.Accepting[q])
			s.meter.State(len(pairs))
		}
		return state(id)
	}
	for _, p := range a.Initial {
		for _, q := range b.Initial {
			result.Initial = append(result.Initial, pair(p, q))
		}
	}
	for i := 0; i < len(pairs); i++ {
		var moves []move
		for _, first := range a.Edges[pairs[i][0]] {
			matching, _ := on(b.Edges[pairs[i][1]], view(first.Guard))
			s.meter.Work(1 + len(matching))
			for _, second := range matching {
				moves = append(moves, move{Guard: first.Guard, To: pair(first.To, second.To)})
			}
		}
		result.Edges[i] = moves
	}
	return result.Trim()
}

// project removes the last track, on which some word of model must stand. The
// model has one track.
func (s *space) project(a, model *nfa) *nfa {
	legal := &nfa{Initial: model.Initial, Accepting: slices.Clone(model.Accepting)}
	end := state(len(model.Edges))
	for q, moves := range model.Edges {
		moves = slices.Clone(moves)
		if model.Accepting[q] {
			moves[0].To = end // the loop on padding
		} else {
			moves = moves[1:]
		}
		legal.Edges = append(legal.Edges, moves)
	}
	legal.AddEdge(legal.AddState(true), end, 0)

	weight := letter(s.weights[s.tracks()-1])
	result := s.product(a, legal, func(l letter) letter { return l / weight })
	onPadding := &nfa{Accepting: result.Accepting, Edges: make([][]move, len(result.Edges))}
	for q, moves := range result.Edges {
		s.meter.Work(8 * len(moves))
		for i := range moves {
			moves[i].Guard %= weight
		}
		slices.SortFunc(moves, func(m, n move) int { return cmp.Or(cmp.Compare(m.Guard, n.Guard), cmp.Compare(m.To, n.To)) })
		onPadding.Edges[q], moves = on(slices.Compact(moves), 0)
		result.Edges[q] = append([]move{{To: state(q)}}, moves...)
	}
	// The forgotten word may outlast the others.
	result.Accepting = onPadding.Productive()
	return result.Trim()
}

// stepper follows a set of states on letters that come in rising order.
type stepper struct {
	*nfa
	cursors [][]move
	targets []state
}

func (p *stepper) start(set []state) {
	p.cursors = p.cursors[:0]
	for _, q := range set {
		p.cursors = append(p.cursors, p.Edges[q])
	}
}

// step returns a sorted set, which lasts until the next call.
func (p *stepper) step(l letter) []state {
	p.targets = p.targets[:0]
	for i := range p.cursors {
		var matching []move
		matching, p.cursors[i] = on(p.cursors[i], l)
		for _, m := range matching {
			p.targets = append(p.targets, m.To)
		}
	}
	if len(p.targets) > 1 {
		slices.Sort(p.targets)
	}
	return slices.Compact(p.targets)
}

func (p *stepper) accepts(set []state) bool {
	return slices.ContainsFunc(set, func(q state) bool { return p.Accepting[q] })
}
