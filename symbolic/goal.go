package symbolic

import (
	"slices"

	"github.com/symnfh/symnfh/bdd"
	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/formula"
	"github.com/symnfh/symnfh/internal/rule/body"
	"github.com/symnfh/symnfh/internal/schedule"
	"github.com/symnfh/symnfh/internal/table"
)

// Goal asks for a word on each of Tracks such that their zip is accepted by
// all of Accept and by none of Reject. The automata read no other track.
type Goal struct {
	Tracks         []formula.Track
	Accept, Reject []*NFA
	// Shortest asks for a shortest zip, at the price of some pruning.
	Shortest bool
}

type demand struct {
	formula body.Formula
	accepts bool
}

// Demand returns what a Goal must have for b, read on tracks, to accept or to
// reject. A formula whose automaton is large gives one for each conjunct.
func (s *Space) Demand(b body.Body, tracks []formula.Track, accepts bool) (accept, reject []*NFA) {
	return s.demand(b, scope{tracks: tracks, zip: tracks}, accepts)
}

func (s *Space) demand(b body.Body, at scope, accepts bool) (accept, reject []*NFA) {
	factor := func(b body.Body) *NFA {
		if len(slices.Compact(slices.Sorted(slices.Values(at.zip)))) == s.Layout.tracks {
			return s.placed(b, at)
		}
		return s.Factor(s.placed(b, at), at.zip)
	}
	whole := func() {
		accept = nil
		if accepts {
			accept = []*NFA{factor(b)}
		} else {
			reject = []*NFA{s.placed(b, at)}
		}
	}
	f, isFormula := b.(body.Formula)
	switch e := f.Expr; {
	case !isFormula:
		whole()
		return accept, reject
	case e.Op == formula.OpPart:
		return s.demand(body.OfPart(e), at.within(e), accepts)
	case e.HasPart && e.Op == formula.OpNot:
		return s.demand(body.Formula{Expr: e.Args[0]}, at, !accepts)
	case e.HasPart && (e.Op == formula.OpAnd && accepts || e.Op == formula.OpOr && !accepts):
		for _, arg := range e.Args {
			more, moreRejected := s.demand(body.Formula{Expr: arg}, at, accepts)
			accept, reject = append(accept, more...), append(reject, moreRejected...)
		}
		return accept, reject
	}
	key := demand{formula: f, accepts: accepts}
	if s.demands[key] == nil {
		s.demands[key] = new(schedule.Restarts)
	}
	s.demands[key].Run(s.Meter, whole, func() {
		accept = nil
		for _, conjunct := range f.Conjuncts(s.Meter, !accepts) {
			accept = append(accept, factor(conjunct))
		}
	})
	return accept, reject
}

// Search returns the words that meet a goal, in the order of its Tracks.
//
// Visiting tuples of states suits a few large automata, and keeping sets of
// tuples as BDDs many small ones. When either could win they take turns.
func (s *Space) Search(goal Goal) (words [][]alphabet.Code, found bool) {
	// So many are a rule and a model for each of two tracks, whose product is small.
	const fewAutomata = 3
	if len(goal.Accept) <= fewAutomata {
		return s.searchTuples(goal)
	}
	s.searches.Run(s.Meter, func() { words, found = s.searchTuples(goal) }, func() { words, found = s.searchLayers(goal) })
	return words, found
}

// rejecter is the subset construction for the Reject of a goal, built on demand.
type rejecter struct {
	*Subsets
	splits     table.Map // from a subset and letters to an index in splitParts
	splitParts [][]part
}

func (s *Space) rejecter(goal Goal) *rejecter {
	return &rejecter{Subsets: s.NewSubsets(Union(goal.Reject...))}
}

// hopeful drops the letters after which Reject accepts everything.
func (u *rejecter) hopeful(set Subset, letters bdd.Node) bdd.Node {
	for _, l := range u.Group(set) {
		if u.Decisive[l] {
			letters = u.BDD.AndNot(letters, u.Guards[l])
		}
	}
	return letters
}

// A part is some letters on which a subset has one successor.
type part struct {
	letters bdd.Node
	to      Subset
}

// split divides the hopeful letters by the successor of set.
func (u *rejecter) split(set Subset, letters bdd.Node) []part {
	if set == u.Nothing {
		return []part{{letters: letters, to: set}}
	}
	if i, ok := u.splits.Get(int32(set), int32(letters), 0); ok {
		return u.splitParts[i]
	}
	var relevant []Label
	for _, l := range u.Group(set) {
		if !u.Decisive[l] && u.BDD.Intersects(letters, u.Guards[l]) {
			relevant = append(relevant, l)
		}
	}
	var parts []part
	var divide func(letters bdd.Node, undecided, satisfied []Label)
	divide = func(letters bdd.Node, undecided, satisfied []Label) {
		u.Meter.Work(len(undecided))
		for i, l := range undecided {
			if u.BDD.Implies(letters, u.Guards[l]) {
				satisfied = append(satisfied, l)
			} else if u.BDD.Intersects(letters, u.Guards[l]) {
				divide(u.BDD.AndNot(letters, u.Guards[l]), undecided[i+1:], satisfied)
				letters, satisfied = u.BDD.And(letters, u.Guards[l]), append(satisfied, l)
			}
		}
		parts = append(parts, part{letters: letters, to: u.Successor(set, satisfied)})
	}
	if remaining := u.hopeful(set, letters); remaining != bdd.False {
		divide(remaining, relevant, make([]Label, 0, len(relevant)))
	}
	u.splits.Put(int32(set), int32(letters), 0, int32(len(u.splitParts)))
	u.splitParts = append(u.splitParts, parts)
	return parts
}
