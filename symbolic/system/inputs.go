package system

// Inputs often say which process moves, and how. An image that carries them through
// the parts builds a copy of its set for each of their values, while the relation
// without them is small: it only says that little changes. So they are quantified
// once and for all, where that is affordable.

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
)

// joinedGrowth is how much larger than its parts a relation may get, and still be the quicker.
const joinedGrowth = 32

// withoutInputs returns s with the parts that share inputs joined, and the inputs gone.
func (s *system) withoutInputs() *system {
	joined := s.with()
	joined.parts = nil
	for _, group := range s.groupsByInput() {
		joined.parts = append(joined.parts, s.joined(group)...)
	}
	return joined
}

// groupsByInput divides the parts so that no two groups read one input.
func (s *system) groupsByInput() (groups [][]bdd.Node) {
	isInput, firstReader := s.mark(s.inputs), map[bdd.Level]int{}
	leader := make([]int, len(s.parts))
	for i, part := range s.parts {
		leader[i] = i
		for _, level := range s.Support(part) {
			if first, known := firstReader[level]; known {
				kept, dropped := min(leader[first], leader[i]), max(leader[first], leader[i])
				for j := range leader[:i+1] {
					if leader[j] == dropped {
						leader[j] = kept
					}
				}
			} else if isInput[level] {
				firstReader[level] = i
			}
		}
	}
	groups = make([][]bdd.Node, len(s.parts))
	for i, part := range s.parts {
		groups[leader[i]] = append(groups[leader[i]], part)
	}
	return slices.DeleteFunc(groups, func(group []bdd.Node) bool { return group == nil })
}

// joined returns a group as one part without inputs, or as it is if that gets too large.
func (s *system) joined(group []bdd.Node) []bdd.Node {
	plan := s.newSchedule(group, s.mark(s.inputs), func(level bdd.Level) bdd.Level { return level })
	mostNodes, relation, scope := joinedGrowth*(s.Size(group...)+1), bdd.True, s.NewScope()
	for i, part := range group {
		wider, fits := s.UpTo(mostNodes, func() bdd.Node { return plan.quantifiers[i].And(relation, part) })
		relation = wider
		scope.Retain(relation)
		if !fits {
			return group
		}
	}
	return []bdd.Node{relation}
}
