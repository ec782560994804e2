package binding

// Counting arguments. Backtracking needs exponential time to see that 64 different
// words do not fit into 63, and these see it at once.

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/table"
)

// A clique is slots of which every pair, or every triple or more, has a leaf like
// example, in some order. The other slots of those leaves are the same.
type clique struct {
	slots   []slot
	example condition
	// tracks are those of example that the slots take.
	tracks []formula.Track
}

// alike groups by relation the leaves that wait for so many slots, and whose other
// slots are the same.
func (s *search) alike(waiting int) (groups [][]condition) {
	var labels table.Lists[int32]
	var label []int32
	s.meter.Work(len(s.waiting))
	for i, c := range s.problem.leaves {
		if s.waiting[i] != waiting {
			continue
		}
		label = append(label[:0], c.id)
		for _, read := range c.slots {
			if s.words[read] == unbound {
				read = unbound
			}
			label = append(label, int32(read))
		}
		s.meter.Work(len(label))
		id, isNew := labels.Intern(label)
		if isNew {
			groups = append(groups, nil)
		}
		groups[id] = append(groups[id], c)
	}
	return groups
}

func (s *search) unboundTracks(c condition) (tracks []formula.Track) {
	for t, read := range c.slots {
		if s.words[read] == unbound {
			tracks = append(tracks, formula.Track(t))
		}
	}
	return tracks
}

// pairCliques finds, greedily, the cliques of pairs that have at least three slots.
func (s *search) pairCliques() (cliques []clique) {
	for _, group := range s.alike(2) {
		tracks, linked := s.unboundTracks(group[0]), map[[2]slot]bool{}
		var rest []slot
		for _, c := range group {
			a, b := c.slots[tracks[0]], c.slots[tracks[1]]
			linked[[2]slot{min(a, b), max(a, b)}] = true
			rest = append(rest, a, b)
		}
		slices.Sort(rest)
		for rest = slices.Compact(rest); len(rest) > 2; {
			var members, others []slot
			for _, own := range rest {
				s.meter.Work(1 + len(members))
				if slices.ContainsFunc(members, func(member slot) bool { return !linked[[2]slot{member, own}] }) {
					others = append(others, own)
				} else {
					members = append(members, own)
				}
			}
			if len(members) > 2 {
				cliques = append(cliques, clique{slots: members, example: group[0], tracks: tracks})
			}
			rest = others
		}
	}
	return cliques
}

// hypercliques finds the relations on three or more slots that are asked of every
// choice among the slots that they read.
func (s *search) hypercliques() (cliques []clique) {
	for size := 3; size <= mostInLeaf; size++ {
		for _, group := range s.alike(size) {
			tracks := s.unboundTracks(group[0])
			var choices table.Lists[slot]
			var all []slot
			for _, c := range group {
				choice := through(tracks, c.slots)
				slices.Sort(choice)
				choices.Intern(choice)
				all = append(all, choice...)
			}
			slices.Sort(all)
			all = slices.Compact(all)
			possible := new(big.Int).Binomial(int64(len(all)), int64(size))
			if len(all) > size && possible.Cmp(big.NewInt(int64(choices.Len()))) == 0 {
				cliques = append(cliques, clique{slots: all, example: group[0], tracks: tracks})
			}
		}
	}
	return cliques
}

// overflows reports whether a clique is sure not to fit into the words that are left.
func (s *search) overflows(c clique) bool {
	if len(c.tracks) == 2 {
		return s.lacksColours(c)
	}
	return s.lacksRoom(c)
}

// relatesIn decides the example of a clique with the given words on its tracks.
func (s *search) relatesIn(c clique, words ...int32) bool {
	arguments := make([]int32, 0, 2*mostInLeaf)
	for _, read := range c.example.slots {
		arguments = append(arguments, s.words[read])
	}
	for i, t := range c.tracks {
		arguments[t] = words[i]
	}
	return s.relates(c.example.relation, arguments)
}

