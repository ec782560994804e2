package query

// Chains in the skeleton. "Each word is longer than the last" says nothing of two
// words that are not neighbours, so no lemma over its own parts shows that a ring of
// them is impossible. If a part on two tracks is proved transitive, the skeleton is
// told what follows along its paths.

import (
	"github.com/symnfh/symnfh/internal/formula"
)

// A relation is a node on the tracks 0 and 1, and the pairs of tracks on which the
// last solution of the skeleton has it.
type relation struct {
	node       *formula.Expr
	successors [][]formula.Track // by track
}

// A chainStep says that a relation from first to middle, and from there to last,
// gives it from first to last.
type chainStep struct {
	relation            *formula.Expr
	first, middle, last formula.Track
}

// addChains reports whether one of the steps that it adds rules out leaves, or
// speaks of a new one.
func (s *skeleton) addChains(leaves []*formula.Expr) (added bool) {
	holds := map[*formula.Expr]bool{}
	for _, leaf := range leaves {
		holds[leaf] = true
	}
	for _, r := range s.relations(leaves) {
		if !s.contradict(s.breach(chainStep{relation: r.node, first: 0, middle: 1, last: 2})) {
			continue
		}
		for first := range formula.Track(s.tracks) {
			for _, step := range s.stepsFrom(r, first) {
				if s.chained[step] {
					continue
				}
				breach := s.breach(step)
				if !holds[s.formulas.Not(breach[2])] {
					s.shallow.Forbid(breach...)
					s.chained[step], added = true, true
				}
			}
		}
	}
	return added
}

// breach returns the three conditions that together would break a step.
func (s *skeleton) breach(step chainStep) []*formula.Expr {
	on := func(from, to formula.Track) *formula.Expr {
		return s.formulas.Rename(step.relation, []formula.Track{from, to})
	}
	return []*formula.Expr{on(step.first, step.middle), on(step.middle, step.last), s.formulas.Not(on(step.first, step.last))}
}

func (s *skeleton) relations(leaves []*formula.Expr) (relations []*relation) {
	byNode := map[*formula.Expr]*relation{}
	add := func(node *formula.Expr, from, to formula.Track) {
		if byNode[node] == nil {
			byNode[node] = &relation{node: node, successors: make([][]formula.Track, s.tracks)}
			relations = append(relations, byNode[node])
		}
		byNode[node].successors[from] = append(byNode[node].successors[from], to)
	}
	for _, leaf := range leaves {
		if len(leaf.Tracks) != 2 {
			continue
		}
		// Of a relation and its converse, the older node stands for both.
		forwards := s.formulas.Compact(leaf)
		backwards := s.formulas.Swapped(forwards, 0, 1)
		if forwards.ID <= backwards.ID {
			add(forwards, leaf.Tracks[0], leaf.Tracks[1])
		}
		if backwards.ID <= forwards.ID {
			add(backwards, leaf.Tracks[1], leaf.Tracks[0])
		}
	}
	return relations
}

// stepsFrom has a step for each track that is reached, breadth first, in two or more.
func (s *skeleton) stepsFrom(r *relation, first formula.Track) (steps []chainStep) {
	reached := make([]bool, s.tracks)
	for queue := []formula.Track{first}; len(queue) > 0; queue = queue[1:] {
		middle := queue[0]
		s.meter.Work(1 + len(r.successors[middle])/4)
		for _, last := range r.successors[middle] {
			if reached[last] {
				continue
			}
			reached[last], queue = true, append(queue, last)
			if middle != first {
				steps = append(steps, chainStep{relation: r.node, first: first, middle: middle, last: last})
			}
		}
	}
	return steps
}
