package query

// Lemmas for the skeleton. The opaque parts on two or three tracks are a small
// problem, which is decided on BDDs, and what cannot hold together there cannot on
// any other tracks.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/symbolic/bounded"
	"github.com/symnfh/symnfh/symbolic/words"
)

const (
	// lemmaBudget is some milliseconds. A few rules on three tracks take a tenth.
	lemmaBudget = 1 << 19
	// lemmaTracks reaches the transitivity of equality.
	lemmaTracks = 3
)

// A trackSet is up to lemmaTracks tracks in order, each plus one.
type trackSet [lemmaTracks]formula.Track

func setOf(tracks ...formula.Track) (set trackSet) {
	for i, t := range tracks {
		set[i] = t + 1
	}
	return set
}

// A leafGroup is the leaves that read exactly some tracks.
type leafGroup struct {
	tracks []formula.Track
	leaves []*formula.Expr
	// form is the same for groups that are renamings of one another.
	form *formula.Expr
}

// A pattern has the form of the group on each subset of some tracks.
type pattern [1 << lemmaTracks]*formula.Expr

// lemmaSearch goes through the leaves of one solution.
type lemmaSearch struct {
	*skeleton
	groups map[trackSet]*leafGroup
	tried  map[pattern]bool
}

// addLemma looks among leaves for some on few tracks that cannot hold together.
func (s *skeleton) addLemma(leaves []*formula.Expr) (found bool) {
	search := lemmaSearch{skeleton: s, groups: map[trackSet]*leafGroup{}, tried: map[pattern]bool{}}
	groups := search.group(leaves)
	if slices.ContainsFunc(groups, func(g *leafGroup) bool { return search.forbidOn(g.tracks...) }) {
		return true
	}
	for _, pair := range groups {
		if len(pair.tracks) != 2 {
			continue
		}
		first, second := pair.tracks[0], pair.tracks[1]
		for third := second + 1; int(third) < s.tracks; third++ {
			s.meter.Work(2)
			isTriangle := search.groups[setOf(first, third)] != nil && search.groups[setOf(second, third)] != nil
			if isTriangle && search.forbidOn(first, second, third) {
				return true
			}
		}
	}
	return false
}

func (s lemmaSearch) group(leaves []*formula.Expr) (groups []*leafGroup) {
	for _, leaf := range leaves {
		s.meter.Work(8)
		if len(leaf.Tracks) > lemmaTracks {
			continue
		}
		set := setOf(leaf.Tracks...)
		if s.groups[set] == nil {
			s.groups[set] = &leafGroup{tracks: leaf.Tracks}
			groups = append(groups, s.groups[set])
		}
		s.groups[set].leaves = append(s.groups[set].leaves, leaf)
	}
	for _, g := range groups {
		g.form = s.formulas.Compact(s.formulas.And(g.leaves...))
	}
	return groups
}

// forbidOn is forbid for the leaves within tracks, which are in order.
func (s lemmaSearch) forbidOn(tracks ...formula.Track) bool {
	var forms pattern
	var together []*formula.Expr
	for subset := 1; subset < 1<<len(tracks); subset++ {
		s.meter.Work(2)
		chosen := make([]formula.Track, 0, lemmaTracks)
		for i, t := range tracks {
			if subset>>i&1 == 1 {
				chosen = append(chosen, t)
			}
		}
		if g := s.groups[setOf(chosen...)]; g != nil {
			forms[subset], together = g.form, append(together, g.leaves...)
		}
	}
	if s.tried[forms] {
		return false
	}
	s.tried[forms] = true
	return s.forbid(together)
}

// forbid reports whether leaves cannot hold together. It then tells the skeleton
// so, of as few of them as will do, on every choice of tracks.
func (s *skeleton) forbid(leaves []*formula.Expr) bool {
	if !s.contradict(leaves) {
		return false
	}
	for i := len(leaves) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(leaves), i, i+1); s.contradict(fewer) {
			leaves = fewer
		}
	}
	s.shallow.Forbid(leaves...)
	var read []formula.Track
	for _, leaf := range leaves {
		read = append(read, leaf.Tracks...)
	}
	slices.Sort(read)
	read = slices.Compact(read)
	first := make([]formula.Track, s.tracks)
	for i, t := range read {
		first[t] = formula.Track(i)
	}
	compact := make([]*formula.Expr, len(leaves))
	for i, leaf := range leaves {
		compact[i] = s.formulas.Rename(leaf, first)
	}
	s.shallow.ForbidEverywhere(compact, len(read))
	return true
}

func (s *skeleton) contradict(leaves []*formula.Expr) bool {
	all := s.formulas.Compact(s.formulas.And(leaves...))
	proved, known := s.contradictory[all]
	if !known {
		s.meter.Try(lemmaBudget, func() {
			proved = !words.Satisfiable(s.meter, s.formulas, lemmaTracks, all)
		})
		s.contradictory[all] = proved
	}
	return proved
}

// forbidImpossibleGoals looks for a leaf on many tracks that waits for something impossible,
// such as a position at which 32 words differ in a field of 30 values.
func (s *skeleton) forbidImpossibleGoals(leaves []*formula.Expr) (found bool) {
	for _, leaf := range leaves {
		if leaf.Op != formula.OpUntil || s.examined[leaf] {
			continue
		}
		s.examined[leaf] = true
		if s.isImpossible(leaf.Args[1]) {
			s.shallow.Forbid(leaf)
			return true
		}
	}
	return false
}

// isImpossible is the skeleton of goal alone, sorted by its own symmetries.
func (s *skeleton) isImpossible(goal *formula.Expr) bool {
	if len(goal.Named) <= lemmaTracks {
		return false
	}
	alone := &Query{meter: s.meter, formulas: s.formulas, tracks: s.tracks, given: goal}
	started := s.meter.Spent()
	u := alone.unroll(bounded.NewSkeleton(s.meter, s.formulas, s.tracks, 0))
	// It gets only this one try, so four times the usual budget.
	return u.Solve(4*max(leastSolving, solvingPerBuilding*(s.meter.Spent()-started))) == sat.Unsatisfiable
}