// lacksColours is the colouring bound for cliques (Tomita and Seki). Words of one
// colour are related in neither order, so each slot needs a colour of its own. The
// smallest domains come first, since a few slots may be short of words.
func (s *search) lacksColours(c clique) bool {
	slots := slices.DeleteFunc(slices.Clone(c.slots), func(own slot) bool { return s.words[own] != unbound })
	slices.SortStableFunc(slots, func(a, b slot) int { return cmp.Compare(len(s.left[a].words), len(s.left[b].words)) })
	s.meter.Work(len(c.slots))
	view, seen := s.jointView(c.example.relation, c.tracks...), map[int32]bool{}
	var colours [][]int32
	for i, own := range slots {
		var words []int32
		if i == 0 || s.left[own].domain != s.left[slots[i-1]].domain {
			words = s.inColouringOrder(c.example.relation, s.left[own].words)
		}
		for _, word := range words {
			s.meter.Work(1)
			if seen[view.classOf[word]] {
				continue
			}
			seen[view.classOf[word]] = true
			colours = s.coloured(c, colours, word)
			if len(colours) >= len(slots) || s.relatesIn(c, word, word) {
				return false
			}
		}
		if len(colours) <= i {
			return true
		}
	}
	return false
}

// inColouringOrder sorts words by a number that r compares, if there is one. For
// "at least 5 apart", colouring in that order takes the fewest colours.
func (s *search) inColouringOrder(r *relation, words []int32) []int32 {
	var compared *formula.Expr
	formula.Walk([]*formula.Expr{r.node}, func(n *formula.Expr) {
		s.meter.Work(1)
		if n.IsAtom() && n.Op == formula.OpCompare {
			compared = n
		}
	})
	if compared == nil {
		return words
	}
	all := s.Finder.words
	field, _ := all.Alphabet.Index(compared.Field)
	ranks := s.pairings.Of(compared).Ranks
	rankOf := func(word int32) int32 {
		if letters := all.Words[word]; r.position < len(letters) {
			return ranks[all.Letters[letters[r.position]][field]]
		}
		return alphabet.NoRank
	}
	s.meter.Work(4 * len(words))
	return slices.SortedStableFunc(slices.Values(words), func(a, b int32) int { return cmp.Compare(rankOf(a), rankOf(b)) })
}

// coloured gives a word the first colour that has no word related to it.
func (s *search) coloured(c clique, colours [][]int32, word int32) [][]int32 {
	isRelated := func(other int32) bool { return s.relatesIn(c, other, word) || s.relatesIn(c, word, other) }
	for i, members := range colours {
		if !slices.ContainsFunc(members, isRelated) {
			colours[i] = append(members, word)
			return colours
		}
	}
	return append(colours, []int32{word})
}

// lacksRoom counts places. If a relation on n words fails on n of one class, that
// class has room for n-1 slots.
func (s *search) lacksRoom(c clique) bool {
	view, each := s.jointView(c.example.relation, c.tracks...), len(c.tracks)-1
	taken, needed := map[int32]int{}, 0
	for _, own := range c.slots {
		if word := s.words[own]; word != unbound {
			taken[view.classOf[word]]++
		} else {
			needed++
		}
	}
	seen, counted := map[int32]bool{}, map[*domain]bool{}
	for _, own := range c.slots {
		if s.words[own] != unbound || counted[s.left[own].domain] {
			continue
		}
		counted[s.left[own].domain] = true
		for _, word := range s.left[own].words {
			class := view.classOf[word]
			s.meter.Work(1)
			if seen[class] {
				continue
			}
			seen[class] = true
			needed -= max(each-taken[class], 0)
			if needed <= 0 || s.relatesIn(c, slices.Repeat([]int32{word}, len(c.tracks))...) {
				return false
			}
		}
	}
	return needed > 0
}
