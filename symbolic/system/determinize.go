package system

// Three ways to follow all the paths of an automaton at once. Each turns the sets of
// states that it holds into the next ones, and gives the step a priority. No path is
// fair exactly if the least priority that occurs again and again is odd.

import (
	"math"

	"github.com/symnfh/symnfh/bdd"
)

// priority is that of a step.
type priority int32

const (
	// allFailed is a step after which every path that looked fair has failed.
	allFailed priority = 1
	// holdingOn is a step on which some path still looks fair.
	holdingOn priority = 2
	// uneventful is a step of a tree on which no node wins or goes.
	uneventful priority = math.MaxInt32
)

// branch is a set of states in a tree. The first branch has all of them.
type branch struct {
	states bdd.Node
	// parent is an index. Branches are listed by age, so it is an earlier one.
	parent int32
	// awaits is the fairness constraint that its paths must meet next.
	awaits int32
}

// determinizer is given a tree whose sets have taken a step. Its root is not empty.
type determinizer func(moved []branch) ([]branch, priority)

// determinizer returns the cheapest construction that is exact for s.
func (s *system) determinizer() determinizer {
	switch {
	case len(s.fairness) == 0:
		// By König's lemma there is an infinite path as long as the set is not empty.
		return func(moved []branch) ([]branch, priority) { return moved, holdingOn }
	case !s.strong:
		return s.breakpoints(all(s.Manager, s.fairness...))
	}
	return s.historyTree
}

// breakpoints is the construction of Miyano and Hayashi. A second set follows the
// paths that have stayed among the fair states since it was last empty.
func (s *system) breakpoints(fair bdd.Node) determinizer {
	return func(moved []branch) ([]branch, priority) {
		root := moved[0]
		if len(moved) > 1 && s.Intersects(moved[1].states, fair) {
			return []branch{root, {states: s.And(moved[1].states, fair)}}, holdingOn
		}
		if s.Intersects(root.states, fair) {
			return []branch{root, {states: s.And(root.states, fair)}}, allFailed
		}
		return []branch{root}, allFailed
	}
}

// historyTree is Safra's construction, with Piterman's numbering by age, and with a
// counter in each node for the several fairness constraints. A node wins when all
// its paths have met the constraint that it awaits. There is a fair path exactly if
// some node stays for ever and wins again and again.
func (s *system) historyTree(moved []branch) ([]branch, priority) {
	tree := append([]branch(nil), moved...)
	for i, b := range moved {
		tree = append(tree, branch{states: s.And(b.states, s.fairness[b.awaits]), parent: int32(i)})
	}
	// A state belongs to the oldest child that has it. What no child has is unclaimed.
	unclaimed := make([]bdd.Node, len(tree))
	unclaimed[0] = tree[0].states
	for i := 1; i < len(tree); i++ {
		b := &tree[i]
		b.states = s.And(b.states, unclaimed[b.parent])
		unclaimed[i], unclaimed[b.parent] = b.states, s.AndNot(unclaimed[b.parent], b.states)
	}
	const gone = -1
	var kept []branch
	index, event := make([]int32, len(tree)), uneventful
	for i, b := range tree {
		parentWins := i > 0 && unclaimed[b.parent] == bdd.False
		isOld := i < len(moved)
		if b.states == bdd.False || parentWins || index[b.parent] == gone {
			index[i] = gone
			if isOld {
				event = min(event, priority(2*i+1))
			}
			continue
		}
		if unclaimed[i] == bdd.False {
			b.awaits, event = (b.awaits+1)%int32(len(s.fairness)), min(event, priority(2*i+2))
		}
		index[i], b.parent = int32(len(kept)), index[b.parent]
		kept = append(kept, b)
	}
	return kept, event
}
