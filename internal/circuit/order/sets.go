package order

import (
	"slices"

	"github.com/symnfh/symnfh/internal/table"
)

// largestTie is the most words of a gate that still says where they belong.
const largestTie = 16

// setID numbers a set of at most largestTie words.
type setID int32

const (
	empty setID = iota
	// many stands for every larger set, and lists no members.
	many
)

type sets struct {
	lists  table.Lists[wordID]
	unions table.Map
}

func newSets() *sets {
	s := &sets{}
	s.of()
	s.of(noWord)
	return s
}

// of takes words in ascending order.
func (s *sets) of(words ...wordID) setID {
	if len(words) > largestTie {
		return many
	}
	id, _ := s.lists.Intern(words)
	return setID(id)
}

func (s *sets) members(set setID) []wordID {
	if set == many {
		return nil
	}
	return s.lists.At(int32(set))
}

func (s *sets) union(x, y setID) setID {
	x, y = min(x, y), max(x, y)
	switch x {
	case empty, y:
		return y
	case many:
		return many
	}
	set, known := s.unions.Get(int32(x), int32(y), 0)
	if !known {
		joined := slices.Concat(s.members(x), s.members(y))
		slices.Sort(joined)
		set = int32(s.of(slices.Compact(joined)...))
		s.unions.Put(int32(x), int32(y), 0, set)
	}
	return setID(set)
}

// filter returns the members of x that are in y, or those that are not.
func (s *sets) filter(x, y setID, inside bool) setID {
	if x == many || y == many || y == empty {
		if inside {
			return empty
		}
		return x
	}
	var kept []wordID
	for _, w := range s.members(x) {
		if slices.Contains(s.members(y), w) == inside {
			kept = append(kept, w)
		}
	}
	return s.of(kept...)
}
