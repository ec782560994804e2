package decide

// Boolean skeleton: a SAT proof that the instances contradict each other, with
// their temporal parts left opaque. It applies to every query and never finds a
// solution. It costs the size of the conditions times the letters that it reads.
//
// Two things let it see past a difference in wording. Lemmas: the opaque parts on
// two or three tracks are a small problem, which is decided on BDDs, and what
// cannot hold together there cannot on any other tracks. Depth: it reads the
// first 1, 2, 3, 5, … letters exactly, where sorting settles a pigeonhole problem.

import (
	"slices"

	"github.com/symnfh/symnfh/internal/sat"
	"github.com/symnfh/symnfh/internal/spec/guard"
	"github.com/symnfh/symnfh/internal/spec/shape"
	"github.com/symnfh/symnfh/symbolic/bounded"
	"github.com/symnfh/symnfh/symbolic/tableau"
)

const (
	// lemmaBudget is some milliseconds. A few rules on three tracks take a tenth.
	lemmaBudget = 1 << 19
	// lemmaTracks reaches the transitivity of equality.
	lemmaTracks = 3
	// idleWork is spent between looks at the shared instances.
	idleWork = 1 << 16
)

type skeleton struct {
	*query
	shallow *unrolling // the one that gets lemmas
	// contradictory says of conjunctions, in compact form, whether one was proved so.
	contradictory map[*shape.Node]bool
	// exhausted means that no lemma rules out the last solution of shallow.
	exhausted bool
}

func bySkeleton(q *query) (solution, bool) {
	s := skeleton{query: q, contradictory: map[*shape.Node]bool{}}
	s.shallow = q.unroll(bounded.NewSkeleton(q.meter, q.shapes, q.tracks, 0))
	var deep *unrolling
	depth, budget, built := 0, int64(leastSolving), int64(0)
	for outcome := sat.Satisfiable; ; {
		if s.refutedByLemmas(budget) {
			return nil, true
		}
		if outcome == sat.Satisfiable && built < largestCircuit {
			started := q.meter.Spent()
			depth = max(2*depth, 1)
			deep = q.unroll(bounded.NewSkeleton(q.meter, q.shapes, q.tracks, depth))
			built = max(q.meter.Spent()-started, int64(depth)*leastPerLetter)
			budget = max(budget, solvingPerBuilding*built)
		} else if outcome == sat.Satisfiable && !deep.catchUp() {
			// Only a new instance can help now.
			if len(q.rules) == 0 && s.exhausted {
				return nil, false
			}
			q.meter.Work(idleWork)
			continue
		}
		deep.catchUp()
		outcome = deep.Solve(budget)
		if outcome == sat.Unsatisfiable {
			return nil, true
		}
	}
}

// refutedByLemmas works on the shallow skeleton for about budget units.
func (s *skeleton) refutedByLemmas(budget int64) bool {
	for started := s.meter.Spent(); s.meter.Spent()-started < budget; {
		if !s.shallow.catchUp() && s.exhausted {
			break
		}
		s.exhausted = false
		switch s.shallow.Solve(budget) {
		case sat.Unsatisfiable:
			return true
		case sat.Satisfiable:
			s.exhausted = !s.addLemma(s.shallow.Leaves())
		}
	}
	return false
}

// A trackSet is up to lemmaTracks tracks in order, each plus one.
type trackSet [lemmaTracks]guard.Track

func setOf(tracks ...guard.Track) (set trackSet) {
	for i, t := range tracks {
		set[i] = t + 1
	}
	return set
}

// addLemma looks among leaves for some on few tracks that cannot hold together.
func (s *skeleton) addLemma(leaves []*shape.Node) (found bool) {
	byTracks := map[trackSet][]*shape.Node{}
	var groups [][]guard.Track
	for _, leaf := range leaves {
		s.meter.Work(8)
		if len(leaf.Tracks) > lemmaTracks {
			continue
		}
		set := setOf(leaf.Tracks...)
		if byTracks[set] == nil {
			groups = append(groups, leaf.Tracks)
		}
		byTracks[set] = append(byTracks[set], leaf)
	}
	forbids := func(tracks []guard.Track) bool {
		var together []*shape.Node
		for subset := 1; subset < 1<<len(tracks); subset++ {
			var chosen []guard.Track
			for i, t := range tracks {
				if subset>>i&1 == 1 {
					chosen = append(chosen, t)
				}
			}
			together = append(together, byTracks[setOf(chosen...)]...)
		}
		return s.forbid(together)
	}
	if slices.ContainsFunc(groups, forbids) {
		return true
	}
	for _, pair := range groups {
		for third := guard.Track(0); len(pair) == 2 && int(third) < s.tracks; third++ {
			s.meter.Work(2)
			isTriangle := byTracks[setOf(pair[0], third)] != nil && byTracks[setOf(pair[1], third)] != nil
			if isTriangle && forbids([]guard.Track{pair[0], pair[1], third}) {
				return true
			}
		}
	}
	return false
}

// forbid reports whether leaves cannot hold together. It then tells the skeleton
// so, of as few of them as will do, on every choice of tracks.
func (s *skeleton) forbid(leaves []*shape.Node) bool {
	if !s.contradict(leaves) {
		return false
	}
	for i := len(leaves) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(leaves), i, i+1); s.contradict(fewer) {
			leaves = fewer
		}
	}
	s.shallow.Forbid(leaves)
	var read []guard.Track
	for _, leaf := range leaves {
		read = append(read, leaf.Tracks...)
	}
	slices.Sort(read)
	renamed := make([]*shape.Node, len(leaves))
	everyBinding(make([]guard.Track, s.tracks), slices.Compact(read), s.tracks, func(binding []guard.Track) {
		for i, leaf := range leaves {
			renamed[i] = s.shapes.Rename(leaf, binding)
		}
		s.shallow.Forbid(renamed)
	})
	return true
}

func (s *skeleton) contradict(leaves []*shape.Node) bool {
	all := s.shapes.Compact(s.shapes.And(leaves...))
	proved, known := s.contradictory[all]
	if !known {
		s.meter.Try(lemmaBudget, func() {
			_, found := tableau.Search(s.meter, s.shapes, lemmaTracks, all)
			proved = !found
		})
		s.contradictory[all] = proved
	}
	return proved
}
